package judge

import "github.com/sdnsim/sdnsim/scenario/results"

func (r *Evidence) stopsForGood() bool {
	return r.Plan.Recipe.Iteration != nil && r.Plan.Recipe.Iteration.Final
}

// disturbed reports whether anything happened that the method's solution leaves out.
func (r *Evidence) disturbed() bool {
	traffic := r.Outcome.TotalTraffic()
	return traffic.Dropped+traffic.Late > 0 || r.dead()+len(r.Trial.Faulty.Returns) > 0 || r.stopsForGood() && len(r.Trial.Struck) > 0
}

// harm returns the likeliest way in which the trial lost something for good, or ""
// if the method makes up for all its faults.
func (r *Evidence) harm(ruling *Ruling) results.Cause {
	p, traffic := r.Plan, r.Outcome.TotalTraffic()
	switch {
	case !p.Recipe.Erasure && r.dead() > len(r.Trial.Missing):
		return results.CauseDead
	case !p.Recipe.Erasure && r.dead() > 0:
		return results.CauseMissing
	case ruling.Stranded > 0:
		return results.CauseStranded
	case !p.Recipe.Reliable && (p.Conditions.Lossy() || traffic.Late > 0 || len(r.Trial.Faulty.Returns) > 0):
		return results.CauseLoss
	case p.Recipe.Reliable && p.Patience.Short:
		return results.CausePatience
	case r.Trial.Faulty.BreaksLinks() && traffic.Dropped+traffic.Late > 0:
		return results.CauseNoRoute
	case r.stopsForGood():
		return results.CauseFinalStop
	}
	return ""
}

// lesserHarm is the cause of an answer that is wrong although the method should cope.
func (r *Evidence) lesserHarm() results.Cause {
	if r.dead() > 0 {
		return results.CauseConditioning
	}
	return results.CauseLoss
}
