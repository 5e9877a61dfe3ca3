package link

import (
	"cmp"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/network"
)

// Leg is one link of a message's routes.
type Leg struct {
	// From and To are vertices of the graph, or between parts their IDs. Link is the index in its Adjacent.
	From, To, Link int32
	// Hop counts the links before this one. The copies from First up to End go this way.
	Hop, First, End int32
}

// Chart is the legs to some receivers.
type Chart struct {
	// Legs is in the order of Hop, and those from one vertex are together.
	Legs []Leg
	// To lists the receivers, and Copies gives the number of each one's copy, or route.Unreachable.
	To, Copies []int32
}

// DrawChart charts the routes to some of their receivers. It numbers the copies in the order of the IDs along
// their routes, so that those which share a link have consecutive numbers.
func DrawChart(g *network.Graph, ids []int32, over *route.Tree, to []int32) *Chart {
	// These are by node: its own copy, the copies at or below it, and the next number for its children's.
	nodes := len(over.Parent)
	own, below, next := make([]int32, nodes), make([]int32, nodes), make([]int32, nodes)
	for _, i := range to {
		if node := over.Node[i]; node != route.Unreachable {
			own[node], below[node] = 1, 1
		}
	}
	var used []int32
	for node := int32(nodes) - 1; node > 0; node-- {
		if below[over.Parent[node]] += below[node]; below[node] > 0 {
			used = append(used, node)
		}
	}
	slices.SortFunc(used, func(a, b int32) int {
		return cmp.Or(cmp.Compare(over.Hops[a], over.Hops[b]), cmp.Compare(over.Parent[a], over.Parent[b]),
			cmp.Compare(ids[over.Vertex[a]], ids[over.Vertex[b]]))
	})

	c := &Chart{Legs: make([]Leg, len(used)), To: slices.Clone(to), Copies: make([]int32, len(to))}
	for i, node := range used {
		parent := over.Parent[node]
		from, to, first := over.Vertex[parent], over.Vertex[node], next[parent]
		c.Legs[i] = Leg{from, to, route.Link(g, from, to), over.Hops[parent], first, first + below[node]}
		next[parent], next[node], own[node] = first+below[node], first+own[node], first
	}
	for i, receiver := range to {
		if c.Copies[i] = over.Node[receiver]; c.Copies[i] != route.Unreachable {
			c.Copies[i] = own[c.Copies[i]]
		}
	}
	return c
}
