package network

import (
	"math"
	"sync"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Growth describes how the balls of a graph grow with their radius.
type Growth struct {
	// Largest and Mean give the size of B(k, r) over all k, for r = 0, 1, ….
	Largest []int
	Mean    []float64
	// Complete is true if no ball grows beyond the last radius listed.
	Complete bool
}

// Exact growth needs all distances, which is quadratic. Growth visits about
// growthBudget edges in all, or fifty times that to get as far as nearRadius.
const (
	growthBudget = 3e7
	nearRadius   = 4
)

// Growth measures every ball, out to the radius that a fixed amount of work
// allows. On graphs of a few thousand vertices that is every radius.
func (g *Graph) Growth() Growth {
	n, walker := g.Len(), NewWalker(g)
	affordable := growthBudget / float64(n+len(g.Adjacent)) // vertices in a ball
	radius := n
	if affordable < float64(n) {
		radius = max(nearRadius, int(affordable))
		for v := 0; v < n; v += n/32 + 1 {
			_, shells := walker.Walk(radius, int32(v))
			for hops, size := range shells {
				if float64(size) > affordable && (hops > nearRadius || float64(size) > max(50*affordable, 200)) {
					radius = min(radius, max(hops-1, 1))
				}
			}
		}
	}
	var largest, added []int // added[h] sums the vertices at exactly h hops
	var merging sync.Mutex
	// In this order each ball overlaps the last ones, which are still in the cache.
	order := make([]int32, 0, n)
	g.eachComponent(func(members []int32) { order = append(order, members...) })
	kernel.Parallel(n, func(from, to int) {
		walker := NewWalker(g)
		for _, v := range order[from:to] {
			_, shells := walker.Walk(radius, v)
			merging.Lock()
			inside := 0
			for hops, size := range shells {
				if hops == len(largest) {
					largest, added = append(largest, 0), append(added, 0)
				}
				largest[hops] = max(largest[hops], int(size))
				added[hops] += int(size) - inside
				inside = int(size)
			}
			merging.Unlock()
		}
	})
	growth := Growth{Largest: largest, Mean: make([]float64, len(largest)), Complete: len(largest) <= radius}
	total := 0
	for hops := range largest {
		total += added[hops]
		largest[hops] = max(largest[hops], largest[max(hops-1, 0)])
		growth.Mean[hops] = float64(total) / float64(n)
	}
	return growth
}

// Dimension estimates the Beurling dimension d. A finite graph satisfies
// |B(k, r)| ≤ D₁(r+1)^d for any d, so this takes the exponent with which the
// mean ball grows from 4 to 8 hops (less on a graph that is not so wide),
// rounded to a whole number of at least 1.
func (g Growth) Dimension() int {
	far := min(8, len(g.Mean)-1)
	if g.Complete {
		far = min(far, len(g.Mean)/2) // beyond this, balls fill the graph
	}
	if far == 0 {
		return 1
	}
	exponent := math.Log(g.Mean[far]/g.Mean[far/2]) / math.Log(float64(far+1)/float64(far/2+1))
	return max(1, int(math.Round(exponent)))
}

// Density returns the least D₁ with |B(k, r)| ≤ D₁(r+1)^dimension at every
// radius measured.
func (g Growth) Density(dimension int) float64 {
	density := 0.0
	for hops, size := range g.Largest {
		density = max(density, float64(size)/math.Pow(float64(hops+1), float64(dimension)))
	}
	return density
}
