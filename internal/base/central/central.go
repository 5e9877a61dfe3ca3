// Package central computes on the whole graph at once. Its solution is the
// yardstick that tells whether the agents' answer is right; it is never
// reported in place of theirs. It shares no linear algebra with the agents.
package central

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// Symmetric is a symmetric matrix, as a list of its entries on one side of the diagonal.
// A flat list is several times quicker to multiply by than rows of uneven lengths.
type Symmetric []entry

type entry struct {
	v, w  int32
	value float64
}

// Adjacency returns a graph's weighted adjacency matrix A, and its row sums.
func Adjacency(g *network.Graph) (a Symmetric, strengths []float64) {
	a, strengths = make(Symmetric, 0, g.EdgeCount()), make([]float64, g.Len())
	for v := range int32(g.Len()) {
		strengths[v] = g.Strength(v)
		for i, w := range g.Neighbours(v) {
			if v < w {
				a = append(a, entry{v, w, g.Weight(v, i)})
			}
		}
	}
	return a, strengths
}

// AddTo adds factor·A·x to dst, and returns dst.
func (a Symmetric) AddTo(dst []float64, factor float64, x []float64) []float64 {
	x = x[:len(dst)]
	add := func(e entry) {
		value := factor * e.value
		dst[e.v] += value * x[e.w]
		dst[e.w] += value * x[e.v]
	}
	// Entries in a row wait for each other's sums, so two halves of the list take turns.
	half := len(a) / 2
	for i, e := range a[:half] {
		add(e)
		add(a[half+i])
	}
	if len(a)%2 == 1 {
		add(a[len(a)-1])
	}
	return dst
}

// Times returns A·x.
func (a Symmetric) Times(x []float64) []float64 { return a.AddTo(make([]float64, len(x)), 1, x) }

// Filterer applies polynomials of a graph's normalized Laplacian.
type Filterer struct {
	graph *network.Graph
	shift Symmetric // L − I
	root  []float64 // √degree, or 1 for an isolated vertex
	work  [2][]float64
}

// New returns a filterer on g.
func New(g *network.Graph) *Filterer {
	roots := make([]float64, g.Len())
	for v := range roots {
		roots[v] = math.Sqrt(cmp.Or(g.Strength(int32(v)), 1))
	}
	return newFilterer(g, lists.Indices(int32(g.Len())), func(v int32) int32 { return v }, roots)
}

// newFilterer takes the rows and columns of L for some vertices. number gives their order, and -1 for all others.
func newFilterer(g *network.Graph, vertices []int32, number func(int32) int32, roots []float64) *Filterer {
	n, ends := len(vertices), 0
	for _, v := range vertices {
		ends += g.Degree(v)
	}
	f := &Filterer{g, make(Symmetric, 0, ends/2), make([]float64, n), [2][]float64{make([]float64, n), make([]float64, n)}}
	var isolated Symmetric
	for i, v := range vertices {
		f.root[i] = roots[v]
		for k, w := range g.Neighbours(v) {
			if j := number(w); int32(i) < j {
				f.shift = append(f.shift, entry{int32(i), j, g.Weight(v, k) / (-roots[v] * roots[w])})
			}
		}
		if g.Degree(v) == 0 { // its row of L is zero, and an entry on the diagonal counts twice
			isolated = append(isolated, entry{int32(i), int32(i), -0.5})
		}
	}
	f.shift = append(f.shift, isolated...)
	return f
}

// Analyse adds P₀(L)·x to low and P₁(L)·x to high, by the recurrence Tⱼ₊₁ = 2(L − I)Tⱼ − Tⱼ₋₁.
func (f *Filterer) Analyse(low, high []float64, filters bank.Pair, x []float64) {
	current, previous := append(f.work[0][:0], x...), kernel.Zeros(f.work[1], len(x))
	for j := 0; ; j++ {
		floats.AddScaled(low, filters.Low.Coefficient(j), current)
		floats.AddScaled(high, filters.High.Coefficient(j), current)
		if j >= filters.Bandwidth() {
			return
		}
		floats.Scale(-1, previous)
		current, previous = f.shift.AddTo(previous, float64(min(j+1, 2)), current), current
	}
}

// Synthesize returns G₀·low + G₁·high, by Clenshaw's recurrence.
func (f *Filterer) Synthesize(filters bank.Pair, low, high []float64) []float64 {
	return slices.Clone(f.synthesize(filters, low, high))
}

// synthesize returns the synthesis in the filterer's own memory.
func (f *Filterer) synthesize(filters bank.Pair, low, high []float64) []float64 {
	next, afterNext := kernel.Zeros(f.work[0], len(low)), kernel.Zeros(f.work[1], len(low))
	for j := filters.Bandwidth(); j >= 0; j-- {
		floats.Scale(-1, afterNext)
		floats.AddScaled(afterNext, filters.Low.Coefficient(j), low)
		floats.AddScaled(afterNext, filters.High.Coefficient(j), high)
		if j < filters.Bandwidth() {
			f.shift.AddTo(afterNext, float64(min(j+1, 2)), next)
		}
		next, afterNext = afterNext, next
	}
	return next
}

// Filter returns s(L)·x.
func (f *Filterer) Filter(s bank.Series, x []float64) []float64 {
	return f.Synthesize(bank.Pair{Low: s}, x, x)
}

// Roots returns the diagonal of D^½. The caller must not change it.
func (f *Filterer) Roots() []float64 { return f.root }

// Allowed returns the relative distance from the solution at which an iteration has met a
// relative tolerance. Step 6 bounds the last change, and a slow iteration ends many of those away.
func Allowed(tolerance float64) float64 { return min(max(100*tolerance, 1e-6), 0.1) }
