package judge

import (
	"context"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/step3"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// An answer is wrong if faults have left it off for good. It can also be off because the
// agents stopped early, or because the iteration fails on any network. Where one run
// cannot tell which, the agents run again, uncounted: without the faults, with them for
// longer, with them to a finer tolerance, and at last to that tolerance without them.

// Retrials lists those further runs and the ones that look for the cause, in the order in which a
// Ruling may need them.
var Retrials = []plan.Variant{plan.Clean, plan.Longer, plan.Finer, plan.CleanFiner, plan.Detoured, plan.Patient, plan.Linked}

// standard is what retrials are held against.
type standard struct {
	yardstick *yardstick
	// yardstickOf returns that of another run, in which the agents may have repaired other shots, or form other parts.
	yardstickOf func(plan.Variant, *engine.Trial) *yardstick
	// distance is how far the first run ended from the solution.
	distance float64
	// rule, tolerance and fineTolerance say how large a step can still be.
	rule                     step3.Rule
	tolerance, fineTolerance float64
}

// doubt is a verdict that waits for a retrial.
type doubt struct {
	*standard
	next plan.Variant
	// healthy is nil unless the method is a user's own.
	healthy *yardstick
	// lostForGood is true if messages were lost that nothing replaces.
	lostForGood bool
	// rested is true if the first run came to rest, and cycling if it came to repeat itself.
	rested, cycling bool
	// restsWhenClean is true once the agents are known to come to rest without faults.
	restsWhenClean bool
	// erases is true if agents solve without the lost, and diverged once that has failed.
	erases, diverged bool
	// suspects and detour are for the inquiry that follows a wrong answer.
	suspects []results.Cause
	detour   int
}

// stalled is the ratio of an error to the iteration's last step, beyond which
// more steps will not remove it.
const stalled = 1e4

// suspectFaults calls an answer wrong where that is certain, and raises a doubt where
// it may be.
func (r *Evidence) suspectFaults(ctx context.Context, ruling *Ruling, y *yardstick) {
	o, recipe := r.Outcome, r.Plan.Recipe
	if !r.disturbed() {
		return
	}
	off := y.off(o) && (recipe.Accuracy == 0 || r.designedAnswer(ctx).off(o))
	if !off && ruling.Verdict != results.VerdictValuesMissing {
		return
	}
	d := r.newDoubt(y)
	d.yardstickOf = func(variant plan.Variant, other *engine.Trial) *yardstick {
		again := *r
		again.Outcome = other
		return again.yardstick(ctx, r.Trial.Input(variant))
	}
	ruling.Cause, ruling.doubt = r.likeliest(d.suspects), d
	switch stuck := recipe.Iteration != nil && o.Status != method.Diverged && d.stuck(o, d.tolerance); {
	case !off:
		ruling.decide(acquit)
	case recipe.Iteration == nil:
		ruling.decide(blame)
	// A user's own method may be off by design, so nothing is certain before a run without faults.
	case recipe.Own && d.rested:
		d.healthy, d.next = r.healthyYardstick(ctx), plan.CleanFiner
	case recipe.Own:
		d.healthy, d.next = r.healthyYardstick(ctx), plan.Longer
	case stuck && (d.rested || !r.awaitsNews()):
		ruling.decide(blame)
	case stuck, len(d.suspects) > 0, d.diverged:
		d.next = plan.Clean
	default: // more iterations would get there
		ruling.decide(acquit)
	}
}

func (r *Evidence) newDoubt(y *yardstick) *doubt {
	o, recipe, links := r.Outcome, r.Plan.Recipe, &r.Plan.Conditions
	d := &doubt{
		standard: &standard{yardstick: y, distance: y.distance(o), rule: step3.Paper},
		suspects: r.suspects(), rested: o.Status == method.Converged, diverged: o.Status == method.Diverged,
	}
	d.tolerance, d.fineTolerance, d.detour = r.Trial.Tolerance, r.Trial.FineTolerance, r.Trial.Detour
	if recipe.Iteration == nil {
		return d
	}
	d.rule = recipe.Iteration.Rule
	d.erases = recipe.Erasure && r.dead() > 0
	d.lostForGood = !recipe.Reliable && o.TotalTraffic().Dropped > 0 && links.Deadline == 0
	// Only on links without chance does a cycle go on for ever.
	d.cycling = !links.Lossy() && links.Deadline == 0 && len(o.CoarserChanges) == 0 && repeats(o.Change)
	return d
}

// awaitsNews reports whether agents that stand still may yet be moved: by a message that
// is late or will be repeated, or by giving up on a peer.
func (r *Evidence) awaitsNews() bool {
	return r.Plan.Recipe.Reliable || r.Plan.Conditions.Deadline > 0 || len(r.Trial.Faulty.Returns) > 0
}

// stuck reports whether a run ended too far from the solution for its steps ever to get there.
func (s *standard) stuck(o *engine.Trial, tolerance float64) bool {
	return s.yardstick.distance(o) > stalled*s.lastStep(o, tolerance)
}

// lastStep returns how much the agents were still moving at the end of any level.
func (s *standard) lastStep(o *engine.Trial, tolerance float64) float64 {
	if o.Status == method.Converged {
		return step3.LargestMean(s.rule, tolerance)
	}
	step := 0.0
	for _, changes := range levels(o) {
		step = max(step, slices.Max(changes[max(0, len(changes)-2):]))
	}
	return step3.LargestMean(s.rule, step)
}
