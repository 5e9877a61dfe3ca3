package rounds

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/phase"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// machine runs a Node as a method.Machine.
type machine struct {
	method  *Method
	reading float64
	node    Node
	arrived []Message
	outbox  outbox
}

func (m *machine) Take(t *method.Turn) error {
	if t.Phase == fabric.Close {
		return nil
	}
	if m.node == nil {
		vertex := m.describe(t)
		m.outbox = outbox{limit: m.method.values(), sentIn: make([]int32, 1+len(vertex.Peers))}
		m.node = m.method.New(vertex)
	}
	m.outbox.turn = t
	m.node.Round(m.read(t), &m.outbox)
	return m.outbox.err
}

func (m *machine) describe(t *method.Turn) Vertex {
	ball := t.Radio.Ball(m.method.radius())
	all := make([]Peer, ball.Len())
	hops := 0
	for slot := range all {
		if slot == ball.Shells.Within(hops) {
			hops++
		}
		all[slot] = Peer{ID: int(ball.IDs[slot]), Degree: int(ball.Degrees[slot]), Hops: hops}
	}
	return Vertex{Peer: all[0], Reading: m.reading, Peers: all[1:], Params: m.method.Params}
}

// read copies the messages, oldest first, since all receivers of a broadcast share its values.
func (m *machine) read(t *method.Turn) []Message {
	m.arrived = m.arrived[:0]
	values := t.Scratch.Outgoing[:0]
	add := func(slot, round int, from []float64) {
		values = append(values, from...)
		m.arrived = append(m.arrived, Message{From: slot - 1, Round: round, Values: slices.Clip(values[len(values)-len(from):])})
	}
	for slot, row := range t.Inbox.Index {
		if slot > 0 && row != 0 {
			add(slot, int(t.Round)-1, t.Inbox.At(slot, int(t.Inbox.Headers[row].Parts)))
		}
	}
	for i := range t.Inbox.Parcels {
		parcel := &t.Inbox.Parcels[i]
		add(int(parcel.Slot), int(parcel.Round), parcel.All())
	}
	t.Scratch.Outgoing = values
	slices.SortStableFunc(m.arrived, func(a, b Message) int { return cmp.Compare(a.Round, b.Round) })
	return m.arrived
}

func (m *machine) Value(dst []float64) fabric.Lanes {
	dst[0] = m.node.Value()
	return 0
}

func (*machine) Busy() fabric.Lanes       { return 0 }
func (*machine) Bands() []float64         { return nil }
func (*machine) Wards() []method.Estimate { return nil }
func (*machine) Repairs() []method.Repair { return nil }
func (*machine) Warm(fabric.Phase)        {}

// outbox is a Sender. It keeps the first misuse, which ends the run.
type outbox struct {
	turn  *method.Turn
	limit int
	// sentIn has the last round with a message to each slot, and for slot 0 with a broadcast.
	sentIn []int32
	err    error
}

func (o *outbox) Broadcast(values ...float64) {
	if o.allow(0, values) {
		o.turn.Radio.Broadcast(message(phase.Broadcast, values), nil)
	}
}

func (o *outbox) Send(peer int, values ...float64) {
	if peer < 0 || peer+1 >= len(o.sentIn) {
		o.err = cmp.Or(o.err, fmt.Errorf("it sent to peer %d, but has %d peers; Send takes an index in Vertex.Peers", peer, len(o.sentIn)-1))
	} else if o.allow(peer+1, values) {
		o.turn.Radio.Send(message(phase.Direct, values), int32(peer+1), 0)
	}
}

func (o *outbox) allow(slot int, values []float64) bool {
	switch {
	case len(values) > o.limit:
		o.err = cmp.Or(o.err, fmt.Errorf("it sent %d values, but Algorithm.Values allows %d", len(values), o.limit))
	case o.sentIn[slot] == o.turn.Round:
		o.err = cmp.Or(o.err, errors.New("it broadcast twice, or sent to one peer twice, in a round"))
	}
	o.sentIn[slot] = o.turn.Round
	return o.err == nil
}

func message(kind fabric.Phase, values []float64) fabric.Message {
	return fabric.Message{Header: fabric.Header{Lanes: 1, Phase: kind, Parts: uint8(len(values))}, Values: values}
}
