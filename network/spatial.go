package network

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Point is a position in the plane.
type Point struct{ X, Y float64 }

// Bounds returns the lower left and upper right corners of the smallest
// rectangle around the points.
func Bounds(points []Point) (low, high Point) {
	low, high = Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	for _, p := range points {
		low = Point{min(low.X, p.X), min(low.Y, p.Y)}
		high = Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return low, high
}

// Geometric joins every two points that are at most radius apart, or would be but for rounding.
// heights has the height of each point, or is nil for points in a plane.
func Geometric(positions []Point, heights []float64, radius float64) (*Graph, error) {
	return geometric(inSpace(positions, heights), radius)
}

func geometric(points []spot, radius float64) (*Graph, error) {
	radius += roundingOf(points, radius)
	index, err := newCells(points, radius)
	if err != nil {
		return nil, err
	}
	// Each point is compared with nine cells, and about a third of those
	// pairs are edges. Counting first refuses a huge radius at once.
	if index.crowding() > 2*MaxEdges {
		return nil, ErrTooDense
	}
	var edges []Edge
	var adding sync.Mutex
	var found atomic.Int64
	order := index.inStrips()
	kernel.Parallel(len(points), func(from, to int) {
		var some []Edge
		var near []neighbour
		for _, v := range order[from:to] {
			if found.Load() > MaxEdges {
				break
			}
			before := len(some)
			near = index.within(v, radius, near)
			for _, w := range near {
				if v < w.vertex {
					some = append(some, Edge{v, w.vertex})
				}
			}
			found.Add(int64(len(some) - before))
		}
		adding.Lock()
		defer adding.Unlock()
		edges = append(edges, some...) // NewGraph sorts them
	})
	if len(edges) > MaxEdges {
		return nil, ErrTooDense
	}
	return NewGraph(len(points), edges)
}

// roundingOf bounds the error of a distance of about radius. On a grid of 0.6, 1.8 − 1.2 is more than 0.6,
// and the error grows with the coordinates.
func roundingOf(points []spot, radius float64) float64 {
	const roundings, epsilon = 8, 0x1p-52
	largest := radius
	for _, p := range points {
		largest = max(largest, math.Abs(p[0]), math.Abs(p[1]), math.Abs(p[2]))
	}
	// Coordinates too coarse to resolve the radius must not widen it.
	return min(roundings*epsilon*largest, 1e-6*radius)
}

// Nearest joins every point to the k points nearest to it, so a vertex has at
// least k neighbours. Ties go to the lower vertex number.
// heights is as for Geometric.
func Nearest(positions []Point, heights []float64, k int) (*Graph, error) {
	return nearest(inSpace(positions, heights), k)
}

func nearest(points []spot, k int) (*Graph, error) {
	k = max(0, min(k, len(points)-1))
	if k*len(points) > MaxEdges {
		return nil, ErrTooDense
	}
	waiting := lists.Indices(int32(len(points)))
	var edges []Edge
	var near []neighbour
	// Doubling the search radius serves dense clusters before it grows large.
	for radius := 0.0; len(waiting) > 0; radius *= 2 {
		index, err := newCells(points, radius)
		if err != nil {
			return nil, err
		}
		if radius == 0 && index.crowding() > 2*MaxEdges {
			return nil, errors.New("too many points lie at the same position to have nearest neighbours")
		}
		if radius = index.size; 2*index.crowding() < k*len(points) {
			continue // few would find enough, and the next search is still cheap
		}
		waiting = slices.DeleteFunc(waiting, func(v int32) bool {
			if near = index.within(v, radius, near); len(near) < k {
				return false
			}
			slices.SortFunc(near, func(a, b neighbour) int {
				return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.vertex, b.vertex))
			})
			for _, w := range near[:k] {
				edges = append(edges, Edge{v, w.vertex})
			}
			return true
		})
	}
	return NewGraph(len(points), edges)
}
