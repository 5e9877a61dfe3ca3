package bank

import "math"

// Series is the polynomial Σⱼ s[j]·Tⱼ(t−1), with Tⱼ the Chebyshev polynomials.
// Unlike powers of t, this basis stays well conditioned on [0, 2].
type Series []float64

// Degree returns the degree, which is the bandwidth of the filter in hops.
func (s Series) Degree() int { return len(s) - 1 }

// Coefficient returns s[j], or 0 beyond the degree.
func (s Series) Coefficient(j int) float64 {
	if j >= len(s) {
		return 0
	}
	return s[j]
}

// At returns the frequency response at t, by Clenshaw's recurrence.
func (s Series) At(t float64) float64 {
	var next, afterNext float64
	for j := len(s) - 1; j > 0; j-- {
		next, afterNext = s[j]+2*(t-1)*next-afterNext, next
	}
	return s.Coefficient(0) + (t-1)*next - afterNext
}

// Gain returns the largest |s(t)| on [0, 2]. It bounds the filter's ℓ² norm,
// and so each of its entries, on every graph.
func (s Series) Gain() float64 {
	_, least := minimize(func(t float64) float64 { return -math.Abs(s.At(t)) })
	return -least
}

// minimize finds the least value on [0, 2] of a function with the few extrema
// of a polynomial of modest degree, refining each dip of a Chebyshev grid.
func minimize(f func(float64) float64) (at, least float64) {
	const intervals = 1024
	node := func(i int) float64 {
		return 1 + math.Sin(math.Pi*(float64(min(max(i, 0), intervals))/intervals-0.5))
	}
	least = math.Inf(1)
	before, here := math.Inf(1), f(0)
	for i := range intervals + 1 {
		after := f(node(i + 1))
		if here < least {
			at, least = node(i), here
		}
		if here < before && here <= after {
			low, high := node(i-1), node(i+1)
			for range 60 {
				if third := (high - low) / 3; f(low+third) < f(high-third) {
					high -= third
				} else {
					low += third
				}
			}
			// An improvement at the level of rounding is only noise.
			if value := f(low); value < least-1e-14*math.Abs(least) {
				at, least = low, value
			}
		}
		before, here = here, after
	}
	return at, least
}
