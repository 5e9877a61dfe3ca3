// Package central computes on the whole graph at once. Its solution is the
// yardstick that tells whether the agents' answer is right; it is never
// reported in place of theirs. It shares no linear algebra with the agents.
package central

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/network"
)

// Filterer applies polynomials of a graph's normalized Laplacian.
type Filterer struct {
	graph *network.Graph
	root  []float64 // √degree, or 1 for an isolated vertex
	work  [3][]float64
}

// New returns a filterer on g.
func New(g *network.Graph) *Filterer {
	f := &Filterer{graph: g, root: make([]float64, g.Len())}
	for v := range f.root {
		f.root[v] = math.Sqrt(cmp.Or(g.Strength(int32(v)), 1))
	}
	for i := range f.work {
		f.work[i] = make([]float64, g.Len())
	}
	return f
}

// add adds s(L)·x to dst, by Clenshaw's recurrence.
func (f *Filterer) add(dst []float64, s bank.Series, x []float64) {
	next, afterNext, scaled := f.work[0], f.work[1], f.work[2]
	floats.ScaleTo(next, s[s.Degree()], x)
	clear(afterNext)
	for j := s.Degree() - 1; j >= 0; j-- {
		floats.DivTo(scaled, next, f.root)
		factor := float64(min(j+1, 2))
		for v := range int32(len(x)) {
			sum := NeighbourSum(f.graph, v, scaled)
			if f.graph.Degree(v) == 0 {
				sum = scaled[v]
			}
			afterNext[v] = s[j]*x[v] - factor*sum/f.root[v] - afterNext[v]
		}
		next, afterNext = afterNext, next
	}
	floats.Add(dst, next)
}

// NeighbourSum returns entry v of A·x, for the weighted adjacency matrix A.
func NeighbourSum(g *network.Graph, v int32, x []float64) (sum float64) {
	if len(g.Weights) == 0 {
		for _, w := range g.Neighbours(v) {
			sum += x[w]
		}
		return sum
	}
	for i, w := range g.Neighbours(v) {
		sum += g.Weight(v, i) * x[w]
	}
	return sum
}

// Filter returns s(L)·x.
func (f *Filterer) Filter(s bank.Series, x []float64) []float64 {
	y := make([]float64, len(x))
	f.add(y, s, x)
	return y
}

// Synthesize returns G₀·low + G₁·high.
func (f *Filterer) Synthesize(filters bank.Pair, low, high []float64) []float64 {
	x := f.Filter(filters.Low, low)
	f.add(x, filters.High, high)
	return x
}

// Roots returns the diagonal of D^½. The caller must not change it.
func (f *Filterer) Roots() []float64 { return f.root }

// Allowed returns the relative distance from the solution at which an iteration has met a
// relative tolerance. Step 6 bounds the last change, and a slow iteration ends many of those away.
func Allowed(tolerance float64) float64 { return min(max(100*tolerance, 1e-6), 0.1) }
