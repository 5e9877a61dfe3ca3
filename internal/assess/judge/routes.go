package judge

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/network"
)

// routes says what a trial's broken links do to the agents that talk to each other.
type routes struct {
	// split is true if some have no route at all.
	split bool
	// detour is the network.max_detour that allows all the routes that there are.
	detour int
}

// routes looks at the links as they are after each moment's crashes.
func (r *Evidence) routes() (found routes) {
	in, traits := &r.Trial.Faulty, r.Plan.Recipe.Build(plan.Tuning{}).Traits()
	if !in.BreaksLinks() {
		return found
	}
	if r.Plan.Conditions.FixedRoutes {
		return routes{split: true}
	}
	cut := map[network.Edge]bool{}
	for _, link := range in.Cuts {
		cut[link], cut[network.Edge{link[1], link[0]}] = true, true
	}
	g := r.Plan.World.Graph
	dead, blocks := make([]bool, g.Len()), make([]bool, g.Len())
	for _, moment := range in.Moments() {
		for _, v := range in.Returns[moment] {
			dead[v], blocks[v] = false, false
		}
		for _, crash := range in.Crashes[moment] {
			dead[crash.Vertex], blocks[crash.Vertex] = true, blocks[crash.Vertex] || !crash.Relays
		}
		working := g.Filter(func(v, w int32) bool { return !blocks[v] && !blocks[w] && !cut[network.Edge{v, w}] })
		found.add(g, working, dead, traits.Reach+traits.Beyond)
	}
	return found
}

// add takes in the routes between the living agents that are within some hops on the whole graph.
func (found *routes) add(whole, working *network.Graph, dead []bool, reach int) {
	component, _ := working.Components()
	balls, paths := network.NewWalker(whole), network.NewWalker(working)
	wantedBy := slices.Repeat([]int32{-1}, whole.Len())
	for v := range int32(whole.Len()) {
		if dead[v] {
			continue
		}
		ball, _ := balls.Walk(reach, v)
		wanted := 0
		for _, w := range ball {
			switch {
			case dead[w]:
			case component[w] == component[v]:
				wantedBy[w] = v
				wanted++
			default:
				found.split = true
			}
		}
		found.detour = max(found.detour, farthest(paths, v, wantedBy, wanted, reach)-reach)
	}
}

// farthest returns the hops from v to the last of the vertices that it wants. Most are near, so
// it searches ever further.
func farthest(paths *network.Walker, v int32, wantedBy []int32, wanted, radius int) int {
	for ; ; radius = 2*radius + 1 {
		order, shells := paths.Walk(radius, v)
		left := wanted
		for i, w := range order {
			if wantedBy[w] == v {
				left--
			}
			if left == 0 {
				hops, _ := slices.BinarySearch(shells, int32(i+1))
				return hops
			}
		}
	}
}
