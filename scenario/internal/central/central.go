// Package central computes on the whole graph at once. Its solution is the
// yardstick that tells whether the agents' answer is right; it is never
// reported in place of theirs. It shares no linear algebra with the agents.
package central

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent"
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
		f.root[v] = math.Sqrt(float64(max(g.Degree(int32(v)), 1)))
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
			sum := 0.0
			for _, w := range f.graph.Neighbours(v) {
				sum += scaled[w]
			}
			if f.graph.Degree(v) == 0 {
				sum = scaled[v]
			}
			afterNext[v] = s[j]*x[v] - factor*sum/f.root[v] - afterNext[v]
		}
		next, afterNext = afterNext, next
	}
	floats.Add(dst, next)
}

// Filter returns s(L)·x.
func (f *Filterer) Filter(s bank.Series, x []float64) []float64 {
	y := make([]float64, len(x))
	f.add(y, s, x)
	return y
}

// Problem is the data of one trial.
type Problem struct {
	Reading             []float64
	LowShots, HighShots map[int32]float64
	// Erased lists the vertices whose subbands take no part in the synthesis.
	Erased []int32
	// Low and High are the agents' coarsest and finest processed subbands. They
	// only break ties: on the edge of a threshold, either side is right.
	Low, High []float64
}

// Solve returns what the protocol computes in exact arithmetic and with no
// message lost. It stops early, with a useless result, if halted says so.
func (f *Filterer) Solve(p *agent.Protocol, problem Problem, halted func() bool) []float64 {
	x := slices.Clone(problem.Reading)
	if p.Scaled {
		floats.Mul(x, f.root)
	}
	highs := make([][]float64, p.Levels())
	for level := range highs {
		x, highs[level] = f.Filter(p.Low, x), f.Filter(p.High, x)
	}
	process(x, problem.LowShots, p.Lowpass, problem.Low)
	process(highs[0], problem.HighShots, p.Highpass[0], problem.High)
	for level := 1; level < len(highs); level++ {
		process(highs[level], nil, p.Highpass[level], nil)
	}
	for _, high := range slices.Backward(highs) {
		if p.Method == agent.Bezout {
			x = f.synthesize(p.Synthesis, x, high, nil)
		} else {
			x = f.leastSquares(p, x, high, problem.Erased, halted)
		}
	}
	if p.Scaled {
		floats.Div(x, f.root)
	}
	return x
}

func process(band []float64, shots map[int32]float64, operator bank.Operator, agents []float64) {
	for v, amplitude := range shots {
		band[v] += amplitude
	}
	for v, value := range band {
		band[v] = operator.Apply(value)
		if agents != nil && (agents[v] == operator.Apply(value*(1-1e-12)) || agents[v] == operator.Apply(value*(1+1e-12))) {
			band[v] = agents[v]
		}
	}
}

// synthesize returns G₀·low + G₁·high, after zeroing the erased entries.
func (f *Filterer) synthesize(filters bank.Pair, low, high []float64, erased []int32) []float64 {
	for _, v := range erased {
		low[v], high[v] = 0, 0
	}
	x := f.Filter(filters.Low, low)
	f.add(x, filters.High, high)
	return x
}

// leastSquares solves the normal equations by conjugate gradients.
func (f *Filterer) leastSquares(p *agent.Protocol, low, high []float64, erased []int32, halted func() bool) []float64 {
	const accuracy, maxSteps = 1e-14, 20_000
	residual := f.synthesize(p.Pair, low, high, erased)
	x, direction, product := make([]float64, len(low)), slices.Clone(residual), make([]float64, len(low))
	size := floats.Dot(residual, residual)
	for step, goal := 0, accuracy*accuracy*size; size > goal && step < maxSteps && !halted(); step++ {
		if erased == nil {
			clear(product)
			f.add(product, p.Gram, direction)
		} else {
			product = f.synthesize(p.Pair, f.Filter(p.Low, direction), f.Filter(p.High, direction), erased)
		}
		length := size / floats.Dot(direction, product)
		floats.AddScaled(x, length, direction)
		floats.AddScaled(residual, -length, product)
		previous := size
		size = floats.Dot(residual, residual)
		floats.AddScaledTo(direction, residual, size/previous, direction)
	}
	return x
}
