package graphs

import (
	"cmp"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/network"
)

// measurement sums the rows of a link in one direction.
type measurement struct {
	sum  float64
	rows int
}

// measure takes in one row's quality. A loop only names a vertex, and needs none.
func (b *builder) measure(line int, v, w int32, spelled string) error {
	if b.measured == nil || v == w {
		return nil
	}
	number, percent := strings.CutSuffix(spelled, "%")
	share, ok := entry(strings.TrimSpace(number))
	if percent {
		share /= 100
	}
	switch {
	case ok && !percent && share > 1 && share <= 100:
		return b.errorf(line, "the quality %s is above 1; if the column holds percentages, divide it by 100 or write each with a %% sign",
			text.Excerpt(spelled))
	case !ok || share < 0 || share > 1:
		return b.errorf(line, "the quality %s is not a share from 0 to 1", text.Excerpt(spelled))
	}
	m := b.measured[network.Edge{v, w}]
	b.measured[network.Edge{v, w}] = measurement{m.sum + share, m.rows + 1}
	return nil
}

// keepGoodLinks leaves the edges that are good enough in both directions, and returns their qualities
// by sender and receiver.
func (b *builder) keepGoodLinks() (map[network.Edge]float64, error) {
	if b.options.Quality == "" {
		return nil, nil
	}
	if b.measured == nil {
		return nil, b.errorf(0, "graph.quality names a column of a list of edges, but this file is not one")
	}
	directed := false
	for link := range b.measured {
		directed = directed || b.measured[network.Edge{link[1], link[0]}].rows > 0
	}
	quality := func(v, w int32) float64 {
		m := b.measured[network.Edge{v, w}]
		if !directed {
			m = cmp.Or(m, b.measured[network.Edge{w, v}])
		}
		return m.sum / float64(max(m.rows, 1))
	}
	qualities, poor, kept := map[network.Edge]float64{}, map[network.Edge]bool{}, 0
	for i, e := range b.edges {
		there, back := quality(e[0], e[1]), quality(e[1], e[0])
		// The margin keeps a mean that equals the limit but for rounding.
		if least := min(there, back); e[0] != e[1] && (least == 0 || least < b.options.MinQuality-1e-12) {
			poor[undirected(e)] = true
			continue
		}
		qualities[e], qualities[network.Edge{e[1], e[0]}] = there, back
		if b.edges[kept] = e; b.options.Weights {
			b.weights[kept] = b.weights[i]
		}
		kept++
	}
	if b.edges = b.edges[:kept]; !directed {
		b.take("each quality for both directions, since no pair has rows both ways")
	}
	b.count(len(poor), "left out pairs whose quality is 0 or below graph.min_quality in a direction")
	return qualities, nil
}

// byLink lays qualities out like the graph's links. vertexOf renumbers their ends.
func byLink(g *network.Graph, qualities map[network.Edge]float64, vertexOf []int32) []float64 {
	if qualities == nil {
		return nil
	}
	laid := make([]float64, len(g.Adjacent))
	for ends, quality := range qualities {
		if link := route.Link(g, vertexOf[ends[0]], vertexOf[ends[1]]); link >= 0 {
			laid[link] = quality
		}
	}
	return laid
}
