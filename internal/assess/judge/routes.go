package judge

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/run/engine"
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
	in, longestIntact := &r.Trial.Faulty, r.Plan.LongestIntact()
	if !in.Faults.BreakLinks() {
		return found
	}
	if r.Plan.Conditions.FixedRoutes {
		return routes{split: true}
	}
	for _, moment := range in.Faults.Moments() {
		partsSolveAlone := r.solvesRoundTheDead() && (moment > method.AtStart || !in.Faults.Has(engine.Cut))
		for tree := range r.Plan.Routes(in, moment) {
			found.split = found.split || !partsSolveAlone && slices.Contains(tree.Node, route.Unreachable)
			found.detour = max(found.detour, int(slices.Max(tree.Hops))-longestIntact)
		}
	}
	return found
}
