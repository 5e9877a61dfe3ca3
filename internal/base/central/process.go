package central

import (
	"math"

	"github.com/sdnsim/sdnsim/bank"
)

// Shoot adds shots to a band.
func Shoot(band []float64, shots map[int32]float64) {
	for v, amplitude := range shots {
		band[v] += amplitude
	}
}

// Process applies an operator to a band. gains, if not nil, multiplies its level at each vertex.
//
// Where rounding could tip a coefficient either way, it takes the agents' value. Without
// theirs it reports whether there was such a tie. Rounding errors go with the peak of the
// signal that was filtered, and not with the coefficient.
func Process(band []float64, unscaled bank.Operator, gains, agents []float64, peak float64) (tied bool) {
	for v, value := range band {
		operator := unscaled
		if gains != nil {
			operator = unscaled.Scaled(gains[v])
		}
		band[v] = operator.Apply(value)
		rounding := 1e-12 * max(peak, math.Abs(value))
		isNear := func(t float64) bool { return math.Abs(operator.Apply(t)-agents[v]) <= 2*rounding }
		switch {
		case agents == nil:
			// No rule is steeper than the garrote, whose slope is at most 2, unless it jumps.
			tied = tied || math.Abs(operator.Apply(value+rounding)-operator.Apply(value-rounding)) > 8*rounding
		case isNear(value - rounding), isNear(value + rounding):
			band[v] = agents[v]
		}
	}
	return tied
}
