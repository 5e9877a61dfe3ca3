package fabric

import (
	"cmp"
	"slices"
	"sort"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// Open begins the turn of own vertex v and returns what has arrived for it.
// The inbox is valid until Close.
func (r *Radio) Open(v int32) *Inbox {
	f := r.fabric
	r.vertex, r.regular = v, usage.Regular{}
	r.usual.Open(&f.wiring, v)
	if f.setting.holdsMail() {
		r.openMailbox()
	} else {
		r.openSlots()
	}
	if f.tap != nil {
		r.tapInbox()
	}
	return &r.inbox
}

func (r *Radio) openSlots() {
	f, v := r.fabric, r.vertex
	parity := f.clock&1 ^ 1
	slots := f.wiring.Slots[parity][f.wiring.First[v]:][:f.wiring.Within(v, f.previous.Radius)]
	r.inbox.Rows = kernel.Rows{Index: slots, Values: f.values, Stride: f.setting.Width}
	r.inbox.Headers, r.inbox.Parcels = f.headers, f.parcels[parity].Of(v)
	if r.inbox.Lanes = f.arrived.header.Lanes; f.arrived.varied {
		r.inbox.Lanes = 0
	}
	r.slots = slots
	if f.anyMissed {
		r.siftInbox(f.missed[parity][f.wiring.First[v]:][:len(slots)])
	}
	r.countInbox()
	if len(r.inbox.Parcels) > 0 {
		f.parcels[parity].ByVertex[v] = r.inbox.Parcels[:0]
		r.unpackParcels()
	}
}

func (r *Radio) unpackParcels() {
	f, parcels := r.fabric, r.inbox.Parcels
	slices.SortFunc(parcels, func(a, b Parcel) int {
		if a.About != b.About || a.Lane != b.Lane {
			return cmp.Or(cmp.Compare(a.About, b.About), cmp.Compare(a.Lane, b.Lane))
		}
		return cmp.Or(cmp.Compare(a.Exchange, b.Exchange), cmp.Compare(a.Round, b.Round),
			cmp.Compare(a.Phase, b.Phase), cmp.Compare(a.From, b.From))
	})
	for i := range parcels {
		parcels[i].Slot = -1
		r.countDelivered(Header{Lanes: 1 << parcels[i].Lane, Phase: parcels[i].Phase}, 1)
	}
	// A bit for each vertex that a parcel may be about spares most slots the search.
	var maybe uint64
	for i := range parcels {
		maybe |= 1 << (uint32(parcels[i].About) % 64)
	}
	for slot, peer := range r.peers(f.wiring.Reach) {
		id := f.region.IDs[peer]
		if maybe>>(uint32(id)%64)&1 == 0 {
			continue
		}
		i := sort.Search(len(parcels), func(i int) bool { return parcels[i].About >= id })
		for ; i < len(parcels) && parcels[i].About == id; i++ {
			parcels[i].Slot = int32(slot)
		}
	}
}

// siftedInbox is a copy of the open vertex's messages, with zeros where they were lost.
type siftedInbox struct {
	index   []int32
	values  []float64
	headers []Header
}

// siftInbox gives the agent such a copy, since the sender's values are shared by all.
func (r *Radio) siftInbox(missed []Lanes) {
	if !slices.ContainsFunc(missed, func(lanes Lanes) bool { return lanes != 0 }) {
		return
	}
	f, s, width := r.fabric, &r.sifted, r.fabric.setting.Width
	s.index = kernel.Zeros(s.index, len(r.slots))
	s.headers = kernel.Zeros(s.headers, f.setting.Parts)
	s.values = kernel.Zeros(s.values, f.setting.Parts*width)
	for i, row := range r.slots {
		if row == 0 {
			continue
		}
		h, start := f.headers[row], len(s.values)
		h.Lanes &^= missed[i]
		s.index[i] = int32(len(s.headers))
		s.values = append(s.values, f.values[int(row)*width:][:rowsOf(h)*width]...)
		kernel.ZeroColumns(s.values[start:], missed[i], width)
		for range rowsOf(h) {
			s.headers = append(s.headers, h)
		}
	}
	clear(missed)
	r.inbox.Index, r.inbox.Values, r.inbox.Headers, r.inbox.Lanes = s.index, s.values, s.headers, 0
}
