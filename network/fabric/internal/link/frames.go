package link

import (
	"cmp"
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// This file packs the messages of a step into frames.
//
// All messages leave together, and advance one hop at a time. At each hop a radio waits for those of one kind
// that go to one neighbour, or that it broadcasts, and fills frames with them in the order of their senders.

// FrameKind is what the messages in a frame have in common.
type FrameKind struct {
	Phase, Parts uint8
	Bytes        uint16
	Broadcast    bool
}

// Number enters the draws of a frame. It differs for any two kinds, unless only their Bytes do.
func (k FrameKind) Number() int {
	number := int(k.Phase)<<9 | int(k.Parts)<<1
	if k.Broadcast {
		number++
	}
	return number
}

// Consignment is one message to some receivers, as the radios on its way see it.
type Consignment struct {
	FrameKind
	// Sender is a vertex ID.
	Sender int32
	// Shared is true if the receivers share copies.
	Shared bool
	Legs   []Leg
	Copies int32
	// Trips is set by Move. It is by copy, and nil where all get through.
	Trips []Trip
	// legsDone counts the legs that have been travelled.
	legsDone int
}

// Frame is one that is to be sent.
type Frame struct {
	FrameKind
	// To means nothing for a broadcast.
	From, To int32
	// Number counts the frames before it that have the same Hop, kind and ends.
	Hop, Number, Messages int32
	// Ready is when it can leave.
	Ready float64
}

// Radios send frames.
type Radios interface {
	// Capacity returns how many messages of a kind a frame holds.
	Capacity(FrameKind) int32
	// Send sends a frame. Where frames can be lost, it appends the trip of this one, or for a broadcast its
	// trip to each neighbour.
	Send(frame *Frame, trips []Trip) []Trip
}

// Mover is the memory for the steps on one graph.
type Mover struct {
	Graph *network.Graph
	// Fateful is true if frames can be lost or delayed.
	Fateful bool
	// queues is by link. A radio's broadcasts are in the queue of its first link. loaded lists the queues in use.
	queues []queue
	loaded []int32
	// trips has the trips of the frames in one hop, and copies the trips of all consignments.
	trips, copies []Trip
}

// queue is the messages that wait at one radio for one hop.
type queue struct {
	from, to int32
	messages int32
	// ready is when the last of them came.
	ready float64
	// firstTrip is where its frames' are in Mover.trips. A broadcast has one for each neighbour.
	firstTrip int32
}

// Move takes a step's consignments to their receivers. Those of one sender must be in the order of their sending.
func (m *Mover) Move(all []*Consignment, radios Radios) {
	slices.SortStableFunc(all, func(a, b *Consignment) int {
		return cmp.Or(cmp.Compare(a.Number(), b.Number()), cmp.Compare(a.Bytes, b.Bytes), cmp.Compare(a.Sender, b.Sender))
	})
	if m.queues = kernel.Resize(m.queues, len(m.Graph.Adjacent)); m.Fateful {
		m.beginTrips(all)
	}
	for len(all) > 0 {
		kind, alike := all[0].FrameKind, 1
		for alike < len(all) && all[alike].FrameKind == kind {
			alike++
		}
		for hop := int32(0); m.load(all[:alike], hop); hop++ {
			m.send(kind, hop, radios)
			m.unload(all[:alike], hop, radios.Capacity(kind))
		}
		all = all[alike:]
	}
}

func (m *Mover) beginTrips(all []*Consignment) {
	copies := 0
	for _, c := range all {
		copies += int(c.Copies)
	}
	m.copies = kernel.Zeros(m.copies, copies)
	left := m.copies
	for _, c := range all {
		c.Trips, left = left[:c.Copies], left[c.Copies:]
	}
}

// legsAt returns the legs of the hop that a consignment has come to.
func (c *Consignment) legsAt(hop int32) []Leg {
	end := c.legsDone
	for end < len(c.Legs) && c.Legs[end].Hop == hop {
		end++
	}
	return c.Legs[c.legsDone:end]
}

// queueOf returns the link whose queue a leg joins. follows is true if it shares a broadcast with the leg before.
func (m *Mover) queueOf(legs []Leg, i int, kind FrameKind) (at int32, follows bool) {
	if !kind.Broadcast {
		return legs[i].Link, false
	}
	return m.Graph.Start[legs[i].From], i > 0 && legs[i-1].From == legs[i].From
}

// aboard returns the messages that a leg adds to its queue, and when the last of them came.
func (c *Consignment) aboard(leg *Leg) (messages int32, ready float64) {
	end := leg.End
	if c.Shared {
		end = leg.First + 1
	}
	if c.Trips == nil {
		return end - leg.First, 0
	}
	for _, t := range c.Trips[leg.First:end] {
		if !t.Lost {
			messages, ready = messages+1, max(ready, t.Time)
		}
	}
	return messages, ready
}

// load fills the queues of one hop, and reports whether any message has got that far.
func (m *Mover) load(all []*Consignment, hop int32) bool {
	for _, c := range all {
		legs := c.legsAt(hop)
		for i := range legs {
			at, follows := m.queueOf(legs, i, c.FrameKind)
			messages, ready := c.aboard(&legs[i])
			if follows || messages == 0 {
				continue
			}
			q := &m.queues[at]
			if q.messages == 0 {
				*q, m.loaded = queue{from: legs[i].From, to: legs[i].To}, append(m.loaded, at)
			}
			if q.messages += messages; ready > q.ready {
				q.ready = ready
			}
		}
		if c.Trips == nil {
			c.legsDone += len(legs)
		}
	}
	return len(m.loaded) > 0
}

// send empties the queues.
func (m *Mover) send(kind FrameKind, hop int32, radios Radios) {
	m.trips = m.trips[:0]
	frame, capacity := new(Frame), radios.Capacity(kind)
	for _, at := range m.loaded {
		q := &m.queues[at]
		q.firstTrip, *frame = int32(len(m.trips)), Frame{FrameKind: kind, From: q.from, To: q.to, Hop: hop, Ready: q.ready}
		for ; q.messages > 0; frame.Number++ {
			frame.Messages = min(q.messages, capacity)
			m.trips, q.messages = radios.Send(frame, m.trips), q.messages-frame.Messages
		}
	}
}

// unload gives each copy the trip of its frame. It counts the queues' messages again, to find their places.
func (m *Mover) unload(all []*Consignment, hop, capacity int32) {
	for i := 0; m.Fateful && i < len(all); i++ {
		c := all[i]
		legs := c.legsAt(hop)
		for j, leg := range legs {
			at, follows := m.queueOf(legs, j, c.FrameKind)
			q, hearers := &m.queues[at], int32(1)
			if c.Broadcast {
				hearers = int32(m.Graph.Degree(leg.From))
			}
			for number := leg.First; number < leg.End; number++ {
				if c.Trips[number].Lost {
					continue
				}
				if !follows && (!c.Shared || number == leg.First) {
					q.messages++
				}
				c.Trips[number] = m.trips[q.firstTrip+(q.messages-1)/capacity*hearers+leg.Link-at]
			}
		}
		c.legsDone += len(legs)
	}
	for _, at := range m.loaded {
		m.queues[at].messages = 0
	}
	m.loaded = m.loaded[:0]
}
