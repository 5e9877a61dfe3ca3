package world

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// Centre is a vertex in the middle of the largest component.
type Centre struct {
	Vertex int32
	// Vertices counts the component. The other two are of the distances to them.
	Vertices, TotalHops, Farthest int
	// LargestBranch is the most vertices that it reaches through one neighbour.
	LargestBranch int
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
	best := Centre{Vertices: len(members), TotalHops: -1}
	for range (samples + 3) / 4 {
		v := slices.MinFunc(members, func(a, b int32) int { return cmp.Or(cmp.Compare(sums[a], sums[b]), cmp.Compare(a, b)) })
		sums[v] = math.MaxInt64
		_, shells := walker.Walk(g.Len(), v)
		if total := shells.TotalHops(g.Len()); best.TotalHops < 0 || total < best.TotalHops {
			best.Vertex, best.TotalHops, best.Farthest = v, total, len(shells)-1
		}
	}
	best.LargestBranch = largestBranch(g, walker, best.Vertex)
	return best
}

// largestBranch goes by the tree of shortest paths that messages take.
func largestBranch(g *network.Graph, walker *network.Walker, root int32) int {
	order, _ := walker.Walk(g.Len(), root)
	// branchOf has, in the order of the walk, the neighbour that each vertex is reached through.
	branchOf, sizes := make([]int32, 1, len(order)), make([]int, 1+g.Degree(root))
	for node, children := range walker.Fanout() {
		for range children {
			branch := branchOf[node]
			if node == 0 {
				branch = int32(len(branchOf))
			}
			branchOf = append(branchOf, branch)
			sizes[branch]++
		}
	}
	return slices.Max(sizes)
}

func largestComponent(g *network.Graph) []int32 {
	component, count := g.Components()
	sizes := make([]int, count)
	for _, c := range component {
		sizes[c]++
	}
	largest := int32(slices.Index(sizes, slices.Max(sizes)))
	return slices.DeleteFunc(kernel.Indices(g.Len()), func(v int32) bool { return component[v] != largest })
}
