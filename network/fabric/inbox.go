package fabric

import (
	"cmp"
	"slices"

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

// unpackParcels puts the parcels in order, counts them, and finds the slots that they are about.
func (r *Radio) unpackParcels() {
	parcels, width := r.sorter.sort(r.inbox.Parcels), r.fabric.setting.Width
	phase := parcels[0].Phase
	// A bit for each vertex that a parcel may be about spares most slots the search.
	var maybe uint64
	for i := range parcels {
		p := &parcels[i]
		if p.Phase != phase {
			r.bookDelivered(phase)
			phase = p.Phase
		}
		r.delivered.Add(1<<p.Lane, width)
		p.Slot, maybe = -1, maybe|1<<(uint32(p.About)%64)
	}
	r.bookDelivered(phase)
	for slot, peer := range r.peers(r.fabric.wiring.Reach) {
		id := r.fabric.region.IDs[peer]
		if maybe>>(uint32(id)%64)&1 == 0 {
			continue
		}
		first, _ := slices.BinarySearch(r.sorter.keys, uint64(id)<<32)
		for i := first; i < len(parcels) && parcels[i].About == id; i++ {
			parcels[i].Slot = int32(slot)
		}
	}
	r.inbox.Parcels = parcels
}

// parcelSorter sorts small keys in place of the parcels, which it then moves only once.
type parcelSorter struct {
	// A key has About, Lane and the parcel's place before sorting, from its highest bits down.
	keys   []uint64
	sorted []Parcel
}

const placeBits = 26 // an inbox of more parcels would take over 4 GiB

// sort returns a copy in an order that does not depend on who posted first.
func (s *parcelSorter) sort(parcels []Parcel) []Parcel {
	s.keys, s.sorted = kernel.Resize(s.keys, len(parcels)), kernel.Resize(s.sorted, len(parcels))
	for i := range parcels {
		s.keys[i] = uint64(parcels[i].About)<<32 | uint64(parcels[i].Lane)<<placeBits | uint64(i)
	}
	slices.Sort(s.keys)
	from := 0
	for i, key := range s.keys {
		s.sorted[i] = parcels[key&(1<<placeBits-1)]
		if i+1 == len(s.keys) || s.keys[i+1]>>placeBits != key>>placeBits {
			slices.SortFunc(s.sorted[from:i+1], compareAlike)
			from = i + 1
		}
	}
	return s.sorted
}

// compareAlike orders parcels of one trial about one vertex.
func compareAlike(a, b Parcel) int {
	return cmp.Or(cmp.Compare(a.Exchange, b.Exchange), cmp.Compare(a.Round, b.Round),
		cmp.Compare(a.Phase, b.Phase), cmp.Compare(a.From, b.From))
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
