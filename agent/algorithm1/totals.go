package algorithm1

import (
	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// totals makes Algorithm 1 survive loss. Agents send x(k) in place of v(k), and
// a receiver takes v to be the difference from the last total it had, so the
// next message makes up for any that were lost.
type totals struct {
	rejoining rejoining
	z         kernel.Rows // the subbands on B(k, 2r+σ)
	width     int
	view      []float64 // the newest total of each slot in the ball
	newest    []date    // of each slot's total
	moved     []float64 // the agent's own last v
	quiet     []int     // by trial, the iterations for which the agent has slept
}

// date is the last iteration from which a total has come, and the trials in which it has.
type date struct {
	round int32
	lanes fabric.Lanes
}

// admit returns the trials in which a total of some iteration is news, and notes it.
//
// A total holds all that its sender's earlier ones did, so dropping an older one loses nothing.
// Taking it would move the view back, and a sender that has since fallen asleep would never
// correct that. Of two from one iteration the first stands, so a copy counts once.
func (d *date) admit(round int32, lanes fabric.Lanes) fabric.Lanes {
	switch {
	case round < d.round:
		return 0
	case round > d.round:
		*d = date{round: round}
	}
	lanes &^= d.lanes
	d.lanes |= lanes
	return lanes
}

func (s *totals) of(slot int32) []float64 { return s.view[int(slot)*s.width:][:s.width] }

// changeBy returns some values as a change of the view, in all trials. It has no largest.
func (s *totals) changeBy(t *method.Turn, values []float64) change {
	return change{Rows: kernel.Rows{Index: t.Scratch.Sequence(len(s.newest)), Values: values, Stride: s.width}, lanes: t.Lanes}
}

// reset replaces all but the memory.
func (s *totals) reset(k *solver, t *method.Turn, z kernel.Rows) {
	size, width := t.Radio.Within(k.method.updateRadius()), k.sensor.Width
	rows := kernel.Zeros(s.view, (size+1)*width)
	*s = totals{
		z: z, width: width, view: rows[:size*width], moved: rows[size*width:],
		newest: kernel.Zeros(s.newest, size), quiet: kernel.Zeros(s.quiet, width),
		rejoining: rejoining{trading: kernel.Zeros(s.rejoining.trading, width)},
	}
}

func (s *totals) start(k *solver, t *method.Turn, z kernel.Rows) {
	s.reset(k, t, z)
	k.solve(t, z)
}

func (s *totals) forward(k *solver, t *method.Turn) { s.askForSubbands(k, t) }
func (s *totals) attending() bool                   { return s.rejoining.listening == 0 }

func (*totals) subtract(k *solver, t *method.Turn, v change) { increments{}.subtract(k, t, v) }

// A sleeping agent's last total may be the one that was lost, so it goes on
// sending it for a while. A repeat is harmless: it differs by 0 from a view that has it.
func (s *totals) send(k *solver, t *method.Turn, v []float64) {
	if lanes := k.awake | s.repeating(k)&t.Lanes; lanes != 0 {
		s.sendTotal(k, t, v, lanes)
	}
}

func (s *totals) sendTotal(k *solver, t *method.Turn, v []float64, lanes fabric.Lanes) {
	kind := method.PhaseRepeat
	if v != nil {
		kind = method.PhaseV
		copy(s.moved, v)
		floats.Add(s.of(0), v)
	}
	if s.rejoining.announcing > 0 {
		kind = method.PhaseRejoin
	}
	message := k.message(kind, lanes, s.of(0))
	if asleep := lanes &^ k.awake; kind == method.PhaseV && asleep != 0 {
		t.Radio.BroadcastSplit(message, nil, asleep, method.PhaseRepeat)
	} else {
		t.Radio.Broadcast(message, nil)
	}
}

// ownChange returns the change of the view, with only the agent's own move in it. Its largest is one row.
func (s *totals) ownChange(t *method.Turn) change {
	t.Scratch.Outgoing = kernel.Zeros(t.Scratch.Outgoing, len(s.view)+s.width)
	v := s.changeBy(t, t.Scratch.Outgoing[:len(s.view)])
	v.largest = kernel.Rows{Index: v.Index[:1], Values: t.Scratch.Outgoing[len(s.view):]}
	copy(v.Values, s.moved)
	for lane, move := range s.moved {
		kernel.Raise(&v.largest.Values[lane], move)
	}
	clear(s.moved)
	return v
}

// receive enters the totals that have come in the view, unless newer ones are there.
func (s *totals) receive(k *solver, t *method.Turn, heard kernel.Rows) change {
	if k.anyoneIsBack(t, heard.Index) {
		s.quiet[0] = -1 // this iteration is about to be counted
		s.offerTrade(k, 0)
	}
	v, news := s.ownChange(t), kernel.Zeros(t.Scratch.Lanes, len(heard.Index))
	for slot, round, headers := 1, k.sensor.Open.Round, t.Inbox.Headers; slot < len(news); slot++ {
		if row := heard.Index[slot]; row != 0 {
			news[slot] = s.newest[slot].admit(round, headers[row].Lanes)
		}
	}
	t.Scratch.Lanes = news
	kernel.Follow(s.view, v.Values, v.largest.Values, heard, news)
	// A parcel may be followed by a newer one, so a move is known only once all are in. Only a batch
	// of one trial has any.
	for _, late := range k.late {
		if s.newest[late.Slot].admit(late.Round, 1) != 0 {
			v.Values[late.Slot] += late.Values[0] - s.view[late.Slot]
			s.view[late.Slot] = late.Values[0]
		}
	}
	for _, late := range k.late {
		kernel.Raise(&v.largest.Values[0], v.Values[late.Slot])
	}
	v.lanes = 0
	for lane, size := range v.largest.Values {
		if size != 0 {
			v.lanes |= 1 << lane
		}
	}
	return v
}

// follow enters one more total in the view, and its move in a change that receive has returned.
func (s *totals) follow(v *change, slot int32, lane int, total float64) {
	if at := int(slot)*s.width + lane; s.view[at] != total {
		v.Values[at] += total - s.view[at]
		s.view[at], v.lanes = total, v.lanes|1<<lane
		kernel.Raise(&v.largest.Values[lane], v.Values[at])
	}
}

func (s *totals) review(k *solver, t *method.Turn, _ change) {
	if s.takeOutdated() != 0 {
		k.wakeForNews(t.Lanes)
		k.solve(t, s.z)
		k.step1Solve(t, s.changeBy(t, s.view)) // from x = 0 to the agent's view
	}
	s.catchUp(k, t)
	for lane := range s.quiet {
		s.quiet[lane]++
		if k.awake.Has(lane) {
			s.quiet[lane] = 0
		}
	}
}

// wakeForNews wakes an agent whose local problem has changed. Its peers hold its last proposal,
// and would go on using that if it slept.
func (k *solver) wakeForNews(lanes fabric.Lanes) {
	if !k.method.Final {
		k.awake |= lanes
	}
}

func (s *totals) drowsy(k *solver) (lanes fabric.Lanes) {
	for lane, quiet := range s.quiet {
		if quiet < k.method.Patience {
			lanes |= 1 << lane
		}
	}
	return lanes
}

func (s *totals) repeating(k *solver) fabric.Lanes {
	lanes := s.drowsy(k)
	for lane, trading := range s.rejoining.trading {
		if s.rejoining.announcing+trading > 0 {
			lanes |= 1 << lane
		}
	}
	return lanes
}
