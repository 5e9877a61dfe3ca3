package fabric

import (
	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// sending is one message on its way to some receivers.
type sending struct {
	header   Header
	routes   *route.Tree
	about    int32 // vertex ID
	lossKeys [MaxWidth]draw.Key
	// kept is nil until a copy of these values is kept for a later step.
	kept *keptMessage
	// These are of the trial being followed.
	lane               int
	linkKey, jitterKey draw.Key
	// nodes is by node of the routes, as far as the receivers need them.
	nodes []routeNode
	trips []link.Trip // by receiver
	// overheard lists a vertex for each time that its radio hears a Broadcast.
	overheard []int32
}

// routeNode is what happens at one node of the routes.
type routeNode struct {
	trip link.Trip
	// stop, if the trip is lost on a link that is down, is the node at its far end.
	stop           int32
	sent, received int32
	wanted         bool
}

// travel takes the sending towards some receivers of the routes, counts it, and returns
// each one's trip. If shared, they all get the same values. It needs a single trial if
// the links are random or broken.
func (r *Radio) travel(lanes Lanes, over *route.Tree, to []int32, shared bool) []link.Trip {
	f, d := r.fabric, &r.sending
	h := Header{lanes, d.header.Phase, d.header.Parts}
	if f.setting.hasRandomLinks() {
		keys := &f.draws.keys[lanes.first()]
		d.linkKey, d.jitterKey = r.narrow(keys.link), r.narrow(keys.jitter)
	}
	r.count(h, int64(len(to)), r.follow(lanes.first(), over, to, shared && f.setting.onTrees()))
	if !f.meter.on {
		return d.trips
	}
	r.itemizeNodes()
	r.pending.Close(&f.meter.spent, uint64(h.Lanes), f.setting.price(h))
	if f.setting.Retries > 0 && (!shared || !f.setting.Broadcast) {
		r.acknowledge(h.Lanes)
	}
	return d.trips
}

// follow fills in the sending's nodes and trips for one trial, and returns its transmissions.
func (r *Radio) follow(lane int, over *route.Tree, to []int32, onTree bool) (transmissions int64) {
	d, last := &r.sending, int32(0)
	for _, i := range to {
		last = max(last, over.Node[i])
	}
	d.lane, d.routes = lane, over
	d.nodes, d.trips, d.overheard = kernel.Zeros(d.nodes, int(last)+1), d.trips[:0], d.overheard[:0]
	if onTree {
		r.followTree(to)
	} else {
		r.followPaths(to)
	}
	for node := range d.nodes {
		transmissions += int64(d.nodes[node].sent)
	}
	return transmissions
}

// itemizeNodes lists what each radio did for the sending just followed.
func (r *Radio) itemizeNodes() {
	d := &r.sending
	for node := range d.nodes {
		if s := &d.nodes[node]; s.sent+s.received > 0 {
			r.pending.Add(d.routes.Vertex[node], s.sent, s.received)
		}
	}
	for _, v := range d.overheard {
		r.pending.Add(v, 0, 1)
	}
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

// followPaths sends each receiver a copy of its own.
func (r *Radio) followPaths(to []int32) {
	f, d := r.fabric, &r.sending
	tree, nodes := d.routes, d.nodes
	for node := 1; node < len(nodes) && (f.draws.links.Active || f.setting.FixedRoutes && f.faults.broken.Has(d.lane)); node++ {
		parent := tree.Parent[node]
		nodes[node].stop = nodes[parent].stop
		if nodes[node].stop == 0 && f.isDown(tree.Vertex[parent], tree.Vertex[node], d.lane) {
			nodes[node].stop = int32(node)
		}
	}
	for _, i := range to {
		d.trips = append(d.trips, r.followPath(i))
	}
	// So far each copy is counted only where it ended.
	for node := len(nodes) - 1; node > 0; node-- {
		parent := &nodes[tree.Parent[node]]
		parent.sent += nodes[node].received
		parent.received += nodes[node].received
	}
	nodes[0].received = 0
}

func (r *Radio) followPath(receiver int32) link.Trip {
	f, d := r.fabric, &r.sending
	tree, node := d.routes, d.routes.Node[receiver]
	if node == route.Unreachable {
		return link.Trip{Lost: true}
	}
	t := link.Trip{Time: float64(tree.Hops[node]) * f.setting.Latency}
	if stop := d.nodes[node].stop; stop != 0 {
		node, t.Lost = stop, true
	}
	if c := &f.setting.Conditions; c.LossyHops() && !f.draws.links.Active || c.Jitter > 0 || c.Retries > 0 && t.Lost {
		node, t = r.walk(node, t.Lost, int(f.region.IDs[tree.Receivers[receiver]]))
	}
	if t.Lost {
		node = tree.Parent[node]
		d.nodes[node].sent++
	}
	d.nodes[node].received++
	return t
}

// walk takes a copy for the receiver with an ID hop by hop towards a node, whose own link
// may be down. It returns the node at the far end of the last link tried, and counts the retries.
func (r *Radio) walk(node int32, down bool, id int) (reached int32, t link.Trip) {
	f, d := r.fabric, &r.sending
	loss, jitter, hops := d.linkKey.With(id), d.jitterKey.With(id), d.routes.Hops[node]
	hop, over := uint16(0), link.Hop{Loss: f.setting.HopLoss(1, d.header.size())}
	for ; hop < hops && !t.Lost; hop++ {
		if over.Down = down && hop+1 == hops; f.setting.Measured {
			far := d.routes.Ancestor(node, hop+1)
			over.Loss = f.lossOn(d.routes.Vertex[d.routes.Parent[far]], d.routes.Vertex[far], d.header.size())
		}
		var tries int32
		t, tries = f.draws.links.Cross(t.Time, over, loss.With(int(hop)), jitter.With(int(hop)), f.setting.Retries)
		if tries > 1 {
			d.nodes[d.routes.Ancestor(node, hop)].sent += tries - 1
		}
	}
	return d.routes.Ancestor(node, hop), t
}

// acknowledge charges the radios for an acknowledgement of each copy that crossed a link.
func (r *Radio) acknowledge(lanes Lanes) {
	d, m := &r.sending, &r.fabric.meter
	for node := 1; node < len(d.nodes); node++ {
		if copies := d.nodes[node].received; copies > 0 {
			r.pending.Add(d.routes.Vertex[node], copies, 0)
			r.pending.Add(d.routes.Vertex[d.routes.Parent[node]], 0, copies)
		}
	}
	r.pending.Close(&m.spent, uint64(lanes), usage.Price{Bytes: AckBytes})
}

// followTree sends one copy down the branches that lead to a receiver.
func (r *Radio) followTree(to []int32) {
	d := &r.sending
	tree := d.routes
	for _, i := range to {
		for node := tree.Node[i]; node > 0 && !d.nodes[node].wanted; node = tree.Parent[node] {
			d.nodes[node].wanted = true
		}
	}
	for node := range int32(len(d.nodes)) {
		if d.nodes[node].wanted {
			r.forward(tree.Parent[node], node)
		}
	}
	for _, i := range to {
		t := link.Trip{Lost: true}
		if node := tree.Node[i]; node != route.Unreachable {
			t = d.nodes[node].trip
		}
		d.trips = append(d.trips, t)
	}
}

// forward takes the copy from a node of the tree to its child.
func (r *Radio) forward(parent, child int32) {
	f, d := r.fabric, &r.sending
	from, to := &d.nodes[parent], &d.nodes[child]
	if from.trip.Lost {
		to.trip.Lost = true
		return
	}
	v, w := d.routes.Vertex[parent], d.routes.Vertex[child]
	if f.setting.Broadcast {
		// One transmission takes one time, whoever hears it.
		to.trip = r.hear(v, w, from.trip.Time)
		if from.sent == 0 {
			from.sent = 1
			r.overhear(v)
		}
		return
	}
	var tries int32
	id, over := int(f.region.IDs[w]), f.hop(v, w, d.header.size(), d.lane)
	to.trip, tries = f.draws.links.Cross(from.trip.Time, over, d.linkKey.With(id), d.jitterKey.With(id), f.setting.Retries)
	if from.sent += tries; !to.trip.Lost {
		to.received++
	}
}

// hear returns the trip of a broadcast by v to its neighbour w.
func (r *Radio) hear(v, w int32, before float64) link.Trip {
	f, d := r.fabric, &r.sending
	from, to := int(f.region.IDs[v]), int(f.region.IDs[w])
	t, _ := f.draws.links.Cross(before, f.hop(v, w, d.header.size(), d.lane), d.linkKey.With(to).With(from), d.jitterKey.With(from), 0)
	return t
}

// overhear lists the radios that hear a broadcast by v.
func (r *Radio) overhear(v int32) {
	if !r.fabric.meter.on {
		return
	}
	for _, w := range r.fabric.region.Neighbours(v) {
		if !r.hear(v, w, 0).Lost {
			r.sending.overheard = append(r.sending.overheard, w)
		}
	}
}
