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

// Process applies an operator to a band. Where rounding could tip a coefficient
// either way, it takes the agents' value. Rounding errors go with the peak of the
// signal that was filtered, and not with the coefficient.
// gains, if not nil, multiplies the operator's level at each vertex.
func Process(band []float64, unscaled bank.Operator, gains, agents []float64, peak float64) {
	for v, value := range band {
		operator := unscaled
		if gains != nil {
			operator = unscaled.Scaled(gains[v])
		}
		band[v] = operator.Apply(value)
		rounding := 1e-12 * max(peak, math.Abs(value))
		for _, nearby := range []float64{value - rounding, value + rounding} {
			if math.Abs(operator.Apply(nearby)-agents[v]) <= 2*rounding {
				band[v] = agents[v]
			}
		}
	}
}
