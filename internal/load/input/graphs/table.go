package graphs

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

const adjacencyList = "each line is a vertex and its neighbours"

func (b *builder) isHeader(cells []string) bool {
	return input.PairsIn(cells, input.EndNames) != nil || input.HasHeading(cells, b.keys.Ends...)
}

// readTable reads text, a worksheet or an array.
func readTable(b *builder) error {
	b.rewritePython()
	wanted := input.Wanted{What: "graph", Key: "graph.variable", Name: b.keys.Variable, Usual: input.GraphParts, Fits: graphTest(b.Parts)}
	part, err := b.Choose(wanted)
	if err != nil {
		return err
	}
	// Only a small square could also be a list of edges.
	if part != nil && part.Rows == part.Columns && (part.Sparse || part.Rows > 3 || b.keys.Format == "matrix") &&
		!strings.HasPrefix(b.keys.Format, "edge") {
		b.account, b.bothWays = text.Account{Path: b.Path, Format: "an adjacency matrix", Part: part.String()}, true
		b.enterArray(part)
		b.findPositionsBeside()
		return nil
	}
	g, err := b.Grid(part, b.isHeader)
	if err != nil {
		return err
	} else if b.keys.Format == "adjlist" {
		return readAdjacencyList(b, g)
	}
	return readGrid(b, g)
}

// readGrid reads any of the forms that have columns.
func readGrid(b *builder, g *input.Grid) error {
	reader := input.Reader{IsHeader: b.isHeader, MayBeShort: func(cells []string) bool { return len(cells) == 2 && cells[0] == cells[1] }}
	reader.OtherAnswer = b.Answer("format", "adjlist", adjacencyList).If(b.keys.Format == "" && !b.isHeader(g.Head[0].Cells))
	t, err := g.Table(reader)
	if err = cmp.Or(doubtCounts(b, g), err); err != nil {
		return err
	}
	form := b.keys.Format
	if form == "" && b.keys.Ends == nil && len(b.Where) == 0 && b.keys.WeightColumn == "" {
		form, err = formOf(t)
	}
	switch err = cmp.Or(doubtColumnNumbers(t), err); {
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
		len(first) < 4 && (first[0] != "0" || t.Delimiter == '\t' || t.Len() == 1 ||
			slices.Contains(t.Columns[0][1:], "0") || slices.Contains(t.Columns[1], "0")) {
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
	switch wide := n >= 2 && n <= 3 && (t.Headings == nil || input.IsCounter(lists.Map(numbers, t.Heading))); {
	case square && m.labelsAgree() && n > 1 && !input.IsCounter(m.down):
		return "matrix", nil
	case t.Listed:
	case n >= 4 && (hollow || symmetric), hollow && symmetric && (n == 3 || n == 2 && t.HasFractions(1)):
		return "matrix", nil
	case square && n >= 4 && (t.Headings == nil || m.labelsAgree()), n == 3 && (hollow || symmetric):
		return ask("matrix", "it is an adjacency matrix")
	case wide && len(numbers) > 4*n-4:
		return "edge-rows", nil
	case wide && len(numbers) >= n+2 && !input.IsFractional(t.Columns[numbers[2]][0]):
		return ask("edge-rows", "each column is an edge")
	}
	return "edges", nil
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
		if b.line = r.Line; err != nil {
			return err
		} else if r.Cell(0) == "" || b.Header != nil && *b.Header && r.Line == g.Head[0].Line {
			continue
		}
		// The vertex may end in a colon, which a comma between the neighbours does not split off.
		vertex, neighbour, _ := strings.Cut(r.Cells[0]+" ", ": ")
		v := b.vertex(vertex)
		for _, neighbour := range lists.Without(append([]string{strings.TrimSpace(neighbour)}, r.Cells[1:]...), "", ":") {
			b.join(v, b.vertex(neighbour), 1)
		}
	}
	return nil
}
