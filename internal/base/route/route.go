// Package route finds the ways that messages take over the links that work.
package route

import (
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// Tree is the best routes from a sender to a list of receivers.
type Tree struct {
	Receivers []int32
	Node      []int32 // of each receiver, or Unreachable
	// These are by node. Node 0 is the sender, and a parent comes before its children.
	Parent, Vertex, Hops []int32
}

// Unreachable is the node of a receiver that has no route.
const Unreachable = -1

// Ancestor returns the node that lies so many hops from the sender, on the way to another.
func (tree *Tree) Ancestor(node, hops int32) int32 {
	for tree.Hops[node] > hops {
		node = tree.Parent[node]
	}
	return node
}

// Topology is the graph of the links that carry messages.
type Topology struct {
	Graph *network.Graph
	// Component, if not nil, lets a search give up on a receiver without exhausting the graph.
	Component []int32
	// Qualities, if not nil, is by link. Routes then have the fewest expected tries, and not the fewest hops.
	Qualities []float64
}

// Filter returns the topology of the links that still work.
func (t *Topology) Filter(works func(v, w int32) bool) *Topology {
	left := &Topology{Graph: t.Graph.Filter(works)}
	left.Component, _ = left.Graph.Components()
	left.Qualities = Carried(t.Qualities, t.Graph, left.Graph, nil)
	return left
}

func (t *Topology) joins(v, w int32) bool {
	return t.Component == nil || t.Component[v] == t.Component[w]
}

// Finder is the scratch memory of searches in graphs of one size.
type Finder struct {
	// nodeOf is one more than each visited vertex's node. It is all zeros between searches.
	nodeOf                               []int32
	visited, parents, depths, renumbered []int32
}

// Search goes on until it has found every receiver that can be reached, or meets the hop limit.
func (f *Finder) Search(links *Topology, from int32, receivers []int32, hopLimit int) *Tree {
	if f.nodeOf == nil {
		f.nodeOf = make([]int32, links.Graph.Len())
	}
	f.visited, f.parents, f.depths = append(f.visited[:0], from), append(f.parents[:0], 0), append(f.depths[:0], 0)
	f.nodeOf[from] = 1
	if links.Qualities == nil {
		f.byHops(links, receivers, hopLimit)
	} else {
		f.byTries(links, receivers, hopLimit)
	}
	found := &Tree{Receivers: receivers, Node: make([]int32, len(receivers)), Parent: f.parents, Vertex: f.visited, Hops: f.depths}
	for i, to := range receivers {
		found.Node[i] = f.nodeOf[to] - 1
	}
	for _, v := range f.visited {
		f.nodeOf[v] = 0
	}
	f.prune(found)
	return found
}

func (f *Finder) byHops(links *Topology, receivers []int32, hopLimit int) {
	nodeOf, head := f.nodeOf, int32(0)
	for _, to := range receivers {
		if !links.joins(f.visited[0], to) {
			continue
		}
		for ; nodeOf[to] == 0 && int(head) < len(f.visited) && int(f.depths[head]) < hopLimit; head++ {
			for _, next := range links.Graph.Neighbours(f.visited[head]) {
				if nodeOf[next] == 0 {
					f.visit(next, head)
				}
			}
		}
	}
}

func (f *Finder) visit(v, parent int32) {
	f.visited, f.parents, f.depths = append(f.visited, v), append(f.parents, parent), append(f.depths, f.depths[parent]+1)
	f.nodeOf[v] = int32(len(f.visited))
}

// prune gives a tree memory of its own, without the branches that lead to no receiver.
func (f *Finder) prune(tree *Tree) {
	const needed = 1
	renumbered := kernel.Zeros(f.renumbered, len(tree.Parent))
	size := 1
	for _, node := range tree.Node {
		for ; node > 0 && renumbered[node] != needed; node = tree.Parent[node] {
			renumbered[node] = needed
			size++
		}
	}
	kept := Tree{Parent: make([]int32, 0, size), Vertex: make([]int32, 0, size), Hops: make([]int32, 0, size)}
	for node, mark := range renumbered {
		if mark == needed || node == 0 {
			renumbered[node] = int32(len(kept.Parent))
			kept.Parent = append(kept.Parent, renumbered[tree.Parent[node]])
			kept.Vertex = append(kept.Vertex, tree.Vertex[node])
			kept.Hops = append(kept.Hops, tree.Hops[node])
		}
	}
	for i, node := range tree.Node {
		if node != Unreachable {
			tree.Node[i] = renumbered[node]
		}
	}
	tree.Parent, tree.Vertex, tree.Hops = kept.Parent, kept.Vertex, kept.Hops
	f.renumbered = renumbered
}
