package input

import (
	"slices"
	"strings"
)

// readAdjacencyList reads lines that each hold a vertex and then its neighbours.
func (b *builder) readAdjacencyList(t *table) error {
	if before, _, found := strings.Cut(t.source, "{"); found {
		return b.errorf(1+strings.Count(before, "\n"),
			"this line has attributes, as in a multiline adjacency list; save the graph with write_adjlist or write_edgelist")
	}
	skip := b.Header != nil && *b.Header
	b.bothWays = true
	for r := range t.rows() {
		if comment := slices.Index(r.cells, "#"); comment >= 0 {
			r.cells = r.cells[:comment]
		}
		if len(r.cells) == 0 || skip {
			skip = skip && len(r.cells) == 0
			continue
		}
		// The vertex may end in a colon, which a comma between the neighbours does not split off.
		vertex, neighbour, _ := strings.Cut(r.cells[0]+" ", ": ")
		v := b.vertex(vertex)
		for _, neighbour := range append([]string{strings.TrimSpace(neighbour)}, r.cells[1:]...) {
			if neighbour == "" || neighbour == ":" {
				continue
			}
			if err := b.join(r.line, v, b.vertex(neighbour)); err != nil {
				return err
			}
		}
	}
	return t.err
}
