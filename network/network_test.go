package network_test

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
)

func must(g *network.Graph, err error) *network.Graph {
	if err != nil {
		panic(err)
	}
	return g
}

func ExampleGraph_Ball() {
	ring, err := network.Circulant(10, 1)
	if err != nil {
		panic(err)
	}
	ball := ring.Ball(0, 2)
	fmt.Println(ball.IDs, ball.Shells)
	// Output: [0 1 9 2 8] [1 3 5]
}

func TestNewGraphMakesASimpleGraph(t *testing.T) {
	g := must(network.NewGraph(4, []network.Edge{{2, 1}, {1, 2}, {3, 3}, {0, 2}, {2, 1}}))
	if got, want := g.Edges(), []network.Edge{{0, 2}, {1, 2}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := network.NewGraph(2, []network.Edge{{0, 2}}); err == nil {
		t.Error("an edge out of range was accepted")
	}
}

func TestLatticesHaveTheirEdges(t *testing.T) {
	for name, c := range map[string]struct {
		graph *network.Graph
		edges int
	}{
		"grid": {must(network.Grid(3, 5)), 3*4 + 2*5}, "point": {must(network.Grid(1, 1)), 0},
		"ring": {must(network.Circulant(7, 1)), 7}, "ring of two": {must(network.Circulant(2, 1)), 1},
		"circulant with a diameter": {must(network.Circulant(8, 1, 4)), 12},
	} {
		if c.graph.EdgeCount() != c.edges {
			t.Errorf("%s has %d edges, want %d", name, c.graph.EdgeCount(), c.edges)
		}
	}
}

func TestSpatialGraphsMatchABruteForceSearch(t *testing.T) {
	points := network.RandomPoints(300, 7)
	for i := range 100 { // ties, repeats and a dense cluster
		points[i] = network.Point{X: float64(i%7) * 1e-4, Y: float64(i%5) * 1e-4}
	}
	distance := func(v, w int32) float64 { return math.Hypot(points[v].X-points[w].X, points[v].Y-points[w].Y) }
	var near, nearest []network.Edge
	for v := range int32(len(points)) {
		var others []int32
		for w := range int32(len(points)) {
			if w != v {
				others = append(others, w)
			}
			if distance(v, w) <= 0.08 {
				near = append(near, network.Edge{v, w})
			}
		}
		slices.SortStableFunc(others, func(a, b int32) int { return cmp.Compare(distance(v, a), distance(v, b)) })
		for _, w := range others[:4] {
			nearest = append(nearest, network.Edge{v, w})
		}
	}
	if !slices.Equal(must(network.Geometric(points, nil, 0.08)).Edges(), must(network.NewGraph(300, near)).Edges()) {
		t.Error("Geometric differs")
	}
	if !slices.Equal(must(network.Nearest(points, nil, 4)).Edges(), must(network.NewGraph(300, nearest)).Edges()) {
		t.Error("Nearest differs")
	}
	if _, err := network.Geometric(network.RandomPoints(100_000, 1), nil, 2); !errors.Is(err, network.ErrTooDense) {
		t.Errorf("a complete graph on 100,000 vertices gave %v", err)
	}
}

func TestDistancesAndGrowthMatchFloydWarshall(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		g := dense.RandomGraph(random, 1+random.IntN(30))
		hops, density := dense.Hops(g), 0.0
		component, _ := g.Components()
		for v := range g.Len() {
			for w, got := range g.Distances(int32(v)) {
				want := hops.At(v, w)
				if joined := !math.IsInf(want, 1); joined != (got >= 0) || joined != (component[v] == component[w]) || joined && float64(got) != want {
					t.Fatalf("%d to %d: got %d hops, want %v", v, w, got, want)
				}
			}
			for r := range g.Len() {
				density = max(density, dense.Truncation(hops, v, r).Trace()/float64(r+1))
			}
		}
		if growth := g.Growth(); !growth.Complete || growth.Density(1) != density {
			t.Fatalf("the density is %v, want %v", growth.Density(1), density)
		}
	}
}

func TestDimensionOfLattices(t *testing.T) {
	for want, g := range map[int]*network.Graph{1: must(network.Circulant(500, 1, 2)), 2: must(network.Grid(120, 120))} {
		if got := g.Growth().Dimension(); got != want {
			t.Errorf("got dimension %d, want %d", got, want)
		}
	}
}

func TestPartitionIsBalancedAndHasAShortBoundary(t *testing.T) {
	const n = 20_000
	g := must(network.Geometric(network.RandomPoints(n, 1), nil, math.Sqrt(2.0/n)))
	for _, parts := range []int{1, 2, 3, 7} {
		owner := make([]int, n)
		for part, vertices := range g.Partition(parts) {
			if size := len(vertices); size != n/parts && size != n/parts+1 {
				t.Errorf("part %d of %d has %d vertices", part, parts, size)
			}
			for _, v := range vertices {
				owner[v] = part + 1
			}
		}
		cut := len(slices.DeleteFunc(g.Edges(), func(e network.Edge) bool { return owner[e[0]] == owner[e[1]] }))
		if slices.Contains(owner, 0) || cut > g.EdgeCount()/40 {
			t.Errorf("%d parts miss a vertex, or cut %d of %d edges", parts, cut, g.EdgeCount())
		}
	}
}
