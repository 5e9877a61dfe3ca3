package judge

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Needs reports whether the ruling waits for a run of the variant.
func (r *Ruling) Needs(variant plan.Variant) bool {
	return r.doubt != nil && r.doubt.next == variant || r.inquiry != nil && r.inquiry.awaits(variant)
}

// Consider takes in the run that the ruling Needs.
func (r *Ruling) Consider(o *engine.Trial) {
	if r.doubt == nil {
		r.tryRemedy(o)
		return
	}
	r.decide(r.doubt.after(o))
}

// decision is what follows from a run: the end of a doubt, or the next retrial.
type decision struct {
	final, wrong bool
	next         plan.Variant
}

var blame, acquit = decision{final: true, wrong: true}, decision{final: true}

func retry(variant plan.Variant) decision { return decision{next: variant} }

func (r *Ruling) decide(decided decision) {
	d := r.doubt
	if d.next = decided.next; !decided.final {
		return
	}
	if r.doubt = nil; decided.wrong {
		r.Verdict = results.VerdictWrong
	}
	if d.erases && d.diverged {
		d.suspects = append(d.suspects, results.CauseConditioning)
	}
	r.inquire(d.standard, d.suspects, d.detour)
}

// after returns what follows from the outcome of the next retrial.
func (d *doubt) after(o *engine.Trial) decision {
	switch {
	case d.next == plan.Clean:
		return d.afterClean(o)
	case d.next != plan.CleanFiner:
		return d.afterLonger(o)
	case d.isBetter(o):
		return blame
	}
	return acquit
}

// isBetter reports whether a long run without faults shows that they are to blame.
func (d *doubt) isBetter(o *engine.Trial) bool {
	if d.healthy != nil {
		return d.healthy.distance(o) < d.distance/2
	}
	return o.Status <= method.Converged && d.distance > stalled*d.lastStep(o, d.fineTolerance)
}

func (d *doubt) afterClean(o *engine.Trial) decision {
	d.restsWhenClean = o.Status == method.Converged
	switch {
	case o.Status == method.Diverged:
		return acquit
	case d.cycling && d.restsWhenClean, d.lostForGood && !(d.distance <= stalled*d.lastStep(o, d.tolerance)):
		return blame
	case d.rested:
		return retry(plan.Finer)
	}
	return retry(plan.Longer)
}

func (d *doubt) afterLonger(o *engine.Trial) decision {
	d.diverged = d.diverged || o.Status == method.Diverged
	switch rested := o.Status == method.Converged; {
	case !d.yardstick.off(o), d.stillClosing(o):
		return acquit
	case d.healthy != nil:
		d.distance = d.yardstick.distance(o)
	case rested && d.next == plan.Longer: // the tolerance may be what leaves it off
		return retry(plan.Finer)
	case rested, d.restsWhenClean:
		return blame
	}
	return retry(plan.CleanFiner)
}

// repeats reports whether the last half of the changes is the same every few iterations.
func repeats(changes []float64) bool {
	const leastCycles, longestPeriod, leastChanges = 3, 100, 20
	if len(changes) < leastChanges {
		return false
	}
	late := changes[len(changes)/2:]
	margin := 1e-6 * slices.Max(late)
	alike := func(a, b float64) bool { return math.Abs(a-b) <= margin }
	for period := 1; margin > 0 && period <= min(len(late)/leastCycles, longestPeriod); period++ {
		if slices.EqualFunc(late[period:], late[:len(late)-period], alike) {
			return true
		}
	}
	return false
}

// stillClosing reports whether a longer run was cut off on its way to the solution: it has
// come at least half the way, and its steps are still shrinking at every level.
func (d *doubt) stillClosing(o *engine.Trial) bool {
	ended := o.Status == method.Converged || o.Status == method.Diverged
	if ended || !(d.yardstick.distance(o) <= d.distance/2) || d.stuck(o, d.fineTolerance) {
		return false
	}
	return !slices.ContainsFunc(levels(o), func(changes []float64) bool {
		quarter := (len(changes) + 3) / 4
		late, earlier := changes[len(changes)-quarter:], changes[(len(changes)-quarter)/2:][:quarter]
		return changes[len(changes)-1] > d.fineTolerance && slices.Max(late) > slices.Max(earlier)/2
	})
}
