package judge

import (
	"cmp"
	"context"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// An answer is wrong if faults have left it off for good. It can also be off because the
// agents stopped early, or because the iteration fails on any network. Where one run
// cannot tell which, the agents run again, uncounted: without the faults, with them for
// longer, with them to a finer tolerance, and at last to that tolerance without them.

// Retrials lists those further runs, in the order in which a Ruling may need them.
var Retrials = []plan.Variant{plan.Clean, plan.Longer, plan.Finer, plan.CleanFiner}

// doubt is what it takes to judge them.
type doubt struct {
	yardstick *yardstick
	// healthy is nil unless the method is a user's own.
	healthy *yardstick
	next    plan.Variant
	// distance is how far the first run ended from the solution.
	distance float64
	// damping, tolerance and fineTolerance say how large a step can still be.
	damping, tolerance, fineTolerance float64
	// lostForGood is true if messages were lost that nothing replaces.
	lostForGood bool
	// rested is true if the first run came to rest, and cycling if it came to repeat itself.
	rested, cycling bool
	// restsWhenClean is true once the agents are known to come to rest without faults.
	restsWhenClean bool
}

// stalled is the ratio of an error to the iteration's last step, beyond which
// more steps will not remove it.
const stalled = 1e4

// suspectFaults calls an answer wrong where that is certain, and raises a doubt where
// it may be.
func (r *Evidence) suspectFaults(ctx context.Context, ruling *Ruling, y *yardstick) {
	o, recipe := r.Outcome, r.Plan.Recipe
	if !r.disturbed() || !y.off(o) || recipe.Accuracy > 0 && !r.yardstick(ctx, true).off(o) {
		return
	}
	harm := r.harm(ruling)
	ruling.Cause = cmp.Or(harm, r.lesserHarm())
	if recipe.Iteration == nil {
		ruling.Verdict = results.VerdictWrong
		return
	}

	d := &doubt{
		yardstick: y, next: plan.Clean, damping: recipe.Iteration.Damping, tolerance: r.Trial.Tolerance, fineTolerance: r.Trial.FineTolerance,
		lostForGood: !recipe.Reliable && o.TotalTraffic().Dropped > 0 && r.Plan.Conditions.Deadline == 0,
	}
	d.distance = y.miss(o)
	d.rested = o.Status == method.Converged
	// Only on links without chance does a cycle go on for ever.
	d.cycling = !r.Plan.Conditions.Lossy() && r.Plan.Conditions.Deadline == 0 && len(o.CoarserChanges) == 0 && repeats(o.Change)
	// A user's own method may be off by design, so nothing is certain before a run without faults.
	if recipe.Own {
		d.healthy, d.next = r.healthyYardstick(), plan.Longer
		if ruling.doubt = d; d.rested {
			d.next = plan.CleanFiner
		}
		return
	}
	stuck := o.Status != method.Diverged && d.distance > stalled*d.lastStep(o, d.tolerance)
	switch {
	case stuck && (d.rested || !r.awaitsNews()):
		ruling.Verdict = results.VerdictWrong
	case stuck, harm != "", o.Status == method.Diverged: // otherwise more iterations would get there
		ruling.doubt = d
	}
}

// awaitsNews reports whether agents that stand still may yet be moved: by a message that
// is late or will be repeated, or by giving up on a peer.
func (r *Evidence) awaitsNews() bool {
	return r.Plan.Recipe.Reliable || r.Plan.Conditions.Deadline > 0 || len(r.Trial.Faulty.Returns) > 0
}

// lastStep returns how much the agents were still moving at the end of any level.
func (d *doubt) lastStep(o *engine.Trial, tolerance float64) float64 {
	if o.Status == method.Converged {
		return tolerance / d.damping
	}
	step := 0.0
	for _, changes := range levels(o) {
		step = max(step, slices.Max(changes[max(0, len(changes)-2):]))
	}
	return step / d.damping
}
