package fabric

import (
	"math/bits"

	"github.com/sdnsim/sdnsim/internal/draw"
	"github.com/sdnsim/sdnsim/internal/kernel"
)

// sending is the sending of a message to some receivers.
type sending struct {
	header   Header
	routes   *routes
	about    int32 // vertex ID
	lossKeys [MaxWidth]draw.Key
	// These are of the trial being followed.
	linkKey, jitterKey draw.Key
	// nodes is by node of the routes, as far as the receivers need them.
	nodes []routeNode
	trips []trip // by receiver
}

// routeNode is what happens at one node of the routes.
type routeNode struct {
	trip trip
	// stop, if the trip is lost on a link that is down, is the node at its far end.
	stop           int32
	sent, received int32
	wanted         bool
}

// trip is a message's way to a node.
type trip struct {
	lost bool
	time float64
}

// travel takes the sending towards some receivers of the routes, counts it, and returns
// each one's trip. If shared, they all get the same values. It needs a single trial if
// the links are random.
func (r *Radio) travel(lanes Lanes, over *routes, to []int32, shared bool) []trip {
	f, d := r.fabric, &r.sending
	h := Header{lanes, d.header.Phase, d.header.Parts}
	if f.setting.hasRandomLinks() {
		keys := &f.draws.keys[bits.TrailingZeros64(uint64(lanes))]
		d.linkKey, d.jitterKey = r.narrow(keys.link), r.narrow(keys.jitter)
	}
	last := int32(0)
	for _, i := range to {
		last = max(last, over.node[i])
	}
	d.routes, d.nodes, d.trips = over, kernel.Zeros(d.nodes, int(last)+1), d.trips[:0]
	if shared && f.setting.onTrees() {
		r.followTree(to)
	} else {
		r.followPaths(to)
	}
	var transmissions int64
	for node := range d.nodes {
		s := &d.nodes[node]
		transmissions += int64(s.sent)
		if f.setting.Metered && s.sent+s.received > 0 {
			r.pending.add(over.vertex[node], s.sent, s.received)
		}
	}
	r.pending.close(&f.meter, &f.meter.spent, h.Lanes, h.size())
	r.count(h, int64(len(to)), transmissions)
	return d.trips
}

// address starts the open vertex's next sending.
func (r *Radio) address(h Header, about int32) {
	f, d := r.fabric, &r.sending
	d.header, d.about = h, about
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

func (c *Conditions) hasRandomLinks() bool { return c.LinkLoss > 0 || c.Jitter > 0 }

// isDown reports whether a link loses every message in this step.
func (f *Fabric) isDown(v, w int32) bool {
	return !f.faults.works(v, w) || f.draws.links.active && f.draws.links.down(f.region.IDs[v], f.region.IDs[w])
}

// drops reports whether a link that is up loses one message.
func (f *Fabric) drops(key draw.Key) bool {
	return !f.draws.links.active && key.Uniform() < f.setting.LinkLoss
}

func (c *Conditions) hopTime(before float64, jitter draw.Key) float64 {
	return before + c.Latency + c.Jitter*jitter.Uniform()
}

// followPaths sends each receiver a copy of its own.
func (r *Radio) followPaths(to []int32) {
	f, d := r.fabric, &r.sending
	tree, nodes := d.routes, d.nodes
	for node := 1; node < len(nodes) && (f.draws.links.active || f.faults.broken && f.faults.topology == nil); node++ {
		parent := tree.parent[node]
		nodes[node].stop = nodes[parent].stop
		if nodes[node].stop == 0 && f.isDown(tree.vertex[parent], tree.vertex[node]) {
			nodes[node].stop = int32(node)
		}
	}
	for _, i := range to {
		d.trips = append(d.trips, r.followPath(i))
	}
	// So far each copy is counted only where it ended.
	for node := len(nodes) - 1; node > 0; node-- {
		parent := &nodes[tree.parent[node]]
		parent.sent += nodes[node].received
		parent.received += nodes[node].received
	}
	nodes[0].received = 0
}

func (r *Radio) followPath(receiver int32) trip {
	f, d := r.fabric, &r.sending
	tree, node := d.routes, d.routes.node[receiver]
	if node == unreachable {
		return trip{lost: true}
	}
	t := trip{time: float64(tree.hops[node]) * f.setting.Latency}
	if stop := d.nodes[node].stop; stop != 0 {
		node, t.lost = stop, true
	}
	if c := &f.setting.Conditions; c.LinkLoss > 0 && !f.draws.links.active || c.Jitter > 0 {
		id, tried, dropped := int(f.region.IDs[tree.receivers[receiver]]), uint16(0), false
		link, jitter := d.linkKey.With(id), d.jitterKey.With(id)
		for t.time = 0; tried < tree.hops[node] && !dropped; tried++ {
			dropped = f.drops(link.With(int(tried)))
			t.time = c.hopTime(t.time, jitter.With(int(tried)))
		}
		for tree.hops[node] > tried {
			node = tree.parent[node]
		}
		t.lost = t.lost || dropped
	}
	if t.lost {
		node = tree.parent[node]
		d.nodes[node].sent++
	}
	d.nodes[node].received++
	return t
}

// followTree sends one copy down the branches that lead to a receiver.
func (r *Radio) followTree(to []int32) {
	d := &r.sending
	tree := d.routes
	for _, i := range to {
		for node := tree.node[i]; node > 0 && !d.nodes[node].wanted; node = tree.parent[node] {
			d.nodes[node].wanted = true
		}
	}
	for node := range int32(len(d.nodes)) {
		if d.nodes[node].wanted {
			r.forward(tree.parent[node], node)
		}
	}
	for _, i := range to {
		t := trip{lost: true}
		if node := tree.node[i]; node != unreachable {
			t = d.nodes[node].trip
		}
		d.trips = append(d.trips, t)
	}
}

// forward takes the copy from a node of the tree to its child.
func (r *Radio) forward(parent, child int32) {
	f, d := r.fabric, &r.sending
	from, to := &d.nodes[parent], &d.nodes[child]
	if from.trip.lost {
		to.trip.lost = true
		return
	}
	v, w := d.routes.vertex[parent], d.routes.vertex[child]
	sender := w // one transmission takes one time, whoever hears it
	if f.setting.Broadcast {
		sender = v
	}
	to.trip = trip{lost: !r.hears(v, w), time: f.setting.hopTime(from.trip.time, d.jitterKey.With(int(f.region.IDs[sender])))}
	switch {
	case !f.setting.Broadcast:
		from.sent++
		if !to.trip.lost {
			to.received++
		}
	case from.sent == 0:
		from.sent = 1
		r.overhear(v)
	}
}

// hears reports whether w gets the copy that its neighbour v transmits.
func (r *Radio) hears(v, w int32) bool {
	f := r.fabric
	key := r.sending.linkKey.With(int(f.region.IDs[w]))
	if f.setting.Broadcast {
		key = key.With(int(f.region.IDs[v]))
	}
	return !f.isDown(v, w) && !f.drops(key)
}

// overhear charges the radios that hear a broadcast by v.
func (r *Radio) overhear(v int32) {
	if !r.fabric.setting.Metered {
		return
	}
	for _, w := range r.fabric.region.Neighbours(v) {
		if r.hears(v, w) {
			r.pending.add(w, 0, 1)
		}
	}
}
