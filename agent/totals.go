package agent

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
	increments
	comeback
	z       kernel.Rows // the subbands on B(k, 2r+σ)
	columns int
	view    []float64 // the newest total of each place in the ball
	newest  []int32   // the iteration that it dates from
	moved   []float64 // the agent's own last v
	quiet   []int     // by trial, the iterations for which the agent has slept
}

func (s *totals) of(place int32) []float64 { return s.view[int(place)*s.columns:][:s.columns] }

func (s *totals) rows(t *method.Turn, values []float64) kernel.Rows {
	return kernel.Rows{Index: t.Scratch.Sequence(len(s.newest)), Values: values, Stride: s.columns}
}

func (s *totals) allocate(k *solver, t *method.Turn, z kernel.Rows) {
	size := k.Within(t, k.protocol.Problem.Reach())
	s.comeback, s.z, s.columns = comeback{}, z, k.columns()
	s.view = kernel.Zeros(s.view, (size+1)*s.columns)
	s.view, s.moved = s.view[:size*s.columns], s.view[size*s.columns:]
	s.newest = kernel.Zeros(s.newest, size)
	s.quiet = kernel.Zeros(s.quiet, k.Width)
}

func (s *totals) start(k *solver, t *method.Turn, z kernel.Rows) error {
	s.allocate(k, t, z)
	return k.solve(t, z, nil)
}

func (s *totals) forward(k *solver, t *method.Turn) { s.askForSubbands(k, t) }
func (s *totals) attending() bool                   { return s.listening == 0 }

// A sleeping agent's last total may be the one that was lost, so it goes on
// sending it for a while.
func (s *totals) send(k *solver, t *method.Turn, v []float64) {
	if lanes := k.awake | s.repeating(k)&t.Lanes; lanes != 0 {
		s.sendTotal(k, t, v, lanes)
	}
}

// relabeller is a radio that can count one message under two phases; see fabric.Radio.
type relabeller interface {
	Relabel(fabric.Lanes, fabric.Phase)
}

func (s *totals) sendTotal(k *solver, t *method.Turn, v []float64, lanes fabric.Lanes) {
	phase := fabric.Repeat
	if v != nil {
		phase = fabric.V
		copy(s.moved, v)
		floats.Add(s.of(0), v)
	}
	if s.announcing > 0 {
		phase = rejoinPhase
	}
	t.Radio.Broadcast(k.message(phase, lanes, s.of(0)), k.Audience(t.Radius))
	if asleep := lanes &^ k.awake; phase == fabric.V && asleep != 0 {
		if radio, ok := t.Radio.(relabeller); ok {
			radio.Relabel(asleep, fabric.Repeat)
		}
	}
}

func (s *totals) receive(k *solver, t *method.Turn, heard kernel.Rows) (kernel.Rows, bool) {
	change := s.ownChange(t)
	s.acceptAll(k, t, heard, change)
	return s.rows(t, change), true
}

// ownChange returns the change of the view, with only the agent's own move in it.
func (s *totals) ownChange(t *method.Turn) []float64 {
	t.Scratch.Outgoing = kernel.Zeros(t.Scratch.Outgoing, len(s.view))
	copy(t.Scratch.Outgoing, s.moved)
	clear(s.moved)
	return t.Scratch.Outgoing
}

// acceptAll takes every column of a total. In a trial in which it was not sent, it is the
// same as before.
func (s *totals) acceptAll(k *solver, t *method.Turn, heard kernel.Rows, change []float64) {
	s.welcome(k, t, heard.Index)
	for place := 1; place < len(heard.Index); place++ {
		if row := heard.Index[place]; row != 0 {
			s.accept(place, k.Open.Round, heard.Values[int(row)*heard.Stride:], change)
		}
	}
	for i := range k.late {
		parcel := &k.late[i]
		s.accept(int(parcel.Slot), parcel.Round, parcel.Values[:], change)
	}
}

// accept enters a total in the view, unless a newer one is there.
func (s *totals) accept(place int, round int32, total, change []float64) {
	if round <= s.newest[place] {
		return
	}
	s.newest[place] = round
	view := s.view[place*s.columns:][:s.columns]
	total, change = total[:len(view)], change[place*s.columns:][:len(view)]
	for column, before := range view {
		change[column] += total[column] - before
		view[column] = total[column]
	}
}

func (s *totals) review(k *solver, t *method.Turn) (err error) {
	if s.outdated {
		s.outdated = false
		k.wakeForNews(t)
		if err = k.solve(t, s.z, nil); err == nil {
			k.step1Solve(t, s.rows(t, s.view)) // from x = 0 to the agent's view
		}
	}
	s.catchUp(k, t)
	for lane := range s.quiet {
		s.quiet[lane]++
		if k.awake.Has(lane) {
			s.quiet[lane] = 0
		}
	}
	return err
}

// wakeForNews wakes an agent whose local problem has changed.
func (k *solver) wakeForNews(t *method.Turn) {
	if !k.protocol.Final {
		k.awake = t.Lanes
	}
}

func (s *totals) repeating(k *solver) (lanes fabric.Lanes) {
	for lane, quiet := range s.quiet {
		if quiet < k.protocol.Patience || s.announcing+s.trading > 0 {
			lanes |= 1 << lane
		}
	}
	return lanes
}
