package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// The rows get what the findings leave of a screen or a page, but never fewer than leastRows.
const screenLines, pageLines, leastRows = 30, 60, 12

// widestTable is the characters that the leading columns may take, where those of a line are too few.
const widestTable = 120

// Summary returns the one table that matters to a study, as a terminal can show it: its published values if it has
// any, and otherwise a row for each pool. It is in several parts only if the columns that it needs are too wide for one.
func Summary(s *study.Study) (parts []Table) {
	for _, t := range summary(s, lineWidth, screenLines, "--details shows") {
		parts = append(parts, t.Split(widestTable)...)
	}
	return parts
}

// PageSummary is Summary for the report, which has the details too.
func PageSummary(s *study.Study) []Table {
	return summary(s, widestTable, pageLines, "The details below have")
}

func summary(s *study.Study, width, lines int, elsewhere string) []Table {
	if len(s.Published) > 0 {
		var tables []Table
		for _, t := range published(s.Published, false) {
			tables = append(tables, t.Split(width)...)
		}
		tables[len(tables)-1].Notes = s.Warnings()
		return tables
	}
	all := slices.Concat(s.Rows, s.Sinks)
	rows := shownRows(s, all, lines)
	columns, same := varying(all, s.Columns)
	t := pooledTable(s, rows, columns)
	// The columns come in the order of their importance.
	for rank, room := range []int{study.Optional: width, study.Leading: widestTable} {
		for last := len(columns) - 1; last > 0 && t.width() > room; last-- {
			if columns[last].Rank == study.Rank(rank) {
				columns = slices.Delete(columns, last, last+1)
				t = pooledTable(s, rows, columns)
			}
		}
	}
	t.shortenLabels()

	if same != nil {
		t.Notes = slices.Insert(t.Notes, 0, "In every row: "+strings.Join(same, "; ")+".")
	}
	if len(rows) < len(all) {
		t.Notes = append(t.Notes, elsewhere+" the other "+text.Plural(len(all)-len(rows), "row", "rows")+".")
	}
	return []Table{t}
}

// shownRows returns the rows that the findings quote, and the first of the others that fit so many lines.
func shownRows(s *study.Study, all []*study.Row, room int) []*study.Row {
	for _, finding := range s.Findings {
		room -= strings.Count(wrap("- ", finding, "  "), "\n")
	}
	isKept := func(row *study.Row) bool { return row.Quoted || len(s.Sinks) == 1 && row == s.Sinks[0] }
	room = max(room, leastRows) - lists.Count(all, isKept)
	return lists.Keep(all, func(row *study.Row) bool {
		if !isKept(row) {
			room--
		}
		return isKept(row) || room >= 0
	})
}

// varying returns the columns that are needed or differ between rows, and says what the others hold.
func varying(rows []*study.Row, all []*study.Column) (columns []*study.Column, same []string) {
	for _, c := range all {
		cells := lists.Without(lists.Map(rows, c.Cell), "")
		if len(cells) == 1 || len(lists.Unique(cells)) > 1 || c.Rank == study.Needed {
			columns = append(columns, c)
		} else {
			same = append(same, c.Name+" = "+cells[0])
		}
	}
	return columns, same
}

// labelled returns a table of some rows that has only their numbers and their settings. A sink has those that its rows share.
func labelled(s *study.Study, rows []*study.Row) Table {
	keys := s.Varying(s.Rows)
	t := Table{Title: scope(s), Header: append([]string{"row"}, lists.Map(keys, words.Name)...), Labels: 1 + len(keys)}
	for _, row := range rows {
		cells, unshared := []string{fmt.Sprint(row.Number)}, []string(nil)
		if row.Serves != nil {
			cells[0], unshared = "sink", s.Varying(row.Serves)
		}
		for _, key := range keys {
			if cells = append(cells, words.Cell(row.Params, key)); slices.Contains(unshared, key) {
				cells[len(cells)-1] = ""
			}
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

func (t *Table) addColumn(name string, cells []string) {
	t.Header = append(t.Header, name)
	for i, cell := range cells {
		t.Rows[i] = append(t.Rows[i], cell)
	}
}

func pooledTable(s *study.Study, rows []*study.Row, columns []*study.Column) Table {
	t := labelled(s, rows)
	for _, c := range columns {
		if t.addColumn(c.Name, lists.Map(rows, c.Cell)); c.Name == study.VerdictColumn {
			t.Labels++
		}
	}
	t.Notes = append(explanations(s, t), s.Warnings()...)
	return t
}

// shortenLabels cuts the longest settings, until the labels leave room for the figures. It leaves the verdicts whole.
func (t Table) shortenLabels() {
	const shortest, room = 4, 60
	for t.width() > widestTable && t.keeping(t.Labels, t.Labels).width() > widestTable-room {
		widths := t.columnWidths()[:t.Labels]
		if t.Header[t.Labels-1] == study.VerdictColumn {
			widths = widths[:t.Labels-1]
		}
		widest := slices.Index(widths, slices.Max(widths))
		if widths[widest] <= shortest {
			return
		}
		for _, row := range t.lines() {
			row[widest] = text.Shorten(row[widest], min(widths[widest]-1, lineWidth))
		}
	}
}

// scope says what a row's figures are taken over, and which kind of cost they are.
func scope(s *study.Study) string {
	var parts []string
	if !s.Any(func(run *results.Run) bool { return run.Graph.Vertices != s.Graph.Vertices }) {
		parts = append(parts, text.Plural(s.Graph.Vertices, "vertex", "vertices"))
	}
	if !s.Any(func(run *results.Run) bool { return run.Graph != s.Graph }) {
		parts = append(parts, text.Plural(s.Graph.Edges, "edge", "edges"))
	}
	var over []string
	if s.Seeds() > 1 {
		over = append(over, text.Plural(s.Seeds(), s.Sample(), s.Sample()+"s"))
	}
	if trials := s.Runs[0].Trials; s.Any(func(run *results.Run) bool { return run.Trials != trials }) {
		over = append(over, "the trials")
	} else if trials > 1 {
		over = append(over, text.Plural(trials, "trial", "trials"))
	}
	if over != nil {
		parts = append(parts, "over "+strings.Join(over, " × "))
	}
	title := strings.Join(append(parts, "with "+s.CostKind()), ", ")
	return strings.ToUpper(title[:1]) + title[1:]
}
