package algorithm1

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/phase"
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
	announcing, listening, trading int
	// outdated is true if the matrices lack subbands that have come since.
	outdated bool
}

// wasAway reports whether the agent has missed a step.
func (k *solver) wasAway(t *method.Turn) bool {
	switch {
	case t.Phase != fabric.U:
		return false
	case k.sensor.Open.Phase == fabric.V:
		return t.Round > k.sensor.Open.Round+1
	}
	return t.Round > 1 || k.sensor.Open.Phase == fabric.Analysis
}

// rejoin is the first turn after an absence.
func (k *solver) rejoin(t *method.Turn) {
	if k.sensor.Open.Phase == fabric.Analysis {
		// The inbox is empty, but has the size of a later and wider step.
		now := t.Inbox
		t.Inbox = &fabric.Inbox{Rows: now.Slice(0, t.Radio.Within(k.sensor.Open.Radius))}
		k.cascade.Analyse(t)
		t.Inbox = now
		k.sensor.Resume(t, fabric.Step{Phase: fabric.Gather, Radius: k.method.Problem.GatherRadius()}, k.cascade.Descend(t))
	}
	if k.sensor.Open.Phase == fabric.Gather {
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
	s.rejoining.trading = max(k.method.Bank.Links.Repeats, 1)
}

func (e *erasure) resume(k *solver, t *method.Turn) {
	k.step1Solve(t, e.ownChange(k, t))
	e.totals.resume(k, t)
	// Others have taken over its adoptees, and it must hear from them first.
	e.problems[0].adoptees, e.totals.rejoining.outdated = nil, true
}

// welcome reacts to any agent that says it is back.
func (s *totals) welcome(k *solver, t *method.Turn, heard []int32) {
	back := func(row int32) bool { return t.Inbox.Headers[row].Phase == phase.Rejoin }
	if slices.ContainsFunc(heard[1:], back) || slices.ContainsFunc(k.late, func(p *fabric.Parcel) bool { return p.Phase == phase.Rejoin }) {
		s.quiet[0] = -1 // this iteration is about to be counted
		s.rejoining.trading = max(k.method.Bank.Links.Repeats, 1)
	}
}

// askForSubbands offers a trade to all whose subbands the agent lacks.
func (s *totals) askForSubbands(k *solver, t *method.Turn) {
	if s.rejoining.trading == 0 {
		return
	}
	s.rejoining.trading--
	lacks := false
	for slot, row := range s.z.Index {
		if row == 0 && k.sensor.Near(int32(slot), k.method.Problem.GatherRadius()) != 0 {
			s.sendSubbands(t, phase.CatchUpRequest, int32(slot))
			lacks = true
		}
	}
	if !lacks {
		s.rejoining.trading = 0
	}
}

func (s *totals) sendSubbands(t *method.Turn, kind fabric.Phase, to int32) {
	header := fabric.Header{Lanes: 1, Phase: kind, Parts: 2}
	t.Radio.Send(fabric.Message{Header: header, Values: s.z.At(0, 2)}, to, 0)
}

// trade files the subbands in a parcel, and answers if it is asked to.
func (s *totals) trade(k *solver, t *method.Turn, p *fabric.Parcel) {
	if int(p.Slot) >= len(s.z.Index) || k.sensor.Near(p.Slot, k.method.Problem.GatherRadius()) == 0 {
		return
	}
	if k.sensor.Supply(p.Slot, p.All()) {
		s.rejoining.outdated = true
	}
	if p.Phase == phase.CatchUpRequest && t.Phase != fabric.Close {
		s.sendSubbands(t, phase.CatchUp, p.Slot)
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
