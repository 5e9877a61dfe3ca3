package fabric

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
)

// arrives ends a trip of the open sending, and returns the trials in which the receiver
// gets the message within the step. A late message is kept until it is due. slot is the slot of
// its subject in the receiver's ball, or -1 if that is not known.
func (r *Radio) arrives(t link.Trip, lanes Lanes, to, slot int32, values []float64) Lanes {
	f := r.fabric
	var arrived Lanes
	if t.Lost {
		r.drop(lanes)
	} else {
		arrived = r.sift(lanes, to)
	}
	if f.tap != nil {
		f.tap.note(r.parcel(to, values), Sent)
		if arrived == 0 {
			f.tap.note(r.parcel(to, values), Lost)
		}
	}
	r.noteJourney(arrived, t.Time)
	if due, waits := f.dueAfter(t.Time); waits && arrived != 0 {
		r.holdBack(due, to, slot, values)
		return 0
	}
	return arrived
}

// holdBack keeps a copy of the open sending as a parcel, until the step in which it is due.
func (r *Radio) holdBack(due, to, slot int32, values []float64) {
	if r.fabric.setting.Tick == 0 {
		r.account.late++
	}
	r.departures.Add(delivery{r.keep(to, values), to, slot}, due)
}

// keep returns the open sending as a parcel that all its receivers share.
func (r *Radio) keep(to int32, values []float64) *Kept {
	if r.sending.kept == nil {
		r.sending.kept = r.departures.Keep(r.parcel(to, values), r.sending.sole)
	}
	return r.sending.kept
}

// dueAfter returns the step in which a journey ends that begins now, and whether its message must wait as a parcel.
func (f *Fabric) dueAfter(time float64) (step int32, waits bool) {
	if f.setting.stepLength() == 0 {
		return int32(f.clock), false
	}
	// The margin keeps three hops of 0.1 within a deadline of 0.3.
	steps := max(1, math.Ceil(min(time/f.setting.stepLength(), 1e9)-1e-9))
	return int32(f.clock) + int32(steps) - 1, steps > 1 || f.setting.holdsMail()
}

// sift returns the trials in which a message that has come all the way is not lost, and
// its receiver is alive.
func (r *Radio) sift(lanes Lanes, to int32) (arrived Lanes) {
	f := r.fabric
	arrived = lanes &^ f.faults.dead[to]
	if f.setting.Loss > 0 {
		arrived &^= r.lostEndToEnd(lanes, f.region.IDs[to])
	}
	if arrived != lanes {
		r.drop(lanes &^ arrived)
	}
	return arrived
}

func (r *Radio) lostEndToEnd(lanes Lanes, id int32) Lanes {
	f := r.fabric
	if !f.draws.pairs.Active {
		return Lanes(draw.Below(r.sending.lossKeys[:bits.Len64(uint64(lanes))], int(id), f.setting.Loss))
	}
	if f.draws.pairs.Down(f.region.IDs[r.vertex], id) {
		return lanes
	}
	return 0
}

func (r *Radio) drop(lanes Lanes) { r.account.dropped.Add(uint64(lanes), r.fabric.setting.Width()) }

// point makes a receiver's inbox slot lead to a row of values, in some more trials.
func (r *Radio) point(slot, row int32, lanes Lanes, to int32) {
	if lanes == 0 {
		return
	}
	f := r.fabric
	slots, before := f.wiring.Slots[f.clock&1], r.stored.Lanes&^f.faults.dead[to]
	if f.setting.Width() > 1 && (before&^lanes != 0 || f.missed.Made()) {
		missed := f.missed.Of(f.clock & 1)
		if slots[slot] != 0 {
			before = missed[slot]
		}
		missed[slot] = before &^ lanes
		r.anyMissed = r.anyMissed || before&^lanes != 0
	}
	slots[slot] = row
}

// journeys is the longest journey of any message that arrives in a step, by trial.
type journeys struct {
	longest [MaxWidth]float64
	// everywhere is the least of those.
	everywhere float64
}

func (r *Radio) noteJourney(lanes Lanes, time float64) {
	if time <= r.journeys.everywhere || lanes == 0 {
		return
	}
	for lane := range lanes.All() {
		r.journeys.longest[lane] = max(r.journeys.longest[lane], time)
	}
	// Trials that have ended make no journeys.
	r.journeys.everywhere = time
	for lane := range (r.fabric.step.Lanes | lanes).All() {
		r.journeys.everywhere = min(r.journeys.everywhere, r.journeys.longest[lane])
	}
}

func (r *Radio) parcel(to int32, values []float64) Parcel {
	f, d := r.fabric, &r.sending
	p := Parcel{
		From: f.region.IDs[r.vertex], To: f.region.IDs[to], About: d.about,
		Phase: d.header.Phase, Exchange: f.step.Exchange, Round: f.step.Round,
	}
	p.Parts, p.Lane = d.header.Parts, uint8(d.header.Lanes.first())
	if copy(p.Values[:], values) < int(d.header.Parts) {
		p.Long = new(slices.Clone(values))
	}
	return p
}
