package dense

import (
	"math"
	"slices"
)

// Wave returns a signal with no pattern.
func Wave(n int) (signal []float64) {
	for v := range n {
		signal = append(signal, math.Sin(float64(v*v+1)))
	}
	return signal
}

// Near reports whether two signals agree, and have their NaNs in the same places.
func Near(got, want []float64, within float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= within || math.IsNaN(a) && math.IsNaN(b) })
}
