package fabric

import "slices"

// Fate is what happens to a message that is tapped.
type Fate uint8

// The fates. Each message is Sent, and then at most one of the others.
const (
	Sent Fate = iota
	Delivered
	Lost
)

// tap reports the messages of one vertex.
type tap struct {
	id  int32
	see func(Parcel, Fate)
}

// Tap calls see for each message from or to the vertex with an ID, until the next Reset. It
// needs a batch of one trial, and a fabric with one radio. It changes no result, but every
// message is then followed on its own, which is slower.
func (f *Fabric) Tap(id int32, see func(Parcel, Fate)) {
	f.tap = &tap{id, see}
	f.faults.plannable = false
}

func (t *tap) note(p Parcel, fate Fate) {
	if p.To == t.id && fate != Sent || p.From == t.id && fate != Delivered {
		t.see(p, fate)
	}
}

// tapInbox reports what has come for the open vertex.
func (r *Radio) tapInbox() {
	f := r.fabric
	id := f.region.IDs[r.vertex]
	if id != f.tap.id {
		return
	}
	for slot, row := range r.inbox.Index {
		if h := r.inbox.Headers[row]; slot > 0 && row != 0 {
			from := f.region.IDs[f.wiring.Peer[int(f.wiring.First[r.vertex])+slot]]
			values := slices.Clone(r.inbox.At(slot, int(h.Parts)))
			f.tap.note(Parcel{
				From: from, To: id, About: from, Phase: h.Phase, Exchange: f.previous.Exchange, Round: f.previous.Round, Long: &values,
			}, Delivered)
		}
	}
	for _, p := range r.inbox.Parcels {
		f.tap.note(p, Delivered)
	}
}
