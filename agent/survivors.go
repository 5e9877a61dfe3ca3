package agent

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// survivors is an agent's ball in the graph that is left without the agents
// that were dead at the start.
//
// The radio names a vertex by its slot in the original ball, and the agent by
// its place in this one. Where nobody is missing the two are the same.
type survivors struct {
	graph        *network.Graph // on the slots
	ids, degrees []int32
	slots        []int32 // by place
	places       []int32 // by slot, or -1
	shells       network.Shells
}

// beginDiscovery greets the neighbours, or tells the ball how many answered.
// Degrees must be sent because the rim has neighbours outside the ball.
func (a *Agent) beginDiscovery(t *Turn) {
	if t.Phase == fabric.Hello {
		a.exchange(t, nil)
		return
	}
	greeted := len(a.reliable.rows) - 1 - a.reliable.missing
	t.outgoing = append(t.outgoing[:0], float64(greeted))
	a.exchange(t, t.outgoing)
}

// finishDiscovery takes the silent vertices out of the agent's ball.
func (a *Agent) finishDiscovery(t *Turn, heard kernel.Rows) {
	if a.open.Phase == fabric.Hello {
		return
	}
	ball := t.Radio.Ball(a.open.Radius)
	degrees := make([]int32, ball.Len())
	for slot := range degrees {
		degrees[slot] = int32(heard.At(slot, 1)[0])
	}
	if a.reliable.missing == 0 && slices.Equal(degrees, ball.Degrees) {
		return
	}
	s := &survivors{
		graph: ball.Filter(func(v, w int32) bool { return heard.Index[v] != 0 && heard.Index[w] != 0 }),
		ids:   slices.Clone(ball.IDs), degrees: degrees, places: slices.Repeat([]int32{-1}, ball.Len()),
	}
	s.slots, s.shells = network.NewWalker(s.graph).Walk(a.open.Radius, 0)
	for place, slot := range s.slots {
		s.places[slot] = int32(place)
	}
	a.survivors, a.opening = s, nil
}

// ball returns the agent's neighbourhood, numbered by place.
func (a *Agent) ball(t *Turn, radius int) *network.Ball {
	s := a.survivors
	if s == nil {
		return t.Radio.Ball(radius)
	}
	return network.NewCutter(s.graph, s.ids, s.degrees).Cut(radius, a.audience(radius), s.shells[:min(radius+1, len(s.shells))])
}

// within returns the number of places within the given number of hops.
func (a *Agent) within(t *Turn, hops int) int {
	if a.survivors == nil {
		return t.Radio.Within(hops)
	}
	return a.survivors.shells.Within(hops)
}

// audience returns the slots within the given hops, or nil for all of them.
func (a *Agent) audience(hops int) []int32 {
	if a.survivors == nil {
		return nil
	}
	return a.survivors.slots[:a.survivors.shells.Within(hops)]
}

// heard returns the inbox by place, out to the radius of the last step.
func (a *Agent) heard(t *Turn, radius int) kernel.Rows {
	rows := t.Inbox.Rows
	if a.survivors != nil {
		t.rows = t.rows[:0]
		for _, slot := range a.audience(radius) {
			t.rows = append(t.rows, rows.Index[slot])
		}
		rows.Index = t.rows
	}
	return rows
}

func (a *Agent) slot(place int32) int32 {
	if a.survivors == nil {
		return place
	}
	return a.survivors.slots[place]
}

func (a *Agent) place(slot int32) int32 {
	if a.survivors == nil || slot < 0 {
		return slot
	}
	return a.survivors.places[slot]
}
