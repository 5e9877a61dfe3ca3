package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/words"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// The rows get what the findings leave of a screen, but never fewer than leastRows.
const screenLines, leastRows = 33, 12

// Summary returns the one table that matters to a study: its published values if it has
// any, and otherwise a row for each pool.
func Summary(s *study.Study) []Table { return summary(s, "--details shows", len(s.Further)) }

// PageSummary is Summary for the report, which has all the findings and the details too.
func PageSummary(s *study.Study) []Table { return summary(s, "The details below have", 0) }

func summary(s *study.Study, elsewhere string, findingsLeftOut int) []Table {
	if len(s.Published) > 0 {
		var tables []Table
		for _, t := range published(s.Published, false) {
			tables = append(tables, t.Split(lineWidth)...)
		}
		return tables
	}

	rows := shownRows(s)
	columns, same := varying(s, summaryColumns(s))
	t := pooledTable(s, rows, columns)
	// The columns come in the order of their importance.
	const leastFigures = 4
	for len(columns) > leastFigures && !leads(s, columns[len(columns)-1]) && t.width() > lineWidth {
		columns = columns[:len(columns)-1]
		t = pooledTable(s, rows, columns)
	}
	t.squeezeLabels()

	if same != nil {
		t.Notes = append(t.Notes, "In every row: "+strings.Join(same, "; ")+".")
	}
	t.Notes = append(t.Notes, leftOut(elsewhere, len(s.Rows)-len(rows), findingsLeftOut)...)
	return []Table{t}
}

// leftOut says where to find what a summary lacks.
func leftOut(elsewhere string, rows, findings int) []string {
	var more []string
	if rows > 0 {
		more = append(more, "the other "+words.Plural(rows, "row", "rows"))
	}
	if findings > 0 {
		more = append(more, words.Plural(findings, "lesser finding", "lesser findings"))
	}
	if more == nil {
		return nil
	}
	return []string{elsewhere + " " + words.List(more, "and") + "."}
}

// explanations says what the figures of the table's rows mean.
func explanations(s *study.Study, t Table) (notes []string) {
	shows := func(part string) bool {
		return slices.ContainsFunc(t.Rows, func(row []string) bool { return strings.Contains(strings.Join(row[t.Labels:], " "), part) })
	}
	if s.AboutFaults() {
		notes = append(notes, "Intact is within "+affectedLevel(s)+" of the solution without faults.")
	}
	if s.AboutFaults() && s.Seeds() > 1 {
		// What happens on more than this share would be missed by so many seeds less than once in twenty studies.
		unseen := 1 - math.Pow(0.05, 1/float64(s.Seeds()))
		notes = append(notes, "Beside a share is its range.",
			fmt.Sprintf("So few %ss can miss what happens on up to %.0f%% of all %[1]ss.", s.Sample(), 100*unseen))
	}
	if s.Any(hasLifetime) {
		notes = append(notes, "For the lifetime each trial runs until the agents stop, and "+nextReading(s)+".")
	}
	if s.Any(study.TakesTurns) {
		notes = append(notes, "On a shared channel, times are lower bounds.")
	}
	if shows("±") {
		notes = append(notes, "± is the 95% interval of a mean.")
	}
	if shows("(worst") {
		notes = append(notes, fmt.Sprintf("A figure beside the worst %s's is a median.", s.Sample()))
	}
	if s.Any(study.Timed) && s.Any(func(run *results.Run) bool { return !study.Timed(run) }) {
		notes = append(notes, "A time without a unit is in that of network.latency.")
	}
	if notes == nil {
		return nil
	}
	return []string{strings.Join(notes, " ")}
}

func nextReading(s *study.Study) string {
	first := s.Runs[0]
	when := "a reading comes every " + words.Time(results.Number(first.Interval), study.Timed(first))
	switch {
	case s.Any(func(run *results.Run) bool { return run.Interval != first.Interval }):
		when = "a reading comes every energy.interval"
	case first.Interval == 0:
		return "the next follows at once"
	}
	if s.Any(func(run *results.Run) bool { return float64(run.Time) > run.Interval }) {
		when += ", or at once after a trial that takes longer"
	}
	return when
}

func affectedLevel(s *study.Study) string {
	level := s.Runs[0].AffectedLevel
	if s.Any(func(run *results.Run) bool { return run.AffectedLevel != level }) {
		return "faults.affected_level"
	}
	return fmt.Sprintf("%.3g (faults.affected_level)", level)
}

// shownRows returns the first rows, and among them those that the findings name.
func shownRows(s *study.Study) []*study.Row {
	mostRows := screenLines
	for _, finding := range s.Findings {
		mostRows -= strings.Count(wrap("- ", finding, "  "), "\n")
	}
	mostRows = max(mostRows, leastRows)

	rows := slices.Clone(s.Named[:min(len(s.Named), mostRows)])
	for _, row := range s.Rows {
		if len(rows) < mostRows && !slices.Contains(rows, row) {
			rows = append(rows, row)
		}
	}
	return slices.SortedFunc(slices.Values(rows), func(a, b *study.Row) int { return a.Number - b.Number })
}

// pooledColumn is one figure of every row.
type pooledColumn struct {
	name string
	cell func(*study.Row) string
}

// varying returns the columns that differ between rows, and says what the others hold.
func varying(s *study.Study, all []pooledColumn) (columns []pooledColumn, same []string) {
	for _, c := range all {
		first := c.cell(s.Rows[0])
		differs := func(row *study.Row) bool { return c.cell(row) != first }
		if len(s.Rows) == 1 || leads(s, c) || slices.ContainsFunc(s.Rows, differs) {
			columns = append(columns, c)
		} else {
			same = append(same, c.name+" = "+first)
		}
	}
	return columns, same
}

func pooledTable(s *study.Study, rows []*study.Row, columns []pooledColumn) Table {
	keys := s.Varying(s.Rows)
	t := Table{Title: scope(s), Header: append([]string{"row"}, lists.Map(keys, words.Name)...), Labels: 1 + len(keys)}
	for _, c := range columns {
		t.Header = append(t.Header, c.name)
	}
	if len(columns) > 0 && columns[0].name == verdictColumn {
		t.Labels++
	}
	for _, row := range rows {
		cells := []string{fmt.Sprint(row.Number)}
		for _, key := range keys {
			cells = append(cells, words.Cell(row.Params, key))
		}
		for _, c := range columns {
			cells = append(cells, c.cell(row))
		}
		t.Rows = append(t.Rows, cells)
	}
	t.Notes = explanations(s, t)
	return t
}

// squeezeLabels shortens the longest labels until the table fits a terminal.
func (t Table) squeezeLabels() {
	const shortest = 4
	for t.width() > lineWidth {
		widths := t.columnWidths()[:t.Labels]
		widest := slices.Index(widths, slices.Max(widths))
		if widths[widest] <= shortest {
			return
		}
		for _, row := range t.lines() {
			row[widest] = words.Shorten(row[widest], max(shortest, min(widths[widest]-1, lineWidth)))
		}
	}
}

// scope says what a row's figures are taken over.
func scope(s *study.Study) string {
	var parts []string
	if !s.Any(func(run *results.Run) bool { return run.Graph.Vertices != s.Graph.Vertices }) {
		parts = append(parts, words.Plural(s.Graph.Vertices, "vertex", "vertices"))
	}
	if !s.Any(func(run *results.Run) bool { return run.Graph != s.Graph }) {
		parts = append(parts, words.Plural(s.Graph.Edges, "edge", "edges"))
	}
	var over []string
	if s.Seeds() > 1 {
		over = append(over, words.Plural(s.Seeds(), s.Sample(), s.Sample()+"s"))
	}
	if trials := s.Runs[0].Trials; s.Any(func(run *results.Run) bool { return run.Trials != trials }) {
		over = append(over, "the trials")
	} else if trials > 1 {
		over = append(over, words.Plural(trials, "trial", "trials"))
	}
	if over != nil {
		parts = append(parts, "over "+strings.Join(over, " × "))
	}
	if comparesSolvers(s) {
		within := "the accuracy"
		if common := commonAccuracy(s); common > 0 {
			within = words.Accuracy(common)
		}
		parts = append(parts, "with the costs of coming within "+within+" of the solution")
	}
	return cmp.Or(strings.Join(parts, ", "), "Results")
}
