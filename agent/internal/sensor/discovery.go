package sensor

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/inside"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network"
)

// Agents find those dead at the start in two exchanges. Each greets its
// neighbours, and then tells its ball how many answered. The degrees must be
// sent because the rim has neighbours outside the ball.

// discover finishes either exchange. All trials must find the same graph.
func (s *Sensor) discover(t *method.Turn) error {
	heard := s.Received(t)
	if slices.ContainsFunc(heard.Index, func(row int32) bool { return row != 0 && t.Lanes&^s.Arrived(t, row) != 0 }) {
		return method.ErrApart
	}
	if s.Open.Phase == fabric.Hello {
		s.countGreetings(t, heard)
	} else {
		s.dropTheSilent(t, heard)
	}
	return nil
}

// countGreetings leaves the agent's new degree in the outgoing scratch, and after it
// any weighted one.
func (s *Sensor) countGreetings(t *method.Turn, heard kernel.Rows) {
	ball := t.Radio.Ball(1)
	greeted, strength := 0.0, 0.0
	for i, row := range heard.Index[1:] {
		if row != 0 {
			greeted++
			strength += ball.Weight(0, i)
		}
	}
	degrees := []float64{greeted}
	if ball.WeightedDegrees != nil {
		degrees = append(degrees, strength)
	}
	t.Scratch.Outgoing = t.Scratch.Outgoing[:0]
	for i := range len(degrees) * s.Width {
		t.Scratch.Outgoing = append(t.Scratch.Outgoing, degrees[i/s.Width])
	}
}

// dropTheSilent takes the vertices that sent no degree out of the ball.
func (s *Sensor) dropTheSilent(t *method.Turn, heard kernel.Rows) {
	degrees := t.Scratch.Receivers[:0]
	for slot := range heard.Index {
		degrees = append(degrees, int32(heard.At(slot, 1)[0]))
	}
	t.Scratch.Receivers = degrees
	ball := t.Radio.Ball(s.Open.Radius)
	if !slices.Contains(heard.Index, 0) && slices.Equal(degrees, ball.Degrees) {
		return
	}
	left := &survivors{
		graph:   ball.Filter(func(v, w int32) bool { return heard.Index[v] != 0 && heard.Index[w] != 0 }),
		ids:     slices.Clone(ball.IDs),
		degrees: slices.Clone(degrees),
		places:  slices.Repeat([]Place{-1}, ball.Len()),
	}
	for slot := range ball.WeightedDegrees {
		left.strengths = append(left.strengths, heard.Shift(s.Width).At(slot, 1)[0])
	}
	left.slots, left.shells = network.NewWalker(left.graph).Walk(s.Open.Radius, 0)
	for place, slot := range left.slots {
		left.places[slot] = Place(place)
	}
	s.survivors = left
}

// Inside implements inside.Visible.
func (s *Sensor) Inside() (view inside.View) {
	if s.survivors == nil {
		return view
	}
	for slot, place := range s.survivors.places {
		if place < 0 {
			view.Absent = append(view.Absent, int32(slot))
		}
	}
	return view
}
