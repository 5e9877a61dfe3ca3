package measure

import (
	"context"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// settled reports whether the agents came to rest.
func (r *Run) settled() bool {
	o, iteration := r.Outcome, r.Plan.Recipe.Iteration
	if iteration != nil && iteration.Fixed && !(o.Change[len(o.Change)-1] <= r.Trial.Tolerance) {
		return false
	}
	return o.Status <= method.Converged
}

// judge compares the values that the agents hold with the central solution.
func (r *Run) judge(ctx context.Context, m *Measurement) {
	o, y := r.Outcome, r.yardstick(ctx, false)
	m.SolutionError = Missing
	if y.solution == nil {
		m.met = r.settled()
		return
	}
	distance, scale := y.gap(o)
	answered := slices.ContainsFunc(o.States, engine.State.HasValue)
	if answered {
		m.SolutionError = results.Number(distance / scale)
	}
	m.tolerance = r.Plan.Recipe.Accuracy
	if r.Plan.Recipe.Iteration != nil {
		m.tolerance = r.Trial.Tolerance / scale
	}
	// Step 6 bounds the last change, and a slow iteration ends many of those away.
	allowed := scale * min(max(100*m.tolerance, wrongLevel), 0.1)
	blanked := false
	for v, state := range o.States {
		// A keeper's value counts as recovered only if it is right.
		if state == engine.Adopted && math.Abs(o.Output[v]-y.solution[v]) <= allowed {
			m.Faults.Recovered++
		}
		blanked = blanked || y.free != nil && !y.free[v] && !state.HasValue()
	}
	r.countStranded(m)
	complete := (answered || m.Faults.Dead == m.Faults.MissingReadings) && !blanked && m.Faults.Stranded == 0
	m.met = r.settled() && complete && distance <= allowed
	r.firstVerdict(ctx, m, y)
}

// countStranded counts the dead vertices that need a keeper and have none.
func (r *Run) countStranded(m *Measurement) {
	recipe := r.Plan.Recipe
	if !recipe.Erasure || recipe.KeeperRadius >= recipe.Bandwidth {
		return
	}
	var alive []int32
	for v, state := range r.Outcome.States {
		if !state.Crashed() {
			alive = append(alive, int32(v))
		}
	}
	for _, hops := range r.survivingGraph().Distances(alive...) {
		if int(hops) > recipe.KeeperRadius && int(hops) <= recipe.Bandwidth {
			m.Faults.Stranded++
			// Half this radius would find a keeper too, but the iteration may then diverge.
			m.radiusNeeded = max(m.radiusNeeded, int(hops))
		}
	}
}
