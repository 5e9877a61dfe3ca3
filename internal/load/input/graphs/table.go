package graphs

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

func (b *builder) isHeader(cells []string) bool {
	return input.PairsIn(cells, input.EndNames) != nil || input.HasHeading(cells, b.keys.Ends...)
}

// readTable reads text or a worksheet.
func readTable(b *builder) error {
	b.rewritePython()
	g, err := b.Grid(b.wanted(), b.isHeader)
	if err != nil {
		return err
	}
	return readGrid(b, g)
}

// readGrid reads any of the forms that a table can take.
func readGrid(b *builder, g *input.Grid) error {
	if b.keys.Format == "adjlist" {
		return readAdjacencyList(b, g)
	}
	reader := input.Reader{IsHeader: b.isHeader, MayBeShort: func(cells []string) bool { return len(cells) == 2 && cells[0] == cells[1] }}
	if b.keys.Format == "" && !b.isHeader(g.Head[0].Cells) {
		reader.Ragged = b.Answer("format", "adjlist", "each line is a vertex and its neighbours")
	}
	t, err := g.Table(reader)
	if err = cmp.Or(doubtCounts(b, g), err); err != nil {
		return err
	}
	if err := doubtColumnNumbers(t); err != nil {
		return err
	}
	form := b.keys.Format
	if form == "" && b.keys.Ends == nil && len(b.Where) == 0 && b.keys.WeightColumn == "" {
		form, err = formOf(t)
	}
	switch {
	case err != nil:
		return err
	case form == "matrix":
		return readMatrix(b, t)
	case form == "edge-rows":
		return readEdgeRows(b, t)
	}
	return readEdgeList(b, t)
}

// doubtColumnNumbers asks about a first row of 0, 1, 2, …, which pandas writes as a header.
func doubtColumnNumbers(t *input.Table) error {
	first := t.Cells(0, t.Indices()...)
	if t.Header != nil || t.Headings != nil || t.Delimiter == ' ' || t.FromArray || len(first) < 2 || !input.IsCounter(first) ||
		len(first) < 4 && (first[0] != "0" || t.Len() == 1 || slices.Contains(t.Columns[0][1:], "0") || slices.Contains(t.Columns[1], "0")) {
		return nil
	}
	return t.AskHeader(int(t.Lines[0]), "this line could be data, or the column numbers that pandas writes")
}

// formOf tells a list of edges, a matrix and an array with an edge in each column apart by their shapes.
func formOf(t *input.Table) (string, error) {
	ask := func(other, meaning string) (string, error) {
		return "", t.AskAt(0, "the shape of this table does not say what it is",
			t.Answer("format", "edges", "each row is an edge"), t.Answer("format", other, meaning))
	}
	n, numbers := t.Len(), lists.Keep(t.Indices(), func(i int) bool { return !t.IsIndex(i) })
	m, square := squareOf(t)
	hollow, symmetric := square && m.isHollow(), square && m.isSymmetric()
	switch wide := n >= 2 && n <= 3 && (t.Headings == nil || input.IsCounter(t.Headings[numbers[0]:])); {
	case square && m.labelsAgree() && n > 1 && !input.IsCounter(m.down):
		return "matrix", nil
	case t.Listed:
	case n >= 4 && (hollow || symmetric), hollow && symmetric && (n == 3 || n == 2 && t.HasFractions(1)):
		return "matrix", nil
	case square && n >= 4 && (t.Headings == nil || m.labelsAgree()), n == 3 && (hollow || symmetric):
		return ask("matrix", "it is an adjacency matrix")
	case wide && len(numbers) > n+2:
		return "edge-rows", nil
	case wide && len(numbers) == n+2 && !slices.ContainsFunc(numbers, t.HasFractions):
		return ask("edge-rows", "each column is an edge")
	}
	return "edges", nil
}

// square is a table with as many columns of entries as rows.
type square struct {
	entries [][]string // by column
	// across and down label the columns and the rows. Either may be nil.
	across, down []string
}

func squareOf(t *input.Table) (m square, ok bool) {
	labelled := len(t.Columns) - t.Len()
	if labelled != 0 && (labelled != 1 || t.Headings == nil && !input.IsWord(t.Columns[0][0])) {
		return m, false
	}
	if m.entries = t.Columns[labelled:]; labelled == 1 {
		m.down = t.Columns[0]
	}
	if t.Headings != nil {
		m.across = lists.Map(t.Indices()[labelled:], t.Heading)
	}
	return m, m.labelsAgree() || input.Every(m.entries, func(cells []string) bool { return !slices.ContainsFunc(cells, input.IsWord) })
}

// labelsAgree reports whether the rows and the columns have the same labels.
func (m square) labelsAgree() bool {
	return input.SetOf(m.across).Common(input.SetOf(m.down)) == len(m.entries)
}

func (m square) isHollow() bool {
	for i, cells := range m.entries {
		if value, _ := entry(cells[i]); value != 0 {
			return false
		}
	}
	return true
}

func (m square) isSymmetric() bool {
	for i, cells := range m.entries {
		for j, cell := range cells[:i] {
			if !input.Alike(cell, m.entries[j][i]) {
				return false
			}
		}
	}
	return true
}

// vertexOf returns the row that has the label of a column. Made-up headings, such as V1 and 0, follow the order of the rows.
func (m square) vertexOf(column int) int32 {
	if m.labelsAgree() {
		return int32(slices.IndexFunc(m.down, func(label string) bool { return input.Fold(label) == input.Fold(m.across[column]) }))
	}
	// R and MATLAB put an x before a heading that is a number, and dots for spaces.
	if m.across == nil || m.down == nil || input.IsCounter(m.down) || isMadeUp(m.across) ||
		strings.TrimPrefix(input.PlainName(m.across[column]), "x") == strings.TrimPrefix(input.PlainName(m.down[column]), "x") {
		return int32(column)
	}
	return -1
}

func isMadeUp(headings []string) bool {
	return input.IsCounter(lists.Map(headings, func(heading string) string { return strings.TrimLeft(heading, "VXxar") }))
}

func readMatrix(b *builder, t *input.Table) error {
	m, ok := squareOf(t)
	if !ok {
		return t.AskAt(0, "an adjacency matrix is a square of numbers, with or without labels, but this table is not")
	}
	labels := m.down
	if labels == nil && (!isMadeUp(m.across) || input.IsCounter(m.across)) {
		labels = m.across
	}
	if b.bothWays, b.account = true, t.Account("an adjacency matrix"); labels == nil {
		b.numbered = t.Len()
	}
	b.account.Roles = nil
	for row, label := range labels {
		if err := b.declareNode(int(t.Lines[row]), label); err != nil {
			return err
		}
	}
	columns := lists.Map(t.Indices()[:t.Len()], m.vertexOf)
	if i := slices.Index(columns, -1); i >= 0 {
		return t.Place(i).Errorf("this row is labelled %s, but its column %s", text.Excerpt(m.down[i]), text.Excerpt(m.across[i]))
	}
	for row := range int32(t.Len()) {
		for column, w := range columns {
			cell := m.entries[column][row]
			value, ok := entry(cell)
			if row != w && (!ok || b.keys.Weights == "file" && cell != "" && input.IsMissing(cell)) {
				return t.Place(int(row)).Errorf("the entry %s of the matrix is not a finite number; write 0 for no edge", text.Excerpt(cell))
			}
			if err := b.enter(int(t.Lines[row]), row, w, value); err != nil {
				return err
			}
		}
	}
	return nil
}

// readEdgeRows reads a row of sources, a row of targets, and perhaps one of weights.
func readEdgeRows(b *builder, t *input.Table) error {
	if t.Len() < 2 || t.Len() > 3 {
		return t.AskAt(0, "expected two rows of vertices, and perhaps a third of weights")
	}
	b.keys.Ends, b.Header = firstTwo, new(false)
	err := readEdgeList(b, t.Transposed(lists.Keep(t.Indices(), func(i int) bool { return !t.IsIndex(i) })))
	b.account.Format, b.account.Roles = "an edge in each column", nil
	return err
}

// readAdjacencyList reads lines that each hold a vertex and then its neighbours.
func readAdjacencyList(b *builder, g *input.Grid) error {
	if before, _, found := strings.Cut(g.Text, "{"); found {
		return b.Errorf(1+strings.Count(before, "\n"),
			"this line has attributes, as in a multiline adjacency list; save the graph with write_adjlist or write_edgelist")
	}
	b.account = (&input.Table{Grid: g}).Account("an adjacency list")
	for r, err := range g.Rows {
		if err == nil && (r.Cell(0) == "" || b.Header != nil && *b.Header && r.Line == g.Head[0].Line) {
			continue
		}
		// The vertex may end in a colon, which a comma between the neighbours does not split off.
		vertex, neighbour, _ := strings.Cut(r.Cell(0)+" ", ": ")
		v := b.vertex(vertex)
		for _, neighbour := range lists.Without(append([]string{strings.TrimSpace(neighbour)}, r.Cells[min(1, len(r.Cells)):]...), "", ":") {
			err = cmp.Or(err, b.join(r.Line, v, b.vertex(neighbour), 1))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
