package agent

import (
	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// totals makes Algorithm 1 survive loss. Agents send x(k) in place of v(k), and
// a receiver takes v to be the difference from the last total it had, so the
// next message makes up for any that were lost.
type totals struct {
	parts  int
	view   []float64 // the newest total of each place in the ball
	newest []int32   // the iteration that it dates from
	moved  [fabric.MaxParts]float64
	quiet  int // the iterations for which the agent has slept
	*erasure
}

func (s *totals) of(place int32) []float64 { return s.view[int(place)*s.parts:][:s.parts] }

func (a *Agent) initializeTotals(t *Turn) error {
	size, parts := a.within(t, a.protocol.Reach()), a.protocol.Parts()
	a.totals = &totals{parts: parts, view: make([]float64, size*parts), newest: make([]int32, size)}
	if a.protocol.Erasure {
		return a.initializeErasure(t)
	}
	return a.solve(t, a.reliable.received(), nil)
}

// sendTotals is step 4. A sleeping agent's last total may be the one that was
// lost, so it goes on sending it for a while. With erasure it never stops,
// because silence means death.
func (a *Agent) sendTotals(t *Turn, v []float64) {
	s, phase := a.totals, fabric.Repeat
	if v != nil {
		phase = fabric.V
		copy(s.moved[:], v)
		floats.Add(s.of(0), v)
	} else if s.quiet >= a.protocol.Patience && s.erasure == nil {
		return
	}
	t.Radio.Broadcast(a.message(phase, 1, s.of(0)), a.audience(t.Radius))
	if s.erasure != nil {
		a.speakForWards(t)
	}
}

// receiveTotals is step 5. It returns the change in the agent's view.
func (a *Agent) receiveTotals(t *Turn, heard kernel.Rows) kernel.Rows {
	s := a.totals
	t.outgoing = kernel.Zeros(t.outgoing, len(s.view))
	change := t.outgoing
	copy(change, s.moved[:s.parts])
	s.moved = [fabric.MaxParts]float64{}
	accept := func(place, round int32, total []float64) {
		if round <= s.newest[place] {
			return
		}
		s.newest[place] = round
		for i, at := 0, int(place)*s.parts; i < s.parts; i, at = i+1, at+1 {
			change[at] += total[i] - s.view[at]
			s.view[at] = total[i]
		}
	}
	if s.erasure != nil {
		s.noteWardChanges(change, a.open.Round)
		s.noteSigns(heard.Index, a.late)
	}
	for place := 1; place < len(heard.Index); place++ {
		if heard.Index[place] != 0 {
			accept(int32(place), a.open.Round, heard.At(place, s.parts))
		}
	}
	for i := range a.late {
		accept(a.late[i].Slot, a.late[i].Round, a.late[i].Values[:])
	}
	a.late = a.late[:0]
	if s.erasure != nil {
		s.noteProbeChange(change)
	}
	return kernel.Rows{Index: t.work.Sequence(len(s.newest)), Values: change, Stride: s.parts}
}

// reviewPeers ends an iteration: it acts on silence, and counts the sleep.
func (a *Agent) reviewPeers(t *Turn) (err error) {
	s := a.totals
	if s.erasure != nil && s.updateSuspects(a.protocol.Patience) {
		if !a.protocol.Final {
			a.awake = t.Lanes
		}
		err = a.regroup(t)
	}
	if s.quiet++; a.awake != 0 {
		s.quiet = 0
	}
	return err
}
