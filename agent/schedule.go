package agent

import (
	"encoding/gob"
	"errors"

	"github.com/sdnsim/sdnsim/agent/internal/cascade"
	"github.com/sdnsim/sdnsim/agent/internal/progress"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

func init() { gob.Register(new(algorithm1)) }

// algorithm1 is the paper's Algorithm 1 as a method.Method.
type algorithm1 struct {
	cascade.Bank
	Protocol *Protocol
}

func (a *algorithm1) Check() error {
	if a.Protocol == nil || a.Protocol.Radius < 0 || a.Protocol.Radius > fabric.MaxHops {
		return errors.New("the radius is impossible")
	}
	return a.Bank.Check()
}

func (a *algorithm1) Traits() method.Traits {
	p := a.Protocol
	traits := a.BaseTraits(p.Problem.Reach())
	traits.Phases = append(traits.Phases, sensor.Named(method.Recovery, fabric.Repeat, fabric.ProxyU, fabric.ProxyV)...)
	traits.Phases = append(traits.Phases, returnPhases()...)
	traits.ScatterRadius, traits.ScatterParts = p.Radius, p.Parts()
	if p.Erasure {
		traits.Beyond = p.KeeperRadius()
	}
	return traits
}

func (a *algorithm1) Exchanges(phase fabric.Phase) []int {
	if phase == fabric.Analysis {
		return []int{a.Bandwidth()}
	}
	return []int{a.Protocol.GatherRadius()}
}

// Memory counts an agent's rows of the filters, the subbands that it gathers, its
// rows of F⁻¹ and the ring matrix, u, v and the proposals held for sleepers.
func (a *algorithm1) Memory(within func(hops int) int) method.Memory {
	p, sigma := a.Protocol, a.Bandwidth()
	inner, unknowns, all := within(p.Radius), within(2*p.Radius), within(p.Problem.Reach())
	vectors := inner + all
	if p.sleeps() {
		vectors += inner
	}
	memory := sensor.Memory(a.Links, all)
	memory.Device = 2*within(sigma) + 2*within(p.GatherRadius()) + inner*all + p.Parts()*vectors
	memory.Held += inner * (all - unknowns)
	memory.PerTrial += 3 * p.Parts() * inner
	if p.Erasure { // each trial may need matrices of its own
		memory.PerTrial += inner*(all-unknowns) + all
	}
	memory.Kept = unknowns * (inner + 3*within(sigma))
	memory.Scratch = 3 * unknowns * (unknowns + within(2*sigma))
	return memory
}

func (a *algorithm1) Solve(p *method.Problem) method.Solution { return a.SolveByLeastSquares(p) }

func (a *algorithm1) Play(clock method.Clock) error { return a.Schedule(clock, a, a.iterate) }

// iterate alternates U and V steps until every trial has ended.
func (a *algorithm1) iterate(s *sensor.Schedule) {
	p := a.Protocol
	// Time goes on until the last fault has happened and could be noticed.
	earliestEnd := s.LastFault()
	if earliestEnd > 0 && p.Erasure {
		earliestEnd += p.Patience
	}
	step := fabric.Step{Exchange: s.NextExchange(), Lanes: s.Trials()}
	unexploded := s.Trials()
	for m := 1; step.Lanes != 0; m++ {
		atLimit := m > p.MaxIterations
		step.Phase, step.Round, step.Radius = fabric.U, int32(m), p.Radius
		if atLimit {
			step.Phase = fabric.Close
		}
		s.Arrive(m)
		echo := s.Take(step, method.Blind)
		if s.Err != nil {
			return
		}
		// A late increment still has to be applied; a late total has been repeated.
		if !p.Fixed && (atLimit || m > earliestEnd) && (p.Totals || !echo.Late) {
			s.End(step.Lanes&^echo.Busy, method.Converged)
			step.Lanes &= echo.Busy
		}
		if atLimit || step.Lanes == 0 {
			progress.EndAtLimit(s, step.Lanes, p.Fixed)
			a.lookAgain(s, unexploded)
			return
		}
		s.CountIteration(m, step.Lanes)
		step.Phase, step.Radius = fabric.V, p.Problem.Reach()
		s.Take(step, method.ObserveSending)
		if !p.Fixed && s.Err == nil {
			running := progress.EndExploded(s, step.Lanes)
			unexploded &^= step.Lanes &^ running
			step.Lanes = running
		}
	}
	s.Take(fabric.Step{}, method.Blind) // lets the last v arrive
	a.lookAgain(s, unexploded)
}

// lookAgain corrects the last look at a solve with erasure. The agents know which
// values are undetermined only once they have heard the last v.
func (a *algorithm1) lookAgain(s *sensor.Schedule, lanes fabric.Lanes) {
	if a.Protocol.Erasure && lanes != 0 {
		s.Take(fabric.Step{Lanes: lanes}, method.Revise)
	}
}
