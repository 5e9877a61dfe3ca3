package sensor

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// Place numbers a vertex in an agent's ball, in the graph that is left without the agents
// found dead at the start. The agent itself is 0.
//
// The radio names a vertex by its slot, an int32: its number in the ball of the original
// graph. Where nobody is missing the two are the same, but only Slot and Place convert.
type Place int32

type survivors struct {
	graph        *network.Graph // on the slots
	ids, degrees []int32
	strengths    []float64
	slots        []int32 // by place
	places       []Place // by slot, or -1
	shells       network.Shells
}

// Intact reports whether the ball is that of the original graph.
func (s *Sensor) Intact() bool { return s.survivors == nil }

// Ball returns the neighbourhood, numbered by place.
func (s *Sensor) Ball(t *method.Turn, radius int) *network.Ball {
	left := s.survivors
	if left == nil {
		return t.Radio.Ball(radius)
	}
	shells := left.shells[:min(radius+1, len(left.shells))]
	return network.NewCutter(left.graph, left.ids, left.degrees).Weighted(left.strengths).Cut(radius, s.Audience(radius), shells)
}

// IDs returns those of the places within a radius. They are valid until the next Ball.
func (s *Sensor) IDs(t *method.Turn, radius int) []int32 {
	if radio, ok := t.Radio.(interface{ IDs(radius int) []int32 }); ok && s.survivors == nil {
		return radio.IDs(radius)
	}
	return s.Ball(t, radius).IDs
}

// Within returns the number of places within the given number of hops.
func (s *Sensor) Within(t *method.Turn, hops int) int {
	if s.survivors == nil {
		return t.Radio.Within(hops)
	}
	return s.survivors.shells.Within(hops)
}

// Audience returns the slots within the given hops, or nil for all of them.
func (s *Sensor) Audience(hops int) []int32 {
	if s.survivors == nil {
		return nil
	}
	return s.survivors.slots[:s.survivors.shells.Within(hops)]
}

// Heard returns the inbox by place, out to the radius of the last step.
func (s *Sensor) Heard(t *method.Turn, radius int) kernel.Rows {
	rows := t.Inbox.Rows
	if s.survivors == nil {
		return rows
	}
	index := t.Scratch.Index[:0]
	for _, slot := range s.Audience(radius) {
		index = append(index, rows.Index[slot])
	}
	t.Scratch.Index = index
	rows.Index = index
	return rows
}

// Weights returns those of the edges to the neighbours, by place, after a 0 for the agent.
func (s *Sensor) Weights(t *method.Turn) []float64 {
	ball := s.Ball(t, 1)
	weights := make([]float64, ball.Len())
	for i := range ball.Len() - 1 {
		weights[i+1] = ball.Weight(0, i)
	}
	return weights
}

// Slot returns the radio's name for a place.
func (s *Sensor) Slot(place Place) int32 {
	if s.survivors == nil {
		return int32(place)
	}
	return s.survivors.slots[place]
}

// Place returns the place of a slot, or -1.
func (s *Sensor) Place(slot int32) Place {
	if s.survivors == nil || slot < 0 {
		return Place(slot)
	}
	return s.survivors.places[slot]
}
