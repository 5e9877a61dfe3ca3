package present

import (
	"fmt"
	"strings"
	"testing"
)

func TestWriteAlignsColumnsAndDisarmsText(t *testing.T) {
	var out strings.Builder
	table := Table{Title: "T", Header: []string{"name", "n"}, Rows: [][]string{{"η\x1b", "100"}, {"東京", "7"}}, Labels: 1}
	if err := Write(&out, []string{"Bad news."}, []Table{table}); err != nil {
		t.Fatal(err)
	}
	if want := "- Bad news.\n\nT\nname    n\nη     100\n東京    7\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}

func TestSplitRepeatsTheLabelsAndLosesNoColumn(t *testing.T) {
	table := Table{Header: []string{"run", "aaaa", "bbbb", "cccc"}, Rows: [][]string{{"1", "a", "b", "c"}}, Labels: 1}
	for width, want := range map[int]string{21: "[[1 a b c]]", 20: "[[1 a b]][[1 c]]", 1: "[[1 a]][[1 b]][[1 c]]"} {
		got := ""
		for _, part := range table.Split(width) {
			got += fmt.Sprint(part.Rows)
		}
		if got != want {
			t.Errorf("at a width of %d: got %s, want %s", width, got, want)
		}
	}
}
