package judge

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// wrongLevel is the relative distance from the solution beyond which an answer
// counts as off.
const wrongLevel = 1e-6

// yardstick is the answer that the method is meant to give in one trial: that of
// a network with no crash and no loss, or with erasure that of the vertices kept.
type yardstick struct {
	solution []float64
	// keeps is true if keepers hold values for the dead. The solution then has NaN where they cannot.
	keeps bool
	parts []method.Part
	unit  float64
	// decides is true of a user's own nodes, whose lack of a value is their own doing.
	decides bool
	// guessed is true if the agents' own decisions could have given another solution.
	guessed bool
}

// lacking counts the vertices that should have a value, and have none.
func (y *yardstick) lacking(o *engine.Trial) (count int) {
	for v, state := range o.States {
		wanted := y.keeps || y.decides && state == engine.Undetermined
		if wanted && !state.HasValue() && results.Number(y.solution[v]).Finite() {
			count++
		}
	}
	return count
}

// gap returns how far the values held are from the solution, and its size.
func (y *yardstick) gap(o *engine.Trial) (distance, scale float64) {
	// A solution that is all rounding error gives no scale.
	scale = 1e-3 * y.unit
	for v, want := range y.solution {
		if o.States[v].HasValue() {
			distance, scale = max(distance, math.Abs(o.Output[v]-want)), max(scale, math.Abs(want))
		}
	}
	return distance, scale
}

// miss is gap, as evidence of a wrong answer.
func (y *yardstick) miss(o *engine.Trial) (distance, scale float64) {
	distance, scale = y.gap(o)
	if y.decides && y.lacking(o) > 0 {
		return math.Inf(1), scale
	}
	return distance, scale
}

func (y *yardstick) distance(o *engine.Trial) float64 {
	distance, _ := y.miss(o)
	return distance
}

// off reports whether the values held are not the solution.
func (y *yardstick) off(o *engine.Trial) bool {
	distance, scale := y.miss(o)
	return !(distance <= wrongLevel*y.measure(scale))
}

// measure returns what distances from a solution of some size are judged against. An offset or a wild value
// must not excuse an error, except for the rounding that it brings.
func (y *yardstick) measure(scale float64) float64 {
	const roundingShare = 1e-6
	return min(scale, max(10*y.unit, roundingShare*scale))
}

// agrees reports whether another yardstick is the same but for rounding.
func (y *yardstick) agrees(other *yardstick, scale float64) bool {
	return y == other || slices.EqualFunc(y.solution, other.solution, func(a, b float64) bool {
		return math.Abs(a-b) <= plan.FinestTolerance*scale || math.IsNaN(a) && math.IsNaN(b)
	})
}
