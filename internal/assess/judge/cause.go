package judge

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// A cause is shown in one of two ways. Some can be taken away, and then a retrial without
// them comes out right. Otherwise it must be the only suspect that is left.

// remedies has the retrial that takes each of those away, with those that come before it in Retrials.
var remedies = map[results.Cause]plan.Variant{
	results.CauseDetour: plan.Detoured, results.CausePatience: plan.Patient, results.CauseNoRoute: plan.Linked,
}

func hasRemedy(cause results.Cause) bool {
	_, has := remedies[cause]
	return has
}

// inquiry is the search for a cause.
type inquiry struct {
	*standard
	// suspects has those with a remedy first, in the order of their retrials.
	suspects []results.Cause
	// detour allows every route.
	detour int
}

func (r *Evidence) stopsForGood() bool {
	return r.Plan.Recipe.Iteration != nil && r.Plan.Recipe.Iteration.Final
}

// disturbed reports whether anything happened that the method's solution leaves out.
func (r *Evidence) disturbed() bool {
	traffic := r.Outcome.TotalTraffic()
	return traffic.Dropped+traffic.Late > 0 || r.dead()+len(r.Trial.Faulty.Returns) > 0 || r.stopsForGood() && len(r.Trial.Struck) > 0
}

// suspects lists each way in which the trial may have lost something for good. It is empty if the
// method makes up for all its faults.
func (r *Evidence) suspects() (suspects []results.Cause) {
	p, in := r.Plan, &r.Trial.Faulty
	suspect := func(cause results.Cause, possible bool) {
		if possible {
			suspects = append(suspects, cause)
		}
	}
	unheeded := !p.Recipe.Erasure && r.dead() > 0
	unreliable := p.Conditions.Lossy() || r.Outcome.TotalTraffic().Late > 0

	// If only deaths break the routes, and nobody works round those, the routes are no cause of their own.
	var routes routes
	if !unheeded || len(in.Cuts) > 0 {
		routes = r.routes()
	}
	r.Trial.Detour = routes.detour
	suspect(results.CauseDetour, routes.detour > *p.Network.MaxDetour)
	// The default patience does not allow for detours.
	suspect(results.CausePatience, p.Recipe.Reliable && (p.Patience.Short || unreliable && in.BreaksLinks()))
	suspect(results.CauseNoRoute, routes.split)

	suspect(results.CauseDead, unheeded && r.dead() > len(r.Trial.Missing))
	suspect(results.CauseMissing, unheeded && r.dead() == len(r.Trial.Missing))
	suspect(results.CauseLoss, !p.Recipe.Reliable && (unreliable || len(in.Returns) > 0))
	suspect(results.CauseFinalStop, r.stopsForGood())
	return suspects
}

// likeliest guesses the cause of a wrong answer, until one is shown.
func (r *Evidence) likeliest(suspects []results.Cause) results.Cause {
	for _, cause := range []results.Cause{
		results.CauseDead, results.CauseMissing, results.CauseLoss,
		results.CausePatience, results.CauseNoRoute, results.CauseDetour, results.CauseFinalStop,
	} {
		if slices.Contains(suspects, cause) {
			return cause
		}
	}
	if r.dead() > 0 {
		return results.CauseConditioning
	}
	return results.CauseLoss
}

// inquire begins the search for the cause of the verdict, if that needs one.
func (r *Ruling) inquire(s *standard, suspects []results.Cause, detour int) {
	switch r.Verdict {
	case results.VerdictWrong:
	case results.VerdictValuesMissing:
		// This is common, so it gets a retrial only where a limit of the simulator may have decided it.
		suspects = slices.DeleteFunc(suspects, func(c results.Cause) bool { return c != results.CauseDetour && c != results.CausePatience })
	default:
		return
	}
	r.inquiry = &inquiry{standard: s, suspects: suspects, detour: detour}
	r.eliminate()
}

// awaits reports whether the inquiry needs a run of the variant next.
func (i *inquiry) awaits(variant plan.Variant) bool {
	return remedies[i.suspects[0]] == variant
}

// eliminate ends the inquiry once no suspect can be taken away.
func (r *Ruling) eliminate() {
	suspects := r.inquiry.suspects
	if slices.ContainsFunc(suspects, hasRemedy) {
		return
	}
	if r.inquiry = nil; len(suspects) == 1 {
		r.Cause, r.Shown = suspects[0], suspects[0]
	}
}

// tryRemedy takes in the run without the first suspect.
func (r *Ruling) tryRemedy(o *engine.Trial) {
	i := r.inquiry
	i.yardstick = i.yardstickOf(remedies[i.suspects[0]], o)
	distance := i.yardstick.distance(o)
	cured := distance <= r.allowed && o.Status != method.Diverged
	if r.Verdict == results.VerdictWrong {
		cured = cured && !(distance > i.distance/2)
	} else {
		cured = cured && o.Status <= method.Converged && i.yardstick.lacking(o) < r.Lacking
	}

	switch {
	case cured:
		r.Cause, r.Shown, r.inquiry = i.suspects[0], i.suspects[0], nil
		if r.Shown == results.CauseDetour {
			r.DetourNeeded = i.detour
		}
	case o.Status == method.MaxIterations && !i.stuck(o, i.tolerance): // it may yet come right, so the suspect is not cleared
		r.inquiry = nil
	default:
		i.suspects = i.suspects[1:]
		r.eliminate()
	}
}
