package agent

import (
	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// totals makes Algorithm 1 survive loss. Agents send x(k) in place of v(k), and
// a receiver takes v to be the difference from the last total it had, so the
// next message makes up for any that were lost. It carries one trial.
type totals struct {
	increments
	comeback
	z      kernel.Rows // the subbands on B(k, 2r+σ)
	parts  int
	view   []float64 // the newest total of each place in the ball
	newest []int32   // the iteration that it dates from
	moved  [fabric.MaxParts]float64
	quiet  int // the iterations for which the agent has slept
}

func (s *totals) of(place int32) []float64 { return s.view[int(place)*s.parts:][:s.parts] }

func (s *totals) rows(t *method.Turn, values []float64) kernel.Rows {
	return kernel.Rows{Index: t.Scratch.Sequence(len(s.newest)), Values: values, Stride: s.parts}
}

func (s *totals) allocate(k *solver, t *method.Turn, z kernel.Rows) {
	s.z = z
	size := k.Within(t, k.protocol.Problem.Reach())
	s.parts = k.protocol.Parts()
	s.view = make([]float64, size*s.parts)
	s.newest = make([]int32, size)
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
	if v != nil || s.repeating(k) != 0 {
		s.sendTotal(k, t, v)
	}
}

func (s *totals) sendTotal(k *solver, t *method.Turn, v []float64) {
	phase := fabric.Repeat
	if v != nil {
		phase = fabric.V
		copy(s.moved[:], v)
		floats.Add(s.of(0), v)
	}
	if s.announcing > 0 {
		phase = rejoinPhase
	}
	t.Radio.Broadcast(k.message(phase, 1, s.of(0)), k.Audience(t.Radius))
}

func (s *totals) receive(k *solver, t *method.Turn, heard kernel.Rows) (kernel.Rows, bool) {
	change := s.ownChange(t)
	s.acceptAll(k, t, heard, change)
	return s.rows(t, change), true
}

// ownChange returns the change of the view, with only the agent's own move in it.
func (s *totals) ownChange(t *method.Turn) []float64 {
	t.Scratch.Outgoing = kernel.Zeros(t.Scratch.Outgoing, len(s.view))
	copy(t.Scratch.Outgoing, s.moved[:s.parts])
	clear(s.moved[:])
	return t.Scratch.Outgoing
}

func (s *totals) acceptAll(k *solver, t *method.Turn, heard kernel.Rows, change []float64) {
	s.welcome(k, t, heard.Index)
	for place := 1; place < len(heard.Index); place++ {
		if heard.Index[place] != 0 {
			s.accept(place, k.Open.Round, heard.At(place, s.parts), change)
		}
	}
	for i := range k.late {
		parcel := &k.late[i]
		s.accept(int(parcel.Slot), parcel.Round, parcel.Values[:s.parts], change)
	}
}

// accept enters a total in the view, unless a newer one is there.
func (s *totals) accept(place int, round int32, total, change []float64) {
	if round <= s.newest[place] {
		return
	}
	s.newest[place] = round
	for part, value := range total {
		at := place*s.parts + part
		change[at] += value - s.view[at]
		s.view[at] = value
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
	s.quiet++
	if k.awake != 0 {
		s.quiet = 0
	}
	return err
}

// wakeForNews wakes an agent whose local problem has changed.
func (k *solver) wakeForNews(t *method.Turn) {
	if !k.protocol.Final {
		k.awake = t.Lanes
	}
}

func (s *totals) repeating(k *solver) fabric.Lanes {
	if s.quiet < k.protocol.Patience || s.announcing+s.trading > 0 {
		return 1
	}
	return 0
}
