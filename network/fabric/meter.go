package fabric

import "github.com/sdnsim/sdnsim/network/fabric/internal/usage"

// beginMetering tells the meter of a new step, or of new routes.
func (f *Fabric) beginMetering() {
	routine := f.step.Routine || f.step.Round > 0
	if f.step.Phase == Close || f.step.Phase == Request || f.step.Phase == Resend || f.setting.holdsMail() {
		routine = false // such steps have few regular messages, or pass agents over
	}
	f.meter.Begin(f.step.Radius, routine)
}

// chargeRegular charges a table for a regular message of the open vertex, or with a sign of -1 takes that back.
func (r *Radio) chargeRegular(to *usage.Table, message usage.Regular, sign int64) {
	each := usage.Price{Count: sign, Bytes: sign * r.fabric.setting.price(Header{Parts: message.Parts}).Bytes}
	lanes, unusual := Lanes(message.Lanes), r.exceptionsTo(message.OnTree).lanes
	if lanes&^unusual != 0 {
		r.itemize(message.OnTree)
		r.pending.Close(to, uint64(lanes&^unusual), each)
	}
	for lane := range (lanes & unusual).All() {
		r.followToAddressees(lane, message.OnTree)
		r.follower.Itemize(&r.pending)
		r.pending.Close(to, 1<<lane, each)
	}
}
