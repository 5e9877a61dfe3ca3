package central

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/sdnsim/sdnsim/internal/base/draw"
)

// Range estimates the least and the greatest eigenvalue of a bank's H by the Lanczos
// method. Both estimates approach the truth from inside the spectrum. work is about the
// number of operations in one product with H. Both are NaN if they cannot be found.
func Range(b Bank, work int) (least, most float64) {
	n, steps := b.Len(), min(400, max(40, 400_000_000/max(work, 1)))
	previous, current := make([]float64, n), make([]float64, n)
	for v := range current {
		current[v] = draw.New(0, draw.Probe, 1).With(v).Normal()
	}
	floats.Scale(1/floats.Norm(current, 2), current)
	var diagonal, beside []float64
	for coupling := 0.0; len(diagonal) < steps; previous, current = current, previous {
		floats.Scale(-coupling, previous)
		floats.Add(previous, b.Gram(current))
		diagonal = append(diagonal, floats.Dot(previous, current))
		floats.AddScaled(previous, -diagonal[len(diagonal)-1], current)
		if coupling = floats.Norm(previous, 2); coupling <= 1e-10*slices.Max(diagonal) {
			break
		}
		beside = append(beside, coupling)
		floats.Scale(1/coupling, previous)
	}
	if converged := (gonum.Implementation{}).Dsterf(len(diagonal), diagonal, beside); !converged {
		return math.NaN(), math.NaN()
	}
	return slices.Min(diagonal), slices.Max(diagonal)
}
