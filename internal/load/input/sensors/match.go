// Package sensors reads tables of readings and of positions, and matches their rows or
// columns with the vertices of a graph.
package sensors

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/load/account"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// NoLabels is the value of the key "label" for a table that follows the order of the vertices.
const NoLabels = "none"

// Match says which of the graph's vertices a table has.
type Match struct {
	// Kept lists them, or is nil for all. Labels are theirs, as the table names them.
	Kept   []int32
	Labels *input.Labels
	// Account says how the table was read.
	Account account.File
}

// sheet is a table about the vertices of a graph.
type sheet struct {
	*input.Table
	labels *input.Labels
	// label is the value of that key, and drop leaves out the sensors that only the table or only the graph has.
	label string
	drop  bool
}

var dropAnswer = input.Answer{Key: "signal.unmatched", Value: "drop", Meaning: "those are left out"}

// findLabels returns the column that names the vertices, or -1, among those that have no other role.
func (s *sheet) findLabels(taken ...int) (int, error) {
	if s.label == NoLabels || len(s.Columns) == 1 {
		return -1, nil
	} else if s.label != "" {
		named, err := input.Named(s.Table, "label", s.label)
		return append(named, -1)[0], err
	}
	fits := map[int]input.Fit{}
	listed := func(i int) bool { return input.LabelNames.Has(s.Heading(i)) }
	columns := lists.Keep(lists.Without(s.Indices(), taken...), func(i int) bool {
		first := cmp.Or(s.Sample(i)...)
		if input.TimeNames.Has(s.Heading(i)) || !s.labels.Has(first) && (s.IsTime(i) || s.HasFractions(i)) {
			return false
		}
		// Whole readings can fit some labels by chance, so a column of numbers must name every sensor.
		f := s.labels.Fit(s.Columns[i])
		fits[i] = f
		return listed(i) && f.Covered > 0 || f.Covered == s.labels.Len() && f.Strangers == 0 && (!f.Repeats || !s.IsIndex(i)) ||
			f.Covered > 0 && (input.IsWord(first) || i == s.FileColumn() || s.drop && !s.IsIndex(i) && f.Covered > f.Strangers)
	})
	columns = lists.Prefer(lists.Prefer(columns, func(i int) bool { return !s.IsIndex(i) }), listed)
	columns = lists.Prefer(columns, func(i int) bool { return fits[i].View == s.labels && fits[i].Perfect() })
	if len(columns) == 0 {
		return append(lists.Without(input.LabelNames.In(s.Headings), taken...), -1)[0], nil
	}
	best := slices.MaxFunc(columns, func(i, j int) int { return cmp.Compare(fits[i].Score(), fits[j].Score()) })
	rivals := lists.Keep(columns, func(i int) bool {
		return i == best || fits[i].Score() == fits[best].Score() && !slices.Equal(fits[i].Vertices, fits[best].Vertices)
	})
	if len(rivals) > 1 && (s.Headings != nil || best > 0 || fits[best].Repeats) {
		return -1, s.AskAt(0, "several columns could name the sensors", s.Choices("label", rivals)...)
	}
	return best, nil
}

// isIdentifier reports whether a column's cells are all different, and no fractions.
func (s *sheet) isIdentifier(column int) bool {
	different, _ := input.Distinct(s.Columns[column])
	return len(different) == s.Len() && !slices.Contains(different, "") && !s.HasFractions(column)
}

// asker returns a doubt at one of some labels.
type asker func(i int, question string, answers ...input.Answer) error

// match gives the vertex of each label, numbered among those kept, or -1 for one that is dropped.
func (s *sheet) match(cells []string, ask asker) (m Match, vertices []int32, err error) {
	f := s.labels.Fit(cells)
	if err := s.doubtAliases(f, cells); err != nil {
		return m, nil, err
	}
	present, strangers := make([]bool, s.labels.Len()), []string(nil)
	for i, v := range f.Vertices {
		if v >= 0 {
			present[v] = true
		} else {
			strangers = append(strangers, cells[i])
		}
	}
	strangers, _ = input.Distinct(strangers)
	absent := lists.Keep(kernel.Indices(len(present)), func(v int32) bool { return !present[v] })
	// Sensors for which the key "where" leaves no rows were meant to go.
	switch found := unmatched(strangers, lists.Map(absent, f.View.Name)); {
	case found == "":
		return Match{Labels: s.labels.Subset(f.View, nil)}, f.Vertices, nil
	case f.Covered == 0:
		return m, nil, ask(0, found, s.Answer("label", NoLabels, "there are no labels, and the table follows the order of the vertices"))
	case !s.drop && (strangers != nil || s.Filtered == nil):
		return m, nil, ask(max(0, slices.Index(f.Vertices, -1)), found, dropAnswer)
	default:
		s.Note("left out %d sensors: %s", len(strangers)+len(absent), found)
	}
	kept := lists.Keep(kernel.Indices(len(present)), func(v int32) bool { return present[v] })
	if len(absent) > 0 {
		m.Kept = kept
	}
	m.Labels = s.labels.Subset(f.View, m.Kept)
	return m, lists.Map(f.Vertices, func(v int32) int32 {
		number, _ := slices.BinarySearch(kept, v)
		return min(v, int32(number))
	}), nil
}

func unmatched(strangers, absent []string) string {
	const most = 500 // only a list that nobody could read is cut short
	var parts []string
	if strangers != nil {
		parts = append(parts, "the graph has no vertex "+text.Several(strangers, most, text.Excerpt))
	}
	if absent != nil {
		parts = append(parts, "the file has nothing for the vertex "+text.Several(absent, most, text.Excerpt))
	}
	return strings.Join(parts, "; ")
}

// doubtAliases asks about labels that fit both the nodes' IDs and their names, unless that makes no difference.
func (s *sheet) doubtAliases(f input.Fit, cells []string) error {
	if f.View != s.labels {
		s.Note("matched its labels with the graph's by %s", text.Excerpt(f.View.Key))
		return nil
	}
	for _, alias := range lists.Keep(s.labels.Aliases, func(alias *input.Labels) bool { return alias.Rival }) {
		if other := alias.Fit(cells); other.Covered > 0 && other.Score() == f.Score() && !slices.Equal(other.Vertices, f.Vertices) {
			return s.Ask(0, "the labels fit both the nodes' IDs and their "+text.Excerpt(alias.Key)+", which put them on different vertices",
				input.Answer{Key: "graph.label", Value: input.Word(alias.Key), Meaning: "they are that attribute"},
				input.Answer{Key: "graph.label", Value: "id", Meaning: "they are the IDs"})
		}
	}
	return nil
}

// matchRows returns the vertex of each row by a column of labels, and leaves out the rows that have none.
func (s *sheet) matchRows(label int) (Match, []int32, error) {
	m, vertices, err := s.match(s.Columns[label], s.AskAt)
	if err == nil && slices.Contains(vertices, -1) {
		s.Keep(func(row int) bool { return vertices[row] >= 0 })
		vertices = lists.Without(vertices, -1)
	}
	return m, vertices, err
}

// assign is matchRows for a table with one row for each vertex. If label is -1, they are in order.
func (s *sheet) assign(label int) (Match, []int32, error) {
	if label < 0 {
		return s.assignInOrder()
	}
	m, vertices, err := s.matchRows(label)
	rowOf := map[int32]int{}
	for row, v := range vertices {
		if earlier, repeated := rowOf[v]; repeated {
			return m, nil, s.Place(row).Errorf("the vertex %s is repeated; it is also on %s", text.Excerpt(s.Columns[label][row]), s.Place(earlier))
		}
		rowOf[v] = row
	}
	return m, vertices, err
}

// fitsRows reports whether there is a row for each vertex, if need be with the blank ones.
func (s *sheet) fitsRows() bool {
	return s.Len() == s.labels.Len() || s.Span[1]-s.Span[0]+1 == s.labels.Len() && s.Filtered == nil
}

func (s *sheet) assignInOrder() (Match, []int32, error) {
	order, err := s.order(s.Len(), s.fitsRows(), "rows")
	if err == nil && s.Len() < len(order) {
		order = lists.Map(s.Lines, func(line int32) int32 { return order[int(line)-s.Span[0]] })
	}
	return Match{Labels: s.labels}, order, err
}

// order returns the vertex of each of some rows or columns that have no labels.
func (s *sheet) order(count int, fits bool, what string) ([]int32, error) {
	order, certain := s.labels.RowOrder()
	if fits && certain {
		return order, nil
	} else if fits {
		return nil, s.AskAt(0, "the table has no labels, and the graph's vertices have no single order; add labels")
	}
	oneMore := count == s.labels.Len()+1
	return nil, s.AskAt(0, fmt.Sprintf("the file has %d %s and no labels, but the graph has %d vertices", count, what, s.labels.Len()),
		s.Answer("header", "true", "the first row is a header").If(oneMore && what == "rows" && s.Headings == nil),
		s.Answer("time", "1", "the first column is the time").If(oneMore && what == "columns"))
}
