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
	return lists.Scatter(lists.Map(lists.Indices(int32(len(vertexOf))), func(v int32) string { return a[key][v] }), vertexOf)
}

// nameBy names the vertices by an attribute, as the format's own programs do, if each has its own and graph.label names no other.
func (b *builder) nameBy(key string) {
	names := lists.Unique(slices.Collect(maps.Values(b.nodes[key])))
	if len(names) == max(b.numbered, len(b.names)) && !maps.Equal(b.nodes[key], b.nodes["id"]) && !b.isLabelKeyed() {
		b.keys.Label = key
	}
}

// isLabelKeyed reports whether graph.label is meant for this file, and not for the file of the positions.
func (b *builder) isLabelKeyed() bool {
	return b.keys.Label != "" && (b.nodes[strings.ToLower(b.keys.Label)] != nil || b.keys.Coordinates == "")
}

// applyLabelKey renames the vertices by the attribute that graph.label names.
func (b *builder) applyLabelKey() {
	if !b.isLabelKeyed() {
		return
	}
	values, count := b.nodes[strings.ToLower(b.keys.Label)], max(b.numbered, len(b.names))
	b.listed, b.names, b.numbered, b.index = b.listed || b.numbered > 0, nil, 0, map[string]int32{}
	for v := int32(0); int(v) < count && b.fault == nil; v++ {
		if values[v] == "" || b.vertex(values[v]) != v {
			b.fail("graph.label is %s, but not every node has a value of its own for that; their attributes are %q",
				text.Excerpt(b.keys.Label), slices.Sorted(maps.Keys(b.nodes)))
		}
	}
}

// reference is an edge between the IDs of nodes, which may be declared later in the file.
type reference struct {
	line   int
	ends   [2]string
	weight float64
}

// addItem takes a node or an edge of GML or GraphML, with its keys in lower case. ids has a node's id, or an edge's source and target.
func (b *builder) addItem(kind string, ids, values map[string]string) {
	switch kind {
	case "node":
		v := b.declareNode(ids["id"])
		for key, value := range values {
			b.nodes.set(v, key, value)
		}
	case "edge":
		weight := b.weight(values[strings.ToLower(b.weightKey())])
		b.references = append(b.references, reference{b.line, [2]string{ids["source"], ids["target"]}, weight})
	}
}

// joinReferences adds those edges, once all nodes have been declared.
func (b *builder) joinReferences() {
	for _, r := range b.references {
		b.line = r.line
		for _, id := range r.ends {
			if _, declared := b.index[input.Tidy(id)]; !declared {
				b.fail("the edge uses the node %s, which is not declared", text.Excerpt(id))
			}
		}
		b.join(b.vertex(r.ends[0]), b.vertex(r.ends[1]), r.weight)
	}
}

// drawnPrefix marks where a program has drawn a node, which need not be where it is.
const drawnPrefix = "drawn "

// describeNodes lets other files use the nodes' other names, and takes their own positions, or else those of a drawing.
func (b *builder) describeNodes(g *Graph, vertexOf []int32) {
	keys := slices.Sorted(maps.Keys(b.nodes))
	column := func(key string) []string { return b.nodes.column(key, vertexOf) }
	for _, key := range keys {
		if names := column(key); names != nil && (input.LabelNames.Has(key) || strings.HasSuffix(key, "id") || strings.HasSuffix(key, "name")) {
			g.Labels.AddAlias(key, names, b.keys.Label == "") // a rival, if the labels are only the format's IDs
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
