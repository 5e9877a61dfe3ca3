package fabric

import "github.com/sdnsim/sdnsim/network/fabric/internal/usage"

// chargePlanned charges a table for a planned message of the open vertex, or with a sign of -1 takes that back.
func (r *Radio) chargePlanned(to *usage.Table, message usage.Planned, sign int64) {
	each := usage.Price{Count: sign, Bytes: sign * r.fabric.setting.price(Header{Bytes: message.Bytes}).Bytes}
	lanes, unusual := Lanes(message.Lanes), r.planFor(message.OnTree).altered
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
