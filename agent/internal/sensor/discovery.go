package sensor

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Agents find those dead at the start in two exchanges. Each greets its
// neighbours, and then tells its ball how many answered. The degrees must be
// sent because the rim has neighbours outside the ball.

// degreeParts counts the values in the second exchange: a degree, and any weighted one.
func degreeParts(ball *network.Ball) int { return 1 + min(len(ball.WeightedDegrees), 1) }

// countGreetings leaves those values in the outgoing scratch.
func (s *Sensor) countGreetings(t *method.Turn) {
	heard, ball := s.Received(t), t.Radio.Ball(1)
	degrees := kernel.Zeros(t.Scratch.Outgoing, 2*s.Width)
	for i, row := range heard.Index[1:] {
		weight := ball.Weight(0, i)
		for lane := range s.Arrived(t, row).All() {
			degrees[lane]++
			degrees[s.Width+lane] += weight
		}
	}
	t.Scratch.Outgoing = degrees[:degreeParts(ball)*s.Width]
}

// dropTheSilent takes the vertices that sent no degree out of the ball.
func (s *Sensor) dropTheSilent(t *method.Turn) {
	heard, ball := s.Received(t), t.Radio.Ball(s.Open.Radius)
	present := kernel.Resize(t.Scratch.Lanes, ball.Len())
	t.Scratch.Lanes = present
	left := survivors{width: s.Width}
	var altered fabric.Lanes
	for hops, slot := 0, 0; hops < len(ball.Shells); hops++ {
		for ; slot < ball.Shells.Within(hops); slot++ {
			present[slot] = s.Arrived(t, heard.Index[slot])
			altered |= ^present[slot] | differing(heard.At(slot, s.Width), ball.Degrees[slot])
		}
		left.altered = append(left.altered, altered&t.Lanes)
	}
	if altered&t.Lanes == 0 {
		return
	}

	size := degreeParts(ball) * s.Width
	if s.spare != nil {
		left.degrees, s.spare = s.spare.degrees, nil
	}
	left.degrees = kernel.Resize(left.degrees, len(heard.Index)*size)
	for slot := range heard.Index {
		copy(left.degrees[slot*size:], heard.At(slot, size))
	}
	left.findDistances(ball, s.Open.Radius, present)
	t.Radio.Narrow(left.within)
	s.survivors = new(left)
}

func differing(degrees []float64, original int32) (lanes fabric.Lanes) {
	for lane, degree := range degrees {
		if degree != float64(original) {
			lanes |= 1 << lane
		}
	}
	return lanes
}

// View implements method.Machine.
func (s *Sensor) View() (view method.View) {
	if s.survivors == nil {
		return view
	}
	for slot, lanes := range s.survivors.within[len(s.survivors.within)-1] {
		if !lanes.Has(0) {
			view.Absent = append(view.Absent, int32(slot))
		}
	}
	return view
}
