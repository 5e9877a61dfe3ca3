package judge

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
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
	for _, moment := range in.Moments() {
		alive, relays := in.After(moment)
		split := found.split
		found.add(r.Plan.World.Graph, r.Plan.Links().Filter(in.Works(relays)), alive, traits.Reach+traits.Beyond, r.Plan.Conditions.HopLimit)
		if r.solvesRoundTheDead() && (moment > method.AtStart || len(in.Cuts) == 0) { // each part then has a problem of its own
			found.split = split
		}
	}
	return found
}

// add takes in the routes between the living agents that are within some hops on the whole graph. A route of
// that many hops is no detour, and nor is one that the intact network needs.
func (found *routes) add(whole *network.Graph, working *route.Topology, alive []bool, reach, longestIntact int) {
	route.EachBall(whole, working, reach, func(v int32) bool { return alive[v] }, func(tree *route.Tree) {
		found.split = found.split || slices.Contains(tree.Node, route.Unreachable)
		found.detour = max(found.detour, int(slices.Max(tree.Hops))-max(reach, longestIntact))
	})
}
