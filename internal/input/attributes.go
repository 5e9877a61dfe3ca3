package input

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/text"
	"github.com/sdnsim/sdnsim/network"
)

// attributes holds what a graph file says of its nodes, by key and then by vertex.
type attributes map[string]map[int32]string

func (a attributes) set(v int32, key, value string) {
	key = strings.ToLower(key)
	if a[key] == nil {
		a[key] = map[int32]string{}
	}
	if value = tidy(value); value != "" {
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
	values, known := b.nodes[strings.ToLower(b.Label)]
	if b.Label == "" || !known && b.Placed {
		return nil
	}
	count := max(b.numbered, len(b.names))
	if len(values) != count {
		return b.errorf(0, "graph.label is %s, but %d of the %d nodes have that; their attributes are %q",
			text.Excerpt(b.Label), len(values), count, slices.Sorted(maps.Keys(b.nodes)))
	}
	b.listed = b.listed || b.numbered > 0
	b.names, b.numbered = nil, 0
	clear(b.index)
	for v := range int32(count) {
		if b.vertex(values[v]) != v {
			return b.errorf(0, "graph.label is %s, but two nodes have the value %s", text.Excerpt(b.Label), text.Excerpt(values[v]))
		}
	}
	return nil
}

// addAliases lets other files use the nodes' other names. If the labels are only
// the format's IDs, those names are rivals to them.
func (t nodeTable) addAliases(labels *Labels, rivals bool) {
	for _, key := range slices.Sorted(maps.Keys(t)) {
		if namesAnID(key) || strings.HasSuffix(key, "name") {
			labels.addAlias(key, t[key], rivals)
		}
	}
}

// positions returns the nodes' positions, or nil.
func (t nodeTable) positions() *Positions {
	keys := slices.Sorted(maps.Keys(t))
	x, y := slices.IndexFunc(keys, isLongitude), slices.IndexFunc(keys, isLatitude)
	geographic := x >= 0 && y >= 0
	if !geographic {
		x, y = positionColumns(keys)
	}
	var pairs [][]string
	switch {
	case x >= 0:
		for v, first := range t[keys[x]] {
			pairs = append(pairs, []string{first, t[keys[y]][v]})
		}
	default:
		for _, pair := range t["pos"] {
			pairs = append(pairs, strings.FieldsFunc(pair, func(r rune) bool { return strings.ContainsRune(",()[]! ", r) }))
		}
	}
	return positionsOf(pairs, geographic)
}

func positionsOf(pairs [][]string, geographic bool) *Positions {
	p := &Positions{Geographic: geographic}
	for _, pair := range pairs {
		x, hasX := parseFinite(row{cells: pair}.cell(0))
		y, hasY := parseFinite(row{cells: pair}.cell(1))
		if !hasX || !hasY {
			return nil
		}
		p.Points = append(p.Points, network.Point{X: x, Y: y})
	}
	// Programs write the same placeholder for every node that was never laid out.
	if low, high := network.Bounds(p.Points); len(pairs) == 0 || low == high {
		return nil
	}
	p.Geographic = geographic && every(p.Points, onEarth)
	return p
}

// setNumbers gives n vertices their numbers from 1 as the attribute "id".
func (a attributes) setNumbers(n int) {
	for v := range int32(n) {
		a.set(v, "id", strconv.Itoa(int(v)+1))
	}
}
