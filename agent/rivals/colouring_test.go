package rivals

import (
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/network"
)

func TestEachVertexTakesTheLeastColourThatLowerNeighboursLeave(t *testing.T) {
	for name, c := range map[string]struct {
		edges []network.Edge
		want  []int
	}{
		"a path":                  {[]network.Edge{{0, 1}, {1, 2}, {2, 3}}, []int{0, 1, 0, 1}},
		"a triangle, and a loner": {[]network.Edge{{0, 1}, {1, 2}, {0, 2}}, []int{0, 1, 2, 0}},
		"a star round the last":   {[]network.Edge{{0, 3}, {1, 3}, {2, 3}}, []int{0, 0, 0, 1}},
	} {
		g, err := network.NewGraph(4, c.edges)
		if err != nil {
			t.Fatal(err)
		}
		if got := colourCentrally(g); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
