package fabric

import (
	"cmp"
	"errors"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// All messages of a step leave together, and advance one hop at a time. At each hop a radio waits for those
// of one kind that go to one neighbour, or that it broadcasts, and fills frames with them in the order of
// their senders. A frame is tried, acknowledged and lost as a whole.
//
// One frame can decide the fate of messages from several parts. So every part moves the messages of all,
// and counts only what its own radios do.

// freight is the memory for that.
type freight struct {
	foreign []consigned
	all     []*consigned
	// queues is by link. A radio's broadcasts are in that of its first link. loaded lists those in use.
	queues []queue
	loaded []int32
	// trips has those of the frames in one hop, and copies those of all consignments.
	trips, copies []link.Trip
}

// queue is the messages that wait at one radio for one hop.
type queue struct {
	from, to int32
	messages int32
	// ready is when the last of them came.
	ready float64
	// firstTrip is where its frames' are in freight.trips. A broadcast has one for each neighbour.
	firstTrip int32
}

// kind is what the messages in a frame have in common.
type kind struct {
	phase     Phase
	parts     uint8
	broadcast bool
}

func (f *Fabric) kindOf(c *consigned) kind {
	return kind{c.Phase, c.Parts, c.Shared && f.setting.Broadcast}
}

func (k kind) number() int {
	number := int(k.phase)<<9 | int(k.parts)<<1
	if k.broadcast {
		number++
	}
	return number
}

// settleFrames moves the step's messages.
func (f *Fabric) settleFrames() {
	all := f.gatherConsigned()
	for len(all) > 0 {
		k, alike := f.kindOf(all[0]), 1
		for alike < len(all) && f.kindOf(all[alike]) == k {
			alike++
		}
		for hop := int32(0); f.load(all[:alike], k, hop); hop++ {
			f.sendFrames(k, hop)
			f.unload(all[:alike], k, hop)
		}
		all = all[alike:]
	}
	if f.setting.fatesWait() {
		kernel.Each(len(f.radios), func(i int) { f.radios[i].landConsigned() })
	}
	for _, r := range f.radios {
		r.consigned = r.consigned[:0]
	}
	f.freight.foreign = f.freight.foreign[:0]
}

// gatherConsigned lists them by kind, and then in the order in which they fill frames.
func (f *Fabric) gatherConsigned() []*consigned {
	t, copies := &f.freight, 0
	t.all, t.queues = t.all[:0], kernel.Resize(t.queues, len(f.region.Adjacent))
	gather := func(list []consigned) {
		for i := range list {
			t.all, copies = append(t.all, &list[i]), copies+int(list[i].Copies)
		}
	}
	gather(t.foreign)
	for _, r := range f.radios {
		gather(r.consigned)
	}
	slices.SortStableFunc(t.all, func(a, b *consigned) int {
		return cmp.Or(cmp.Compare(f.kindOf(a).number(), f.kindOf(b).number()), cmp.Compare(a.Sender, b.Sender))
	})
	if f.setting.fatesWait() {
		t.copies = kernel.Zeros(t.copies, copies)
		for i, left := 0, t.copies; i < len(t.all); i++ {
			t.all[i].trips, left = left[:t.all[i].Copies], left[t.all[i].Copies:]
		}
	}
	return t.all
}

// legsAt returns those of the hop that a consignment has come to.
func (c *consigned) legsAt(hop int32) []Leg {
	end := c.legsDone
	for end < len(c.Legs) && c.Legs[end].Hop == hop {
		end++
	}
	return c.Legs[c.legsDone:end]
}

// queueOf returns the link whose queue a leg joins. follows is true if it shares a broadcast with the leg before.
func (f *Fabric) queueOf(legs []Leg, i int, k kind) (link int32, follows bool) {
	if !k.broadcast {
		return legs[i].Link, false
	}
	return f.region.Start[legs[i].From], i > 0 && legs[i-1].From == legs[i].From
}

// aboard returns the messages that a leg adds to its queue, and when the last of them came.
func (c *consigned) aboard(leg *Leg) (messages int32, ready float64) {
	end := leg.End
	if c.Shared {
		end = leg.First + 1
	}
	if c.trips == nil {
		return end - leg.First, 0
	}
	for _, t := range c.trips[leg.First:end] {
		if !t.Lost {
			messages, ready = messages+1, max(ready, t.Time)
		}
	}
	return messages, ready
}

// load fills the queues of one hop, and reports whether any message has got that far.
func (f *Fabric) load(all []*consigned, k kind, hop int32) bool {
	t := &f.freight
	for _, c := range all {
		legs := c.legsAt(hop)
		for i := range legs {
			at, follows := f.queueOf(legs, i, k)
			messages, ready := c.aboard(&legs[i])
			if follows || messages == 0 {
				continue
			}
			q := &t.queues[at]
			if q.messages == 0 {
				*q, t.loaded = queue{from: legs[i].From, to: legs[i].To}, append(t.loaded, at)
			}
			if q.messages += messages; ready > q.ready {
				q.ready = ready
			}
		}
		if c.trips == nil {
			c.legsDone += len(legs)
		}
	}
	return len(t.loaded) > 0
}

// sendFrames empties the queues.
func (f *Fabric) sendFrames(k kind, hop int32) {
	t, capacity := &f.freight, int32(f.setting.Capacity(int(k.parts)))
	t.trips = t.trips[:0]
	for _, at := range t.loaded {
		q := &t.queues[at]
		q.firstTrip = int32(len(t.trips))
		for number := int32(0); q.messages > 0; number++ {
			messages := min(q.messages, capacity)
			f.sendFrame(q, k, FrameSize(int(messages), int(k.parts)), hop, number)
			q.messages -= messages
		}
	}
}

// sendFrame sends the one with a number in its queue, and counts it.
func (f *Fabric) sendFrame(q *queue, k kind, bytes int64, hop, number int32) {
	s, t, ids := &f.setting, &f.freight, f.region.IDs
	onAir, tries := bytes+int64(s.Overhead), int32(1)
	cross := func(to int32, retries int) bool {
		if !s.fatesWait() {
			return f.faults.works(q.from, to, 0)
		}
		narrow := func(key draw.Key) draw.Key {
			return key.With(k.number()).With(int(hop)).With(int(ids[q.from])).With(int(number))
		}
		loss, delay := narrow(f.draws.keys[0].link).With(int(ids[to])), narrow(f.draws.keys[0].jitter)
		if !k.broadcast { // which takes one time, whoever hears it
			delay = delay.With(int(ids[to]))
		}
		var trip link.Trip
		trip, tries = f.draws.links.Cross(q.ready, f.hop(q.from, to, bytes, 0), loss, delay, retries)
		t.trips = append(t.trips, trip)
		return !trip.Lost
	}
	heard := usage.Count{Received: 1, ReceivedBytes: onAir}
	if k.broadcast {
		for _, to := range f.region.Neighbours(q.from) {
			if cross(to, 0) {
				f.charge(to, heard)
			}
		}
	} else if cross(q.to, s.Retries) {
		if f.charge(q.to, heard); s.Retries > 0 {
			f.charge(q.to, usage.Count{SentBytes: AckBytes})
			f.charge(q.from, usage.Count{ReceivedBytes: AckBytes})
		}
	}
	f.charge(q.from, usage.Count{Sent: int64(tries), SentBytes: int64(tries) * onAir})
	if int(q.from) < f.region.Own {
		load := Load{Transmissions: int64(tries), Bytes: int64(tries) * bytes}
		f.radios[0].counts[k.phase].load.all.add(load)
		f.loads[q.from].all.add(load)
	}
}

func (f *Fabric) charge(v int32, more usage.Count) {
	if f.setting.Metered && int(v) < f.region.Own {
		f.meter.spent.All[v].Add(&more)
	}
}

// unload gives each copy the trip of its frame. It counts the queues' messages again, to find their places.
func (f *Fabric) unload(all []*consigned, k kind, hop int32) {
	t, capacity := &f.freight, int32(f.setting.Capacity(int(k.parts)))
	for i := 0; f.setting.fatesWait() && i < len(all); i++ {
		c := all[i]
		legs := c.legsAt(hop)
		for j, leg := range legs {
			at, follows := f.queueOf(legs, j, k)
			q, hearers := &t.queues[at], int32(1)
			if k.broadcast {
				hearers = int32(f.region.Degree(leg.From))
			}
			for number := leg.First; number < leg.End; number++ {
				if c.trips[number].Lost {
					continue
				}
				if !follows && (!c.Shared || number == leg.First) {
					q.messages++
				}
				c.trips[number] = t.trips[q.firstTrip+(q.messages-1)/capacity*hearers+leg.Link-at]
			}
		}
		c.legsDone += len(legs)
	}
	for _, at := range t.loaded {
		t.queues[at].messages = 0
	}
	t.loaded = t.loaded[:0]
}

// ExportFreight returns what the other parts must Import before they settle a step with frames.
func (f *Fabric) ExportFreight() (t Transfer) {
	for _, r := range f.radios {
		for _, c := range r.consigned {
			c.Legs = slices.Clone(c.Legs)
			for i, leg := range c.Legs {
				c.Legs[i].From, c.Legs[i].To = f.region.IDs[leg.From], f.region.IDs[leg.To]
			}
			t.Freight = append(t.Freight, c.Consignment)
		}
	}
	return t
}

func (f *Fabric) importFreight(all []Consignment) error {
	for _, c := range all {
		// The region has every component with an own vertex, and no other's messages can share a frame.
		if _, near := f.find(c.Sender); !near {
			continue
		}
		fits := f.setting.Frame > 0 && c.Phase < MaxPhases && c.Copies >= 0 && int(c.Copies) <= f.region.Len()
		for i := 0; fits && i < len(c.Legs); i++ {
			leg := &c.Legs[i]
			from, hasFrom := f.find(leg.From)
			to, hasTo := f.find(leg.To)
			leg.From, leg.To, leg.Link = from, to, route.Link(&f.region.Graph, from, to)
			fits = hasFrom && hasTo && leg.Link >= 0 && leg.First >= 0 && leg.First < leg.End && leg.End <= c.Copies
		}
		if !fits {
			return errors.New("a transfer has a consignment that does not fit the network")
		}
		f.freight.foreign = append(f.freight.foreign, consigned{Consignment: c})
	}
	return nil
}
