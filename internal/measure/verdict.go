package measure

import (
	"context"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// An answer is wrong if faults have left it off for good. It can also be off
// because the agents stopped early, or because the iteration fails on any network.
// Where one run cannot tell which, the agents run again: first without the faults,
// and then with them but for longer.

// doubt is what it takes to judge those further runs.
type doubt struct {
	*yardstick
	distance, damping float64
	// lostForGood is true if messages were lost that nothing replaces.
	lostForGood bool
	// cycling is true if the iteration has come to repeat itself.
	cycling bool
}

// stalled is the ratio of an error to the iteration's last step, beyond which
// more steps will not remove it.
const stalled = 1e4

func (r *Run) firstVerdict(ctx context.Context, m *Measurement, y *yardstick) {
	o, recipe, total := r.Outcome, r.Plan.Recipe, m.Traffic["total"]
	final := recipe.Iteration != nil && recipe.Iteration.Final
	disturbed := total.Dropped+total.Late+m.Faults.Dead+m.Faults.Returned > 0 || final && len(r.Trial.Struck) > 0
	if !disturbed || !y.off(o) || recipe.Accuracy > 0 && !r.yardstick(ctx, true).off(o) {
		return
	}
	harm := r.harm(m, final)
	m.cause = cause(m, harm)
	if recipe.Iteration == nil {
		m.wrong = true
		return
	}
	d := &doubt{yardstick: y, damping: recipe.Iteration.Damping, lostForGood: !recipe.Reliable && total.Dropped > 0}
	d.distance, _ = y.gap(o)
	d.cycling = repeats(o.Change)
	switch {
	case o.Status == method.Diverged:
		m.doubt = d
	case d.distance > stalled*d.lastStep(o, r.Trial.Tolerance):
		m.wrong = true
	case harm != "": // without any, more iterations would get there
		m.doubt = d
	}
}

// lastStep returns how much the agents were still moving at the end.
func (d *doubt) lastStep(o *engine.Trial, tolerance float64) float64 {
	step := tolerance
	if o.Status != method.Converged {
		step = slices.Max(o.Change[max(0, len(o.Change)-2):])
	}
	return step / d.damping
}

// repeats reports whether the last half of the changes is the same every few iterations.
func repeats(changes []float64) bool {
	const leastCycles, longestPeriod, leastChanges = 3, 100, 20
	late := changes[len(changes)/2:]
	margin := 1e-6 * slices.Max(late)
	alike := func(a, b float64) bool { return math.Abs(a-b) <= margin }
	for period := 1; len(changes) >= leastChanges && period <= min(len(late)/leastCycles, longestPeriod); period++ {
		if slices.EqualFunc(late[period:], late[:len(late)-period], alike) {
			return true
		}
	}
	return false
}

// Doubtful reports whether the verdict needs another run.
func (m *Measurement) Doubtful() bool { return m.doubt != nil }

// Reconsider judges a doubtful trial by its run of the variant plan.Clean, which may
// leave the doubt, or of plan.Longer, which does not.
func (m *Measurement) Reconsider(t *plan.Trial, variant plan.Variant, o *engine.Trial) {
	d := m.doubt
	switch {
	case variant == plan.Longer:
		m.wrong = d.off(o) && !d.stillClosing(o, t.FineTolerance)
	case o.Status == method.Diverged:
	case m.status == method.Diverged, d.cycling && o.Status == method.Converged, d.lostForGood && d.distance > stalled*d.lastStep(o, t.Tolerance):
		m.wrong = true
	default:
		return
	}
	m.doubt = nil
}

// stillClosing reports whether a run was cut off on its way to the solution.
func (d *doubt) stillClosing(o *engine.Trial, tolerance float64) bool {
	if o.Status == method.Converged || o.Status == method.Diverged {
		return false
	}
	distance, _ := d.gap(o)
	quarter := (len(o.Change) + 3) / 4
	late := slices.Max(o.Change[len(o.Change)-quarter:])
	earlier := slices.Max(o.Change[(len(o.Change)-quarter)/2:][:quarter])
	return late < earlier/4 && distance <= stalled*d.lastStep(o, tolerance)
}

// harm returns the likeliest way in which the trial lost something for good, or ""
// if the method makes up for all its faults.
func (r *Run) harm(m *Measurement, finalStop bool) results.Cause {
	p, total := r.Plan, m.Traffic["total"]
	switch {
	case !p.Recipe.Erasure && m.Faults.Dead > m.Faults.MissingReadings:
		return results.CauseDead
	case !p.Recipe.Erasure && m.Faults.Dead > 0:
		return results.CauseMissing
	case m.Faults.Stranded > 0:
		return results.CauseStranded
	case !p.Recipe.Reliable && (p.Conditions.Loss+p.Conditions.LinkLoss > 0 || total.Late > 0 || m.Faults.Returned > 0):
		return results.CauseLoss
	case p.Recipe.Reliable && p.Patience.Short:
		return results.CausePatience
	case r.Trial.Faulty.BreaksLinks() && total.Dropped+total.Late > 0:
		return results.CauseNoRoute
	case finalStop:
		return results.CauseFinalStop
	}
	return ""
}

// cause returns the likely cause, should the answer be wrong.
func cause(m *Measurement, harm results.Cause) results.Cause {
	switch {
	case harm != "":
		return harm
	case m.Faults.Dead > 0:
		return results.CauseConditioning
	}
	return results.CauseLoss
}
