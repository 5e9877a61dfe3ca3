// Package judge decides whether the agents' answer in a trial can be trusted.
//
// A status describes the agents, and not their answer. So each trial is also solved
// centrally, and the values that the agents hold are compared with that. Where they are
// off, verdict.go finds out whether faults are to blame, and whether it is for good.
// Then cause.go finds out which one.
package judge

import (
	"context"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/central"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Evidence is a trial, and what came of running it with its faults.
type Evidence struct {
	Plan    *plan.Plan
	Trial   *plan.Trial
	Outcome *engine.Trial
	// Gains has the factors of the thresholds, as the job does.
	Gains [][]float64

	foreseen *yardstick // nil unless Foresee was called
	judgedBy *yardstick // nil until Judge is called
}

// Ruling is the verdict on one trial, and the figures behind it.
type Ruling struct {
	// Verdict may yet turn to wrong, while the ruling Needs another run.
	Verdict results.Verdict
	// Cause is "" unless one was shown.
	Cause results.Cause
	// SolutionError and Tolerance are relative to Scale, which is the solution's size.
	SolutionError    results.Number
	Tolerance, Scale float64
	// Surprised is true if the solution is not the one foreseen. The trial's input then has the right one.
	Surprised bool
	// Recovered counts the dead whose keepers have the right value.
	Recovered int
	// Lacking counts the vertices without a value, though the solution has one.
	Lacking int
	// DetourNeeded allows every route, if that limit was shown to be the cause.
	DetourNeeded int

	doubt *doubt // nil once the verdict is in
}

// Judge compares the values that the agents hold with the central solution.
func (r *Evidence) Judge(ctx context.Context) *Ruling {
	o, y := r.Outcome, r.yardstick(ctx, &r.Trial.Faulty)
	r.judgedBy = y
	ruling := &Ruling{SolutionError: results.Number(math.NaN())}
	if y.solution == nil {
		ruling.Verdict = verdictOf(o.Status, r.settled(), true, true)
		return ruling
	}

	distance, scale := y.gap(o)
	answered := slices.ContainsFunc(o.States, engine.State.HasValue)
	if answered {
		ruling.SolutionError = results.Number(distance / scale)
	}
	ruling.Scale, ruling.Tolerance = scale, r.Plan.Recipe.Accuracy
	if r.Plan.Recipe.Iteration != nil {
		ruling.Tolerance = r.Trial.Tolerance / scale
	}
	if ruling.Surprised = r.foreseen != nil && !y.agrees(r.foreseen, scale); ruling.Surprised {
		r.Trial.Faulty.Solution = y.solution
	}

	allowed := y.measure(scale) * central.Allowed(ruling.Tolerance*scale/y.measure(scale))
	for v, state := range o.States {
		if state == engine.Adopted && math.Abs(o.Output[v]-y.solution[v]) <= allowed {
			ruling.Recovered++
		}
	}
	ruling.Lacking = y.lacking(o)

	complete := (answered || r.dead() == len(r.Trial.Missing)) && ruling.Lacking == 0
	ruling.Verdict = verdictOf(o.Status, r.settled(), distance <= allowed, complete)
	if r.Plan.Recipe.Own && (o.Status == method.MaxIterations || o.Status == method.Stalled) && r.stoodStill() {
		ruling.Verdict = verdictOf(method.Converged, true, distance <= allowed, false)
	}
	r.suspectFaults(ctx, ruling, y)
	return ruling
}

// verdictOf is the verdict where faults are not to blame.
func verdictOf(status method.Status, settled, near, complete bool) results.Verdict {
	switch {
	case status == method.Diverged:
		return results.VerdictDiverged
	case status == method.Stalled:
		return results.VerdictStalled
	case status == method.MaxIterations:
		return results.VerdictOutOfIterations
	case !settled:
		return results.VerdictFixed
	case !near:
		return results.VerdictStoppedShort
	case !complete:
		return results.VerdictValuesMissing
	}
	return results.VerdictMet
}

func (r *Evidence) dead() int { return r.Outcome.Count(engine.Adopted, engine.Dead) }

// settled reports whether the agents came to rest, at every level.
func (r *Evidence) settled() bool {
	o, iteration := r.Outcome, r.Plan.Recipe.Iteration
	moving := func(changes []float64) bool { return !(changes[len(changes)-1] <= r.Trial.Tolerance) }
	if iteration != nil && iteration.Fixed && slices.ContainsFunc(levels(o), moving) {
		return false
	}
	return o.Status <= method.Converged
}

// stoodStill reports whether no value moved in the last half of a run that is not too short to tell.
func (r *Evidence) stoodStill() bool {
	const leastRounds = 50
	changes := r.Outcome.Change
	return len(changes) >= leastRounds && slices.Max(changes[len(changes)/2:]) <= r.Trial.Tolerance
}

// levels returns the changes of each level's iteration.
func levels(o *engine.Trial) [][]float64 { return append(slices.Clip(o.CoarserChanges), o.Change) }
