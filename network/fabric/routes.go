package fabric

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// routing is what sets one sender's messages apart from the usual.
type routing struct {
	// audience, if not nil, is what Narrow was given.
	audience [][]Lanes
	// The rest holds for one version of the faults.
	version    int
	touched    Lanes     // the trials in which a link of the ball is broken
	ball       []*routes // by trial
	round      map[roundKey]*routes
	exceptions []*exceptions
}

// roundKey names the routes of one trial to the ball round a slot.
type roundKey struct {
	slot         int32
	lane, radius int
}

// routes is a tree of shortest paths from a sender to a list of receivers.
type routes struct {
	receivers []int32
	node      []int32 // of each receiver, or unreachable
	// These are by node. Node 0 is the sender, and a parent comes before its children.
	parent, vertex []int32
	hops           []uint16
}

const unreachable = -1

// ancestor returns the node that lies so many hops from the sender, on the way to another.
func (tree *routes) ancestor(node int32, hops uint16) int32 {
	for tree.hops[node] > hops {
		node = tree.parent[node]
	}
	return node
}

func (r *Radio) knownRoutes() *routing {
	known := &r.fabric.faults.routing[r.vertex]
	if *known == nil {
		*known = new(routing)
	}
	if now := r.fabric.faults.version; (*known).version != now {
		**known = routing{audience: (*known).audience, version: now}
	}
	return *known
}

// peers returns the vertices of the open vertex's slots within a radius.
func (r *Radio) peers(radius int) []int32 {
	w := &r.fabric.wiring
	return w.peer[w.first[r.vertex]:][:w.within(r.vertex, radius)]
}

// ballRoutes returns the routes to the open vertex's slots in a trial.
func (r *Radio) ballRoutes(lane int) *routes {
	f := r.fabric
	if f.faults.topologies[lane] == nil {
		return r.usualRoutes()
	}
	known, peers := r.knownRoutes(), r.peers(f.wiring.reach)
	if known.ball == nil {
		known.ball, known.touched = make([]*routes, f.setting.Width), f.faults.brokenAmong(peers)
	}
	if !known.touched.Has(lane) {
		return r.usualRoutes()
	}
	if known.ball[lane] == nil {
		known.ball[lane] = r.search(peers, lane)
	}
	return known.ball[lane]
}

// usualRoutes unfolds the tree that the wiring holds, once in a turn.
func (r *Radio) usualRoutes() *routes {
	f, tree := r.fabric, &r.usual
	if tree.receivers != nil {
		return tree
	}
	first := f.wiring.first[r.vertex]
	peers := r.peers(f.wiring.reach)
	tree.receivers, tree.vertex, tree.node = peers, peers, r.scratch.Sequence(len(peers))
	tree.parent, tree.hops = append(tree.parent[:0], 0), append(tree.hops[:0], 0)
	for node := int32(0); len(tree.parent) < len(peers); node++ {
		for range f.wiring.children(first + node) {
			tree.parent, tree.hops = append(tree.parent, node), append(tree.hops, tree.hops[node]+1)
		}
	}
	return tree
}

// routesRound returns the routes of a trial to the ball round the vertex in a slot.
func (r *Radio) routesRound(slot int32, lane int) *routes {
	f, known := r.fabric, r.knownRoutes()
	if known.round == nil {
		known.round = map[roundKey]*routes{}
	}
	key := roundKey{slot, lane, f.step.Radius}
	if known.round[key] == nil {
		members, _ := r.walker.Walk(f.step.Radius, f.wiring.peer[f.wiring.first[r.vertex]+slot])
		known.round[key] = r.search(slices.Clone(members), lane)
	}
	return known.round[key]
}

// search runs a breadth-first search over a trial's working links, until it has
// found every receiver that can be reached or meets the hop limit.
func (r *Radio) search(receivers []int32, lane int) *routes {
	f := r.fabric
	graph, left := &f.region.Graph, f.faults.topologies[lane]
	if left != nil {
		graph = left.graph
	}
	nodeOf := r.marks() // one more than each visited vertex's node
	vertex, parent, depth := append(r.visited[:0], r.vertex), append(r.parents[:0], 0), append(r.depths[:0], 0)
	nodeOf[r.vertex] = 1
	head := 0
	for _, to := range receivers {
		if left != nil && left.component[to] != left.component[r.vertex] {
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
	found := &routes{receivers: receivers, node: make([]int32, len(receivers)), parent: parent, vertex: vertex, hops: depth}
	for i, to := range receivers {
		found.node[i] = nodeOf[to] - 1
	}
	for _, v := range vertex {
		nodeOf[v] = 0
	}
	r.visited, r.parents, r.depths = vertex, parent, depth
	r.prune(found)
	return found
}

// prune gives a tree memory of its own, without the branches that lead to no receiver.
func (r *Radio) prune(tree *routes) {
	const needed = 1
	renumbered := kernel.Zeros(r.counted, len(tree.parent))
	size := 1
	for _, node := range tree.node {
		for ; node > 0 && renumbered[node] != needed; node = tree.parent[node] {
			renumbered[node] = needed
			size++
		}
	}
	kept := routes{parent: make([]int32, 0, size), vertex: make([]int32, 0, size), hops: make([]uint16, 0, size)}
	for node, mark := range renumbered {
		if mark == needed || node == 0 {
			renumbered[node] = int32(len(kept.parent))
			kept.parent = append(kept.parent, renumbered[tree.parent[node]])
			kept.vertex = append(kept.vertex, tree.vertex[node])
			kept.hops = append(kept.hops, tree.hops[node])
		}
	}
	for i, node := range tree.node {
		if node != unreachable {
			tree.node[i] = renumbered[node]
		}
	}
	tree.parent, tree.vertex, tree.hops = kept.parent, kept.vertex, kept.hops
	r.counted = renumbered
}

// marks returns a zero for each vertex of the region. Its user zeroes it again.
func (r *Radio) marks() []int32 {
	if r.marked == nil {
		r.marked = kernel.Zeros(r.marked, r.fabric.region.Len())
	}
	return r.marked
}
