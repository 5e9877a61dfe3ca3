package judge

import (
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// A cause is shown by being the only suspect.

func (r *Evidence) stopsForGood() bool {
	return r.Plan.Recipe.Iteration != nil && r.Plan.Recipe.Iteration.Final
}

// disturbed reports whether anything happened that the method's solution leaves out.
func (r *Evidence) disturbed() bool {
	traffic := r.Outcome.TotalTraffic()
	return traffic.Dropped+traffic.Late > 0 || r.dead() > 0 || r.Trial.Faulty.Faults.Has(engine.Return) ||
		r.stopsForGood() && len(r.Trial.Struck) > 0
}

// suspects lists each way in which the trial may have lost something for good. It is empty if the
// method makes up for all its faults. detour is the network.max_detour that would allow every route.
func (r *Evidence) suspects() (suspects []results.Cause, detour int) {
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
	if !unheeded || in.Faults.Has(engine.Cut) {
		routes = r.routes()
	}
	suspect(results.CauseDetour, routes.detour > p.MaxDetour())
	suspect(results.CausePatience, p.Recipe.Reliable && r.Trial.Patience.Risk == results.CausePatience)
	suspect(results.CauseNoRoute, routes.split || p.Recipe.Reliable && r.Trial.Patience.Risk == results.CauseNoRoute)

	suspect(results.CauseDead, unheeded && r.dead() > len(r.Trial.Missing))
	suspect(results.CauseMissing, unheeded && r.dead() == len(r.Trial.Missing))
	suspect(results.CauseLoss, !p.Recipe.Reliable && unreliable)
	suspect(results.CauseAway, !p.Recipe.Reliable && !unreliable && in.Faults.Has(engine.Return))
	suspect(results.CauseFinalStop, r.stopsForGood())
	return suspects, routes.detour
}

// nameCause shows the cause of a wrong answer, or the limit of the scenario's that left values missing.
func (r *Ruling) nameCause(suspects []results.Cause, detour int) {
	if len(suspects) != 1 {
		return
	}
	cause := suspects[0]
	isLimit := cause == results.CauseDetour || cause == results.CausePatience
	if r.Verdict == results.VerdictWrong || r.Verdict == results.VerdictValuesMissing && isLimit {
		r.Cause = cause
	}
	if r.Cause == results.CauseDetour {
		r.DetourNeeded = detour
	}
}
