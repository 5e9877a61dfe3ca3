package world_test

import (
	"math"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/plantest"
	"github.com/sdnsim/sdnsim/network"
)

func TestGeneratedGraphsHaveTheirClosedForms(t *testing.T) {
	for graph, want := range map[string]struct{ vertices, edges, hopsFromCentre int }{
		"{kind: ring, vertices: 9}":                       {9, 9, 2 * (1 + 2 + 3 + 4)},
		"{kind: grid, rows: 3, columns: 5}":               {15, 2*5 + 3*4, 2*5 + 6*3},
		"{kind: circulant, vertices: 9, offsets: [1, 2]}": {9, 18, 4*1 + 4*2},
		"{kind: ring, vertices: 4, add_edges: [[1, 3]]}":  {4, 5, 3},
		"{kind: knn, vertices: 6, k: 5}":                  {6, 15, 5},
	} {
		w := plantest.Plan(t, "graph: "+graph).World
		_, shells := network.NewWalker(w.Graph).Walk(w.Len(), w.Centre().Vertex)
		if w.Len() != want.vertices || w.EdgeCount() != want.edges || shells.TotalHops(w.Len()) != want.hopsFromCentre {
			t.Errorf("%s has %+v, and the centre %+v", graph, w.Size(), w.Centre())
		}
	}
}

func TestGeneratedSignals(t *testing.T) {
	for signal, want := range map[string]func(v int, at network.Point) float64{
		"{kind: constant, value: 3}":           func(int, network.Point) float64 { return 3 },
		"{kind: impulse, vertex: 5, value: 2}": func(v int, _ network.Point) float64 { return map[int]float64{4: 2}[v] },
		"{kind: strips}": func(_ int, at network.Point) float64 {
			if strip := min(int(2*(at.X+at.Y)), 3); strip%2 == 1 {
				return 0.5 - 2*at.X
			}
			return 0.5 + at.X*at.X + at.Y*at.Y
		},
	} {
		p := plantest.Plan(t, "graph: {vertices: 50}\nsignal: "+signal)
		for v, got := range p.Source.Signal(1, 0, 50) {
			if math.Abs(got-want(v, p.World.Points[v])) > 1e-15 {
				t.Errorf("%s is %v at vertex %d", signal, got, v+1)
			}
		}
	}
}

func TestOnlyARandomGraphFollowsTheSeed(t *testing.T) {
	for graph, random := range map[string]bool{
		"{vertices: 50}": true, "{kind: knn, k: 3, vertices: 50}": true, "{kind: grid, vertices: 49}": false,
	} {
		one, two := plantest.Plan(t, "seed: 1\ngraph: "+graph), plantest.Plan(t, "seed: 2\ngraph: "+graph)
		if differ := !slices.Equal(one.World.Edges(), two.World.Edges()); differ != random || one.RandomGraph() != random {
			t.Errorf("%s: the graphs differ: %v", graph, differ)
		}
	}
}
