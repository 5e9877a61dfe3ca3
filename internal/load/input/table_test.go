package input

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/lists"
)

func rowsOf(content string) string {
	g, err := (&File{Path: "t.csv", Text: content}).Grid(nil, func([]string) bool { return false })
	if err != nil {
		return err.Error()
	}
	return strings.Join(lists.Map(g.Head, func(r Row) string { return fmt.Sprint(r.Line, ":", strings.Join(r.Cells, "|")) }), " ")
}

func TestRowsKeepTheirLinesAndCells(t *testing.T) {
	for content, want := range map[string]string{
		"a,b\n1,2,,\n":                       "1:a|b 2:1|2||",
		"# note\n1 \t2\n\n% note\n3  4\n5 6": "2:1|2 5:3|4 6:5|6",
		"1,5;2\n3;4,5\n":                     "1:1,5|2 2:3|4,5",
		"sep=|\na,b|c\n":                     "2:a,b|c",
		"\"a;b\",c\n\"d\"\"e\" ,f\n":         "1:a;b|c 2:d\"e|f",
		"1,\"two\nlines\"\n2,12\" pipe\n":    "1:1|two\nlines 3:2|12\" pipe",
		"#N/A,1\n#DIV/0!,2\n":                "1:#N/A|1 2:#DIV/0!|2",
		"1,2\n3,\"never closed\n4,5\n":       "t.csv:2: the quotes on this line do not pair up",
		"1,2\n\"3\"x,4\n":                    "t.csv:2: the quotes on this line do not pair up",
	} {
		if got := rowsOf(content); got != want {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestSpellingsOfNumbers(t *testing.T) {
	for cell, want := range map[string]string{
		"1,234.5": "1234.5", "1.234,5": "1234,5", "1 234": "1234", "1'000'000": "1000000", "1,234": "1,234",
	} {
		if got := Ungroup(cell); got != want {
			t.Errorf("%s without its groups is %s", cell, got)
		}
	}
	for cell, want := range map[string]bool{"−2.5": true, "1e100": true, "1e101": false, "inf": false, "0x1p2": false, "1_0": false} {
		if _, finite := ParseFinite(cell); finite != want {
			t.Errorf("%s: finite is %v", cell, finite)
		}
	}
	for label, want := range map[string]string{"007": "7", "7.0": "7", "7e+00": "7", "1E5": "1e5", "7.5": "7.5", "Zoë": "zoë"} {
		if got := Fold(label); got != want {
			t.Errorf("%s folds to %s", label, got)
		}
	}
}

func TestCellsAreAlikeApartFromCaseAndSpelling(t *testing.T) {
	for cells, want := range map[[2]string]bool{{"TEMP", "temp"}: true, {"11.0", "11"}: true, {"TRUE", "1"}: true, {"12", "11"}: false} {
		if Alike(cells[0], cells[1]) != want {
			t.Errorf("%q: want %v", cells, want)
		}
	}
}
