package judge

import (
	"context"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// wrongLevel is the relative distance from the solution beyond which an answer
// counts as off.
const wrongLevel = 1e-6

// yardstick is the answer that the method is meant to give in one trial: that of
// a network with no crash and no loss, or with erasure that of the data left.
type yardstick struct {
	solution []float64
	// free marks the values that the data left does not determine. It is nil
	// where no verdict depends on it.
	free []bool
	// retains is true if agents died in mid-run. A keeper may then hold a good
	// value from before, though it is free now.
	retains bool
	unit    float64
	// decides is true of a user's own nodes, whose lack of a value is their own doing.
	decides bool
}

// undecided reports whether some living node lacks a value that it should have.
func (y *yardstick) undecided(o *engine.Trial) bool {
	for v, state := range o.States {
		if y.decides && state == engine.Undetermined && results.Number(y.solution[v]).Finite() {
			return true
		}
	}
	return false
}

// miss is the distance of gap, but infinite while a node is undecided.
func (y *yardstick) miss(o *engine.Trial) float64 {
	if y.undecided(o) {
		return math.Inf(1)
	}
	distance, _ := y.gap(o)
	return distance
}

// gap returns how far the values held are from the solution, and its size.
func (y *yardstick) gap(o *engine.Trial) (distance, scale float64) {
	// A solution that is all rounding error gives no scale.
	scale = 1e-3 * y.unit
	for v, want := range y.solution {
		if o.States[v].HasValue() && (!y.retains || !y.free[v]) {
			distance, scale = max(distance, math.Abs(o.Output[v]-want)), max(scale, math.Abs(want))
		}
	}
	return distance, scale
}

// off reports whether the values held are not the solution.
func (y *yardstick) off(o *engine.Trial) bool {
	distance, scale := y.gap(o)
	return !(distance <= wrongLevel*scale) || y.undecided(o)
}

// yardstick solves the trial centrally. With approximate, it keeps the error that
// the method has by design.
func (r *Evidence) yardstick(ctx context.Context, approximate bool) *yardstick {
	in := &r.Trial.Faulty
	readings, subtracted := r.repaired()
	problem := &method.Problem{
		Graph: r.survivingGraph(), Reading: readings, Undone: subtracted, Gains: r.Gains, LowShots: in.LowShots, HighShots: in.HighShots,
		Alive: in.Alive(), Erased: r.erased(), Bands: r.Outcome.Bands, Approximate: approximate, Halted: func() bool { return ctx.Err() != nil },
	}
	y := &yardstick{unit: r.Trial.Unit, decides: r.Plan.Recipe.Own, retains: len(problem.Erased) > 0 && r.diesInMidRun()}
	problem.FindFree = y.retains || len(problem.Erased) > 0 && r.settled()
	solution := r.Plan.Recipe.Build(plan.Tuning{}).Solve(problem)
	y.solution = solution.Values
	if problem.FindFree {
		y.free = r.deadAtStart()
		for _, v := range solution.Free {
			y.free[v] = true
		}
	}
	return y
}

// healthyYardstick is that of a user's own method, had nobody died.
func (r *Evidence) healthyYardstick() *yardstick {
	in := &r.Trial.Faulty
	problem := &method.Problem{Graph: r.Plan.World.Graph, Reading: in.Reading, Alive: slices.Repeat([]bool{true}, len(in.Reading))}
	return &yardstick{solution: r.Plan.Recipe.Build(plan.Tuning{}).Solve(problem).Values, unit: r.Trial.Unit, decides: true}
}

func (r *Evidence) deadAtStart() []bool {
	gone := make([]bool, r.Plan.World.Len())
	for _, crash := range r.Trial.Faulty.Crashes[method.AtStart] {
		gone[crash.Vertex] = true
	}
	return gone
}

// erased lists the agents whose subbands the method does without.
func (r *Evidence) erased() (erased []int32) {
	if !r.Plan.Recipe.Erasure || r.Plan.Recipe.Iteration == nil {
		return nil
	}
	gone := r.deadAtStart()
	for v, state := range r.Outcome.States {
		if state.Crashed() && !gone[v] {
			erased = append(erased, int32(v))
		}
	}
	return erased
}

func (r *Evidence) diesInMidRun() bool {
	for at := range r.Trial.Faulty.Crashes {
		if at > 0 {
			return true
		}
	}
	return false
}

// survivingGraph returns the graph on which the agents filter.
func (r *Evidence) survivingGraph() *network.Graph {
	if !r.Plan.Recipe.Erasure || len(r.Trial.Faulty.Crashes[method.AtStart]) == 0 {
		return r.Plan.World.Graph
	}
	gone := r.deadAtStart()
	return r.Plan.World.Filter(func(v, w int32) bool { return !gone[v] && !gone[w] })
}

// repaired returns the readings as the agents use them, and what they subtracted later.
func (r *Evidence) repaired() (readings []float64, subtracted []method.Repair) {
	readings = r.Trial.Faulty.Reading
	if len(r.Outcome.Repairs) > 0 {
		readings = slices.Clone(readings)
	}
	for _, repair := range r.Outcome.Repairs {
		switch repair.Kind {
		case method.Replaced:
			readings[repair.Vertex] = repair.Value
		case method.Subtracted:
			subtracted = append(subtracted, repair)
		default:
		}
	}
	return readings, subtracted
}
