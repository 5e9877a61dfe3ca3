package network

import (
	"errors"
	"fmt"
	"slices"
)

// MaxEdges is the largest number of edges in a graph.
const MaxEdges = 200_000_000

// ErrTooDense reports a graph with more than MaxEdges edges.
var ErrTooDense = fmt.Errorf("the graph would have more than %d edges", MaxEdges)

// Edge joins two vertices.
type Edge [2]int32

// Graph is a simple undirected graph in compressed sparse row form: the
// neighbours of v are Adjacent[Start[v]:Start[v+1]].
type Graph struct {
	Start    []int32
	Adjacent []int32
	// Weights has a positive weight for each entry of Adjacent, or is nil if all are 1.
	// They enter the Laplacian. Balls and routes go by hops.
	Weights []float64
}

// NewGraph returns the graph on n vertices with the given edges. It drops
// self-loops, merges repeated and reversed edges, and sorts each vertex's
// neighbours, so the order of the edges has no effect.
func NewGraph(n int, edges []Edge) (*Graph, error) {
	if n < 1 {
		return nil, errors.New("a graph needs at least one vertex")
	}
	if len(edges) > MaxEdges {
		return nil, ErrTooDense
	}
	next := make([]int32, n+1)
	for _, e := range edges {
		if min(e[0], e[1]) < 0 || int(max(e[0], e[1])) >= n {
			return nil, fmt.Errorf("edge %v leaves the vertices 0 to %d", e, n-1)
		}
		if e[0] != e[1] {
			next[e[0]+1]++
			next[e[1]+1]++
		}
	}
	for v := range n {
		next[v+1] += next[v]
	}
	listed := make([]int32, next[n])
	for _, e := range edges {
		if e[0] != e[1] {
			listed[next[e[0]]], listed[next[e[1]]] = e[1], e[0]
			next[e[0]]++
			next[e[1]]++
		}
	}
	g := &Graph{Start: make([]int32, n+1), Adjacent: listed[:0]}
	from := int32(0)
	for v, to := range next[:n] {
		slices.Sort(listed[from:to])
		g.Adjacent = append(g.Adjacent, slices.Compact(listed[from:to])...)
		g.Start[v+1], from = int32(len(g.Adjacent)), to
	}
	return g, nil
}

// Len returns the number of vertices.
func (g *Graph) Len() int { return len(g.Start) - 1 }

// EdgeCount returns the number of edges.
func (g *Graph) EdgeCount() int { return len(g.Adjacent) / 2 }

// Neighbours returns the vertices next to v. The caller must not change them.
func (g *Graph) Neighbours(v int32) []int32 { return g.Adjacent[g.Start[v]:g.Start[v+1]] }

// Degree returns the number of neighbours of v.
func (g *Graph) Degree(v int32) int { return int(g.Start[v+1] - g.Start[v]) }

// Edges lists every edge once, with its smaller end first.
func (g *Graph) Edges() []Edge {
	edges := make([]Edge, 0, g.EdgeCount())
	for v := range int32(g.Len()) {
		for _, w := range g.Neighbours(v) {
			if v < w {
				edges = append(edges, Edge{v, w})
			}
		}
	}
	return edges
}

// Filter returns the graph on the same vertices with the edges that keep
// accepts. keep sees each edge from both ends and must answer alike.
func (g *Graph) Filter(keep func(v, w int32) bool) *Graph {
	kept := &Graph{Start: make([]int32, g.Len()+1), Adjacent: make([]int32, 0, len(g.Adjacent))}
	for v := range int32(g.Len()) {
		for i, w := range g.Neighbours(v) {
			if !keep(v, w) {
				continue
			}
			kept.Adjacent = append(kept.Adjacent, w)
			if g.Weights != nil {
				kept.Weights = append(kept.Weights, g.Weight(v, i))
			}
		}
		kept.Start[v+1] = int32(len(kept.Adjacent))
	}
	return kept
}

// Components returns each vertex's connected component, and their number.
// Components are numbered from 0 in the order of their first vertices.
func (g *Graph) Components() (component []int32, count int) {
	component = make([]int32, g.Len())
	g.eachComponent(func(members []int32) {
		for _, v := range members {
			component[v] = int32(count)
		}
		count++
	})
	return component, count
}

// eachComponent visits the vertices of each, breadth first from the lowest.
func (g *Graph) eachComponent(visit func(members []int32)) {
	walker, visited := NewWalker(g), make([]bool, g.Len())
	for v := range visited {
		if visited[v] {
			continue
		}
		members, _ := walker.Walk(g.Len(), int32(v))
		for _, w := range members {
			visited[w] = true
		}
		visit(members)
	}
}

// Induced returns the graph on the given vertices, which must be in increasing order.
func (g *Graph) Induced(vertices []int32) *Graph {
	number := slices.Repeat([]int32{-1}, g.Len())
	for i, v := range vertices {
		number[v] = int32(i)
	}
	kept := g.Filter(func(v, w int32) bool { return number[v] >= 0 && number[w] >= 0 })
	for i, w := range kept.Adjacent {
		kept.Adjacent[i] = number[w]
	}
	for i, v := range vertices {
		kept.Start[i+1] = kept.Start[v+1]
	}
	kept.Start = kept.Start[:len(vertices)+1]
	return kept
}
