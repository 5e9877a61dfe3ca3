package fabric

import (
	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// sending is one message on its way to some receivers.
type sending struct {
	header   Header
	about    int32 // vertex ID
	lossKeys [MaxWidth]draw.Key
	// kept is nil until these values are kept as a parcel.
	kept *Kept
	sole bool // it has one receiver
}

// address starts the open vertex's next sending.
func (r *Radio) address(h Header, about int32) {
	f, d := r.fabric, &r.sending
	d.header, d.about, d.kept = h, about, nil
	if f.setting.Loss > 0 {
		for lane := range h.Lanes.All() {
			d.lossKeys[lane] = r.narrow(f.draws.keys[lane].loss)
		}
	}
}

// narrow derives the sending's key from the step's.
func (r *Radio) narrow(key draw.Key) draw.Key {
	return key.With(int(r.sending.header.Phase)).With(int(r.fabric.region.IDs[r.vertex])).With(int(r.sending.about))
}

// travel takes the sending towards some receivers of the routes, counts it, and returns
// each one's trip. If shared, they all get the same values. It needs a single trial if
// the links are random or broken.
func (r *Radio) travel(lanes Lanes, over *route.Tree, to []int32, shared bool) []link.Trip {
	f, h := r.fabric, r.sending.header.in(lanes)
	m := link.Message{Routes: over, Lane: lanes.first(), Bytes: h.size(), OnTree: shared && f.setting.onTrees()}
	if f.setting.hasRandomLinks() {
		keys := &f.draws.keys[m.Lane]
		m.LossKey, m.DelayKey = r.narrow(keys.link), r.narrow(keys.jitter)
	}
	r.count(h, int64(len(to)), r.follower.Follow(m, to))
	if !f.meter.On {
		return r.follower.Trips
	}
	r.follower.Itemize(&r.pending)
	r.pending.Close(&f.meter.Spent, uint64(lanes), f.setting.price(h))
	if f.setting.Retries > 0 && (!shared || !f.setting.Broadcast) {
		r.follower.ItemizeAcks(&r.pending)
		r.pending.Close(&f.meter.Spent, uint64(lanes), usage.Price{Bytes: AckBytes})
	}
	return r.follower.Trips
}
