package world

import (
	"slices"

	"github.com/sdnsim/sdnsim/network"
)

// Sample holds the balls of all vertices, or of the hub and an even spread of the others.
type Sample struct {
	// Balls has the hub's first.
	Balls []network.Shells
	// Forwarders counts, for each ball and radius, the vertices that pass a message on to another.
	Forwarders []network.Shells
	// Hub is the vertex with the most neighbours.
	Hub      int32
	vertices int
}

// SampleBalls measures balls of the given radius, until it has all of them or
// has visited about budget edges.
func SampleBalls(g *network.Graph, radius int, budget float64) *Sample {
	walker, n := network.NewWalker(g), g.Len()
	s := &Sample{vertices: n}
	measure := func(v int32) (edges float64) {
		members, shells := walker.Walk(radius, v)
		s.Balls, s.Forwarders = append(s.Balls, slices.Clone(shells)), append(s.Forwarders, forwarders(shells, walker.Fanout()))
		return float64(len(members)) * (1 + float64(len(g.Adjacent))/float64(n))
	}
	for v := range int32(n) {
		if g.Degree(v) > g.Degree(s.Hub) {
			s.Hub = v
		}
	}
	measure(s.Hub)
	// A prime stride above any number of vertices visits each once, evenly. The first vertex comes
	// last, since files often begin with a hub.
	const stride, leastBalls = 2654435761, 8
	for i := 1; i <= n && (budget > 0 || len(s.Balls) <= leastBalls); i++ {
		if v := int32(i * stride % n); v != s.Hub {
			budget -= measure(v)
		}
	}
	return s
}

func forwarders(shells network.Shells, fanout []int32) network.Shells {
	counts, from := make(network.Shells, len(shells)), int32(0)
	for hops := 1; hops < len(shells); hops++ {
		counts[hops] = counts[hops-1]
		for _, children := range fanout[from:shells[hops-1]] {
			counts[hops] += min(children, 1)
		}
		from = shells[hops-1]
	}
	return counts
}

// Total estimates the sum over all vertices of something about their balls, given by index. The hub
// stands only for itself.
func (s *Sample) Total(of func(ball int) float64) float64 {
	others := 0.0
	for i := 1; i < len(s.Balls); i++ {
		others += of(i)
	}
	return of(0) + others*float64(s.vertices-1)/float64(max(len(s.Balls)-1, 1))
}

// Mean estimates that of a function of a ball.
func (s *Sample) Mean(of func(network.Shells) float64) float64 {
	return s.Total(func(ball int) float64 { return of(s.Balls[ball]) }) / float64(s.vertices)
}

// Largest returns the most that a function of a ball reaches.
func (s *Sample) Largest(of func(network.Shells) float64) (largest float64) {
	for _, ball := range s.Balls {
		largest = max(largest, of(ball))
	}
	return largest
}

// Sample returns a small sample of the balls of a radius.
func (w *World) Sample(radius int) *Sample {
	if w.samples[radius] == nil {
		w.samples[radius] = SampleBalls(w.Graph, radius, 3e5)
	}
	return w.samples[radius]
}
