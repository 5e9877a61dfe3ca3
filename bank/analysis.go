package bank

import (
	"errors"
	"fmt"
	"math"
)

const (
	// MaxOrder is the highest degree of an analysis filter. A spline bank of
	// this order has κ = 2³¹, which leaves about six digits of a float64.
	MaxOrder = 16
	// maxCondition is the κ beyond which a bank counts as unstable.
	maxCondition = 1e10
)

// Pair is a low-pass and a high-pass filter.
type Pair struct{ Low, High Series }

// Bandwidth returns the number of hops that the wider filter reaches.
func (p Pair) Bandwidth() int { return max(p.Low.Degree(), p.High.Degree()) }

// Analysis is a stable analysis bank H₀ = P₀(L), H₁ = P₁(L).
type Analysis struct {
	Pair
	// Gram is P₀² + P₁², the response of H = H₀ᵀH₀ + H₁ᵀH₁.
	Gram Series

	low, high   polynomial
	splineOrder int
	least, most float64 // the range of Gram on [0, 2]
}

// Spline returns the bank P₀ = (1 − t/2)ⁿ, P₁ = (t/2)ⁿ of order n.
func Spline(order int) (*Analysis, error) {
	if order < 1 || order > MaxOrder {
		return nil, fmt.Errorf("the spline order must be from 1 to %d, not %d", MaxOrder, order)
	}
	return newAnalysis(newPolynomial(1, -0.5).power(order), newPolynomial(0, 0.5).power(order), order)
}

// New returns the bank with the given coefficients of 1, t, t², …. It refuses
// a bank of bandwidth 0 (the paper's Assumption IV.1) and one that is not
// stable (Assumption IV.4). For Assumption IV.2 see SeparatesConstant.
func New(lowpass, highpass []float64) (*Analysis, error) {
	if err := errors.Join(checkCoefficients(lowpass), checkCoefficients(highpass)); err != nil {
		return nil, err
	}
	return newAnalysis(newPolynomial(lowpass...), newPolynomial(highpass...), 0)
}

func checkCoefficients(coefficients []float64) error {
	if len(coefficients) > MaxOrder+1 {
		return fmt.Errorf("a polynomial may have degree %d at most, not %d", MaxOrder, len(coefficients)-1)
	}
	for _, c := range coefficients {
		if size := math.Abs(c); c != 0 && !(size >= 1e-30 && size <= 1e30) {
			return fmt.Errorf("the coefficient %g is neither 0 nor between 1e-30 and 1e30 in size", c)
		}
	}
	return nil
}

func newAnalysis(low, high polynomial, splineOrder int) (*Analysis, error) {
	a := &Analysis{
		Pair: Pair{low.series(), high.series()}, Gram: low.times(low).plus(high.times(high)).series(),
		low: low, high: high, splineOrder: splineOrder,
	}
	if a.Bandwidth() < 1 {
		return nil, errors.New("both filters are constants, so the bank has bandwidth 0; at least one needs degree 1 or more")
	}
	var weakest float64
	weakest, a.least = minimize(a.energy)
	_, a.most = minimize(func(t float64) float64 { return -a.energy(t) })
	a.most = -a.most
	if a.least*maxCondition <= a.most {
		return nil, fmt.Errorf("the bank is unstable: both filters vanish, or all but vanish, at the common root t = %.4g, "+
			"so a signal of that frequency cannot be reconstructed", weakest)
	}
	return a, nil
}

// energy is Gram's response, without the cancellation near its minima.
func (a *Analysis) energy(t float64) float64 {
	low, high := a.Low.At(t), a.High.At(t)
	return low*low + high*high
}

// SeparatesConstant reports whether H₀ passes and H₁ blocks the normalized
// constant D^½·1, that is, whether P₀(0) = 1 and P₁(0) = 0.
func (a *Analysis) SeparatesConstant() bool {
	return math.Abs(a.Low.At(0)-1) < 1e-12 && math.Abs(a.High.At(0)) < 1e-12
}

// Condition returns κ, the ratio of the extremes of P₀² + P₁² on [0, 2]. It
// is at least the condition number of H on any graph.
func (a *Analysis) Condition() float64 { return a.most / a.least }
