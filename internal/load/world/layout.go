package world

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/network"
)

// This file draws a graph that has no coordinates.

// drawLayout returns a point for each vertex, in time linear in the size of the graph.
// Each component is drawn in a square in proportion to its size.
func drawLayout(g *network.Graph) []network.Point {
	component, count := g.Components()
	members := make([][]int32, count)
	for v, c := range component {
		members[c] = append(members[c], int32(v))
	}
	slices.SortStableFunc(members, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	d := drawer{network.NewWalker(g), make([]int32, g.Len())}
	points := make([]network.Point, g.Len())
	shelfWidth := 1.25 * math.Sqrt(float64(g.Len()+3*count))
	var corner network.Point
	shelfHeight := 0.0
	for _, vertices := range members {
		side := math.Sqrt(float64(len(vertices)))
		if corner.X+side > shelfWidth {
			corner, shelfHeight = network.Point{Y: corner.Y + shelfHeight + 1}, 0
		}
		drawn := d.scale(vertices)
		low, high := network.Bounds(drawn)
		stretch := side / max(high.X-low.X, high.Y-low.Y, 1e-9)
		for i, p := range drawn {
			points[vertices[i]] = network.Point{X: corner.X + (p.X-low.X)*stretch, Y: corner.Y + (p.Y-low.Y)*stretch}
		}
		corner.X, shelfHeight = corner.X+(high.X-low.X)*stretch+1, max(shelfHeight, (high.Y-low.Y)*stretch)
	}
	return points
}

type drawer struct {
	walker *network.Walker
	index  []int32 // of each vertex in its component
}

// scale is pivot MDS (Brandes and Pich): classical scaling on the distances to
// a few vertices that are far from each other.
func (d drawer) scale(vertices []int32) []network.Point {
	n := len(vertices)
	points := make([]network.Point, n)
	if n <= 2 {
		points[n-1].X = float64(n - 1)
		return points
	}
	for i, v := range vertices {
		d.index[v] = int32(i)
	}
	pivots := min(n, max(12, min(50, 5_000_000/n)))
	squared, nearest, mean := mat.NewDense(pivots, n, nil), slices.Repeat([]float64{math.Inf(1)}, n), make([]float64, n)
	for p := range pivots {
		row := squared.RawRowView(p)
		order, shells := d.walker.Walk(n, vertices[floats.MaxIdx(nearest)])
		for hops := 1; hops < len(shells); hops++ {
			for _, v := range order[shells[hops-1]:shells[hops]] {
				row[d.index[v]] = float64(hops * hops)
			}
		}
		for i := range nearest {
			nearest[i] = min(nearest[i], row[i])
		}
		floats.AddConst(-stat.Mean(row, nil), row)
		floats.AddScaled(mean, 1/float64(pivots), row)
	}
	for p := range pivots {
		floats.Sub(squared.RawRowView(p), mean)
	}
	var product mat.SymDense
	var eigen mat.EigenSym
	var vectors, axes mat.Dense
	product.SymOuterK(1, squared)
	if !eigen.Factorize(&product, true) {
		return points
	}
	eigen.VectorsTo(&vectors)
	axes.Mul(vectors.Slice(0, pivots, pivots-2, pivots).T(), squared)
	values := eigen.Values(nil)
	aspect := math.Pow(values[pivots-1]/max(values[pivots-2], 1e-9*values[pivots-1]), 0.25)
	// Vertices at the same distances from all pivots would hide each other.
	jitter := 0.5 * floats.Norm(axes.RawRowView(1), math.Inf(1)) / math.Sqrt(float64(n))
	for i := range points {
		key := draw.New(0, draw.Position, 1).With(i)
		points[i] = network.Point{X: axes.At(1, i) + jitter*key.With(0).Signed(), Y: aspect*axes.At(0, i) + jitter*key.With(1).Signed()}
	}
	return points
}
