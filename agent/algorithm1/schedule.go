package algorithm1

import (
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Play implements method.Method.
func (m *Method) Play(clock method.Synchronizer) error {
	return m.Bank.Schedule(clock, m.Traits(), 1, m.iterate)
}

// iterate alternates U and V steps until every trial has ended.
func (m *Method) iterate(s *sensor.Schedule) {
	// Time goes on until the last fault has happened and could be noticed.
	earliestEnd := s.LastFault()
	if earliestEnd > 0 && m.erasure() {
		earliestEnd += m.Patience
	}
	step := fabric.Step{Exchange: s.NextExchange(), Lanes: s.Trials()}
	if m.erasure() && s.Unanswered {
		m.restore(s, step)
	}
	sendU, sendV := s.StepOf(method.PhaseU, step.Exchange), s.StepOf(method.PhaseV, step.Exchange)
	step.Routine = true
	for round := 1; step.Lanes != 0; round++ {
		atLimit := m.Limit.Reached(round - 1)
		step.Phase, step.Round, step.Radius = sendU.Phase, int32(round), sendU.Radius
		if atLimit {
			step.Phase, step.Routine = method.PhaseClose, false
		}
		s.Arrive(round)
		echo := s.Take(step, method.NoOptions)
		if s.Err != nil {
			return
		}
		// A late increment still has to be applied; a late total has been repeated.
		if !m.Fixed && (atLimit || round > earliestEnd) && (m.totals() || !echo.Late) {
			s.End(step.Lanes&^echo.Busy, method.Converged)
			step.Lanes &= echo.Busy
		}
		if atLimit || step.Lanes == 0 {
			sensor.EndAtLimit(s, step.Lanes, m.Fixed)
			return
		}
		s.CountIteration(round, step.Lanes)
		step.Phase, step.Radius = sendV.Phase, sendV.Radius
		s.Take(step, method.Observe|method.PriceSending)
		if !m.Fixed && s.Err == nil {
			step.Lanes = sensor.EndExploded(s, step.Lanes)
		}
		if s.Err == nil {
			step.Lanes = sensor.EndStalled(s, step.Lanes, m.Limit)
		}
	}
	s.Take(fabric.Step{}, method.NoOptions) // lets the last v arrive
}

// restore gives the keepers time to restore the subbands of the dead, before the first iteration. Its rounds
// count up to 0, so that a message that comes late is still known for the older one.
func (m *Method) restore(s *sensor.Schedule, step fabric.Step) {
	// A keeper has every second step. It may ask as often as it can, and then send as often.
	step.Phase, step.Round = method.PhaseRestore, -2*int32(m.Bank.Links.Repeats+m.Patience)
	for step.Round < 0 && s.Take(step, method.NoOptions).Busy != 0 {
		step.Round++
	}
}
