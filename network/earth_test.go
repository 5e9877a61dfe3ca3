package network

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestGreatCirclesAgainstClosedForms(t *testing.T) {
	quarter := GreatCircle(Point{0, 0}, Point{0, 90})
	if math.Abs(quarter-10_007_557) > 1 {
		t.Errorf("the pole is %g m from the equator", quarter)
	}
	for degrees, ends := range map[float64][2]Point{2: {{179, 0}, {-179, 0}}, 60: {{10, 60}, {-170, 60}}, 180: {{30, 20}, {-150, -20}}} {
		if got := 90 * GreatCircle(ends[0], ends[1]) / quarter; math.Abs(got-degrees) > 1e-6 {
			t.Errorf("%v are %g° apart, want %g°", ends, got, degrees)
		}
	}
}

func TestGraphsOnEarthAgainstAllPairs(t *testing.T) {
	const n, k, radius = 300, 4, 1.5e6
	random := rand.New(rand.NewPCG(1, 2))
	points := make([]Point, n)
	for i := range points {
		points[i] = Point{360*random.Float64() - 180, 180*random.Float64() - 90}
	}
	var near, nearest []Edge
	for v := range int32(n) {
		var others []int32
		for w := range int32(n) {
			others = append(others, w)
			if GreatCircle(points[v], points[w]) <= radius {
				near = append(near, Edge{v, w})
			}
		}
		slices.SortFunc(others, func(a, b int32) int {
			return cmp.Compare(GreatCircle(points[v], points[a]), GreatCircle(points[v], points[b]))
		})
		for _, w := range others[1 : k+1] {
			nearest = append(nearest, Edge{v, w})
		}
	}
	check := func(edges []Edge) func(*Graph, error) {
		return func(got *Graph, err error) {
			want, wantErr := NewGraph(n, edges)
			if err != nil || wantErr != nil || !slices.Equal(got.Edges(), want.Edges()) {
				t.Errorf("the graphs differ: %v, %v", err, wantErr)
			}
		}
	}
	check(near)(GeometricOnEarth(points, radius))
	check(nearest)(NearestOnEarth(points, k))
}

func TestInducedKeepsTheEdgesAmongItsVertices(t *testing.T) {
	g, err := NewGraph(5, []Edge{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 1}})
	if err != nil {
		t.Fatal(err)
	}
	if got := g.Induced([]int32{1, 3, 4}); got.Len() != 3 || !slices.Equal(got.Edges(), []Edge{{0, 2}, {1, 2}}) {
		t.Errorf("got %v", got.Edges())
	}
}
