package link

import "github.com/sdnsim/sdnsim/internal/base/route"

// followPaths sends each receiver a copy of its own.
func (f *Follower) followPaths(to []int32) {
	tree, lane, nodes := f.message.Routes, f.message.Lane, f.nodes
	// Routes that are not fixed have gone round the broken links.
	anyDown := f.Net.Active || f.FixedRoutes && f.Net.Broken>>lane&1 != 0
	for i := 1; i < len(nodes) && anyDown; i++ {
		parent := tree.Parent[i]
		nodes[i].stop = nodes[parent].stop
		if nodes[i].stop == 0 && f.Net.IsDown(tree.Vertex[parent], tree.Vertex[i], lane) {
			nodes[i].stop = int32(i)
		}
	}
	for _, receiver := range to {
		f.Trips = append(f.Trips, f.followPath(receiver))
	}
	// So far each copy is counted only where it ended.
	for i := len(nodes) - 1; i > 0; i-- {
		parent := &nodes[tree.Parent[i]]
		parent.sent += nodes[i].received
		parent.received += nodes[i].received
	}
	nodes[0].received = 0
}

func (f *Follower) followPath(receiver int32) Trip {
	net, tree := f.Net, f.message.Routes
	end := tree.Node[receiver]
	if end == route.Unreachable {
		return Trip{Lost: true}
	}
	t := Trip{Time: float64(tree.Hops[end]) * net.Latency}
	if stop := f.nodes[end].stop; stop != 0 {
		end, t.Lost = stop, true
	}
	if net.Lossy() && !net.Active || net.Jitter > 0 || f.Retries > 0 && t.Lost {
		end, t = f.walk(end, t.Lost, int(net.IDs[tree.Receivers[receiver]]))
	}
	if t.Lost {
		end = tree.Parent[end]
		f.nodes[end].sent++
	}
	f.nodes[end].received++
	return t
}

// walk takes a copy for the receiver with an ID hop by hop towards a node, whose own link
// may be down. It returns the node at the far end of the last link tried, and counts the retries.
func (f *Follower) walk(end int32, down bool, id int) (reached int32, t Trip) {
	net, m, tree := f.Net, &f.message, f.message.Routes
	loss, delay, hops := m.LossKey.With(id), m.DelayKey.With(id), tree.Hops[end]
	hop, over := int32(0), Hop{Loss: net.Chance.Of(1, m.Bytes)}
	for ; hop < hops && !t.Lost; hop++ {
		if over.Down = down && hop+1 == hops; net.Qualities != nil {
			far := tree.Ancestor(end, hop+1)
			over.Loss = net.LossOn(tree.Vertex[tree.Parent[far]], tree.Vertex[far], m.Bytes)
		}
		var tries int32
		t, tries = net.Cross(t.Time, over, loss.With(int(hop)), delay.With(int(hop)), f.Retries)
		if tries > 1 {
			f.nodes[tree.Ancestor(end, hop)].sent += tries - 1
		}
	}
	return tree.Ancestor(end, hop), t
}
