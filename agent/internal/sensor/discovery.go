package sensor

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network"
)

// Agents find those dead at the start in two exchanges. Each greets its
// neighbours, and then tells its ball how many answered. The degrees must be
// sent because the rim has neighbours outside the ball.

// countGreetings leaves the agent's new degree in the outgoing scratch, and after it
// any weighted one.
func (s *Sensor) countGreetings(t *method.Turn) {
	ball := t.Radio.Ball(1)
	greeted, strength := 0.0, 0.0
	for i, row := range s.Received(t).Index[1:] {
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
func (s *Sensor) dropTheSilent(t *method.Turn) {
	heard := s.Received(t)
	ball := t.Radio.Ball(s.Open.Radius)
	degrees := make([]int32, ball.Len())
	for slot := range degrees {
		degrees[slot] = int32(heard.At(slot, 1)[0])
	}
	if !slices.Contains(heard.Index, 0) && slices.Equal(degrees, ball.Degrees) {
		return
	}
	left := &survivors{
		graph:   ball.Filter(func(v, w int32) bool { return heard.Index[v] != 0 && heard.Index[w] != 0 }),
		ids:     slices.Clone(ball.IDs),
		degrees: degrees,
		places:  slices.Repeat([]int32{-1}, ball.Len()),
	}
	for slot := range ball.WeightedDegrees {
		left.strengths = append(left.strengths, heard.Shift(s.Width).At(slot, 1)[0])
	}
	left.slots, left.shells = network.NewWalker(left.graph).Walk(s.Open.Radius, 0)
	for place, slot := range left.slots {
		left.places[slot] = int32(place)
	}
	s.survivors = left
}
