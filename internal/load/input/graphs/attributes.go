package graphs

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/network"
)

// attributes holds what a graph file says of its nodes, by key and then by vertex.
type attributes map[string]map[int32]string

func (a attributes) set(v int32, key, value string) {
	if key, value = strings.ToLower(key), input.Tidy(value); value != "" && a[key] == nil {
		a[key] = map[int32]string{v: value}
	} else if value != "" {
		a[key][v] = value
	}
}

// column returns the value of each vertex once vertexOf has renumbered them, or nil if some have none.
func (a attributes) column(key string, vertexOf []int32) []string {
	if len(a[key]) != len(vertexOf) {
		return nil
	}
	values := make([]string, len(vertexOf))
	for v, value := range a[key] {
		values[vertexOf[v]] = value
	}
	return values
}

// applyLabelKey renames the vertices by the attribute that graph.label names.
func (b *builder) applyLabelKey() error {
	values, count := b.nodes[strings.ToLower(b.keys.Label)], max(b.numbered, len(b.names))
	if b.keys.Label == "" || values == nil && b.keys.Coordinates != "" {
		return nil
	}
	b.listed, b.names, b.numbered, b.index = b.listed || b.numbered > 0, nil, 0, map[string]int32{}
	for v := range int32(count) {
		if values[v] == "" || b.vertex(values[v]) != v {
			return b.Errorf(0, "graph.label is %s, but not every node has a value of its own for that; their attributes are %q",
				text.Excerpt(b.keys.Label), slices.Sorted(maps.Keys(b.nodes)))
		}
	}
	return nil
}

// drawnPrefix marks where a program has drawn a node, which need not be where it is.
const drawnPrefix = "drawn "

// describeNodes lets other files use the nodes' other names, and takes their own positions, or else those of a drawing.
func (b *builder) describeNodes(g *Graph, vertexOf []int32) {
	keys := slices.Sorted(maps.Keys(b.nodes))
	column := func(key string) []string { return b.nodes.column(key, vertexOf) }
	for _, key := range keys {
		if names := column(key); names != nil && (input.LabelNames.Has(key) || strings.HasSuffix(key, "id") || strings.HasSuffix(key, "name")) {
			g.Labels.AddAlias(key, names, b.keys.Label == "" && !b.namedByFile) // a rival, if the labels are only the format's IDs
		}
	}
	inPos := func(i int) []string {
		return lists.Map(column("pos"), func(pos string) string {
			return input.Row{Cells: strings.FieldsFunc(pos, func(r rune) bool { return strings.ContainsRune(",()[]! ", r) })}.Cell(i)
		})
	}
	g.Positions = positionsOf(inPos(0), inPos(1), inPos(2), false)
	for _, place := range input.PairsIn(keys, input.PlaceNames) { // of which longitude and latitude come last
		x, y := keys[place[0]], keys[place[1]]
		g.Positions = cmp.Or(positionsOf(column(x), column(y), column("z"), input.LongitudeNames.Has(x)), g.Positions)
	}
	drawn := positionsOf(column(drawnPrefix+"x"), column(drawnPrefix+"y"), column("z"), false)
	if g.Positions = cmp.Or(g.Positions, drawn); drawn != nil && drawn != g.Positions {
		b.Note("took the positions from the nodes' attributes, and not from the drawing")
	}
}

// positionsOf returns nil unless every node has a position.
func positionsOf(xs, ys, zs []string, geographic bool) *input.Positions {
	p := &input.Positions{Heights: lists.Map(zs, input.NumberOrNaN)}
	for v := range min(len(xs), len(ys)) {
		p.Points = append(p.Points, network.Point{X: input.NumberOrNaN(xs[v]), Y: input.NumberOrNaN(ys[v])})
	}
	// Programs write the same placeholder for every node that was never laid out.
	if low, high := network.Bounds(p.Points); p.Points == nil || low == high ||
		slices.ContainsFunc(p.Points, func(at network.Point) bool { return math.IsNaN(at.X + at.Y) }) {
		return nil
	}
	if p.Geographic = geographic && lists.Every(p.Points, input.OnEarth); slices.ContainsFunc(p.Heights, math.IsNaN) {
		p.Heights = nil
	}
	return p
}
