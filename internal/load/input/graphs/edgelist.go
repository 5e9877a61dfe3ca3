package graphs

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/edgetable"
	"github.com/sdnsim/sdnsim/network"
)

func (b *builder) findEdges(t *input.Table) (edgetable.Layout, error) {
	o := &b.options
	finder := edgetable.Finder{
		Format: o.Format, Quality: o.Quality, WeightColumn: o.WeightColumn, Header: o.Header, Ends: o.Ends, Where: o.Where,
		ReadsWeights: b.readsWeights(), InDictionary: func() bool { return b.inDictionary != "" }, File: b.file, Notes: o.Notes,
	}
	layout, err := finder.Find(t)
	b.taken, b.account, b.filtered = append(b.taken, finder.Taken...), layout.Account, layout.Sample != nil
	if o.Quality != "" && b.filtered {
		b.measured = map[network.Edge]measurement{}
	}
	return layout, err
}

func readEdgeList(b *builder, t *input.Table) error {
	layout, err := b.findEdges(t)
	if err != nil {
		return err
	}
	var first input.Row
	ragged := 0
	for r := range t.Rows() {
		if r.Line <= layout.HeaderLine || len(r.Cells) == 0 || !layout.Where.Keeps(r) {
			continue
		}
		if comment := slices.Index(r.Cells, "#"); comment > 1 {
			r.Cells = r.Cells[:comment]
		}
		if first.Line == 0 {
			first = r
		}
		if len(r.Cells) != len(first.Cells) && max(len(r.Cells), len(first.Cells)) > 3 && ragged == 0 {
			ragged = r.Line
		}
		if err := readEdge(b, r, &layout); err != nil {
			return err
		}
	}
	if t.Err == nil && first.Line == 0 && layout.Where.Columns != nil {
		return b.errorf(0, "%s", layout.Where.Unmet("graph", layout.Sample))
	}
	if t.Err != nil || b.options.Header != nil || b.options.Ends != nil || layout.Named {
		return t.Err
	}
	// All that a row of an adjacency list holds are vertices.
	next := edgetable.EndLabels(layout.Sample, layout.Ends[1]+1)
	if slices.ContainsFunc(layout.Sample, func(r input.Row) bool { return slices.ContainsFunc(r.Cells, input.IsFractional) }) ||
		ragged > 0 && layout.HeaderLine > 0 && 2*next.Common(input.SetOf(b.names)) < len(next) {
		ragged = 0
	}
	return checkLookalikes(b, first, ragged, layout.HeaderLine > 0, t.Delimiter)
}

func readEdge(b *builder, r input.Row, layout *edgetable.Layout) error {
	from, to := r.Cell(layout.Ends[0]), r.Cell(layout.Ends[1])
	if from == "" || to == "" {
		return b.errorf(r.Line, "expected two vertices, but found %s; write a vertex without edges as a loop, as in \"7 7\", "+
			"or set graph.format to adjlist if each line is a vertex and its neighbours", text.Excerpt(strings.Join(r.Cells, " ")))
	}
	b.weighted = b.weighted || len(r.Cells) > slices.Max(layout.Ends[:])+1
	v, w := b.vertex(from), b.vertex(to)
	if names := layout.Names; names != nil {
		b.nodes.set(v, "name", r.Cell(names[0]))
		b.nodes.set(w, "name", r.Cell(names[1]))
	}
	weight := cmp.Or(b.inDictionary, r.Cell(layout.Weights))
	switch weightless := layout.Weights >= 0 && input.IsMissing(weight); {
	case v == w:
	case weightless && b.options.MinWeight != nil, b.measured != nil && input.IsMissing(r.Cell(layout.Quality)):
		b.unmeasured = append(b.unmeasured, r.Line)
		return nil
	case weightless && b.options.Weights:
		return b.errorf(r.Line, "the edge has no weight in column %d; graph.min_weight leaves out such rows", layout.Weights+1)
	}
	return cmp.Or(b.join(r.Line, v, w), b.weigh(r.Line, weight), b.measure(r.Line, v, w, r.Cell(layout.Quality)))
}

// checkLookalikes refuses other things that would pass for an edge list.
func checkLookalikes(b *builder, first input.Row, ragged int, headed bool, delimiter rune) error {
	const settle = "; set graph.header to false or true"
	vertices, _ := input.WholeNumber(first.Cell(0))
	edges, _ := input.WholeNumber(first.Cell(1))
	switch {
	case len(b.edges) == 0, b.light > 0, len(b.options.Where) > 0: // what is left shows nothing
	case ragged > 0 && b.options.Format == "":
		return b.errorf(ragged, "the rows differ in length, as in an adjacency list; set graph.format to adjlist, metis or edges")
	case edges > 5 && int(edges) == len(b.edges)-1 && int(vertices) >= len(b.names)-2 && int(vertices) <= len(b.names) && degrees(b)[1] <= 1:
		return b.errorf(first.Line, "this line could be an edge or the numbers of vertices and edges"+settle)
	case b.options.Format == "" && input.Every(b.names, input.IsFractional) && len(b.names) > 3*len(b.edges)/2:
		return b.errorf(first.Line, "these are fractions that hardly repeat, like positions and not like vertices; "+
			"name the file in graph.coordinates, or set graph.format to edges")
	case !headed && firstEdgeStandsApart(b):
		return b.errorf(first.Line, "this line could be a header or an edge, since no other line uses its words"+settle)
	case !headed && delimiter == ',' && input.IsCounter(first.Cells) && first.Cell(0) == "0" && degrees(b)[0] == 1:
		b.take("line %d for an edge, though pandas writes such a header (graph.header settles it)", first.Line)
	case !headed && len(b.edges) > 1 && slices.Equal(degrees(b)[:2], []int{1, 1}) && !slices.ContainsFunc(first.Cells, input.LooksNumeric):
		b.note("warning: took line %d for an edge, though no other line uses its words; graph.header settles it", first.Line)
	}
	return nil
}

// degrees counts the ends of edges at each vertex.
func degrees(b *builder) []int {
	degrees := make([]int, len(b.names)+1)
	for _, e := range b.edges {
		degrees[e[0]]++
		degrees[e[1]]++
	}
	return degrees
}

// firstEdgeStandsApart reports whether the first edge is the only one that touches
// no other, and has words for labels or the column numbers that pandas writes.
func firstEdgeStandsApart(b *builder) bool {
	degrees := degrees(b)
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
	sameStem := func(name string) bool { return edgetable.Stem(name) == edgetable.Stem(from) }
	return !input.IsWhole(from) && !input.IsWhole(to) && len(from) > 1 && !slices.ContainsFunc(b.names[2:], sameStem)
}
