package fabric

import (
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

	counts    [MaxPhases]counts
	delivered byLane
	mix       mix
	sent      Lanes
	journeys
	delayed []delayed

	// These are of the open turn.
	regular regularMessage
	usual   routes
	slots   []int32
	turn    lastSent
	sifted  siftedInbox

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
	clear(r.slots)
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

// IDs returns those of a Ball, without the work of cutting it out.
func (r *Radio) IDs(radius int) []int32 {
	f := r.fabric
	r.others = r.others[:0]
	for _, v := range f.peer[f.first[r.vertex]:][:f.within(r.vertex, radius)] {
		r.others = append(r.others, f.region.IDs[v])
	}
	return r.others
}

// Within returns the number of slots within the given number of hops.
func (r *Radio) Within(hops int) int { return int(r.fabric.within(r.vertex, hops)) }

// Broadcast sends one message to every slot within the step's radius, or
// to those of them that to lists, beginning with 0. The
// agent's copy to itself is free, and is never lost. An agent may broadcast
// once in a step.
func (r *Radio) Broadcast(m Message, to []int32) {
	f := r.fabric
	row := f.broadcastRow(r.vertex)
	stored := f.values[int(row)*f.setting.Width:][:len(m.Values)]
	copy(stored, m.Values)
	zeroLanes(stored, f.dead[r.vertex], f.setting.Width)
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
	target := f.target[f.first[v]:][:f.within(v, f.step.Radius)]
	if to == nil {
		to = r.scratch.Sequence(len(target))
	}
	f.point(target[0], row, h.Lanes)
	r.address(h, f.region.IDs[v])
	over := r.ballRoutes()
	for left := h.Lanes; left != 0; {
		lanes := left
		if f.setting.hasRandomLinks() {
			lanes = left & -left // each trial's copy goes its own way
		}
		left &^= lanes
		for i, t := range r.travel(lanes, over, to[1:], stride == 0) {
			slot, at := to[i+1], row+int32(i+1)*stride
			f.point(target[slot], at, r.arrives(t, lanes, over.receivers[slot], f.values[at:][:h.Parts]))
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
	r.address(m.Header, r.fabric.region.IDs[over.receivers[about]])
	for i, t := range r.travel(1, over, r.others, shared) {
		if to := over.receivers[r.others[i]]; r.arrives(t, 1, to, m.Values) != 0 {
			r.fabric.post(to, r.parcel(to, m.Values))
		}
	}
}
