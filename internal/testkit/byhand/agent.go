// Package byhand steps agents without the engine or the fabric, so that a test decides what each one hears.
package byhand

import (
	"math/bits"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Letter is one message to one vertex.
type Letter struct {
	fabric.Message
	From, To, About int32
	Exchange, Round int32
	// Parcel is true if it has no slot in the inbox: it is late, or was sent singly.
	Parcel bool
}

// Agent is one vertex's machine, and its radio.
type Agent struct {
	method.Machine
	graph      *network.Graph
	vertex     int32
	traits     *method.Traits
	ball       *network.Ball
	width      int
	outbox     []float64
	turn       method.Turn
	sent       []Letter
	addressees [][]fabric.Lanes
}

// Start starts a run, on the machine of any last one.
func Start(m method.Method, g *network.Graph, vertex int32, in method.Input, last method.Machine) *Agent {
	in.Traits = m.Traits()
	a := &Agent{Machine: m.Start(last, in), graph: g, vertex: vertex, traits: in.Traits, width: len(in.Reading)}
	a.ball, a.turn.Radio = g.Ball(vertex, a.traits.Ball), a
	a.outbox = make([]float64, a.Within(a.traits.ScatterRadius())*a.width)
	return a
}

// Step gives the agent a turn with what has come from the step before, and returns what it sends.
func (a *Agent) Step(step, before fabric.Step, mail []Letter) ([]Letter, error) {
	a.turn.Step, a.turn.Inbox, a.sent = step, a.inbox(before, mail), nil
	a.Take(&a.turn)
	a.turn.Back = false
	return a.sent, a.turn.Err
}

func (a *Agent) inbox(before fabric.Step, mail []Letter) *fabric.Inbox {
	zeros := max(a.traits.MostValues(), 1) // the rows that stand for no message
	in := &fabric.Inbox{Headers: make([]fabric.Header, zeros)}
	in.Rows = kernel.Rows{Index: make([]int32, a.Within(before.Radius)), Values: make([]float64, zeros*a.width), Stride: a.width}
	for _, l := range mail {
		slot := slices.Index(a.ball.IDs, l.About)
		if l.Parcel || len(a.traits.CanWait) > 0 || slot < 0 || slot >= len(in.Index) || in.Index[slot] != 0 {
			in.Parcels = append(in.Parcels, l.parcel(slot))
			continue
		}
		rows := max(int(l.Parts), 1)
		values := make([]float64, rows*a.width)
		copy(values, l.Values)
		kernel.ZeroColumns(values, fabric.AllLanes(a.width)&^l.Lanes, a.width)
		in.Index[slot], in.Values = int32(len(in.Headers)), append(in.Values, values...)
		in.Headers = append(in.Headers, slices.Repeat([]fabric.Header{l.Header}, rows)...)
	}
	return in
}

func (l Letter) parcel(slot int) fabric.Parcel {
	p := fabric.Parcel{
		From: l.From, To: l.To, About: l.About, Slot: int32(slot), Phase: l.Phase, Exchange: l.Exchange, Round: l.Round,
		Parts: l.Parts, Lane: uint8(bits.TrailingZeros64(uint64(l.Lanes))),
	}
	if copy(p.Values[:], l.Values) < len(l.Values) {
		p.Long = &l.Values
	}
	return p
}

func (a *Agent) post(m fabric.Message, to, about int32, parcel bool) {
	if m.Lanes &= a.turn.Lanes; m.Lanes != 0 && (to != a.vertex || len(a.traits.CanWait) == 0) {
		m.Values = slices.Clone(m.Values)
		a.sent = append(a.sent, Letter{m, a.vertex, to, about, a.turn.Exchange, a.turn.Round, parcel})
	}
}

func (a *Agent) receivers(slots []int32) []int32 {
	if slots == nil {
		return lists.Indices(int32(a.Within(a.turn.Radius)))
	}
	return slots
}

// Ball implements method.Radio.
func (a *Agent) Ball(radius int) *network.Ball {
	return a.graph.Ball(a.vertex, min(radius, a.traits.Ball))
}

// Within implements method.Radio.
func (a *Agent) Within(hops int) int { return a.ball.Shells.Within(hops) }

// Outbox implements method.Radio.
func (a *Agent) Outbox() []float64 { return a.outbox }

// Broadcast implements method.Radio.
func (a *Agent) Broadcast(m fabric.Message, to []int32) {
	for _, slot := range a.receivers(to) {
		a.post(a.addressed(m, to, slot), a.ball.IDs[slot], a.vertex, false)
	}
}

// BroadcastSplit implements method.Radio. A header has room for only one of the phases.
func (a *Agent) BroadcastSplit(m fabric.Message, to []int32, _ fabric.Lanes, _ fabric.Phase) {
	a.Broadcast(m, to)
}

// BroadcastEach implements method.Radio.
func (a *Agent) BroadcastEach(m fabric.Message, to []int32, lanes []fabric.Lanes) {
	for i, slot := range to {
		m.Lanes = lanes[i]
		a.post(m, a.ball.IDs[slot], a.vertex, false)
	}
}

// Scatter implements method.Radio.
func (a *Agent) Scatter(h fabric.Header, to []int32) {
	size := int(h.Parts) * a.width
	for i, slot := range a.receivers(to) {
		a.post(a.addressed(fabric.Message{Header: h, Values: a.outbox[i*size:][:size]}, to, slot), a.ball.IDs[slot], a.vertex, false)
	}
}

// Send implements method.Radio.
func (a *Agent) Send(m fabric.Message, to, about int32) {
	a.post(m, a.ball.IDs[to], a.ball.IDs[about], true)
}

// Announce implements method.Radio.
func (a *Agent) Announce(m fabric.Message, about int32, radius int) {
	round := a.graph.Ball(a.ball.IDs[about], radius).IDs
	for _, v := range round[1:] {
		if v != a.vertex {
			a.post(m, v, round[0], true)
		}
	}
}

// IDs implements method.Radio.
func (a *Agent) IDs(radius int) []int32 { return a.Ball(radius).IDs }

// Narrow implements method.Radio.
func (a *Agent) Narrow(addressees [][]fabric.Lanes) { a.addressees = addressees }

// addressed leaves a message to a whole ball only the trials in which it is for a slot.
func (a *Agent) addressed(m fabric.Message, to []int32, slot int32) fabric.Message {
	if to == nil && a.addressees != nil {
		within := a.addressees[min(a.turn.Radius, len(a.addressees)-1)]
		m.Lanes &= append(slices.Clip(within), make([]fabric.Lanes, slot+1)...)[slot]
	}
	return m
}
