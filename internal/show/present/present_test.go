package present

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestWriteAlignsColumnsAndDisarmsText(t *testing.T) {
	var out strings.Builder
	table := Table{Title: "T", Header: []string{"name", "n"}, Rows: [][]string{{"η\x1b", "100"}}, Labels: 1}
	if err := Write(&out, []string{"Bad news."}, []Table{table}); err != nil {
		t.Fatal(err)
	}
	if want := "- Bad news.\n\nT\nname    n\nη     100\n"; out.String() != want {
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

func TestAFigureThatIsTheSameInEveryRowIsSaidOnce(t *testing.T) {
	s := &study.Study{Rows: []*study.Row{{Number: 1}, {Number: 2}}}
	columns, same := varying(s, []pooledColumn{
		{"row", func(row *study.Row) string { return fmt.Sprint(row.Number) }},
		{"cost", func(*study.Row) string { return "7" }},
	})
	if len(columns) != 1 || columns[0].name != "row" || !slices.Equal(same, []string{"cost = 7"}) {
		t.Errorf("%d columns are left, and %q is said once", len(columns), same)
	}
}

func TestAVerdictCountsTheTrialsOfAllItsRuns(t *testing.T) {
	run := &results.Run{Trials: 5, Verdicts: map[results.Verdict]int{results.VerdictWrong: 2}}
	row := &study.Row{Members: []*results.Run{run, run, run}}
	row.Verdict = results.VerdictWrong
	if got := verdict(row); got != "WRONG ANSWER 6/15" {
		t.Error(got)
	}
}
