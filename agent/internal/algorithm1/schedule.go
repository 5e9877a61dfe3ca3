package algorithm1

import (
	"github.com/sdnsim/sdnsim/agent/internal/progress"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Play implements method.Method.
func (m *Method) Play(clock method.Clock) error { return m.Bank.Schedule(clock, m, m.iterate) }

// iterate alternates U and V steps until every trial has ended.
func (m *Method) iterate(s *sensor.Schedule) {
	// Time goes on until the last fault has happened and could be noticed.
	earliestEnd := s.LastFault()
	if earliestEnd > 0 && m.erasure() {
		earliestEnd += m.Patience
	}
	step := fabric.Step{Exchange: s.NextExchange(), Lanes: s.Trials()}
	unexploded := s.Trials()
	for round := 1; step.Lanes != 0; round++ {
		atLimit := round > m.MaxIterations
		step.Phase, step.Round, step.Radius = fabric.U, int32(round), m.Problem.Radius
		if atLimit {
			step.Phase = fabric.Close
		}
		s.Arrive(round)
		echo := s.Take(step, method.Blind)
		if s.Err != nil {
			return
		}
		// A late increment still has to be applied; a late total has been repeated.
		if !m.Fixed && (atLimit || round > earliestEnd) && (m.totals() || !echo.Late) {
			s.End(step.Lanes&^echo.Busy, method.Converged)
			step.Lanes &= echo.Busy
		}
		if atLimit || step.Lanes == 0 {
			progress.EndAtLimit(s, step.Lanes, m.Fixed)
			m.lookAgain(s, unexploded)
			return
		}
		s.CountIteration(round, step.Lanes)
		step.Phase, step.Radius = fabric.V, m.reach()
		s.Take(step, method.ObserveSending)
		if !m.Fixed && s.Err == nil {
			running := progress.EndExploded(s, step.Lanes)
			unexploded &^= step.Lanes &^ running
			step.Lanes = running
		}
		// With totals, a repeat or a suspicion can yet move agents that stand still.
		if m.Fixed && m.EndWhenStill && !m.totals() && round > earliestEnd && !echo.Late && s.Err == nil {
			step.Lanes = progress.EndStill(s, step.Lanes)
		}
	}
	s.Take(fabric.Step{}, method.Blind) // lets the last v arrive
	m.lookAgain(s, unexploded)
}

// lookAgain corrects the last look at a solve with erasure. The agents know which
// values are undetermined only once they have heard the last v.
func (m *Method) lookAgain(s *sensor.Schedule, lanes fabric.Lanes) {
	if m.erasure() && lanes != 0 {
		s.Take(fabric.Step{Lanes: lanes}, method.Revise)
	}
}
