package fabric

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

const unreachable = math.MaxUint16

// routing holds the routes that one sender has needed so far.
type routing struct {
	ball  *routes
	wards map[int32]*routes // to the ball round each slot that it announces for
}

// routes is a tree of shortest paths from a sender to a list of receivers.
type routes struct {
	receivers []int32
	hops      []uint16 // to each receiver, or unreachable
	// Only multicast needs the tree itself. Node 0 is the sender.
	node           []int32 // of each receiver
	parent, vertex []int32 // of each node
}

// ballRoutes returns the routes to the open vertex's slots.
func (r *Radio) ballRoutes() *routes {
	f := r.fabric
	known := &f.routing[r.vertex]
	if known.ball == nil {
		known.ball = r.search(f.peer[f.first[r.vertex]:f.first[r.vertex+1]])
	}
	return known.ball
}

// wardRoutes returns the routes to the ball round the vertex in a slot.
func (r *Radio) wardRoutes(slot int32) *routes {
	f := r.fabric
	known := &f.routing[r.vertex]
	if known.wards == nil {
		known.wards = map[int32]*routes{}
	}
	if known.wards[slot] == nil {
		members, _ := r.walker.Walk(f.reach, f.peer[f.first[r.vertex]+slot])
		known.wards[slot] = r.search(slices.Clone(members))
	}
	return known.wards[slot]
}

// search runs a breadth-first search over the working links, until it has
// found every receiver that can be reached or meets the hop limit.
func (r *Radio) search(receivers []int32) *routes {
	f := r.fabric
	graph := &f.region.Graph
	if f.topology != nil {
		graph = f.topology.Graph
	}
	nodeOf := r.marks() // one more than each visited vertex's node
	vertex, parent, depth := append(r.visited[:0], r.vertex), append(r.parents[:0], 0), append(r.depths[:0], 0)
	nodeOf[r.vertex] = 1
	head := 0
	for _, to := range receivers {
		if f.topology != nil && f.topology.component[to] != f.topology.component[r.vertex] {
			continue
		}
		for ; nodeOf[to] == 0 && head < len(vertex) && int(depth[head]) < f.setting.HopLimit; head++ {
			for _, next := range graph.Neighbours(vertex[head]) {
				if nodeOf[next] == 0 {
					vertex, parent, depth = append(vertex, next), append(parent, int32(head)), append(depth, depth[head]+1)
					nodeOf[next] = int32(len(vertex))
				}
			}
		}
	}
	found := &routes{receivers: receivers, hops: slices.Repeat([]uint16{unreachable}, len(receivers))}
	for i, to := range receivers {
		if nodeOf[to] != 0 {
			found.hops[i] = depth[nodeOf[to]-1]
		}
	}
	if f.setting.Multicast {
		found.parent, found.vertex = slices.Clone(parent), slices.Clone(vertex)
		for _, to := range receivers {
			found.node = append(found.node, nodeOf[to]-1)
		}
	}
	for _, v := range vertex {
		nodeOf[v] = 0
	}
	r.visited, r.parents, r.depths = vertex, parent, depth
	return found
}

// marks returns a zero for each vertex of the region. Its user zeroes it again.
func (r *Radio) marks() []int32 {
	if r.marked == nil {
		r.marked = kernel.Zeros(r.marked, r.fabric.region.Len())
	}
	return r.marked
}
