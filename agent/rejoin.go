package agent

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// An agent that has been away notices it from the iteration's number. With increments
// it can only go on. With totals it says that it is back, which makes its ball repeat
// their totals, and it listens to those before it proposes anything. If it missed the
// subbands, it trades its own for the others'.

// The phases of a return.
const (
	rejoinPhase = method.FirstOwnPhase + iota // the total of an agent that is back
	tradePhase                                // "here are my subbands; send me yours"
	answerPhase                               // the subbands, in answer to that
)

func returnPhases() []method.Phase {
	return []method.Phase{
		{Number: rejoinPhase, Name: "rejoin", Role: method.Recovery},
		{Number: tradePhase, Name: "catch_up_request", Role: method.Recovery},
		{Number: answerPhase, Name: "catch_up", Role: method.Recovery},
	}
}

// listeningTime is the iterations that a total takes to be asked for and to arrive.
const listeningTime = 2

// comeback holds the iterations for which an agent goes on with each part of a return,
// its own or another's.
type comeback struct {
	announcing, listening, trading int
	// outdated is true if the matrices lack subbands that have come since.
	outdated bool
}

// wasAway reports whether the agent has missed a step.
func (k *solver) wasAway(t *method.Turn) bool {
	switch {
	case t.Phase != fabric.U:
		return false
	case k.Open.Phase == fabric.V:
		return t.Round > k.Open.Round+1
	}
	return t.Round > 1 || k.Open.Phase == fabric.Analysis
}

// rejoin is the first turn after an absence.
func (k *solver) rejoin(t *method.Turn) (err error) {
	if k.Open.Phase == fabric.Analysis {
		// The inbox is empty, but has the size of a later and wider step.
		now := t.Inbox
		t.Inbox = &fabric.Inbox{Rows: now.Slice(0, t.Radio.Within(k.Open.Radius))}
		k.Analyse(t)
		t.Inbox = now
		k.Resume(t, fabric.Step{Phase: fabric.Gather, Radius: k.protocol.GatherRadius()}, k.Descend(t))
	}
	if k.Open.Phase == fabric.Gather {
		err = k.initialize(t, k.Received(t))
	}
	k.held.holding = 0
	k.updates.resume(k, t)
	return err
}

func (increments) resume(k *solver, t *method.Turn) { k.awake = t.Lanes }

func (s *totals) resume(k *solver, t *method.Turn) {
	// The agent left before it took its own last step into account.
	k.step1Solve(t, s.rows(t, s.ownChange(t)))
	k.awake = 0
	s.listening = listeningTime
	s.announcing = max(k.protocol.Patience, listeningTime)
	s.trading = max(k.protocol.Repeats, 1)
}

func (e *erasure) resume(k *solver, t *method.Turn) {
	change := e.ownChange(t)
	e.noteWardChanges(k, change)
	k.step1Solve(t, e.rows(t, change))
	e.totals.resume(k, t)
	// Others have taken over its wards, and it must hear from them first.
	e.problems[0].wards, e.outdated = nil, true
}

// welcome reacts to any agent that says it is back.
func (s *totals) welcome(k *solver, t *method.Turn, heard []int32) {
	back := func(row int32) bool { return t.Inbox.Headers[row].Phase == rejoinPhase }
	if slices.ContainsFunc(heard[1:], back) || slices.ContainsFunc(k.late, func(p fabric.Parcel) bool { return p.Phase == rejoinPhase }) {
		s.quiet[0] = -1 // this iteration is about to be counted
		s.trading = max(k.protocol.Repeats, 1)
	}
}

// askForSubbands offers a trade to all whose subbands the agent lacks.
func (s *totals) askForSubbands(k *solver, t *method.Turn) {
	if s.trading == 0 {
		return
	}
	s.trading--
	lacks := false
	for place, row := range s.z.Index {
		if row == 0 {
			s.sendSubbands(k, t, tradePhase, int32(place))
			lacks = true
		}
	}
	if !lacks {
		s.trading = 0
	}
}

func (s *totals) sendSubbands(k *solver, t *method.Turn, phase fabric.Phase, to int32) {
	header := fabric.Header{Lanes: 1, Phase: phase, Parts: 2}
	t.Radio.Send(fabric.Message{Header: header, Values: s.z.At(0, 2)}, k.Slot(to), 0)
}

// trade files the subbands in a parcel, and answers if it is asked to.
func (s *totals) trade(k *solver, t *method.Turn, p *fabric.Parcel) {
	if int(p.Slot) >= len(s.z.Index) {
		return
	}
	if k.Supply(p.Slot, p.All()) {
		s.outdated = true
	}
	if p.Phase == tradePhase && t.Phase != fabric.Close {
		s.sendSubbands(k, t, answerPhase, p.Slot)
	}
}

// catchUp ends an iteration's part of a return.
func (s *totals) catchUp(k *solver, t *method.Turn) {
	s.announcing = max(s.announcing-1, 0)
	if s.listening > 0 {
		s.listening--
		k.awake = t.Lanes
	}
	if s.listening > 0 {
		k.awake = 0
	}
}
