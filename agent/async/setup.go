package async

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// The setup is the exchanges that come before the iteration. An agent enters each as soon as it has all
// of the one before. Without erasure it asks for what it lacks, and goes on without that when its
// patience runs out. With erasure it goes on only without those that it takes for dead.
//
// Going on too soon is safe. Whatever still comes makes the agent work all the rest out anew, and send
// what has changed. So it ends with what it would have had, had it waited.

// degrees is the index of their exchange, with erasure.
const degrees = 1

type setup struct {
	exchanges []exchange
	// entered counts the exchanges in which the agent has sent its own message. analysis is the index of the
	// one with the readings.
	entered, analysis int
	// waited counts the firings since the agent began to wait.
	waited int
	// waiting is true until it has all that it needs, or has given up.
	waiting bool
	// stirred is true if a message has come that may concern the setup.
	stirred bool
	// owes is true if any exchange has a list of what is owed.
	owes bool
	// analysed is true once it has sent its reading, and has those that it needs.
	analysed bool
	// failing is true if the agent's hardware is about to fail, and sends nothing after its reading.
	failing bool
}

// exchange has the newest that each peer has sent in one, and the agent's own in slot 0.
type exchange struct {
	newest
	phase  fabric.Phase
	radius int
	// owed has the copies of the agent's own that are still to be sent to each slot. It is nil until there are any.
	owed []int
}

func (k *agent) beginSetup(t *method.Turn, id int32) {
	m, s := k.method, &k.setup
	for _, declared := range k.filter.input.Traits.Exchanges {
		if declared.Phase == method.PhaseAnalysis {
			s.analysis = len(s.exchanges)
		}
		if !declared.Iterated {
			s.exchanges = slices.Grow(s.exchanges, 1)[:len(s.exchanges)+1]
			e := &s.exchanges[len(s.exchanges)-1]
			*e = exchange{newest: e.newest, phase: declared.Phase, radius: declared.Radius}
			e.reset(t.Radio.Within(e.radius), 0)
		}
	}

	_, failing := slices.BinarySearch(m.Failing, id)
	s.waiting, s.failing, s.entered = true, failing && m.guarded(), 1
	k.enter(t, 0, true)
}

func (s *setup) subbands() *exchange { return &s.exchanges[len(s.exchanges)-1] }

func (s *setup) note(letter sensor.Letter) {
	for i := range s.exchanges {
		if e := &s.exchanges[i]; e.phase == letter.Phase {
			e.file(letter.From, letter.Round, letter.Values)
			s.stirred = true
		}
	}
}

// file takes the length of all messages from the first.
func (e *exchange) file(slot, round int32, values []float64) {
	if e.heard == 0 {
		e.reset(len(e.rounds), len(values))
	}
	e.put(slot, round, values)
}

// patience is the firings for which an agent waits in the first exchange. It waits as many more in each
// later one, whose senders may be waiting too. The first two leave time for the messages.
func (k *agent) patience() int { return 2 + k.method.Sends }

// lacks reports whether the agent still expects a slot's message in an exchange.
func (k *agent) lacks(e *exchange, slot int32) bool {
	return int(slot) < len(e.rounds) && !e.has(slot) && !k.watch.suspects(slot) && k.filter.sensor.Near(slot, e.radius) != 0
}

// mayLeave reports whether the agent has done with waiting in an exchange.
func (k *agent) mayLeave(t *method.Turn, i int) bool {
	e := &k.setup.exchanges[i]
	if e.complete() || k.watch == nil {
		return e.complete() || k.setup.waited >= (i+1)*k.patience()
	}
	wanted := t.Scratch.Sequence(len(e.rounds))
	if i == degrees && k.watch.suspectsAny() { // those behind the dead are no part of its graph
		wanted = bordering(t.Radio.Ball(e.radius), e.has)
	}
	return !slices.ContainsFunc(wanted, func(slot int32) bool { return k.lacks(e, slot) })
}

// proceed goes as far as it can, and reports whether it has sent anything.
func (k *agent) proceed(t *method.Turn) (broadcast bool) {
	s := &k.setup
	if !s.waiting && !s.stirred && !k.watch.hasNews() {
		return false
	}
	s.stirred = false
	outdated := slices.IndexFunc(s.exchanges[:s.entered-1], func(e exchange) bool { return e.changed })
	regroup := k.watch.hasNews()
	if regroup || outdated >= 0 && k.watch != nil {
		k.reviewWatch(t)
	}
	if broadcast = outdated >= 0; broadcast {
		k.redo(t, outdated)
	}
	for s.entered < len(s.exchanges) && (!s.failing || s.entered <= s.analysis) && k.mayLeave(t, s.entered-1) {
		k.enter(t, s.entered, true)
		broadcast, s.entered = true, s.entered+1
	}

	// With erasure, an earlier exchange decides which graph is left.
	anew := s.subbands().changed || k.watch != nil && outdated >= 0
	if last := len(s.exchanges) - 1; s.entered > last && (anew || regroup) && (k.iterate.begun || k.mayLeave(t, last)) {
		k.pose(t, anew || !k.iterate.begun)
	}
	s.analysed = s.analysed || s.entered > s.analysis+1 || s.entered > s.analysis && k.mayLeave(t, s.analysis)
	incomplete := slices.ContainsFunc(s.exchanges, func(e exchange) bool { return !e.complete() })
	s.waiting = !k.iterate.begun || k.watch == nil && incomplete && s.waited < len(s.exchanges)*k.patience()
	return broadcast
}

// redo takes the exchanges again, since one that the agent has left has changed.
func (k *agent) redo(t *method.Turn, changed int) {
	before := k.nearness(t)
	k.filter.restart()
	if k.keeper != nil { // the graph may have changed, and with it the readings as they are filtered
		k.iterate.problem.Forget()
		k.keeper.Refresh(0)
	}
	for i := range k.setup.entered {
		k.enter(t, i, k.watch == nil && i == changed+1)
	}
	// A degree that comes late may bring peers nearer, who have had nothing from the agent so far.
	if k.nearness(t) != before {
		k.repeatAll(degrees + 1)
	}
}

// nearness grows whenever any peer comes nearer, in the graph without those dead at the start.
func (k *agent) nearness(t *method.Turn) (sum int) {
	for radius := range t.Radius {
		sum += len(k.receivers(t, 1+radius))
	}
	return sum
}

// enter works out the agent's message in an exchange, and sends it if it has changed, or in any case.
func (k *agent) enter(t *method.Turn, i int, inAnyCase bool) {
	var before *exchange
	if i > 0 {
		before = &k.setup.exchanges[i-1]
		before.changed = false
	}
	e := &k.setup.exchanges[i]
	values := k.filter.enter(t, before, e)
	if !inAnyCase && slices.Equal(values, e.of(0)) {
		return
	}
	// Peers that hold an old message would not ask for the new one. With erasure they hardly ask at all.
	if e.has(0) || k.watch != nil {
		k.oweAll(e, k.method.Sends-1)
	}
	e.file(0, t.Round, values)
	t.Radio.Broadcast(sensor.Single(e.phase, values...), k.receivers(t, e.radius))
	k.lastNews = t.Round
}

// receivers returns the slots within a radius, in the graph without those dead at the start.
func (k *agent) receivers(t *method.Turn, radius int) []int32 {
	all, s := t.Scratch.Sequence(t.Radio.Within(radius)), &k.filter.sensor
	if s.Altered(radius) == 0 {
		return all
	}
	t.Scratch.Receivers = slices.DeleteFunc(append(t.Scratch.Receivers[:0], all...),
		func(slot int32) bool { return s.Near(slot, radius) == 0 })
	return t.Scratch.Receivers
}

func (k *agent) oweAll(e *exchange, copies int) {
	for slot := int32(1); int(slot) < len(e.rounds) && (copies > 0 || e.owed != nil); slot++ {
		if k.filter.sensor.Near(slot, e.radius) != 0 {
			k.owe(e, slot, copies)
		}
	}
}

func (k *agent) owe(e *exchange, slot int32, copies int) {
	if e.owed == nil {
		e.owed, k.setup.owes = make([]int, len(e.rounds)), true
	}
	e.owed[slot], k.unfinished = copies, k.unfinished || copies > 0
}

// overdue reports whether it is time to ask for what is lacking. With erasure the usual reason for a
// wait is a death that is yet to be found, which asking would not hasten.
func (k *agent) overdue() bool {
	const patiences = 8
	s := &k.setup
	return s.waiting && (s.waited > 2 && k.watch == nil || s.waited > patiences*k.patience())
}

// chase asks for what the agent lacks, and sends what it owes.
func (k *agent) chase(t *method.Turn) {
	s := &k.setup
	s.waited++
	for slot := int32(1); k.overdue() && int(slot) < t.Radio.Within(t.Radius); slot++ {
		if i := slices.IndexFunc(s.exchanges, func(e exchange) bool { return k.lacks(&e, slot) }); i >= 0 {
			t.Radio.Send(sensor.Single(method.PhaseRequest, float64(i)), slot, 0)
			k.watch.doubt(slot)
		}
	}
	for i := 0; s.owes && i < len(s.exchanges); i++ {
		e := &s.exchanges[i]
		for slot := range e.owed {
			if e.has(0) && k.repeats(&e.owed[slot]) {
				t.Radio.Send(sensor.Single(e.phase, e.of(0)...), int32(slot), 0)
			}
		}
	}
}

// noteRequest takes a request for the message of one exchange to be one for the later ones too, since the
// peer may give up before it comes to ask for those.
func (k *agent) noteRequest(letter sensor.Letter) {
	for i := int(letter.Values[0]); i < len(k.setup.exchanges); i++ {
		if e := &k.setup.exchanges[i]; int(letter.From) < len(e.rounds) {
			k.owe(e, letter.From, k.method.Sends)
		}
	}
}

// askAgain renews the agent's patience, when it or a peer has come back.
func (s *setup) askAgain() { s.waited, s.stirred = 0, true }
