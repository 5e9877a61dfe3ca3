package algorithm1

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// An agent that has been away notices it from the iteration's number. With increments
// it can only go on. With totals it says that it is back, which makes its ball repeat
// their totals, and it listens to those before it proposes anything. If it missed the
// subbands, it trades its own for the others'.
//
// Listening first is what makes a return safe. The agent's view is from before it left, and a
// proposal made from that would pull its neighbours off a solution that they have reached.

// listeningTime is the iterations that a total takes to be asked for and to arrive.
const listeningTime = 2

// rejoining holds the iterations for which an agent goes on with each part of a return,
// its own or another's.
type rejoining struct {
	announcing, listening int
	trading               []int // by trial
	// outdated holds the trials in which u lacks subbands that have come since.
	outdated fabric.Lanes
}

func (s *totals) takeOutdated() (lanes fabric.Lanes) {
	lanes, s.rejoining.outdated = s.rejoining.outdated, 0
	return lanes
}

// wasAway reports whether the agent has missed a step.
func (k *solver) wasAway(t *method.Turn) bool {
	switch {
	case t.Phase != method.PhaseU:
		return false
	case k.sensor.Open.Phase == method.PhaseV:
		return t.Round > k.sensor.Open.Round+1
	}
	return t.Round > 1 || k.sensor.Open.Phase == method.PhaseAnalysis
}

// rejoin is the first turn after an absence.
func (k *solver) rejoin(t *method.Turn) {
	if k.sensor.Open.Phase == method.PhaseAnalysis {
		// The inbox is empty, but has the size of a later and wider step.
		now := t.Inbox
		t.Inbox = &fabric.Inbox{Rows: now.Slice(0, t.Radio.Within(k.sensor.Open.Radius))}
		k.cascade.Analyse(t)
		t.Inbox = now
		k.sensor.Resume(t, fabric.Step{Phase: method.PhaseGather, Radius: k.method.Problem.GatherRadius()}, k.cascade.Descend(t))
	}
	if k.sensor.Open.Phase == method.PhaseGather {
		k.initialize(t, k.sensor.Received(t))
	}
	k.held.holding = 0
	k.updates.resume(k, t)
}

func (increments) resume(k *solver, t *method.Turn) { k.awake = t.Lanes }

func (s *totals) resume(k *solver, t *method.Turn) {
	// The agent left before it took its own last step into account.
	k.step1Solve(t, s.ownChange(t))
	k.awake = 0
	s.rejoining.listening = listeningTime
	s.rejoining.announcing = max(k.method.Patience, listeningTime)
	s.offerTrade(k, 0)
}

func (e *erasure) resume(k *solver, t *method.Turn) {
	e.solveIfDue(k, t)
	e.keeper.Refresh(0)
	e.totals.resume(k, t)
}

// anyoneIsBack reports whether a peer says so. Only a batch of one trial can have returns.
func (k *solver) anyoneIsBack(t *method.Turn, heard []int32) bool {
	back := func(row int32) bool { return t.Inbox.Headers[row].Phase == method.PhaseRejoin }
	saysSoLate := func(p *fabric.Parcel) bool { return p.Phase == method.PhaseRejoin }
	return k.sensor.Width == 1 && (slices.ContainsFunc(heard[1:], back) || slices.ContainsFunc(k.late, saysSoLate))
}

// offerTrade has the agent ask, for the next few iterations, all whose subbands it lacks in a trial.
func (s *totals) offerTrade(k *solver, lane int) {
	s.rejoining.trading[lane] = max(k.method.Bank.Links.Repeats, 1)
}

func (s *totals) askForSubbands(k *solver, t *method.Turn) {
	for lane, left := range s.rejoining.trading {
		if left == 0 || !t.Lanes.Has(lane) {
			continue
		}
		s.rejoining.trading[lane] = 0
		for slot := range int32(len(s.z.Index)) {
			if !k.sensor.Has(slot, lane) && k.sensor.Near(slot, k.method.Problem.GatherRadius()).Has(lane) {
				s.sendSubbands(t, method.PhaseCatchUpRequest, slot, lane)
				s.rejoining.trading[lane] = left - 1
			}
		}
	}
}

func (s *totals) sendSubbands(t *method.Turn, kind fabric.Phase, to int32, lane int) {
	own := s.z.At(0, 2*s.width)
	t.Radio.Send(sensor.InTrial(lane, kind, []float64{own[lane], own[s.width+lane]}), to, 0)
}

// read files the subbands in a parcel of a trade, and answers if it is asked to.
func (s *totals) read(k *solver, t *method.Turn, p *fabric.Parcel) {
	lane, isTrade := int(p.Lane), p.Phase == method.PhaseCatchUpRequest || p.Phase == method.PhaseCatchUp
	if !isTrade || int(p.Slot) >= len(s.z.Index) || !k.sensor.Near(p.Slot, k.method.Problem.GatherRadius()).Has(lane) {
		return
	}
	if k.sensor.Supply(p.Slot, lane, p.All()) {
		s.rejoining.outdated |= 1 << lane
	}
	if p.Phase == method.PhaseCatchUpRequest && t.Phase != method.PhaseClose && t.Lanes.Has(lane) {
		s.sendSubbands(t, method.PhaseCatchUp, p.Slot, lane)
	}
}

// catchUp ends an iteration's part of a return.
func (s *totals) catchUp(k *solver, t *method.Turn) {
	s.rejoining.announcing = max(s.rejoining.announcing-1, 0)
	if s.rejoining.listening > 0 {
		s.rejoining.listening--
		k.awake = t.Lanes
	}
	if s.rejoining.listening > 0 {
		k.awake = 0
	}
}
