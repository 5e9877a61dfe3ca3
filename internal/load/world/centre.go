package world

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/network"
)

// Centre is a vertex in the middle of the largest component.
type Centre struct {
	Vertex int32
	// Members lists the component.
	Members []int32
}

// findCentre looks for the vertex with the least sum of distances. It ranks the vertices
// by their distances from an even sample, and tries the best. In a graph of a few hundred
// vertices the sample is all of them, and so the result is exact.
func findCentre(g *network.Graph) Centre {
	const edgeBudget, leastSamples = 1 << 20, 8
	members, walker := largestComponent(g), network.NewWalker(g)
	samples := min(len(members), max(leastSamples, edgeBudget/(1+len(g.Adjacent))))
	sums := make([]int64, g.Len())
	for i := range samples {
		order, shells := walker.Walk(g.Len(), members[(2*i+1)*len(members)/(2*samples)])
		for hops := 1; hops < len(shells); hops++ {
			for _, v := range order[shells[hops-1]:shells[hops]] {
				sums[v] += int64(hops)
			}
		}
	}
	best, least := Centre{Members: members}, math.MaxInt
	for range (samples + 3) / 4 {
		v := slices.MinFunc(members, func(a, b int32) int { return cmp.Or(cmp.Compare(sums[a], sums[b]), cmp.Compare(a, b)) })
		sums[v] = math.MaxInt64
		_, shells := walker.Walk(g.Len(), v)
		if total := shells.TotalHops(g.Len()); total < least {
			best.Vertex, least = v, total
		}
	}
	return best
}

func largestComponent(g *network.Graph) []int32 {
	component, count := g.Components()
	sizes := make([]int, count)
	for _, c := range component {
		sizes[c]++
	}
	largest := int32(slices.Index(sizes, slices.Max(sizes)))
	return slices.DeleteFunc(lists.Indices(int32(g.Len())), func(v int32) bool { return component[v] != largest })
}
