// Package cascade is the paper's filter bank up to its synthesis: the analysis
// level by level, and the processing of the subbands. Algorithm 1, Chebyshev and
// Bezout synthesis build on it.
package cascade

import (
	"errors"
	"fmt"
	"math"

	"github.com/sdnsim/sdnsim/agent/internal/phase"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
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

// Reach returns the radius of an agent's ball, given the one that its synthesis needs.
func (b *Bank) Reach(synthesis int) int {
	if b.Parity {
		synthesis = max(synthesis, b.ViewRadius()+b.Bandwidth())
	}
	return sensor.Reach(b.Links, synthesis)
}

// BaseTraits returns the traits of a synthesis that adds nothing but its reach.
func (b *Bank) BaseTraits(reach int) method.Traits {
	parts := max(2, b.readingParts())
	if b.Parity {
		parts = max(parts, rawValues*b.Levels(), b.parityParts())
	}
	return method.Traits{
		Reach: b.Reach(reach), Parts: parts, ScatterParts: 1, Bands: b.Levels() + 1, Lanes: true, Masks: true,
		// Results list the paper's phases for every synthesis, so that runs compare.
		Phases: append(phase.Shared(), phase.Named(method.Standing, fabric.Analysis, fabric.Gather, fabric.U, fabric.V)...),
	}
}

// Synthesis is the part of the schedule that differs from method to method.
type Synthesis interface {
	Traits() method.Traits
	// Exchanges returns the radius of each exchange of one level's Analysis or Gather.
	Exchanges(fabric.Phase) []int
}

// Schedule analyses every level, finest first. Then for each, coarsest first, it
// gathers the subbands and calls solve.
func (b *Bank) Schedule(clock method.Synchronizer, synthesis Synthesis, solve func(*sensor.Schedule)) error {
	s := sensor.Open(clock, b.Links, synthesis.Traits().Reach)
	exchange := func(kind fabric.Phase) {
		for _, radius := range synthesis.Exchanges(kind) {
			s.Exchange(kind, radius, method.Blind)
		}
	}
	for range b.Levels() {
		exchange(fabric.Analysis)
	}
	s.Arrive(method.AtSynthesis)
	if b.Parity {
		s.Aside(phase.RawSubbands, b.Bandwidth())
		s.Aside(phase.Parity, b.ViewRadius())
	}
	for range b.Levels() {
		s.BeginSolve()
		exchange(fabric.Gather)
		solve(s)
	}
	return s.Err
}
