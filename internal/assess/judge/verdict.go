package judge

import (
	"context"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// An answer is wrong if faults have left it off for good. It can also be off because the
// agents stopped early, or because the iteration fails on any network. Where one run
// cannot tell which, the agents run again, uncounted and for as long as they get closer:
// to a finer tolerance, and then also without the faults.

// Retrials lists those further runs, in the order in which a Ruling may need them.
var Retrials = []plan.Variant{plan.Finer, plan.Clean}

// doubt is a verdict that waits for a retrial.
type doubt struct {
	next      plan.Variant
	yardstick *yardstick
	// healthy is nil unless the method is a user's own.
	healthy *yardstick
	// distance is how far from the solution the last run with faults ended.
	distance float64
	// rule and fineTolerance say how large a step can still be in a retrial that has come to rest.
	rule          method.Rule
	fineTolerance float64
	// erases is true if agents solve without the lost, and diverged once a run with faults has done so.
	erases, diverged bool
	suspects         []results.Cause
	detour           int
}

// outOfReach is the ratio of an error to the iteration's last step, beyond which
// more steps will not remove it.
const outOfReach = 1e4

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
	d := &doubt{yardstick: y, distance: y.distance(o), fineTolerance: r.Trial.FineTolerance, diverged: o.Status == method.Diverged}
	d.suspects, d.detour = r.suspects()
	ruling.doubt = d
	if !off || recipe.Iteration == nil {
		ruling.conclude(off)
		return
	}
	d.rule, d.erases, d.next = recipe.Iteration.Rule, recipe.Erasure && r.dead() > 0, plan.Finer
	rested := o.Status == method.Converged
	if !rested && r.Plan.Solver.MaxIterations == 0 { // it has had all the time that it could use
		d.next = plan.Clean
	}
	switch stuck := d.stuck(o, r.Trial.Tolerance); {
	// A user's own method may be off by design, so nothing is certain before a run without faults.
	case recipe.Own:
		if d.healthy = r.healthyYardstick(ctx); rested {
			d.next = plan.Clean
		}
	case stuck && (rested || !r.awaitsNews()):
		ruling.conclude(true)
	case !stuck && !d.diverged && len(d.suspects) == 0: // the method makes up for all that happened
		ruling.conclude(false)
	}
}

// awaitsNews reports whether agents that stand still may yet be moved: by a message that
// is late or will be repeated, or by giving up on a peer.
func (r *Evidence) awaitsNews() bool {
	return r.Plan.Recipe.Reliable || r.Plan.Conditions.Deadline > 0 || r.Trial.Faulty.Faults.Has(engine.Return)
}

// Needs reports whether the ruling waits for a run of the variant.
func (r *Ruling) Needs(variant plan.Variant) bool { return r.doubt != nil && r.doubt.next == variant }

// Consider takes in the run that the ruling Needs.
func (r *Ruling) Consider(o *engine.Trial) {
	d := r.doubt
	if d.next == plan.Clean {
		r.conclude(d.isBetter(o))
		return
	}
	d.next, d.distance, d.diverged = plan.Clean, d.yardstick.distance(o), d.diverged || o.Status == method.Diverged
	if off := d.yardstick.off(o); !off || d.healthy == nil && d.stuck(o, d.fineTolerance) {
		r.conclude(off)
	}
}

// conclude ends the doubt.
func (r *Ruling) conclude(wrong bool) {
	d := r.doubt
	if r.doubt = nil; wrong {
		r.Verdict = results.VerdictWrong
	}
	if d.erases && d.diverged {
		d.suspects = append(d.suspects, results.CauseConditioning)
	}
	r.nameCause(d.suspects, d.detour)
}

// isBetter reports whether a run without faults shows that they are to blame.
func (d *doubt) isBetter(o *engine.Trial) bool {
	if d.healthy != nil {
		return d.healthy.distance(o) < d.distance/2
	}
	// Fixed iterations never rest, so go by the steps.
	step := d.lastStep(o, d.fineTolerance)
	return step <= method.LargestMean(d.rule, d.fineTolerance) && !(d.distance <= outOfReach*step)
}

// stuck reports whether a run ended too far from the solution for its steps ever to get there.
func (d *doubt) stuck(o *engine.Trial, tolerance float64) bool {
	return o.Status != method.Diverged && d.yardstick.distance(o) > outOfReach*d.lastStep(o, tolerance)
}

// lastStep returns how much the agents were still moving at the end of any level.
func (d *doubt) lastStep(o *engine.Trial, tolerance float64) float64 {
	if o.Status == method.Converged {
		return method.LargestMean(d.rule, tolerance)
	}
	step := 0.0
	for _, changes := range levels(o) {
		step = max(step, slices.Max(changes[max(0, len(changes)-2):]))
	}
	return method.LargestMean(d.rule, step)
}
