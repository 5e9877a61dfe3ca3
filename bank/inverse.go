package bank

import (
	"fmt"
	"math"
	"sort"

	"gonum.org/v1/gonum/dsp/fourier"
)

// maxInverseDegree limits the number of exchanges that Inverse may ask for.
const maxInverseDegree = 8192

// Inverse returns a polynomial p of low degree, at least 1, with
// |1 − p·(P₀² + P₁²)| ≤ tolerance on [0, 2]. On any graph p(L) is then H⁻¹ to
// that relative error in ℓ². p is a truncated Chebyshev expansion.
func (a *Analysis) Inverse(tolerance float64) (Series, error) {
	reached := math.Inf(1)
	for limit := 64; limit <= maxInverseDegree; limit *= 2 {
		// The cosine transform goes between coefficients and values on a grid
		// sixteen times finer than the highest term.
		n := 16 * limit
		transform := fourier.NewDCT(n + 1)
		energy, values := make([]float64, n+1), make([]float64, n+1)
		for i := range energy {
			energy[i] = a.energy(1 + math.Cos(math.Pi*float64(i)/float64(n)))
			values[i] = 1 / (energy[i] * float64(2*n))
		}
		halved := transform.Transform(nil, values)
		residual := func(degree int) (worst float64) {
			clear(values[copy(values, halved[:degree+1]):])
			for i, p := range transform.Transform(values, values) {
				worst = max(worst, math.Abs(1-p*energy[i]))
			}
			return worst
		}
		if reached = min(reached, residual(limit)); reached <= tolerance {
			degree := 1 + sort.Search(limit-1, func(d int) bool { return residual(d+1) <= tolerance })
			p := Series{halved[0]}
			for _, c := range halved[1 : degree+1] {
				p = append(p, 2*c)
			}
			return p, nil
		}
	}
	return nil, fmt.Errorf("no Chebyshev degree up to %d reaches the tolerance for this bank; the least error is about %.1g",
		maxInverseDegree, reached)
}
