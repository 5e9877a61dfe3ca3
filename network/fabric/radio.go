package fabric

import (
	"cmp"
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// Radio is the fabric as one agent sees it during its turn. It names other
// vertices by slot, their number in the agent's ball; slot 0 is the agent.
//
// Between Open and Close a radio belongs to one vertex and one goroutine.
// Different radios may be open at once.
type Radio struct {
	fabric *Fabric
	vertex int32
	inbox  Inbox
	walker *network.Walker
	cutter *network.Cutter

	counts       [MaxPhases]counts
	mix          mix
	sent         Lanes
	longestOfAll float64 // the longest journey made in every trial
	longest      [MaxWidth]float64
	delayed      []delayed

	// These are of the open turn.
	regular regularMessage
	usual   routes

	bill                              bill
	scratch                           kernel.Scratch
	dispatch                          dispatch
	marked, visited, parents, counted []int32
	others                            []int32
	depths                            []uint16
}

func newRadio(f *Fabric) *Radio {
	r := f.region
	return &Radio{fabric: f, walker: network.NewWalker(&r.Graph), cutter: network.NewCutter(&r.Graph, r.IDs, r.Degrees).Weighted(r.WeightedDegrees)}
}

// HasMail reports whether anything came for own vertex v in the last step. A vertex
// without any need not be opened in a step of round 0.
func (f *Fabric) HasMail(v int32) bool {
	parity := f.clock&1 ^ 1
	slots := f.slots[parity][f.first[v]:][:f.within(v, f.previous.Radius)]
	return len(f.parcels[parity][v]) > 0 || slices.ContainsFunc(slots, func(row int32) bool { return row != 0 })
}

// Open begins the turn of own vertex v and returns what has arrived for it.
// The inbox is valid until Close.
func (r *Radio) Open(v int32) *Inbox {
	f := r.fabric
	r.vertex, r.regular, r.usual.receivers = v, regularMessage{}, nil
	parity := f.clock&1 ^ 1
	slots := f.slots[parity][f.first[v]:][:f.within(v, f.previous.Radius)]
	r.inbox.Rows = kernel.Rows{Index: slots, Values: f.values, Stride: f.setting.Width}
	r.inbox.Headers, r.inbox.Parcels = f.headers, f.parcels[parity][v]
	if r.inbox.Lanes = f.arrived.Lanes; f.arrived.varied {
		r.inbox.Lanes = 0
	}
	r.countInbox(slots[1:])
	if len(r.inbox.Parcels) > 0 {
		f.parcels[parity][v] = r.inbox.Parcels[:0]
		r.unpackParcels()
	}
	return &r.inbox
}

func (r *Radio) unpackParcels() {
	f, parcels := r.fabric, r.inbox.Parcels
	slices.SortFunc(parcels, func(a, b Parcel) int {
		if a.About != b.About {
			return cmp.Compare(a.About, b.About)
		}
		return cmp.Or(cmp.Compare(a.Exchange, b.Exchange), cmp.Compare(a.Round, b.Round),
			cmp.Compare(a.Phase, b.Phase), cmp.Compare(a.From, b.From))
	})
	for i := range parcels {
		parcels[i].Slot = -1
		r.countDelivered(Header{Lanes: 1, Phase: parcels[i].Phase}, 1)
	}
	for slot, peer := range f.peer[f.first[r.vertex]:f.first[r.vertex+1]] {
		id := f.region.IDs[peer]
		i, _ := slices.BinarySearchFunc(parcels, id, func(p Parcel, id int32) int { return cmp.Compare(p.About, id) })
		for ; i < len(parcels) && parcels[i].About == id; i++ {
			parcels[i].Slot = int32(slot)
		}
	}
}

// Warm starts to fetch what the turn of own vertex v will need from memory.
func (r *Radio) Warm(v int32) {
	f := r.fabric
	first, width := f.first[v], f.setting.Width
	kernel.Prefetch(f.slots[f.clock&1^1][first:][:f.within(v, f.previous.Radius)])
	kernel.Prefetch(f.target[first:][:f.within(v, f.step.Radius)])
	kernel.Prefetch(f.loads[v : v+1])
	if f.step.Radius <= f.setting.ScatterRadius {
		kernel.Prefetch(f.values[int(f.scatterRow[v])*width : int(f.scatterRow[v+1])*width])
	} else {
		kernel.Prefetch(f.values[int(f.broadcastRow(v))*width:][:width])
	}
}

// Close ends the turn.
func (r *Radio) Close() {
	clear(r.inbox.Index)
	if r.fabric.meter.on {
		r.meterRegular()
	}
}

// Ball returns the agent's neighbourhood out to the given radius, but never
// beyond its reach. Its vertices are numbered by slot. It is valid until the
// next call: agents borrow their ball, so a million of them need not store it.
func (r *Radio) Ball(radius int) *network.Ball {
	radius = min(radius, r.fabric.reach)
	f, v := r.fabric, r.vertex
	return r.cutter.Cut(radius, f.peer[f.first[v]:][:f.within(v, radius)], f.shellsOf(v, radius))
}

// Within returns the number of slots within the given number of hops.
func (r *Radio) Within(hops int) int { return int(r.fabric.within(r.vertex, hops)) }

// Broadcast sends one message to every slot within the step's radius, or in a
// batch of one trial to those of them that to lists, beginning with 0. The
// agent's copy to itself is free, and is never lost. An agent may broadcast
// once in a step.
func (r *Radio) Broadcast(m Message, to []int32) {
	f := r.fabric
	row := f.broadcastRow(r.vertex)
	copy(f.values[int(row)*f.setting.Width:], m.Values)
	f.headers[row] = m.Header
	r.deliver(m.Header, to, row, 0)
}

// Outbox returns the agent's room for the values of one message to each slot
// within the scatter radius. It keeps its contents for the whole batch, so the
// agent can work in it. It must stay unchanged in the step after a Scatter.
func (r *Radio) Outbox() []float64 {
	f := r.fabric
	from, to := int(f.scatterRow[r.vertex])*f.setting.Width, int(f.scatterRow[r.vertex+1])*f.setting.Width
	return f.values[from:to:to]
}

// Scatter is like Broadcast, but sends the i-th slot the i-th message of the
// Outbox. Agents may scatter in every second step at most.
func (r *Radio) Scatter(h Header, to []int32) {
	f := r.fabric
	row, parts := f.scatterRow[r.vertex], int32(h.Parts)
	for i := row; i < f.scatterRow[r.vertex+1]; i += parts {
		f.headers[i] = h
	}
	r.deliver(h, to, row, parts)
}

// deliver points the inbox slot of the i-th receiver at row + i·stride.
func (r *Radio) deliver(h Header, to []int32, row, stride int32) {
	f, v := r.fabric, r.vertex
	r.mix.add(h)
	if to == nil && f.regular {
		r.sendRegular(h, row, stride)
		return
	}
	slots, target := f.slots[f.clock&1], f.target[f.first[v]:][:f.within(v, f.step.Radius)]
	if to == nil {
		to = r.scratch.Sequence(len(target))
	}
	slots[target[0]] = row
	over := r.ballRoutes()
	for i, t := range r.travel(h, over, to[1:], f.region.IDs[v], stride == 0) {
		row += stride
		if slot := to[i+1]; r.arrives(t, over.receivers[slot], f.values[row:][:h.Parts]) {
			slots[target[slot]] = row
		}
	}
}

// Send sends a parcel to one slot about another. It needs a batch of one trial.
func (r *Radio) Send(m Message, to, about int32) {
	r.others = append(r.others[:0], to)
	r.sendParcels(m, r.ballRoutes(), about, false)
}

// Announce sends a parcel about a slot to all within the step's radius of that
// vertex, whether the sender knows them or not. It needs a batch of one trial.
func (r *Radio) Announce(m Message, about int32) {
	over := r.wardRoutes(about)
	r.others = r.others[:0]
	for i, v := range over.receivers {
		if i > 0 && v != r.vertex {
			r.others = append(r.others, int32(i))
		}
	}
	r.sendParcels(m, over, 0, true)
}

// sendParcels sends to the receivers in r.others, about another receiver.
func (r *Radio) sendParcels(m Message, over *routes, about int32, shared bool) {
	for i, t := range r.travel(m.Header, over, r.others, r.fabric.region.IDs[over.receivers[about]], shared) {
		if to := over.receivers[r.others[i]]; r.arrives(t, to, m.Values) {
			r.fabric.post(to, r.parcel(to, m.Values))
		}
	}
}
