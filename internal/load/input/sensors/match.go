package sensors

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/account"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// Match says which of the graph's vertices a table has.
type Match struct {
	// Kept lists them, or is nil for all. Labels are theirs, as the table names them.
	Kept   []int32
	Labels *input.Labels
	// Account says how the table was read.
	Account account.File
}

// match gives the vertex of each label, numbered among those kept, or -1 for one
// that is dropped. rows has the row of each label, for messages.
func (s *sheet) match(labels *input.Labels, cells []string, rows func(i int) input.Row) (m Match, vertices []int32, err error) {
	f := labels.Fit(cells)
	if err := s.checkRivals(labels, f, cells); err != nil {
		return m, nil, err
	}
	present, strangers, first := make([]bool, labels.Len()), []string(nil), rows(len(cells)-1)
	listed, unlabelled := map[string]bool{}, []int(nil)
	for i, v := range f.Vertices {
		switch {
		case v >= 0:
			present[v] = true
		case cells[i] == "" && s.options.Drop:
			unlabelled = append(unlabelled, rows(i).Line)
		case cells[i] == "":
			return m, nil, s.errorAt(rows(i), "the row has no label; signal.unmatched: drop leaves out such rows")
		case !listed[cells[i]]:
			if strangers == nil {
				first = rows(i)
			}
			strangers, listed[cells[i]] = append(strangers, cells[i]), true
		}
	}
	if unlabelled != nil {
		s.note("warning: left out rows without a label (%d, the first on line %d)", len(unlabelled), unlabelled[0])
	}
	var absent []string
	number := make([]int32, labels.Len())
	for v := range int32(labels.Len()) {
		number[v] = int32(len(m.Kept))
		if present[v] {
			m.Kept = append(m.Kept, v)
		} else {
			absent = append(absent, f.View.Name(v))
		}
	}
	if err := s.reportUnmatched(first, strangers, absent, f.Covered); err != nil {
		return m, nil, err
	}
	if absent == nil {
		m.Kept = nil
	}
	m.Labels = labels.Subset(f.View, m.Kept)
	for i, v := range f.Vertices {
		if v >= 0 {
			f.Vertices[i] = number[v]
		}
	}
	return m, f.Vertices, nil
}

// checkRivals refuses labels that fit both the nodes' IDs and their names, unless
// that makes no difference.
func (s *sheet) checkRivals(labels *input.Labels, f input.Fit, cells []string) error {
	if f.View != labels {
		s.note("matched its labels with the graph's by %s", text.Excerpt(f.View.Key))
		return nil
	}
	for _, alias := range labels.Aliases {
		other := alias.FitOne(cells)
		if alias.Rival && other.Covered > 0 && other.Score() == f.Score() && !slices.Equal(other.Vertices, f.Vertices) {
			return s.table.Errorf(0,
				"the labels fit both the nodes' IDs and their %s, which put them on different vertices; set graph.label to %s or id",
				text.Excerpt(alias.Key), alias.Key)
		}
	}
	return nil
}

func (s *sheet) reportUnmatched(first input.Row, strangers, absent []string, shared int) error {
	var parts []string
	if strangers != nil {
		parts = append(parts, "the graph has no vertex "+list(strangers))
	}
	if absent != nil {
		parts = append(parts, "the file has nothing for the vertex "+list(absent))
	}
	found := strings.Join(parts, "; ")
	switch {
	case parts == nil:
		return nil
	case shared > 0 && (s.options.Drop || strangers == nil && s.where.Columns != nil):
		s.note("left out %d sensors: %s", len(strangers)+len(absent), found)
		return nil
	}
	advice := fmt.Sprintf("%[1]s.label names the column of labels, or is %[2]s if there is none", s.options.Section, NoLabels)
	if shared > 0 {
		advice = "set signal.unmatched to drop to leave those out; " + advice
	}
	if s.header == nil && s.table.Delimiter == ',' && s.width == 2 && slices.ContainsFunc(s.data, isSplitDecimal) {
		advice += "; if this is one column with decimal commas, set " + s.options.Section + ".decimal to comma"
	}
	return s.errorAt(first, "%s; %s", found, advice)
}

// list quotes labels. Only a list that nobody could read is cut short.
func list(labels []string) string { return text.Several(labels, 500, text.Excerpt) }

// assign returns the vertex of each row, by the label in the given column, or by
// position if that is -1. No vertex may have two rows.
func (s *sheet) assign(labels *input.Labels, labelColumn int) (Match, []int32, error) {
	if s.account.Assign("the sensor", labelColumn); labelColumn < 0 {
		order, err := s.assignInOrder(labels)
		return Match{Labels: labels}, order, err
	}
	cells := input.Column(s.data, labelColumn)
	seen := make([]*input.Row, labels.Len())
	for i, v := range labels.Fit(cells).Vertices {
		if v >= 0 && seen[v] != nil {
			return Match{}, nil, s.errorAt(s.data[i], "the vertex %s is repeated; it is also on %s%s", text.Excerpt(cells[i]),
				lineOf(*seen[v], s.data[i]), s.repeatAdvice())
		} else if v >= 0 {
			seen[v] = &s.data[i]
		}
	}
	return s.match(labels, cells, func(i int) input.Row { return s.data[i] })
}

func (s *sheet) repeatAdvice() string {
	if s.options.Section != "signal" {
		return ", with another position"
	}
	return "; if each row is one sensor at one time, set signal.layout to long, and signal.time"
}

// lineOf names a row for a message about another.
func lineOf(r, from input.Row) string {
	if r.File != from.File {
		return text.Place{File: r.File, Line: r.Line}.String()
	}
	return fmt.Sprint("line ", r.Line)
}

func (s *sheet) assignInOrder(labels *input.Labels) ([]int32, error) {
	s.data = s.withGaps(labels.Len())
	if len(s.data) != labels.Len() {
		return nil, s.errorAt(s.data[len(s.data)-1], "the file has %d rows and no column of labels, but the graph has %d vertices; "+
			"%[3]s.header says whether the first row is a header, and %[3]s.skip passes over lines above it",
			len(s.data), labels.Len(), s.options.Section)
	}
	order, certain := labels.RowOrder()
	if !certain {
		return nil, s.errorAt(s.data[0], "the table has no labels, and the graph's vertices have no single order; add labels")
	}
	return order, nil
}

// withGaps returns the data with its blank rows, if they bring it to n rows.
func (s *sheet) withGaps(n int) []input.Row {
	short, last := n-len(s.data), s.data[len(s.data)-1].Line
	inside := slices.DeleteFunc(slices.Clone(s.blanks), func(r input.Row) bool { return r.Line > last })
	if len(inside) != short {
		inside = s.blanks
	}
	if short <= 0 || len(inside) != short {
		return s.data
	}
	return slices.SortedFunc(slices.Values(slices.Concat(s.data, inside)), func(a, b input.Row) int { return a.Line - b.Line })
}
