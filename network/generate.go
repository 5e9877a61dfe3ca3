package network

import (
	"fmt"

	"github.com/sdnsim/sdnsim/internal/base/draw"
)

// Grid returns the rows × columns lattice, numbered row by row.
func Grid(rows, columns int) (*Graph, error) {
	if rows < 1 || columns < 1 {
		return nil, fmt.Errorf("a grid cannot have %d rows and %d columns", rows, columns)
	}
	if rows > MaxEdges/2/columns {
		return nil, ErrTooDense
	}
	var edges []Edge
	for v := range rows * columns {
		if (v+1)%columns != 0 {
			edges = append(edges, Edge{int32(v), int32(v + 1)})
		}
		if v+columns < rows*columns {
			edges = append(edges, Edge{int32(v), int32(v + columns)})
		}
	}
	return NewGraph(rows*columns, edges)
}

// Circulant returns the graph that joins each v to v ± s modulo n for every
// offset s. The single offset 1 gives a ring.
func Circulant(n int, offsets ...int) (*Graph, error) {
	if n > MaxEdges/max(len(offsets), 1) {
		return nil, ErrTooDense
	}
	var edges []Edge
	for v := range n {
		for _, s := range offsets {
			edges = append(edges, Edge{int32(v), int32((v + s%n + n) % n)})
		}
	}
	return NewGraph(n, edges)
}

// RandomPoints returns n points drawn uniformly from the unit square. Joined
// by Geometric at radius √(2/n), they give the paper's graph RGG_n.
func RandomPoints(n int, seed int64) []Point {
	key := draw.New(seed, draw.Position, 0)
	points := make([]Point, n)
	for v := range points {
		points[v] = Point{key.With(v).With(0).Uniform(), key.With(v).With(1).Uniform()}
	}
	return points
}
