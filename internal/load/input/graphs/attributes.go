package graphs

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/network"
)

// attributes holds what a graph file says of its nodes, by key and then by vertex.
type attributes map[string]map[int32]string

func (a attributes) set(v int32, key, value string) {
	key = strings.ToLower(key)
	if a[key] == nil {
		a[key] = map[int32]string{}
	}
	if value = input.Tidy(value); value != "" {
		a[key][v] = value
	}
}

// nodeTable holds the attributes that every vertex has.
type nodeTable map[string][]string

// complete returns those that all n vertices have, renumbered by vertexOf.
func (a attributes) complete(n int, vertexOf []int32) nodeTable {
	table := nodeTable{}
	for key, values := range a {
		if len(values) != n {
			continue
		}
		table[key] = make([]string, n)
		for v, value := range values {
			if vertexOf != nil {
				v = vertexOf[v]
			}
			table[key][v] = value
		}
	}
	return table
}

// applyLabelKey renames the vertices by the attribute that graph.label names.
func (b *builder) applyLabelKey() error {
	values, known := b.nodes[strings.ToLower(b.keys.Label)]
	if b.keys.Label == "" || !known && b.keys.Coordinates != "" {
		return nil
	}
	count := max(b.numbered, len(b.names))
	if len(values) != count {
		return b.Errorf(0, "graph.label is %s, but %d of the %d nodes have that; their attributes are %q",
			text.Excerpt(b.keys.Label), len(values), count, slices.Sorted(maps.Keys(b.nodes)))
	}
	b.listed = b.listed || b.numbered > 0
	b.names, b.numbered = nil, 0
	clear(b.index)
	for v := range int32(count) {
		if b.vertex(values[v]) != v {
			return b.Errorf(0, "graph.label is %s, but two nodes have the value %s", text.Excerpt(b.keys.Label), text.Excerpt(values[v]))
		}
	}
	return nil
}

// addAliases lets other files use the nodes' other names. If the labels are only
// the format's IDs, those names are rivals to them.
func (t nodeTable) addAliases(labels *input.Labels, rivals bool) {
	for _, key := range slices.Sorted(maps.Keys(t)) {
		if input.LabelNames.Has(key) || strings.HasSuffix(key, "id") || strings.HasSuffix(key, "name") {
			labels.AddAlias(key, t[key], rivals)
		}
	}
}

// drawnPrefix marks where a program has drawn a node, which need not be where it is.
const drawnPrefix = "drawn "

// positions returns the nodes' own, or else those of a drawing, or nil.
func (t nodeTable) positions(b *builder) *input.Positions {
	drawn := nodeTable{"x": t[drawnPrefix+"x"], "y": t[drawnPrefix+"y"], "z": t["z"]}
	own := t.ownPositions()
	if len(drawn["x"]) == 0 || len(drawn["y"]) == 0 {
		return own
	} else if own == nil {
		return drawn.ownPositions()
	}
	b.Note("took the positions from the nodes' attributes, and not from the drawing")
	return own
}

func (t nodeTable) ownPositions() *input.Positions {
	keys := slices.Sorted(maps.Keys(t))
	places := input.PairsIn(keys, input.PlaceNames)
	pairs := lists.Map(t["pos"], func(pair string) []string {
		return strings.FieldsFunc(pair, func(r rune) bool { return strings.ContainsRune(",()[]! ", r) })
	})
	geographic := false
	for _, place := range places { // of which longitude and latitude come last
		xs, ys := t[keys[place[0]]], t[keys[place[1]]]
		pairs = lists.Map(kernel.Indices(len(xs)), func(v int32) []string { return []string{xs[v], ys[v]} })
		geographic = input.LongitudeNames.Has(keys[place[0]])
	}
	p := positionsOf(pairs, geographic)
	heights := lists.Map(kernel.Indices(len(pairs)), func(v int32) float64 {
		return input.NumberOrNaN(cmp.Or(input.Row{Cells: t["z"]}.Cell(int(v)), input.Row{Cells: pairs[v]}.Cell(2)))
	})
	if p != nil && !slices.ContainsFunc(heights, math.IsNaN) {
		p.Heights = heights
	}
	return p
}

func positionsOf(pairs [][]string, geographic bool) *input.Positions {
	p := &input.Positions{Geographic: geographic}
	for _, pair := range pairs {
		x, hasX := input.ParseFinite(input.Row{Cells: pair}.Cell(0))
		y, hasY := input.ParseFinite(input.Row{Cells: pair}.Cell(1))
		if !hasX || !hasY {
			return nil
		}
		p.Points = append(p.Points, network.Point{X: x, Y: y})
	}
	// Programs write the same placeholder for every node that was never laid out.
	if low, high := network.Bounds(p.Points); len(pairs) == 0 || low == high {
		return nil
	}
	p.Geographic = geographic && input.Every(p.Points, input.OnEarth)
	return p
}
