package sensor

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// Neighbourhood is an agent's ball in the graph that is left without the agents
// found dead at the start.
//
// The radio names a vertex by its slot in the original ball, and the agent by
// its place in this one. Where nobody is missing the two are the same.
type Neighbourhood struct {
	survivors *survivors // nil if nobody is missing
}

type survivors struct {
	graph        *network.Graph // on the slots
	ids, degrees []int32
	strengths    []float64
	slots        []int32 // by place
	places       []int32 // by slot, or -1
	shells       network.Shells
}

// Intact reports whether the ball is that of the original graph.
func (n *Neighbourhood) Intact() bool { return n.survivors == nil }

// Ball returns the neighbourhood, numbered by place.
func (n *Neighbourhood) Ball(t *method.Turn, radius int) *network.Ball {
	s := n.survivors
	if s == nil {
		return t.Radio.Ball(radius)
	}
	shells := s.shells[:min(radius+1, len(s.shells))]
	return network.NewCutter(s.graph, s.ids, s.degrees).Weighted(s.strengths).Cut(radius, n.Audience(radius), shells)
}

// IDs returns those of the places within a radius. They are valid until the next Ball.
func (n *Neighbourhood) IDs(t *method.Turn, radius int) []int32 {
	if radio, ok := t.Radio.(interface{ IDs(radius int) []int32 }); ok && n.survivors == nil {
		return radio.IDs(radius)
	}
	return n.Ball(t, radius).IDs
}

// Within returns the number of places within the given number of hops.
func (n *Neighbourhood) Within(t *method.Turn, hops int) int {
	if n.survivors == nil {
		return t.Radio.Within(hops)
	}
	return n.survivors.shells.Within(hops)
}

// Audience returns the slots within the given hops, or nil for all of them.
func (n *Neighbourhood) Audience(hops int) []int32 {
	if n.survivors == nil {
		return nil
	}
	return n.survivors.slots[:n.survivors.shells.Within(hops)]
}

// Heard returns the inbox by place, out to the radius of the last step.
func (n *Neighbourhood) Heard(t *method.Turn, radius int) kernel.Rows {
	rows := t.Inbox.Rows
	if n.survivors == nil {
		return rows
	}
	index := t.Scratch.Index[:0]
	for _, slot := range n.Audience(radius) {
		index = append(index, rows.Index[slot])
	}
	t.Scratch.Index = index
	rows.Index = index
	return rows
}

// Weights returns those of the edges to the neighbours, by place, after a 0 for the agent.
func (n *Neighbourhood) Weights(t *method.Turn) []float64 {
	ball := n.Ball(t, 1)
	weights := make([]float64, ball.Len())
	for i := range ball.Len() - 1 {
		weights[i+1] = ball.Weight(0, i)
	}
	return weights
}

// Slot returns the radio's name for a place.
func (n *Neighbourhood) Slot(place int32) int32 {
	if n.survivors == nil {
		return place
	}
	return n.survivors.slots[place]
}

// Place returns the place of a slot, or -1.
func (n *Neighbourhood) Place(slot int32) int32 {
	if n.survivors == nil || slot < 0 {
		return slot
	}
	return n.survivors.places[slot]
}
