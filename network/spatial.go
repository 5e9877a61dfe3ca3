package network

import (
	"cmp"
	"errors"
	"math"
	"slices"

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

// Geometric joins every two points that are at most radius apart.
func Geometric(points []Point, radius float64) (*Graph, error) {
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
	var near []neighbour
	for v := range int32(len(points)) {
		near = index.within(v, radius, near)
		for _, w := range near {
			if v < w.vertex {
				edges = append(edges, Edge{v, w.vertex})
			}
		}
		if len(edges) > MaxEdges {
			return nil, ErrTooDense
		}
	}
	return NewGraph(len(points), edges)
}

// Nearest joins every point to the k points nearest to it, so a vertex has at
// least k neighbours. Ties go to the lower vertex number.
func Nearest(points []Point, k int) (*Graph, error) {
	k = max(0, min(k, len(points)-1))
	if k*len(points) > MaxEdges {
		return nil, ErrTooDense
	}
	waiting := kernel.Indices(len(points))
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
		radius = index.size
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

type neighbour struct {
	vertex   int32
	distance float64
}

// cells sorts points into squares, so that a search looks at nine of them.
type cells struct {
	points []Point
	origin Point
	size   float64
	first  map[[2]int32]int32 // one more than the first point of each square
	next   []int32            // one more than the next point of the same square
}

func newCells(points []Point, size float64) (*cells, error) {
	low, high := Bounds(points)
	extent := max(high.X-low.X, high.Y-low.Y)
	if !(extent >= 0 && extent < 1e150 && size >= 0) {
		return nil, errors.New("positions must be finite, and the radius must not be negative")
	}
	// The floor keeps cell numbers small, and the margin keeps a pair at
	// exactly the radius in adjacent cells in spite of rounding.
	c := &cells{
		points: points, origin: low, size: max(size*(1+1e-6), extent/(1<<22), 1e-150),
		first: make(map[[2]int32]int32, len(points)/2), next: make([]int32, len(points)),
	}
	for v, p := range points {
		cell := c.cellOf(p)
		c.next[v], c.first[cell] = c.first[cell], int32(v+1)
	}
	return c, nil
}

func (c *cells) cellOf(p Point) [2]int32 {
	return [2]int32{int32((p.X - c.origin.X) / c.size), int32((p.Y - c.origin.Y) / c.size)}
}

// crowding returns the number of ordered pairs of points that share a cell.
func (c *cells) crowding() (pairs int) {
	for _, w := range c.first {
		count := 0
		for ; w != 0; w = c.next[w-1] {
			count++
		}
		pairs += count * (count - 1)
	}
	return pairs
}

// within lists, in near, the other points at most radius from v.
func (c *cells) within(v int32, radius float64, near []neighbour) []neighbour {
	near = near[:0]
	p := c.points[v]
	home := c.cellOf(p)
	for i := range int32(9) {
		for w := c.first[[2]int32{home[0] + i/3 - 1, home[1] + i%3 - 1}]; w != 0; w = c.next[w-1] {
			q := c.points[w-1]
			if d := math.Hypot(p.X-q.X, p.Y-q.Y); d <= radius && w-1 != v {
				near = append(near, neighbour{w - 1, d})
			}
		}
	}
	return near
}
