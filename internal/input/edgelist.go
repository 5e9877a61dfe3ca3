package input

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/text"
)

func (b *builder) readEdgeList(t *table) error {
	layout, err := b.findEdges(t)
	if err != nil {
		return err
	}
	var first row
	ragged := 0
	for r := range t.rows() {
		if r.line <= layout.headerLine || len(r.cells) == 0 {
			continue
		}
		if comment := slices.Index(r.cells, "#"); comment > 1 {
			r.cells = r.cells[:comment]
		}
		if first.line == 0 {
			first = r
		}
		if len(r.cells) != len(first.cells) && max(len(r.cells), len(first.cells)) > 3 && ragged == 0 {
			ragged = r.line
		}
		if err := b.readEdge(r, &layout); err != nil {
			return err
		}
	}
	if t.err != nil || b.Header != nil || b.Ends != nil || layout.named {
		return t.err
	}
	return b.checkLookalikes(first, ragged, layout.headerLine > 0, t.delimiter)
}

func (b *builder) readEdge(r row, layout *edgeLayout) error {
	from, to := r.cell(layout.ends[0]), r.cell(layout.ends[1])
	if from == "" || to == "" {
		return b.errorf(r.line, "expected two vertices, but found %s; write a vertex without edges as a loop, as in \"7 7\", "+
			"or set graph.format to adjlist if each line is a vertex and its neighbours", text.Excerpt(strings.Join(r.cells, " ")))
	}
	b.weighted = b.weighted || len(r.cells) > slices.Max(layout.ends[:])+1
	v, w := b.vertex(from), b.vertex(to)
	if names := layout.names; names != nil {
		b.nodes.set(v, "name", r.cell(names[0]))
		b.nodes.set(w, "name", r.cell(names[1]))
	}
	weight := cmp.Or(b.inDictionary, r.cell(layout.weights))
	if b.Weights && layout.weights >= 0 && weight == "" && v != w {
		return b.errorf(r.line, "the edge has no weight in column %d", layout.weights+1)
	}
	return cmp.Or(b.join(r.line, v, w), b.weigh(r.line, weight))
}

// checkLookalikes refuses other things that would pass for an edge list.
func (b *builder) checkLookalikes(first row, ragged int, headed bool, delimiter rune) error {
	const settle = "; set graph.header to false or true"
	vertices, _ := wholeNumber(first.cell(0))
	edges, _ := wholeNumber(first.cell(1))
	switch {
	case len(b.edges) == 0:
	case ragged > 0 && b.Format == "":
		return b.errorf(ragged, "the rows differ in length, as in an adjacency list; set graph.format to adjlist, metis or edges")
	case edges > 5 && int(edges) == len(b.edges)-1 && int(vertices) >= len(b.names)-2 && int(vertices) <= len(b.names) && b.degrees()[1] <= 1:
		return b.errorf(first.line, "this line could be an edge or the numbers of vertices and edges"+settle)
	case b.Format == "" && every(b.names, isFractional) && len(b.names) > 3*len(b.edges)/2:
		return b.errorf(first.line, "these are fractions that hardly repeat, like positions and not like vertices; "+
			"name the file in graph.coordinates, or set graph.format to edges")
	case !headed && b.firstEdgeStandsApart():
		return b.errorf(first.line, "this line could be a header or an edge, since no other line uses its words"+settle)
	case !headed && delimiter == ',' && isCounter(first.cells) && first.cell(0) == "0" && b.degrees()[0] == 1:
		b.take("line %d for an edge, though pandas writes such a header (graph.header settles it)", first.line)
	}
	return nil
}

// degrees counts the ends of edges at each vertex.
func (b *builder) degrees() []int {
	degrees := make([]int, len(b.names)+1)
	for _, e := range b.edges {
		degrees[e[0]]++
		degrees[e[1]]++
	}
	return degrees
}

// firstEdgeStandsApart reports whether the first edge is the only one that touches
// no other, and has words for labels or the column numbers that pandas writes.
func (b *builder) firstEdgeStandsApart() bool {
	degrees := b.degrees()
	apart := func(i int) bool { return degrees[b.edges[i][0]] == 1 && degrees[b.edges[i][1]] == 1 }
	if len(b.edges) < 3 || !apart(0) {
		return false
	}
	from, to := b.names[0], b.names[1]
	if from == "0" && to == "1" {
		return !slices.Contains(b.names, "2")
	}
	for i := 1; i < len(b.edges); i++ {
		if apart(i) {
			return false
		}
	}
	sameStem := func(name string) bool { return stem(name) == stem(from) }
	return !isWhole(from) && !isWhole(to) && len(from) > 1 && !slices.ContainsFunc(b.names[2:], sameStem)
}

// stem returns a label without the digits at its end.
func stem(label string) string { return strings.TrimRight(label, "0123456789") }

func isWhole(s string) bool {
	_, whole := wholeNumber(s)
	return whole
}
