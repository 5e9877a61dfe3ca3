package fabric

import (
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// A regular message goes to a whole ball, and every copy travels its whole route. So
// its cost follows from the sender's tree, with no need to follow any copy. The trials in
// which that is not so are in exceptions.go.

// regularMessage is what the cost of a regular message depends on.
type regularMessage struct {
	lanes Lanes
	parts uint8
	// onTree is true if the receivers share copies.
	onTree bool
}

// sendRegular points the inbox slot of the i-th receiver at row + i·stride, unless the
// message is lost at its end.
func (r *Radio) sendRegular(h Header, row, stride int32) {
	f, v := r.fabric, r.vertex
	first, shells := f.wiring.First[v], f.wiring.ShellsOf(v, f.step.Radius)
	slots, target := f.wiring.Slots[f.clock&1], f.wiring.Target[first:][:shells.Within(f.step.Radius)]
	r.regular = regularMessage{r.stored.Lanes, r.stored.Parts, stride == 0 && f.setting.onTrees()}
	except := r.exceptionsTo(r.regular.onTree)
	r.count(Header{h.Lanes &^ except.lanes, h.Phase, h.Parts}, int64(len(target)-1), f.transmissions(v, f.step.Radius, r.regular.onTree))
	if f.faults.flawless && except.lanes == 0 {
		for _, slot := range target {
			slots[slot], row = row, row+stride
		}
		r.noteJourney(h.Lanes, f.setting.journeyTime(len(shells)-1, r.regular.onTree))
		return
	}
	r.address(h, f.region.IDs[v])
	r.point(target[0], row, h.Lanes, v)
	r.arrived = append(r.arrived[:0], h.Lanes)
	for hops := 1; hops < len(shells); hops++ {
		var reached Lanes
		for i := shells[hops-1]; i < shells[hops]; i++ {
			to := f.wiring.Peer[first+i]
			arrived := h.Lanes
			if except.lanes != 0 {
				arrived = except.pass(r, i, arrived)
			}
			if f.faults.dead[to] != 0 || f.setting.Loss > 0 {
				arrived = r.sift(arrived, to)
			}
			if except.lanes != 0 {
				r.arrived = append(r.arrived[:i], arrived)
			}
			r.point(target[i], row+i*stride, arrived, to)
			reached |= arrived
		}
		r.noteJourney(reached&^except.lanes, f.setting.journeyTime(hops, r.regular.onTree))
	}
	except.count(r, h)
}

// journeyTime rounds as following the message would.
func (c *Conditions) journeyTime(hops int, onTree bool) (time float64) {
	if !onTree {
		return float64(hops) * c.Latency
	}
	for range hops {
		time += c.Latency
	}
	return time
}

// transmissions returns those of a regular message from own vertex v.
func (f *Fabric) transmissions(v int32, radius int, onTree bool) int64 {
	switch {
	case !onTree:
		return int64(f.wiring.ShellsOf(v, radius).TotalHops(radius))
	case !f.setting.Broadcast || radius == 0:
		return int64(f.wiring.Within(v, radius) - 1)
	}
	return f.wiring.Forwarders(v, radius)
}

// itemize puts on the pending what each radio does for a regular message of the open vertex.
func (r *Radio) itemize(onTree bool) {
	f, radius := r.fabric, r.fabric.step.Radius
	first, size := f.wiring.First[r.vertex], f.wiring.Within(r.vertex, radius)
	if size == 1 {
		return
	}
	peers, inner := f.wiring.Peer[first:][:size], f.wiring.Within(r.vertex, radius-1)
	if onTree {
		r.itemizeTree(peers, inner)
		return
	}
	// A node relays a copy for each one below it. from[i] sums the subtrees' sizes from
	// node i on, and a node's children are the last that no later node has claimed.
	from := kernel.Resize(r.counted, int(size)+1)
	r.counted, from[size] = from, 0
	items := r.pending.Extend(int(size))
	for node := size - 1; node >= inner; node-- {
		from[node], items[node] = size-node, usage.Item{Vertex: peers[node], Sent: 0, Received: 1}
	}
	for node, end := inner-1, size; node >= 0; node-- {
		start := end - f.wiring.Children(first+node)
		below := from[start] - from[end]
		from[node], items[node] = from[node+1]+below+1, usage.Item{Vertex: peers[node], Sent: below, Received: below + 1}
		end = start
	}
	items[0].Received = 0
}

func (r *Radio) itemizeTree(peers []int32, inner int32) {
	f := r.fabric
	for node, v := range peers {
		children := int32(0)
		if int32(node) < inner {
			children = f.wiring.Children(f.wiring.First[r.vertex] + int32(node))
		}
		if !f.setting.Broadcast {
			r.pending.Add(v, children, int32(min(node, 1)))
		} else if children > 0 {
			r.pending.Add(v, 1, 0)
			for _, w := range f.region.Neighbours(v) {
				r.pending.Add(w, 0, 1)
			}
		}
	}
}

// Survey computes what the own vertices would send so that all learn their balls: a
// greeting to each neighbour, and then the neighbours' 4-byte IDs, with any 8-byte weights,
// to the whole ball.
func (f *Fabric) Survey() (total Load) {
	perNeighbour := int64(4 + 8*min(len(f.region.WeightedDegrees), 1))
	for v := range int32(f.region.Own) {
		send := func(radius int, bytes int64) {
			transmissions := f.transmissions(v, radius, f.setting.onTrees())
			total.add(Load{Messages: int64(f.wiring.Within(v, radius) - 1), Transmissions: transmissions, Bytes: transmissions * bytes})
		}
		send(min(1, f.wiring.Reach), HeaderBytes)
		send(f.wiring.Reach, HeaderBytes+perNeighbour*int64(f.region.Degrees[v]))
	}
	return total
}
