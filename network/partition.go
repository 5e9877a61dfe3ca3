package network

import (
	"github.com/sdnsim/sdnsim/internal/base/lists"
)

// Partition splits the vertices into parts whose sizes differ by at most one
// and that have few edges between them. Within a part, vertices that are near
// in the graph are near in the list. It needs no coordinates: it halves the
// graph again and again along a breadth-first search from a far vertex.
func (g *Graph) Partition(parts int) [][]int32 {
	s := splitter{graph: g, pending: make([]bool, g.Len())}
	result := make([][]int32, parts)
	s.split(lists.Indices(int32(g.Len())), result)
	return result
}

// smallestPiece is the size below which a finer order saves no cache misses.
const smallestPiece = 64

type splitter struct {
	graph   *Graph
	pending []bool
	queue   []int32
}

func (s *splitter) split(vertices []int32, parts [][]int32) {
	if len(parts) == 1 {
		parts[0] = vertices
		s.arrange(vertices)
		return
	}
	half := len(parts) / 2
	cut := len(vertices)/len(parts)*half + min(len(vertices)%len(parts), half)
	s.sweep(vertices)
	s.split(vertices[:cut], parts[:half])
	s.split(vertices[cut:], parts[half:])
}

func (s *splitter) arrange(vertices []int32) {
	if len(vertices) > smallestPiece {
		s.sweep(vertices)
		s.arrange(vertices[:len(vertices)/2])
		s.arrange(vertices[len(vertices)/2:])
	}
}

// sweep puts the vertices in breadth-first order. The first search ends at the
// far side of each component, and the second starts from there.
func (s *splitter) sweep(vertices []int32) {
	for range 2 {
		for _, v := range vertices {
			s.pending[v] = true
		}
		queue := s.queue[:0]
		for i, head := len(vertices)-1, 0; i >= 0; i-- {
			if s.pending[vertices[i]] {
				s.pending[vertices[i]] = false
				queue = append(queue, vertices[i])
			}
			for head < len(queue) {
				shell := queue[head:]
				head = len(queue)
				queue = s.appendNeighbours(queue, shell)
			}
		}
		copy(vertices, queue)
		s.queue = queue
	}
}

// appendNeighbours adds to the queue the pending neighbours of a shell, which are then no longer pending.
func (s *splitter) appendNeighbours(queue, shell []int32) []int32 {
	for _, v := range shell {
		for _, w := range s.graph.Neighbours(v) {
			if s.pending[w] {
				s.pending[w] = false
				queue = append(queue, w)
			}
		}
	}
	return queue
}
