package fabric

import (
	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// usualTree is the shortest paths from one own vertex to its ball, in the intact network. A node's number is
// its slot. The table holds only how many children each has, which is enough to say what a message costs.
type usualTree struct {
	table  *wiring
	vertex int32

	routes   route.Tree
	unfolded int32 // counts the nodes whose children routes has
	scratch  kernel.Scratch
	sizes    []int32
}

// Open makes it the tree of own vertex v.
func (t *usualTree) Open(table *wiring, v int32) {
	t.table, t.vertex, t.routes.Receivers = table, v, nil
}

func (t *usualTree) peers(radius int) []int32 { return t.table.Peers(t.vertex, radius) }

func (t *usualTree) children(node int32) int32 {
	return t.table.children(t.table.First[t.vertex] + node)
}

// Unfold lays out at least so many nodes. It goes on from where it got since Open.
func (t *usualTree) Unfold(nodes int) *route.Tree {
	routes := &t.routes
	if routes.Receivers == nil {
		peers := t.peers(t.table.Ball)
		routes.Receivers, routes.Vertex, routes.Node = peers, peers, t.scratch.Sequence(len(peers))
		routes.Parent, routes.Hops, t.unfolded = append(routes.Parent[:0], 0), append(routes.Hops[:0], 0), 0
	}
	for ; len(routes.Parent) < nodes; t.unfolded++ {
		for range t.children(t.unfolded) {
			routes.Parent, routes.Hops = append(routes.Parent, t.unfolded), append(routes.Hops, routes.Hops[t.unfolded]+1)
		}
	}
	return routes
}

// ItemizeUnicast lists what each radio does for a copy to each slot within a radius.
func (t *usualTree) ItemizeUnicast(list *usage.Pending, radius int) {
	peers := t.peers(radius)
	size, inner := int32(len(peers)), t.inner(radius)
	// A node relays a copy for each one below it. from[i] sums the subtrees' sizes from
	// node i on, and a node's children are the last that no later node has claimed.
	from := kernel.Resize(t.sizes, int(size)+1)
	t.sizes, from[size] = from, 0
	items := list.Extend(int(size))
	for node := size - 1; node >= inner; node-- {
		from[node], items[node] = size-node, usage.Item{Vertex: peers[node], Sent: 0, Received: 1}
	}
	for node, end := inner-1, size; node >= 0; node-- {
		start := end - t.children(node)
		below := from[start] - from[end]
		from[node], items[node] = from[node+1]+below+1, usage.Item{Vertex: peers[node], Sent: below, Received: below + 1}
		end = start
	}
	items[0].Received = 0
}

// ItemizeMulticast lists what each radio does for one copy along each edge.
func (t *usualTree) ItemizeMulticast(list *usage.Pending, radius int) {
	inner := t.inner(radius)
	for node, v := range t.peers(radius) {
		children := int32(0)
		if int32(node) < inner {
			children = t.children(int32(node))
		}
		list.Add(v, children, int32(min(node, 1)))
	}
}

// ItemizeBroadcast lists what each radio does for one transmission by each node with children, which all its neighbours in g hear.
func (t *usualTree) ItemizeBroadcast(list *usage.Pending, radius int, g *network.Graph) {
	for node, v := range t.peers(radius)[:t.inner(radius)] {
		if t.children(int32(node)) == 0 {
			continue
		}
		list.Add(v, 1, 0)
		for _, w := range g.Neighbours(v) {
			list.Add(w, 0, 1)
		}
	}
}

// inner counts the nodes that may have children within a radius.
func (t *usualTree) inner(radius int) int32 {
	if radius == 0 {
		return 0
	}
	return t.table.Within(t.vertex, radius-1)
}
