package graphs

import (
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/load/input"
)

// readAdjacencyList reads lines that each hold a vertex and then its neighbours.
func readAdjacencyList(b *builder, t *input.Table) error {
	if before, _, found := strings.Cut(t.Text, "{"); found {
		return b.errorf(1+strings.Count(before, "\n"),
			"this line has attributes, as in a multiline adjacency list; save the graph with write_adjlist or write_edgelist")
	}
	skip := b.options.Header != nil && *b.options.Header
	b.bothWays, b.account = true, t.Account("an adjacency list", input.Row{}, 0)
	for r := range t.Rows() {
		if comment := slices.Index(r.Cells, "#"); comment >= 0 {
			r.Cells = r.Cells[:comment]
		}
		if len(r.Cells) == 0 || skip {
			skip = skip && len(r.Cells) == 0
			continue
		}
		// The vertex may end in a colon, which a comma between the neighbours does not split off.
		vertex, neighbour, _ := strings.Cut(r.Cells[0]+" ", ": ")
		v := b.vertex(vertex)
		for _, neighbour := range append([]string{strings.TrimSpace(neighbour)}, r.Cells[1:]...) {
			if neighbour == "" || neighbour == ":" {
				continue
			}
			if err := b.join(r.Line, v, b.vertex(neighbour)); err != nil {
				return err
			}
		}
	}
	return t.Err
}
