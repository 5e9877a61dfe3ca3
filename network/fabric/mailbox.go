package fabric

import (
	"slices"
	"sync"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Agents on their own timers act in few of the steps. So their messages can be held, and an agent
// need be opened only when its timer fires, or for a message that cannot wait. Held parcels are not
// sorted: those of one sender are in the order of their arrival, but senders come in any order.

func (s *Setting) holdsMail() bool { return s.CanWait != 0 && s.Tick > 0 }

// HasMail reports whether own vertex v has anything to read in this step. A vertex without any need
// not be opened in a step of round 0, or where mail is held.
//
// Held mail waits only while more is under way. So whenever the network might be silent, every agent
// has read all of its mail.
func (f *Fabric) HasMail(v int32) bool {
	if f.setting.holdsMail() {
		return f.urgent[v] || (f.late.count == 0 || f.tap != nil) && len(f.held[v]) > 0
	}
	parity := f.clock&1 ^ 1
	slots := f.wiring.Slots[parity][f.wiring.First[v]:][:f.wiring.Within(v, f.previous.Radius)]
	return len(f.parcels[parity].of(v)) > 0 || slices.ContainsFunc(slots, func(row int32) bool { return row != 0 })
}

// sendToMailboxes is sendRegular where mail is held, and no link is broken.
func (r *Radio) sendToMailboxes(h Header, row int32) {
	f, v := r.fabric, r.vertex
	peers, shells, onTree := r.peers(f.step.Radius), f.wiring.ShellsOf(v, f.step.Radius), f.setting.onTrees()
	r.regular = regularMessage{h.Lanes, h.Parts, onTree}
	r.count(h, int64(len(peers)-1), f.transmissions(v, f.step.Radius, onTree))
	r.address(h, f.region.IDs[v])
	message := r.departures.keep(r.parcel(v, f.values[row:][:h.Parts]), false)
	for hops := 1; hops < len(shells); hops++ {
		time, before := f.setting.journeyTime(hops, onTree), len(r.departures.deliveries)
		for slot := shells[hops-1]; slot < shells[hops]; slot++ {
			if to := peers[slot]; f.faults.dead[to] == 0 && f.setting.Loss == 0 || r.sift(h.Lanes, to) != 0 {
				r.departures.deliveries = append(r.departures.deliveries, delivery{message, to, r.slotAt(slot, to)})
			}
		}
		if len(r.departures.deliveries) > before {
			r.departures.schedule(f.dueAfter(time))
			r.noteJourney(h.Lanes, time)
		}
	}
}

// sendToMailbox is the same for a message to one slot.
func (r *Radio) sendToMailbox(m Message, slot int32) {
	f, tree := r.fabric, r.unfold(int(slot)+1)
	to, hops := tree.Vertex[slot], tree.Hops[slot]
	r.account = &r.counts[m.Phase]
	r.address(m.Header, f.region.IDs[r.vertex])
	r.count(m.Header, 1, int64(hops))
	if f.setting.Metered {
		r.pending.Add(to, 0, 1)
		for node := tree.Parent[slot]; node > 0; node = tree.Parent[node] {
			r.pending.Add(tree.Vertex[node], 1, 1)
		}
		r.pending.Add(r.vertex, 1, 0)
		r.pending.Close(&f.meter.spent, 1, f.setting.price(m.Header))
	}
	if time := f.setting.journeyTime(int(hops), false); r.sift(m.Lanes, to) != 0 {
		r.departures.deliveries = append(r.departures.deliveries,
			delivery{r.departures.keep(r.parcel(to, m.Values), true), to, r.slotAt(slot, to)})
		r.departures.schedule(f.dueAfter(time))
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
		if *p = c.message.Parcel; c.message.sole {
			r.departures.spare = append(r.departures.spare, c.message)
		}
		p.To, p.Slot = f.region.IDs[v], c.slot
		r.counts[p.Phase].load.all.Delivered++
		if p.Slot < 0 {
			p.Slot = int32(slices.IndexFunc(r.peers(f.wiring.Reach), func(peer int32) bool { return f.region.IDs[peer] == p.About }))
		}
	}
	f.loads[v].all.Delivered += int64(len(copies))
	f.held[v], f.urgent[v] = copies[:0], false
}

func (f *Fabric) resetMailboxes() {
	f.late = timetable{byStep: map[int32][]delivery{}, spare: f.late.spare}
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
		if int(d.to) >= len(held) || dead[d.to] != 0 {
			f.postOrDrop(d)
			continue
		}
		held[d.to] = append(held[d.to], d)
		if f.setting.CanWait>>d.message.Phase&1 == 0 {
			f.urgent[d.to] = true
		}
	}
}

func (f *Fabric) postOrDrop(d delivery) {
	p := d.message.Parcel
	if p.To = f.region.IDs[d.to]; !f.Dead(d.to) {
		f.post(d.to, p)
		return
	}
	f.radios[0].counts[p.Phase].dropped.all++
	if f.tap != nil {
		f.tap.note(p, Lost)
	}
}

// parcelBoxes holds the parcels of one step. Many runs have none, and make no boxes.
type parcelBoxes struct {
	byVertex [][]Parcel
	made     sync.Once
}

func (b *parcelBoxes) box(v int32, of int) *[]Parcel {
	b.made.Do(func() { b.byVertex = make([][]Parcel, of) })
	return &b.byVertex[v]
}

// of is for a step that has ended.
func (b *parcelBoxes) of(v int32) []Parcel {
	if b.byVertex == nil {
		return nil
	}
	return b.byVertex[v]
}

// post puts a parcel where its receiver, or the receiver's part, will find it.
func (f *Fabric) post(to int32, p Parcel) {
	queue, lock := &f.exports[f.region.Owners[to]], &f.parcelLocks[0]
	if int(to) < f.region.Own {
		queue, lock = f.parcels[f.clock&1].box(to, f.region.Own), &f.parcelLocks[int(to)%len(f.parcelLocks)]
	}
	lock.Lock()
	*queue = append(*queue, p)
	lock.Unlock()
}
