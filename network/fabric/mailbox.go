package fabric

import (
	"cmp"
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// A parcel waits in its receiver's mailbox. Radios only list what they have sent, and the mailboxes
// are filled when the step is settled, so no turn needs a lock. An announcement that is on time needs
// no mailbox. It is a notice on a board, where its receivers find it in the next step.
//
// Agents on their own timers act in few of the steps. So all their messages are parcels, and are held:
// an agent need be opened only when its timer fires, or for a message that cannot wait. Held parcels are
// in the order of the steps in which they arrived, then of those in which they were sent, then of their senders.

func (s *Setting) holdsMail() bool { return s.CanWait != 0 && s.Tick > 0 }

// HasMail reports whether own vertex v has anything to read in this step. A vertex without any need
// not be opened in a step that is not Routine, or where mail is held.
//
// Held mail waits only while more is under way. So whenever the network might be silent, every agent
// has read all of its mail.
func (f *Fabric) HasMail(v int32) bool {
	if int(v) < len(f.held) && len(f.held[v]) > 0 {
		return !f.setting.holdsMail() || f.urgent[v] || f.late.Count == 0 || f.tap != nil
	}
	inSlot := slices.ContainsFunc(f.slotsOf(v), func(row int32) bool { return row != 0 })
	return inSlot || len(f.board.Read(nil, &f.wiring, v)) > 0
}

// openMailbox puts the open vertex's parcels in its inbox.
func (r *Radio) openMailbox() {
	f, v := r.fabric, r.vertex
	r.notices = f.board.Read(r.notices[:0], &f.wiring, v)
	copies := r.notices
	if int(v) < len(f.held) && len(f.held[v]) > 0 {
		copies = r.emptyMailbox()
	}
	r.inbox.Parcels = kernel.Resize(r.inbox.Parcels, len(copies))
	for i, c := range copies {
		p := &r.inbox.Parcels[i]
		*p = c.Message
		p.To, p.Slot = f.region.IDs[v], c.slot
		r.departures.Release(c.Kept)
	}
	// Parcels that follow each other are mostly of one kind, so they are counted in runs.
	run := int64(0)
	for i, parcels := 0, r.inbox.Parcels; i < len(parcels); i++ {
		p := &parcels[i]
		if run++; i+1 == len(parcels) || parcels[i+1].Phase != p.Phase || parcels[i+1].Lane != p.Lane {
			r.countDelivered(Header{Lanes: 1 << p.Lane, Phase: p.Phase}, run)
			run = 0
		}
	}
}

// emptyMailbox returns its parcels with the notices, in an order that does not depend on who posted first.
func (r *Radio) emptyMailbox() []letter {
	f, v := r.fabric, r.vertex
	copies := append(f.held[v], r.notices...)
	f.held[v], f.urgent[v] = copies[:0], false
	for i, c := range copies {
		if c.slot < 0 {
			isSubject := func(peer int32) bool { return f.region.IDs[peer] == c.Message.About }
			copies[i].slot = int32(slices.IndexFunc(r.peers(f.wiring.Ball), isSubject))
		}
	}
	if f.setting.holdsMail() {
		return copies
	}
	return r.sorter.Sort(copies)
}

// compareParcels orders the parcels that are about one vertex.
func compareParcels(a, b *Parcel) int {
	return cmp.Or(cmp.Compare(a.Lane, b.Lane), cmp.Compare(a.Exchange, b.Exchange), cmp.Compare(a.Round, b.Round),
		cmp.Compare(a.Phase, b.Phase), cmp.Compare(a.From, b.From))
}

func (f *Fabric) resetMailboxes() {
	f.late.Reset()
	f.board.Clear()
	for v, copies := range f.held {
		f.held[v], f.urgent[v] = copies[:0], false
	}
}

// arrive hands on deliveries that are due, unless their receivers have died meanwhile.
func (f *Fabric) arrive(due []delivery) {
	if f.held == nil && len(due) > 0 { // many runs have no parcels
		f.held, f.urgent = make([][]letter, f.region.Own), make([]bool, f.region.Own)
	}
	for _, d := range due {
		if int(d.To) >= f.region.Own || f.Dead(d.To) {
			f.exportOrDrop(d)
			continue
		}
		f.held[d.To] = f.file(f.held[d.To], d)
		if f.setting.CanWait>>d.Message.Phase&1 == 0 {
			f.urgent[d.To] = true
		}
	}
}

// letter is a delivery in a mailbox. It repeats what the order depends on, since the parcels lie far apart in memory.
type letter struct {
	*Kept
	slot, arrived int32
	sent          uint64 // the round, and below that the sender
}

// file adds a delivery to a mailbox. Cores post in any order, but each sender's parcels come from one core.
func (f *Fabric) file(mailbox []letter, d delivery) []letter {
	l := letter{d.Kept, d.Slot, int32(f.clock), uint64(d.Message.Round)<<32 | uint64(d.Message.From)}
	mailbox = append(mailbox, l)
	for i := len(mailbox) - 1; f.setting.holdsMail() && i > 0 && mailbox[i-1].arrived == l.arrived && mailbox[i-1].sent > l.sent; i-- {
		mailbox[i-1], mailbox[i] = l, mailbox[i-1]
	}
	return mailbox
}

func (f *Fabric) exportOrDrop(d delivery) {
	p, owner := d.Message, f.region.Owners[d.To]
	if p.To = f.region.IDs[d.To]; !f.Dead(d.To) {
		f.exports[owner] = append(f.exports[owner], p)
		return
	}
	f.radios[0].counts[p.Phase].dropped.All++
	if f.tap != nil {
		f.tap.note(p, Lost)
	}
}
