package dense

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/network"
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

// Recoverable returns a signal with NaN wherever the subbands of order 1 of the living leave it free.
func Recoverable(g *network.Graph, signal []float64, dead []int) []float64 {
	h := Spline(g, 1)
	for _, v := range dead {
		h.SetRow(v, make([]float64, g.Len()))
		h.SetRow(g.Len()+v, make([]float64, g.Len()))
	}
	seen, left := Product(PseudoInverse(h), h), slices.Clone(signal)
	for v := range left {
		if seen.At(v, v) < 1-1e-9 {
			left[v] = math.NaN()
		}
	}
	return left
}
