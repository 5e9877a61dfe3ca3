package dense

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdnsim/sdnsim/network"
)

// HeavyBall is a rule for step 3 that remembers two steps. No scenario can ask for it. It shows that
// whatever is given a rule uses the whole of it.
type HeavyBall struct{ Damping, Last, LastButOne float64 }

// Step implements method.Rule.
func (h HeavyBall) Step(sum, count float64, past []float64) float64 {
	return h.Damping*sum/count + h.Last*past[0] + h.LastButOne*past[1]
}

// Memory implements method.Rule.
func (HeavyBall) Memory() int { return 2 }

// Iterates returns so many of Algorithm 1 with that rule, for the subbands z of a stacked bank.
func (h HeavyBall) Iterates(g *network.Graph, bank *mat.Dense, radius int, z []float64, count int) (iterates [][]float64) {
	mean := Product(Patched(g, Product(bank.T(), bank), radius), bank.T())
	x, last, lastButOne := make([]float64, g.Len()), make([]float64, g.Len()), make([]float64, g.Len())
	for range count {
		v := Apply(mean, floats.SubTo(make([]float64, len(z)), z, Apply(bank, x)))
		floats.Scale(h.Damping, v)
		floats.AddScaled(v, h.Last, last)
		floats.AddScaled(v, h.LastButOne, lastButOne)
		x, last, lastButOne = floats.AddTo(make([]float64, len(x)), x, v), v, last
		iterates = append(iterates, x)
	}
	return iterates
}
