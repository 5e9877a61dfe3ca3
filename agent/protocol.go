package agent

import (
	"cmp"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Method is a way to synthesize a signal from its subbands.
type Method uint8

// The methods.
const (
	Local     Method = iota // least squares, by Algorithm 1
	Chebyshev               // least squares, by a polynomial for H⁻¹
	Bezout                  // polynomial synthesis filters
)

// Protocol is the program that every agent runs. Agents never change it.
type Protocol struct {
	localsolve.Problem
	Method Method
	// Synthesis holds the filters of Bezout, and Inverse the H⁻¹ of Chebyshev.
	Synthesis bank.Pair
	Inverse   bank.Series
	// Scaled filters D^½x, and multiplies the output by D^−½.
	Scaled bool
	// Highpass has the operator of each level, finest first. Lowpass applies
	// to the coarsest level's low-pass band.
	Highpass []bank.Operator
	Lowpass  bank.Operator

	// Tolerance is the ε of step 6. With Fixed, agents skip that step.
	Tolerance float64
	Fixed     bool
	// Tolerances, if not nil, gives each trial of a batch its own ε.
	Tolerances []float64
	// Final stops an agent for good in step 6, as the paper writes it.
	// Otherwise the agent sleeps, and wakes when a change reaches it.
	Final bool
	// Damping multiplies v(k). It is 1 in the paper.
	Damping float64

	// Totals sends x(k) in place of v(k), and asks again for the messages of
	// one-off exchanges. It needs a batch of one trial.
	Totals bool
	// Erasure works round agents that fall silent. It needs Totals.
	Erasure bool
	// Patience is the number of iterations for which a total is repeated, and
	// of silent iterations after which an agent is presumed dead.
	Patience int
	// ProbeTolerance is ε for erasure's probe, which has no unit. It is
	// Tolerance if 0.
	ProbeTolerance float64

	// Reuse keeps the matrices for later solves, at a cost in memory.
	Reuse bool
}

// Levels returns the number of times the signal is split.
func (p *Protocol) Levels() int { return len(p.Highpass) }

// Reach returns the radius of the ball that an agent needs.
func (p *Protocol) Reach() int {
	switch p.Method {
	case Chebyshev:
		return 1
	case Bezout:
		return max(p.Bandwidth(), p.Synthesis.Bandwidth())
	default:
		return p.Problem.Reach()
	}
}

// Parts returns the number of values in each u and v message of one trial.
func (p *Protocol) Parts() int {
	if p.Erasure {
		return 2 // the value and its probe
	}
	return 1
}

// KeeperRadius returns how far from a dead vertex its keeper can be. An agent
// solves for B(k, 2r), and no subband beyond σ hops depends on the vertex.
func (p *Protocol) KeeperRadius() int { return max(p.Radius, min(2*p.Radius, p.Bandwidth())) }

// epsilon returns the ε of a column of u or v.
func (p *Protocol) epsilon(column int) float64 {
	switch {
	case p.Erasure && column == 1:
		return cmp.Or(p.ProbeTolerance, p.Tolerance)
	case p.Tolerances != nil:
		return p.Tolerances[column]
	}
	return p.Tolerance
}

// sleeps reports whether step 6 puts agents to sleep.
func (p *Protocol) sleeps() bool { return !p.Fixed && !p.Final }

// Footprint returns the bytes of the numbers that one agent works with in one
// trial, given the size of its ball at each radius: its rows of the filters,
// the subbands it gathers and, in Algorithm 1, its rows of F⁻¹, the ring
// matrix, u, v and the proposals that it holds for sleepers.
func (p *Protocol) Footprint(within func(hops int) int) int64 {
	size := func(hops int) int64 { return int64(within(hops)) }
	switch p.Method {
	case Chebyshev:
		return 8 * (3*size(1) + 6)
	case Bezout:
		return 8 * (2*size(p.Bandwidth()) + 4*size(p.Synthesis.Bandwidth()))
	default:
		inner, all := size(p.Radius), size(p.Reach())
		vectors := inner + all
		if p.sleeps() {
			vectors += inner
		}
		return 8 * (2*size(p.Bandwidth()) + 2*size(p.GatherRadius()) + inner*all + int64(p.Parts())*vectors)
	}
}

// Exchanges returns the radius of each one-off exchange in a phase of one
// level, in order.
func (p *Protocol) Exchanges(phase fabric.Phase) []int {
	count, radius := 1, 1
	switch {
	case phase == fabric.Hello:
	case phase == fabric.Degree:
		radius = p.Reach()
	case phase == fabric.Chebyshev:
		count = p.Inverse.Degree()
	case p.Method == Chebyshev:
		count = p.Bandwidth()
	case phase == fabric.Analysis:
		radius = p.Bandwidth()
	case p.Method == Bezout:
		radius = p.Synthesis.Bandwidth()
	default:
		radius = p.GatherRadius()
	}
	radii := make([]int, count)
	for i := range radii {
		radii[i] = radius
	}
	return radii
}
