package input

import (
	"fmt"
	"strings"
	"testing"
)

func rowsOf(content string) string {
	table := &Table{File: "t.csv", Text: content}
	table.DetectDelimiter("\t;,")
	var rows []string
	for row := range table.Rows() {
		rows = append(rows, fmt.Sprint(row.Line, ":", strings.Join(row.Cells, "|")))
	}
	if table.Err != nil {
		return table.Err.Error()
	}
	return strings.Join(rows, " ")
}

func TestRowsKeepTheirLinesAndCells(t *testing.T) {
	for content, want := range map[string]string{
		"a,b\n1,2,,\n":                    "1:a|b 2:1|2",
		"# note\n1 \t2\n\n% note\n3  4":   "2:1|2 3: 5:3|4",
		"1,5;2\n3;4,5\n":                  "1:1,5|2 2:3|4,5",
		"sep=|\na,b|c\n":                  "2:a,b|c",
		"\"a;b\",c\n\"d\"\"e\" ,f\n":      "1:a;b|c 2:d\"e|f",
		"1,\"two\nlines\"\n2,12\" pipe\n": "1:1|two lines 3:2|12\" pipe",
		"#N/A,1\n#DIV/0!,2\n":             "1:#N/A|1 2:#DIV/0!|2",
		"1,2\n3,\"never closed\n4,5\n":    "t.csv:2: a quote opens on this line and never closes",
		"1,2\n\"3\"x,4\n":                 "t.csv:2: the quotes on this line do not pair up",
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

func TestWhereKeepsRowsApartFromCaseAndSpelling(t *testing.T) {
	header := []string{"id", "Kind", "channel"}
	where, err := NewWhere(map[string]string{"kind": "temp", "3": "11"},
		func(name string) (int, error) { return FindNamed(header, name), nil })
	for cells, want := range map[string]bool{"a TEMP 11.0": true, "a temp 12": false, "a wind 11": false, "a temp": false} {
		if err != nil || where.Keeps(Row{Cells: strings.Fields(cells)}) != want {
			t.Errorf("%s: want %v, with the error %v", cells, want, err)
		}
	}
}
