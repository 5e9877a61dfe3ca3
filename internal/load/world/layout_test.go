package world

import (
	"math"
	"testing"

	"github.com/sdnsim/sdnsim/network"
)

func TestAGridIsDrawnFlatWithItsOtherComponentsApart(t *testing.T) {
	grid, _ := network.Grid(20, 30)
	g, _ := network.NewGraph(grid.Len()+6, append(grid.Edges(), network.Edge{600, 601}, network.Edge{602, 603}, network.Edge{603, 604}))
	points := drawLayout(g)
	length := func(v, w int32) float64 { return math.Hypot(points[v].X-points[w].X, points[v].Y-points[w].Y) }
	for _, e := range grid.Edges() {
		if !(length(e[0], e[1]) < length(0, 599)/10) {
			t.Fatalf("the edge %v has length %v, and the diagonal %v", e, length(e[0], e[1]), length(0, 599))
		}
	}
	for v := range int32(600) {
		if !(min(length(v, 600), length(v, 603), length(v, 605)) > 0.99) {
			t.Fatalf("vertex %d touches another component", v)
		}
	}
}
