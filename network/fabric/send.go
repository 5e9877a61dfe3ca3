package fabric

import (
	"cmp"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
)

// Broadcast sends one message to every slot within the step's radius, or to those of
// them that to lists, beginning with 0. The agent's copy to itself is free, and is never
// lost. An agent may broadcast once in a step.
func (r *Radio) Broadcast(m Message, to []int32) { r.deliver(m.Header, to, r.store(m), 0) }

// BroadcastSplit is Broadcast for a message that belongs to another phase in some of its
// trials. A batch may use one such pair of phases.
func (r *Radio) BroadcastSplit(m Message, to []int32, lanes Lanes, phase Phase) {
	row := r.store(m)
	r.deliver(m.in(m.Lanes&^lanes), to, row, 0)
	r.split.phase, r.split.header, r.account = phase, m.Phase, &r.split.counts
	r.deliver(Header{lanes, phase, m.Parts, m.Bytes}, to, row, 0)
}

// BroadcastEach is Broadcast to other slots in each trial: to[i] gets it in lanes[i].
func (r *Radio) BroadcastEach(m Message, to []int32, lanes []Lanes) {
	row := r.store(m)
	for left := m.Lanes; left != 0; {
		// Trials with the same receivers as the first one left go together.
		first, alike := left&-left, left
		r.chosen = r.chosen[:0]
		for i, slot := range to {
			if lanes[i]&first == 0 {
				alike &^= lanes[i]
				continue
			}
			alike &= lanes[i]
			r.chosen = append(r.chosen, slot)
		}
		r.deliver(m.in(alike), r.chosen, row, 0)
		left &^= alike
	}
}

// store keeps a broadcast's values, and returns their row.
func (r *Radio) store(m Message) int32 {
	f := r.fabric
	row := f.broadcastRow(r.vertex)
	values := f.values[int(row)*f.setting.Width():][:len(m.Values)]
	copy(values, m.Values)
	kernel.ZeroColumns(values, f.faults.dead[r.vertex], f.setting.Width())
	f.headers[row] = m.Header
	r.begin(m.Header)
	return row
}

func (r *Radio) begin(h Header) {
	r.stored, r.account = h, &r.counts[h.Phase]
	r.headerMix.add(h)
}

// Outbox returns the agent's room for one value to each slot
// within the scatter radius. It keeps its contents for the whole batch, so the
// agent can work in it. It must stay unchanged in the step after a Scatter.
func (r *Radio) Outbox() []float64 {
	f := r.fabric
	from, to := int(f.scatterRow[r.vertex])*f.setting.Width(), int(f.scatterRow[r.vertex+1])*f.setting.Width()
	return f.values[from:to:to]
}

// Scatter is like Broadcast, but sends the i-th slot the i-th value of the
// Outbox. Agents may scatter in every second step at most.
func (r *Radio) Scatter(h Header, to []int32) {
	f := r.fabric
	row := f.scatterRow[r.vertex]
	for i := row; i < f.scatterRow[r.vertex+1]; i++ {
		f.headers[i] = h
	}
	r.begin(h)
	r.deliver(h, to, row, 1)
}

// deliver points the inbox slot of the i-th receiver at row + i·stride.
func (r *Radio) deliver(h Header, to []int32, row, stride int32) {
	f, v := r.fabric, r.vertex
	at := ends{row: row, stride: stride, wholeBall: to == nil}
	if f.setting.Frame > 0 && h.Lanes != 0 {
		if r.consignToSlots(h, to, at); f.setting.fatesWait() {
			r.keepOwnCopy(h, row)
			return
		}
	}
	// A plan has one time for each shell, and one parcel for all that are late.
	if to == nil && f.faults.plannable && (f.setting.stepLength() == 0 || stride == 0 && r.planFor(f.setting.onTrees()).altered == 0) {
		r.sendByPlan(h, row, stride)
		return
	}
	r.keepOwnCopy(h, row)
	r.address(h, f.region.IDs[v])
	alone := f.broken() // the trials in which the copies go their own way
	if to == nil {
		alone |= r.narrowed()
	}
	if f.setting.hasRandomLinks() {
		alone = h.Lanes
	}
	for left := h.Lanes; left != 0; {
		lanes := cmp.Or(left&^alone, left&-left)
		left &^= lanes
		over, slots := r.ballRoutes(lanes.first(), r.Within(r.fabric.step.Radius)), to
		if to == nil {
			slots = r.addresseesIn(lanes.first())
		}
		at.receivers = over.Receivers
		r.land(lanes, slots[1:], r.travel(lanes, over, slots[1:], stride == 0), &at)
	}
}

// keepOwnCopy puts a message in its sender's own inbox. An agent whose mail is held has no use for that.
func (r *Radio) keepOwnCopy(h Header, row int32) {
	if f := r.fabric; !f.setting.holdsMail() {
		r.point(f.wiring.Target[f.wiring.First[r.vertex]], row, h.Lanes, r.vertex)
	}
}

// ends says where the copies of a message are put when they arrive.
type ends struct {
	receivers []int32
	// The i-th copy leads to row + i·stride, from 1. For the whole ball, that of a slot leads to row + slot·stride.
	row, stride int32
	wholeBall   bool
	// A parcel has values in place of a row. bySlot is true if it is about the first receiver, whose slots the others are,
	// and announced if it is also for that one's whole ball.
	parcel, bySlot, announced bool
	values                    []float64
}

// land ends the trips of the open sending to some of the receivers.
func (r *Radio) land(lanes Lanes, to []int32, trips []link.Trip, at *ends) {
	f := r.fabric
	if r.sending.sole = len(trips) == 1; at.parcel {
		r.landParcels(lanes, to, trips, at)
		return
	}
	target := f.wiring.Target[f.wiring.First[r.vertex]:]
	for i, t := range trips {
		slot := to[i]
		row, receiver := at.row+int32(i+1)*at.stride, at.receivers[slot]
		if at.wholeBall {
			row = at.row + slot*at.stride
		}
		if at.stride > 0 {
			r.sending.kept = nil
		}
		arrived := r.arrives(t, lanes, receiver, f.slotAt(r.vertex, slot, receiver), f.values[row:][:r.sending.header.Parts])
		r.point(target[slot], row, arrived, receiver)
	}
}

// Send sends a parcel to one slot about another. It belongs to one trial.
func (r *Radio) Send(m Message, to, about int32) {
	r.others = append(r.others[:0], to)
	r.sendParcels(m, r.ballRoutes(m.Lanes.first(), int(to)+1), about, false)
}

// Announce sends a parcel about a slot to all within a radius of that vertex, whether the
// sender knows them or not. The radius is at most the reach. The parcel belongs to one trial.
func (r *Radio) Announce(m Message, about int32, radius int) {
	over := r.routesRound(about, radius, m.Lanes.first())
	r.others = r.others[:0]
	for i, v := range over.Receivers {
		if i > 0 && v != r.vertex {
			r.others = append(r.others, int32(i))
		}
	}
	r.sendParcels(m, over, 0, true)
}

// sendParcels sends to the receivers in r.others, about another receiver.
func (r *Radio) sendParcels(m Message, over *route.Tree, about int32, shared bool) {
	r.account = &r.counts[m.Phase]
	f, subject := r.fabric, over.Receivers[about]
	at := ends{receivers: over.Receivers, parcel: true, bySlot: about == 0, announced: shared, values: m.Values}
	if f.setting.Frame > 0 {
		at.values = slices.Clone(m.Values)
		if r.consign(m.Header, f.region.IDs[subject], r.draw(over, r.others), at, shared); f.setting.fatesWait() {
			return
		}
	}
	r.address(m.Header, f.region.IDs[subject])
	r.land(m.Lanes, r.others, r.travel(m.Lanes, over, r.others, shared), &at)
}

func (r *Radio) landParcels(lanes Lanes, to []int32, trips []link.Trip, at *ends) {
	f, subject := r.fabric, at.receivers[0]
	notice := at.announced && int(subject) < f.region.Own && !f.setting.holdsMail()
	if notice {
		r.announced.Add(r.parcel(subject, at.values), subject, len(at.receivers))
	}
	for i, t := range trips {
		receiver, slot := at.receivers[to[i]], int32(-1)
		if at.bySlot {
			slot = f.slotAt(subject, to[i], receiver)
		}
		switch {
		case r.arrives(t, lanes, receiver, slot, at.values) == 0:
		case notice && slot >= 0:
			r.announced.Reach(to[i])
		default:
			r.posted = append(r.posted, delivery{Kept: r.keep(receiver, at.values), To: receiver, Slot: slot})
		}
	}
}

// slotAt returns v's slot in the ball of the peer in one of its own, or -1 if either is in another part.
func (f *Fabric) slotAt(v, slot, peer int32) int32 {
	if int(max(v, peer)) >= f.region.Own {
		return -1
	}
	return f.wiring.Target[f.wiring.First[v]+slot] - f.wiring.First[peer]
}
