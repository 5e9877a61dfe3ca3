package agent

import (
	"cmp"
	"slices"

	"github.com/sdnsim/sdnsim/agent/algorithm1"
	"github.com/sdnsim/sdnsim/agent/async"
	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/method"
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
	Async                   // least squares, by Algorithm 1 with no synchronizer
)

// Protocol is the settings of the paper's filter bank, with any of its syntheses.
// Agents never change it.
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
	// Rule, if not nil, takes the place of Damping.
	Rule method.Rule

	// Totals sends x(k) in place of v(k), and asks again for the messages of
	// one-off exchanges.
	Totals bool
	// Erasure works round agents that fall silent. It needs Totals.
	Erasure bool
	// Patience is the number of iterations for which a total is repeated, and
	// of silent iterations after which an agent is presumed dead.
	Patience int
	// Calibrated is true if each agent has gains of its own for its thresholds.
	Calibrated bool

	// Parity looks for shots in the subbands, and subtracts them. SpikeLevel, if not 0,
	// replaces a reading that is further than that from the median of B(k, 2).
	Parity     bool
	SpikeLevel float64
	// WidestBall is the size of the largest B(k, σ). Parity needs it if that is above 53.
	WidestBall int

	// Reuse keeps the matrices for later solves, at a cost in memory.
	Reuse bool

	// Limit holds for Algorithm 1 at each level, and Repeats limits the times that
	// an agent asks again for a message. Only the schedule reads them.
	Limit   method.Limit
	Repeats int
	// Clocks are the agents' timers, for Async.
	Clocks method.Clocks
	// Failing lists in order the agents that crash at the synthesis, for Async. Like a shot it models
	// their hardware: their subbands never leave them.
	Failing []int32
}

// synthesis is a method that builds on the cascade.
type synthesis interface {
	method.Method
	cascade.Synthesis
}

// Build returns the method that the settings describe.
func (p *Protocol) Build() method.Method { return p.build() }

func (p *Protocol) build() synthesis {
	b := cascade.Bank{
		Links: method.Links{Reliable: p.Totals, Repeats: p.Repeats, Discover: p.Erasure, SpikeLevel: p.SpikeLevel},
		Pair:  p.Pair, Gram: p.Gram, Matrices: p.Matrices, Scaled: p.Scaled, Highpass: p.Highpass, Lowpass: p.Lowpass,
		Parity: p.Parity, WidestBall: p.WidestBall,
	}
	b.SharesGains = p.Calibrated && p.Erasure && (p.Method == Local || p.Method == Async)
	rule := cmp.Or[method.Rule](p.Rule, method.Damped(p.Damping))
	switch p.Method {
	case Chebyshev:
		return &cascade.Chebyshev{Bank: b, Inverse: p.Inverse}
	case Bezout:
		return &cascade.Bezout{Bank: b, Synthesis: p.Synthesis}
	case Async:
		b.Links.Reliable = true
		tolerance := append(slices.Clip(p.Tolerances), p.Tolerance)[0]
		return &async.Method{
			Bank: b, Problem: p.Problem, Clocks: p.Clocks, Failing: p.Failing, Rule: rule,
			Tolerance: tolerance,
			Sends:     max(p.Patience, 1), Questions: max(p.Repeats, 1), Limit: p.Limit, Fixed: p.Fixed, Reuse: p.Reuse,
		}
	default:
		return &algorithm1.Method{
			Bank: b, Problem: p.Problem, Tolerance: p.Tolerance, Tolerances: p.Tolerances,
			Fixed: p.Fixed, Final: p.Final, Rule: rule, Patience: p.Patience, Limit: p.Limit, Reuse: p.Reuse,
		}
	}
}

// Levels returns the number of times the signal is split.
func (p *Protocol) Levels() int { return len(p.Highpass) }

// Reach returns the radius of the ball that an agent needs.
func (p *Protocol) Reach() int { return p.build().Traits().Reach }

// KeeperRadius returns how far from a dead vertex its keeper can be.
func (p *Protocol) KeeperRadius() int { return recovery.KeeperRadius(&p.Problem) }

// Footprint returns the bytes of the numbers that one agent works with in one
// trial, given the size of its ball at each radius.
func (p *Protocol) Footprint(within func(hops int) int) int64 {
	return 8 * int64(p.build().Memory(within).Device)
}

// Exchanges returns the radius of each one-off exchange in a phase of one
// level, in order.
//
// Deprecated: The method that Build returns plays its own schedule.
func (p *Protocol) Exchanges(phase fabric.Phase) []int {
	switch phase {
	case fabric.Hello:
		return []int{1}
	case fabric.Degree:
		return []int{p.Reach()}
	case fabric.Chebyshev:
		return slices.Repeat([]int{1}, p.Inverse.Degree())
	default:
		return p.build().Exchanges(phase)
	}
}
