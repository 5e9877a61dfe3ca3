// Package cascade is the paper's filter bank up to its synthesis: the analysis
// level by level, and the processing of the subbands. Algorithm 1 builds on it.
//
//	cascade.go    is one vertex's way through the levels
//	bezout.go     and chebyshev.go are the two syntheses that need no local solve
//	repair.go     finds shots in the subbands by their parity, which decode.go explains
//	hearsay.go    remembers the analysis, for recovery from deaths
//	yardstick.go  computes the same centrally
package cascade

import (
	"errors"
	"fmt"
	"math"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
)

// Bank is the settings that all agents share.
type Bank struct {
	Links method.Links
	// Pair is the analysis bank, and Gram its P₀² + P₁².
	bank.Pair
	Gram bank.Series
	// Matrices, if not nil, takes their place.
	Matrices *bank.Matrices
	// Scaled filters D^½x, and multiplies the output by D^−½.
	Scaled bool
	// Highpass has the operator of each level, finest first. Lowpass applies
	// to the coarsest level's low-pass band.
	Highpass []bank.Operator
	Lowpass  bank.Operator
	// Parity looks for shots in the subbands before they are processed.
	Parity bool
	// WidestBall is the size of the largest B(k, σ), which sets the length of a parity message.
	WidestBall int
	// SharesGains sends the gains of an agent's thresholds with its reading, for whoever may become its keeper.
	SharesGains bool
}

// maxLevels lets the values of all levels fit in one message.
const maxLevels = 64

// Levels returns the number of times the signal is split.
func (b *Bank) Levels() int { return len(b.Highpass) }

// Bandwidth returns σ.
func (b *Bank) Bandwidth() int {
	if b.Matrices != nil {
		return b.Matrices.Bandwidth
	}
	return b.Pair.Bandwidth()
}

// OwnRows returns the rows of H₀ and H₁ of the agent whose ball of radius σ is given.
func (b *Bank) OwnRows(t *method.Turn, ball *network.Ball) (low, high []float64) {
	if b.Matrices != nil {
		return t.Scratch.MatrixRows(ball, b.Matrices)
	}
	return t.Scratch.Rows(ball, b.Pair)
}

// Check refuses settings that cannot run.
func (b *Bank) Check() error {
	if b.Levels() < 1 || b.Levels() > maxLevels || b.Bandwidth() < 1 || b.Bandwidth() > bank.MaxOrder {
		return errors.New("the bank has an impossible number of levels or bandwidth")
	}
	if b.Matrices != nil && (b.Parity || !b.Matrices.WellFormed()) {
		return errors.New("the matrices are malformed, or are to be checked for parity")
	}
	if b.Parity && b.parityParts() > math.MaxUint8 {
		return fmt.Errorf("a parity message cannot name the %d vertices within σ hops of one agent", b.WidestBall)
	}
	return sensor.Check(b.Links)
}

// Ball returns the radius of the ball that the bank needs, given the radius that its synthesis does.
func (b *Bank) Ball(synthesis int) int {
	if b.Parity {
		return max(synthesis, b.viewRadius()+b.Bandwidth())
	}
	return synthesis
}

// Traits returns the traits of a synthesis that needs a ball of some radius. Its analysis and its gathering of the subbands cover
// so many hops at a time, and its own exchanges follow them.
func (b *Bank) Traits(ball, analysis, gather int, own ...method.Exchange) *method.Traits {
	exchanges := []method.Exchange{sensor.Analysis(analysis, b.readingParts())}
	if b.Parity {
		exchanges = append(exchanges, method.Exchange{
			Phase: method.PhaseRawSubbands, Name: "parity_subbands", Radius: b.Bandwidth(), Values: rawValues * b.Levels(), Recovery: true,
		}, method.Exchange{
			Phase: method.PhaseParity, Name: "parity", Radius: b.viewRadius(), Values: b.parityParts(), Recovery: true,
		})
	}
	exchanges = append(exchanges, method.Exchange{Phase: method.PhaseGather, Name: "gather", Radius: gather, Values: 2})
	traits := sensor.Traits(b.Links, b.Ball(ball), b.Levels()+1, append(exchanges, own...)...)
	traits.Masks = true
	return traits
}

// Schedule analyses every level, finest first. Then for each, coarsest first, it gathers the subbands and calls solve.
// A level's analysis takes so many exchanges, and so does its gathering.
func (b *Bank) Schedule(clock method.Synchronizer, traits *method.Traits, exchanges int, solve func(*sensor.Schedule)) error {
	s := sensor.Open(clock, b.Links, traits)
	for range b.Levels() * exchanges {
		s.Exchange(method.PhaseAnalysis, method.NoOptions)
	}
	s.Arrive(method.AtSynthesis)
	if b.Parity {
		s.Aside(method.PhaseRawSubbands)
		s.Aside(method.PhaseParity)
	}
	for range b.Levels() {
		s.BeginSolve()
		for range exchanges {
			s.Exchange(method.PhaseGather, method.NoOptions)
		}
		solve(s)
	}
	return s.Err
}

// IterationTraits returns the traits of Algorithm 1, with a synchronizer or without.
func (b *Bank) IterationTraits(p *localsolve.Problem) *method.Traits {
	return b.Traits(p.UpdateRadius(), b.Bandwidth(), p.GatherRadius(),
		method.Exchange{Phase: method.PhaseU, Name: "u", Radius: p.Radius, Values: 1, Iterated: true, Scattered: true},
		method.Exchange{Phase: method.PhaseV, Name: "v", Radius: p.UpdateRadius(), Values: 1, Iterated: true})
}
