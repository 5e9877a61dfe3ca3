package network

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/lists"
)

// spot is a position in space.
type spot [3]float64

func inSpace(points []Point, heights []float64) []spot {
	spots := make([]spot, len(points))
	for v, p := range points {
		spots[v] = spot{p.X, p.Y}
	}
	for v, z := range heights {
		spots[v][2] = z
	}
	return spots
}

func (p spot) distance(q spot) float64 {
	flat := math.Hypot(p[0]-q[0], p[1]-q[1])
	if p[2] == q[2] {
		return flat
	}
	return math.Hypot(flat, p[2]-q[2])
}

type neighbour struct {
	vertex   int32
	distance float64
}

// cells sorts spots into cubes, so that a search looks only at those next to one.
type cells struct {
	spots  []spot
	origin spot
	size   float64
	layers int32              // 1 if all spots lie in a plane, else 3
	first  map[[3]int32]int32 // one more than the first spot of each cube
	next   []int32            // one more than the next spot of the same cube
}

func newCells(spots []spot, size float64) (*cells, error) {
	c := &cells{spots: spots, layers: 1, first: make(map[[3]int32]int32, len(spots)/2), next: make([]int32, len(spots))}
	extent := math.Inf(-1)
	for axis := range c.origin {
		low, high := math.Inf(1), math.Inf(-1)
		for _, p := range spots {
			low, high = min(low, p[axis]), max(high, p[axis])
		}
		c.origin[axis], extent = low, max(extent, high-low)
		if axis == 2 && high > low {
			c.layers = 3
		}
	}
	if !(extent >= 0 && extent < 1e150 && size >= 0) {
		return nil, errors.New("positions must be finite, and the radius must not be negative")
	}
	// The floor keeps cell numbers small, and the margin keeps a pair at
	// exactly the radius in adjacent cells in spite of rounding.
	c.size = max(size*(1+1e-6), extent/(1<<22), 1e-150)
	for v, p := range spots {
		cell := c.cellOf(p)
		c.next[v], c.first[cell] = c.first[cell], int32(v+1)
	}
	return c, nil
}

func (c *cells) cellOf(p spot) (cell [3]int32) {
	for axis := range cell {
		cell[axis] = int32((p[axis] - c.origin[axis]) / c.size)
	}
	return cell
}

// inStrips lists the spots by their cell along the first axis. Searches in this order look at the same few
// cells again and again, which are then still in the cache.
func (c *cells) inStrips() []int32 {
	strip := make([]int32, len(c.spots))
	for v, p := range c.spots {
		strip[v] = c.cellOf(p)[0]
	}
	order := lists.Indices(int32(len(c.spots)))
	slices.SortFunc(order, func(v, w int32) int { return cmp.Compare(strip[v], strip[w]) })
	return order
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

// within lists, in near, the other spots at most radius from v.
func (c *cells) within(v int32, radius float64, near []neighbour) []neighbour {
	near = near[:0]
	home := c.cellOf(c.spots[v])
	for i := range 9 * c.layers {
		cell := [3]int32{home[0] + i/3%3 - 1, home[1] + i%3 - 1, home[2] + i/9 - c.layers/2}
		for w := c.first[cell]; w != 0; w = c.next[w-1] {
			if d := c.spots[v].distance(c.spots[w-1]); d <= radius && w-1 != v {
				near = append(near, neighbour{w - 1, d})
			}
		}
	}
	return near
}
