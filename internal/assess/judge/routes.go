package judge

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/route"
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
		working := r.Plan.Links().Filter(func(v, w int32) bool { return !blocks[v] && !blocks[w] && !cut[network.Edge{v, w}] })
		found.add(g, working, dead, traits.Reach+traits.Beyond, r.Plan.Conditions.HopLimit)
	}
	return found
}

// add takes in the routes between the living agents that are within some hops on the whole graph. A route of
// that many hops is no detour, and nor is one that the intact network needs.
func (found *routes) add(whole *network.Graph, working *route.Topology, dead []bool, reach, longestIntact int) {
	route.EachBall(whole, working, reach, func(v int32) bool { return !dead[v] }, func(tree *route.Tree) {
		found.split = found.split || slices.Contains(tree.Node, route.Unreachable)
		found.detour = max(found.detour, int(slices.Max(tree.Hops))-max(reach, longestIntact))
	})
}
