package world

import (
	"slices"

	"github.com/sdnsim/sdnsim/network"
)

// Sample holds the balls of all vertices, or of an even spread of them.
type Sample struct {
	Balls []network.Shells
	// Forwarders counts, for each ball and radius, the vertices that pass a message on to another.
	Forwarders []network.Shells
	// Hub is the vertex with the most neighbours, whose ball a sample may miss.
	Hub int32
	hub network.Shells
}

// SampleBalls measures balls of the given radius, until it has all of them or
// has visited about budget edges.
func SampleBalls(g *network.Graph, radius int, budget float64) *Sample {
	s, walker, n := new(Sample), network.NewWalker(g), g.Len()
	for v := range int32(n) {
		if g.Degree(v) > g.Degree(s.Hub) {
			s.Hub = v
		}
	}
	_, shells := walker.Walk(radius, s.Hub)
	s.hub = slices.Clone(shells)
	// A prime stride above any number of vertices visits each once, evenly.
	const stride = 2654435761
	for i := 0; i < n && (budget > 0 || i < 8); i++ {
		members, shells := walker.Walk(radius, int32(i*stride%n))
		s.Balls, s.Forwarders = append(s.Balls, slices.Clone(shells)), append(s.Forwarders, forwarders(shells, walker.Fanout()))
		budget -= float64(len(members)) * (1 + float64(len(g.Adjacent))/float64(n))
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

// Mean averages a function of a ball.
func (s *Sample) Mean(of func(network.Shells) float64) (sum float64) {
	for _, ball := range s.Balls {
		sum += of(ball)
	}
	return sum / float64(len(s.Balls))
}

// Largest returns the most that a function of a ball reaches.
func (s *Sample) Largest(of func(network.Shells) float64) float64 {
	largest := of(s.hub)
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
