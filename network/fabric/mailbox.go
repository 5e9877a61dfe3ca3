package fabric

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric/internal/post"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// Agents on their own timers act in few of the steps. So their messages can be held, and an agent
// need be opened only when its timer fires, or for a message that cannot wait. Held parcels are not
// sorted: those of one sender are in the order of their arrival, but senders come in any order.

// delivery is one receiver's copy of a parcel. All share the parcel, so its own To and Slot mean nothing.
type delivery = post.Delivery[Parcel]

func (s *Setting) holdsMail() bool { return s.CanWait != 0 && s.Tick > 0 }

// HasMail reports whether own vertex v has anything to read in this step. A vertex without any need
// not be opened in a step of round 0, or where mail is held.
//
// Held mail waits only while more is under way. So whenever the network might be silent, every agent
// has read all of its mail.
func (f *Fabric) HasMail(v int32) bool {
	if f.setting.holdsMail() {
		return f.urgent[v] || (f.late.Count == 0 || f.tap != nil) && len(f.held[v]) > 0
	}
	parity := f.clock&1 ^ 1
	slots := f.wiring.Slots[parity][f.wiring.First[v]:][:f.wiring.Within(v, f.previous.Radius)]
	return len(f.parcels[parity].Of(v)) > 0 || slices.ContainsFunc(slots, func(row int32) bool { return row != 0 })
}

// sendToMailboxes is sendRegular where mail is held, and no link is broken.
func (r *Radio) sendToMailboxes(h Header, row int32) {
	f, v := r.fabric, r.vertex
	peers, shells, onTree := r.peers(f.step.Radius), f.wiring.ShellsOf(v, f.step.Radius), f.setting.onTrees()
	r.regular = usage.Regular{Lanes: uint64(h.Lanes), Parts: h.Parts, OnTree: onTree}
	r.count(h, int64(len(peers)-1), f.transmissions(v, f.step.Radius, onTree))
	r.address(h, f.region.IDs[v])
	message := r.departures.Keep(r.parcel(v, f.values[row:][:h.Parts]), false)
	for hops := 1; hops < len(shells); hops++ {
		reached := false
		for slot := shells[hops-1]; slot < shells[hops]; slot++ {
			if to := peers[slot]; f.faults.dead[to] == 0 && f.setting.Loss == 0 || r.sift(h.Lanes, to) != 0 {
				r.departures.Add(message, to, r.slotAt(slot, to))
				reached = true
			}
		}
		if time := f.setting.journeyTime(hops, onTree); reached {
			r.departures.Schedule(f.dueAfter(time))
			r.noteJourney(h.Lanes, time)
		}
	}
}

// sendToMailbox is the same for a message to one slot.
func (r *Radio) sendToMailbox(m Message, slot int32) {
	f, tree := r.fabric, r.usual.Unfold(int(slot)+1)
	to, hops := tree.Vertex[slot], tree.Hops[slot]
	r.account = &r.counts[m.Phase]
	r.address(m.Header, f.region.IDs[r.vertex])
	r.count(m.Header, 1, int64(hops))
	if f.setting.Metered {
		r.usual.ItemizePath(&r.pending, slot)
		r.pending.Close(&f.meter.Spent, 1, f.setting.price(m.Header))
	}
	if time := f.setting.journeyTime(int(hops), false); r.sift(m.Lanes, to) != 0 {
		r.departures.Add(r.departures.Keep(r.parcel(to, m.Values), true), to, r.slotAt(slot, to))
		r.departures.Schedule(f.dueAfter(time))
		r.noteJourney(m.Lanes, time)
	}
}

// openMailbox is Open where mail is held.
func (r *Radio) openMailbox() {
	f, v := r.fabric, r.vertex
	copies := f.held[v]
	r.slots, r.opened = f.wiring.Slots[0][f.wiring.First[v]:][:1], kernel.Resize(r.opened, len(copies))
	r.inbox = Inbox{Rows: kernel.Rows{Index: r.slots, Values: f.values, Stride: 1}, Headers: f.headers, Parcels: r.opened}
	for i, c := range copies {
		p := &r.opened[i]
		*p = c.Message
		r.departures.Release(c.Kept)
		p.To, p.Slot = f.region.IDs[v], c.Slot
		r.counts[p.Phase].load.All.Delivered++
		if p.Slot < 0 {
			p.Slot = int32(slices.IndexFunc(r.peers(f.wiring.Reach), func(peer int32) bool { return f.region.IDs[peer] == p.About }))
		}
	}
	f.loads[v].All.Delivered += int64(len(copies))
	f.held[v], f.urgent[v] = copies[:0], false
}

func (f *Fabric) resetMailboxes() {
	f.late.Reset()
	if f.urgent, f.held = f.urgent[:0], f.held[:0]; f.setting.holdsMail() {
		f.urgent, f.held = kernel.Zeros(f.urgent, f.region.Own), kernel.Resize(f.held, f.region.Own)
	}
	for v, copies := range f.held {
		f.held[v] = copies[:0]
	}
}

// arrive hands on deliveries that are due, unless their receivers have died meanwhile.
func (f *Fabric) arrive(due []delivery) {
	held, dead := f.held, f.faults.dead
	for _, d := range due {
		if int(d.To) >= len(held) || dead[d.To] != 0 {
			f.postOrDrop(d)
			continue
		}
		held[d.To] = append(held[d.To], d)
		if f.setting.CanWait>>d.Message.Phase&1 == 0 {
			f.urgent[d.To] = true
		}
	}
}

func (f *Fabric) postOrDrop(d delivery) {
	p := d.Message
	if p.To = f.region.IDs[d.To]; !f.Dead(d.To) {
		f.post(d.To, &p)
		return
	}
	f.radios[0].counts[p.Phase].dropped.All++
	if f.tap != nil {
		f.tap.note(p, Lost)
	}
}

// post puts a parcel where its receiver, or the receiver's part, will find it.
func (f *Fabric) post(to int32, p *Parcel) {
	queue, lock := &f.exports[f.region.Owners[to]], &f.parcelLocks[0]
	if int(to) < f.region.Own {
		queue, lock = f.parcels[f.clock&1].Box(to, f.region.Own), &f.parcelLocks[int(to)%len(f.parcelLocks)]
	}
	lock.Lock()
	*queue = append(*queue, *p)
	lock.Unlock()
}
