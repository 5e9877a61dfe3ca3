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
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// NoLabels is the value of the key "label" for a table that follows the order of the vertices.
const NoLabels = "none"

// Match says which of the graph's vertices a table has.
type Match struct {
	// Kept lists the vertices that have readings, or is nil for all. Labels are theirs, as the table names them.
	Kept   []int32
	Labels *input.Labels
	// Account says how the table was read.
	Account text.Account
}

// sheet is a table about the vertices of a graph.
type sheet struct {
	*input.Table
	labels *input.Labels
	// label is the value of that key, and drop leaves out the sensors that only the table or only the graph has.
	label string
	drop  bool
	// sensor is the column of labels, or -1. vertices has the vertex of each row, or of each column of readings if those are the sensors.
	sensor   int
	vertices []int32
	matched  Match
}

var dropAnswer = input.Answer{Key: "signal.unmatched", Value: "drop", Meaning: "those are left out"}

// findLabels finds the column that names the vertices, if any does, among those that have no other role.
func (s *sheet) findLabels(taken ...int) error {
	if s.sensor = -1; s.label == NoLabels || len(s.Columns) == 1 {
		return nil
	} else if s.label != "" {
		named, err := input.Named(s.Table, "label", s.label)
		s.sensor = append(named, -1)[0]
		return err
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
	slices.SortStableFunc(columns, func(i, j int) int { return fits[j].Score() - fits[i].Score() })
	s.sensor = slices.Concat(columns, lists.Without(input.LabelNames.In(s.Headings), taken...), []int{-1})[0]
	best := fits[s.sensor]
	rivals := lists.Keep(columns, func(i int) bool {
		return i == s.sensor || fits[i].Score() == best.Score() && !slices.Equal(fits[i].Vertices, best.Vertices)
	})
	if len(rivals) > 1 && (s.Headings != nil || s.sensor > 0 || best.Repeats) {
		return s.AskAt(0, "several columns could name the sensors", s.Choices("label", rivals)...)
	}
	return nil
}

// isIdentifier reports whether a column's cells are all different, and no fractions.
func (s *sheet) isIdentifier(column int) bool {
	return len(lists.Without(lists.Unique(s.Columns[column]), "")) == s.Len() && !s.HasFractions(column)
}

// match finds the vertex of each of some labels, numbered among those kept, or -1 for one that is dropped.
// ask returns a doubt at one of them.
func (s *sheet) match(cells []string, ask func(i int, question string, answers ...input.Answer) error) error {
	f := s.labels.Fit(cells)
	kept, all := lists.Without(lists.Unique(f.Vertices), -1), lists.Indices(int32(s.labels.Len()))
	slices.Sort(kept)
	absent := lists.Keep(all, func(v int32) bool { _, present := slices.BinarySearch(kept, v); return !present })
	strangers := lists.Unique(lists.Pick(cells, lists.Keep(lists.Indices(len(cells)), func(i int) bool { return f.Vertices[i] < 0 })))
	// Sensors for which the key "where" leaves no rows were meant to go.
	switch found := unmatched(strangers, lists.Map(absent, f.View.Name)); {
	case found == "":
	case f.Covered == 0:
		return ask(0, found, s.Answer("label", NoLabels, "there are no labels, and the table follows the order of the vertices"))
	case !s.drop && (strangers != nil || s.Filtered == nil):
		return ask(max(0, slices.Index(f.Vertices, -1)), found, dropAnswer)
	default:
		s.Note("left out %d sensors: %s", len(strangers)+len(absent), found)
	}
	if s.vertices = f.Vertices; len(absent) > 0 {
		s.matched.Kept, s.vertices = kept, lists.Map(f.Vertices, func(v int32) int32 {
			number, _ := slices.BinarySearch(kept, v)
			return min(v, int32(number))
		})
	}
	s.matched.Labels = s.labels.Subset(f.View, s.matched.Kept)
	return s.doubtAliases(f, cells)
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

// matchRows finds the vertex of each row by the column of labels, and leaves out the rows that have none.
func (s *sheet) matchRows() error {
	err := s.match(s.Columns[s.sensor], s.AskAt)
	if slices.Contains(s.vertices, -1) {
		s.Keep(func(row int) bool { return s.vertices[row] >= 0 })
		s.vertices = lists.Without(s.vertices, -1)
	}
	return err
}

// assign is matchRows for a table with one row for each vertex. Without labels they are in order, if need be with the blank ones.
func (s *sheet) assign() error {
	if s.sensor < 0 {
		err := s.order(s.Len(), s.fitsRows(), "rows")
		if err == nil && s.Len() < len(s.vertices) {
			s.vertices = lists.Map(s.Lines, func(line int32) int32 { return s.vertices[int(line)-s.Span[0]] })
		}
		return err
	}
	err := s.matchRows()
	_, firstRow := lists.Distinct(s.vertices)
	for row, earlier := range firstRow {
		if int(earlier) < row {
			return s.Place(row).Errorf("the vertex %s is repeated; it is also on %s", text.Excerpt(s.Cell(row, s.sensor)), s.Place(int(earlier)))
		}
	}
	return err
}

// fitsRows reports whether there is a row for each vertex, if need be with the blank ones.
func (s *sheet) fitsRows() bool {
	return s.Len() == s.labels.Len() || s.Span[1]-s.Span[0]+1 == s.labels.Len() && s.Filtered == nil
}

// order finds the vertex of each of some rows or columns that have no labels.
func (s *sheet) order(count int, fits bool, what string) error {
	order, certain := s.labels.RowOrder()
	if s.vertices, s.matched.Labels = order, s.labels; fits && certain {
		return nil
	} else if fits {
		return s.AskAt(0, "the table has no labels, and the graph's vertices have no single order; add labels")
	}
	oneMore := count == s.labels.Len()+1
	return s.AskAt(0, fmt.Sprintf("the file has %d %s and no labels, but the graph has %d vertices", count, what, s.labels.Len()),
		s.Answer("header", "true", "the first row is a header").If(oneMore && what == "rows" && s.Headings == nil),
		s.Answer("time", "1", "the first column is the time").If(oneMore && what == "columns"))
}
