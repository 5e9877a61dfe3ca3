package fabric

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/draw"
	"github.com/sdnsim/sdnsim/internal/kernel"
)

// dispatch is the sending of one trial's message, to one receiver after
// another, over links that may fail.
type dispatch struct {
	Header
	routes *routes
	// tree is true if the receivers share one copy on each link.
	tree                        bool
	about                       int32 // vertex ID
	lossKey, linkKey, jitterKey draw.Key
	messages, transmissions     int64
}

// progress is how far a multicast message got at one node of its tree.
type progress struct {
	tried, lost bool
	time        float64
}

// delayed is a late message and the step in which it arrives.
type delayed struct {
	Parcel
	due int
}

// beginDispatch starts the open vertex's next dispatch.
func (r *Radio) beginDispatch(h Header, over *routes, about int32, shared bool) {
	f := r.fabric
	from := f.region.IDs[r.vertex]
	key := func(k draw.Key) draw.Key { return k.With(int(h.Phase)).With(int(from)).With(int(about)) }
	r.dispatch = dispatch{
		Header: h, routes: over, about: about, tree: shared && f.setting.Multicast,
		lossKey: key(f.lossKey), linkKey: key(f.linkKey), jitterKey: key(f.jitterKey),
	}
	if r.dispatch.tree {
		r.progress = kernel.Zeros(r.progress, len(over.parent))
		r.progress[0].tried = true
	}
}

func (r *Radio) endDispatch() {
	r.count(r.dispatch.Header, r.dispatch.messages, r.dispatch.transmissions)
}

// carry sends the message to receiver i of the dispatch's routes, and reports
// whether it arrives within the step. A late message is kept until it is due.
func (r *Radio) carry(i int32, values []float64) bool {
	f, d := r.fabric, &r.dispatch
	to := d.routes.receivers[i]
	id := int(f.region.IDs[to])
	d.messages++
	var trip progress
	switch {
	case d.routes.hops[i] == unreachable:
		trip.lost = true
	case d.tree:
		trip = r.followTree(d.routes.node[i])
	default:
		trip = r.followPath(id, int(d.routes.hops[i]))
	}
	if trip.lost || f.dead[to] || (f.setting.Loss > 0 && d.lossKey.With(id).Uniform() < f.setting.Loss) {
		r.counts[d.Phase].dropped++
		return false
	}
	r.longestOfAll = max(r.longestOfAll, trip.time)
	if f.setting.Deadline == 0 {
		return true
	}
	// The margin keeps three hops of 0.1 within a deadline of 0.3.
	steps := math.Ceil(min(trip.time/f.setting.Deadline, 1e9) - 1e-9)
	if steps <= 1 {
		return true
	}
	r.counts[d.Phase].late++
	r.delayed = append(r.delayed, delayed{r.parcel(to, values), f.clock + int(steps) - 1})
	return false
}

// followPath sends a copy of its own to the receiver with the given ID.
func (r *Radio) followPath(id, hops int) (trip progress) {
	c, d := &r.fabric.setting.Conditions, &r.dispatch
	if c.LinkLoss == 0 && c.Jitter == 0 {
		d.transmissions += int64(hops)
		return progress{time: float64(hops) * c.Latency}
	}
	link, jitter := d.linkKey.With(id), d.jitterKey.With(id)
	for hop := 0; hop < hops && !trip.lost; hop++ {
		trip = r.cross(trip, link.With(hop), jitter.With(hop))
	}
	return trip
}

// followTree extends the multicast to a node from the nearest one it has tried.
func (r *Radio) followTree(node int32) progress {
	d := &r.dispatch
	r.branch = r.branch[:0]
	for ; !r.progress[node].tried; node = d.routes.parent[node] {
		r.branch = append(r.branch, node)
	}
	trip := r.progress[node]
	for i := len(r.branch) - 1; i >= 0; i-- {
		if id := int(r.fabric.region.IDs[d.routes.vertex[r.branch[i]]]); !trip.lost {
			trip = r.cross(trip, d.linkKey.With(id), d.jitterKey.With(id))
		}
		r.progress[r.branch[i]] = trip
	}
	return trip
}

// cross transmits the message over one more link.
func (r *Radio) cross(trip progress, link, jitter draw.Key) progress {
	c := &r.fabric.setting.Conditions
	r.dispatch.transmissions++
	return progress{tried: true, lost: link.Uniform() < c.LinkLoss, time: trip.time + c.Latency + c.Jitter*jitter.Uniform()}
}

func (r *Radio) parcel(to int32, values []float64) Parcel {
	f, d := r.fabric, &r.dispatch
	p := Parcel{
		From: f.region.IDs[r.vertex], To: f.region.IDs[to], About: d.about,
		Phase: d.Phase, Exchange: f.step.Exchange, Round: f.step.Round,
	}
	p.Parts = d.Parts
	if copy(p.Values[:], values) < int(d.Parts) {
		p.Long = new(slices.Clone(values))
	}
	return p
}
