package fabric

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// Open begins the turn of own vertex v and returns what has arrived for it.
// The inbox is valid until Close.
func (r *Radio) Open(v int32) *Inbox {
	f := r.fabric
	r.vertex, r.planned = v, usage.Planned{}
	r.usual.Open(&f.wiring, v)
	r.openSlots()
	r.openMailbox()
	if f.tap != nil {
		r.tapInbox()
	}
	return &r.inbox
}

func (r *Radio) openSlots() {
	f, v := r.fabric, r.vertex
	parity := f.clock&1 ^ 1
	slots := f.slotsOf(v)
	r.inbox.Rows = kernel.Rows{Index: slots, Values: f.values, Stride: f.setting.Width()}
	r.inbox.Headers = f.headers
	if r.inbox.Lanes = f.arrived.header.Lanes; f.arrived.varied {
		r.inbox.Lanes = 0
	}
	r.slots = slots
	if f.anyMissed {
		r.siftInbox(f.missed.Of(parity)[f.wiring.First[v]:][:len(slots)])
	}
	if !f.setting.Uncounted {
		r.countInbox()
	}
}

// slotsOf returns the slots in which own vertex v may have had a message in the last step.
func (f *Fabric) slotsOf(v int32) []int32 {
	slots := f.wiring.Slots[f.clock&1^1][f.wiring.First[v]:]
	if f.setting.holdsMail() {
		return slots[:1]
	}
	return slots[:f.wiring.Within(v, f.previous.Radius)]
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
	f, s, width := r.fabric, &r.sifted, r.fabric.setting.Width()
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
