package network

import "slices"

// Shells gives the sizes of nested balls: element h is the number of vertices
// within h hops. It ends where the balls stop growing.
type Shells []int32

// Within returns the number of vertices within the given number of hops.
func (s Shells) Within(hops int) int { return int(s[min(hops, len(s)-1)]) }

// TotalHops returns the sum of the distances to the vertices within a radius.
func (s Shells) TotalHops(radius int) (total int) {
	for hops := 1; hops <= radius && hops < len(s); hops++ {
		total += hops * int(s[hops]-s[hops-1])
	}
	return total
}

// Walker runs breadth-first searches at a cost that depends on the part of the
// graph they visit, not on its size. It serves one goroutine at a time.
type Walker struct {
	graph  *Graph
	seen   []uint8
	order  []int32
	shells Shells
	fanout []int32
}

// NewWalker returns a walker on g.
func NewWalker(g *Graph) *Walker {
	return &Walker{graph: g, seen: make([]uint8, g.Len())}
}

// Walk returns the vertices within radius hops of the sources, nearest first.
// The results are valid until the next call.
func (w *Walker) Walk(radius int, sources ...int32) ([]int32, Shells) {
	seen, order := w.seen, w.order[:0]
	for _, v := range sources {
		if seen[v] == 0 {
			seen[v] = 1
			order = append(order, v)
		}
	}
	w.shells = append(w.shells[:0], int32(len(order)))
	fanout := w.fanout[:0]
	for from := 0; len(w.shells) <= radius; {
		to := len(order)
		for _, v := range order[from:to] {
			// Whether a vertex is new cannot be predicted, so avoid a branch on it.
			neighbours, size := w.graph.Neighbours(v), len(order)
			before := size
			order = slices.Grow(order, len(neighbours))[:size+len(neighbours)]
			for _, next := range neighbours {
				order[size] = next
				size, seen[next] = size+int(1-seen[next]), 1
			}
			order, fanout = order[:size], append(fanout, int32(size-before))
		}
		if len(order) == to {
			break
		}
		w.shells, from = append(w.shells, int32(len(order))), to
	}
	for _, v := range order {
		seen[v] = 0
	}
	w.order, w.fanout = order, fanout
	return order, w.shells
}

// Fanout returns how many new vertices each one of the last walk led to, leaving out
// its rim. Since those follow in the same order, this gives a tree of shortest paths.
func (w *Walker) Fanout() []int32 { return w.fanout }

// Distances returns each vertex's hops from the nearest source, or -1 where
// there is no path.
func (g *Graph) Distances(sources ...int32) []int32 {
	distance := slices.Repeat([]int32{-1}, g.Len())
	order, shells := NewWalker(g).Walk(g.Len(), sources...)
	hops := int32(0)
	for i, v := range order {
		if int32(i) == shells[hops] {
			hops++
		}
		distance[v] = hops
	}
	return distance
}
