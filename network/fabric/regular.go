package fabric

import "github.com/sdnsim/sdnsim/network/fabric/internal/usage"

// A regular message goes to a whole ball, and every copy travels its whole route. So
// its cost follows from the sender's tree, with no need to follow any copy. The trials in
// which that is not so are in exceptions.go.

// sendRegular points the inbox slot of the i-th receiver at row + i·stride, unless the
// message is lost at its end.
func (r *Radio) sendRegular(h Header, row, stride int32) {
	f, v := r.fabric, r.vertex
	first, shells := f.wiring.First[v], f.wiring.ShellsOf(v, f.step.Radius)
	slots, target := f.wiring.Slots[f.clock&1], f.wiring.Target[first:][:shells.Within(f.step.Radius)]
	onTree := stride == 0 && f.setting.onTrees()
	r.regular = usage.Regular{Lanes: uint64(r.stored.Lanes), Parts: r.stored.Parts, OnTree: onTree}
	except := r.exceptionsTo(onTree)
	r.count(Header{h.Lanes &^ except.lanes, h.Phase, h.Parts}, int64(len(target)-1), f.transmissions(v, f.step.Radius, onTree))
	if f.faults.flawless && except.lanes == 0 {
		for _, slot := range target {
			slots[slot], row = row, row+stride
		}
		r.noteJourney(h.Lanes, f.setting.journeyTime(len(shells)-1, onTree))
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
		r.noteJourney(reached&^except.lanes, f.setting.journeyTime(hops, onTree))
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

// itemize lists what each radio does for a regular message of the open vertex.
func (r *Radio) itemize(onTree bool) {
	switch f := r.fabric; {
	case !onTree:
		r.usual.ItemizeUnicast(&r.pending, f.step.Radius)
	case f.setting.Broadcast:
		r.usual.ItemizeBroadcast(&r.pending, f.step.Radius, &f.region.Graph)
	default:
		r.usual.ItemizeMulticast(&r.pending, f.step.Radius)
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
			total.add(usage.Load{Messages: int64(f.wiring.Within(v, radius) - 1), Transmissions: transmissions, Bytes: transmissions * bytes})
		}
		send(min(1, f.wiring.Reach), HeaderBytes)
		send(f.wiring.Reach, HeaderBytes+perNeighbour*int64(f.region.Degrees[v]))
	}
	return total
}
