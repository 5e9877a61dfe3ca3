package bank

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
)

// maxAmplification limits ‖P₀‖‖Q₀‖ + ‖P₁‖‖Q₁‖, by which a synthesis bank
// multiplies rounding errors. It grows without bound as two roots approach.
const maxAmplification = 1e10

// Bezout returns synthesis filters with P₀Q₀ + P₁Q₁ = 1, which reconstruct
// perfectly on every graph (Theorem V.1).
//
// With lift, Q₁(0) = 0, so G₁ blocks the normalized constant: for a spline
// bank that is the paper's NSGFB-Bn. Without it the filters have the least
// degree. free holds the coefficients of the polynomial R, and adds R·P₁ to Q₀
// and −R·P₀ to Q₁.
func (a *Analysis) Bezout(lift bool, free []float64) (Pair, error) {
	if err := checkCoefficients(free); err != nil {
		return Pair{}, err
	}
	var low, high polynomial
	if a.splineOrder > 0 {
		low, high = splineBezout(a.splineOrder)
	} else {
		var divisor polynomial
		if divisor, low, high = euclid(a.low, a.high); len(divisor) > 1 {
			return Pair{}, fmt.Errorf("no Bezout synthesis exists: the filters have the common root %s", nearestRoots(divisor, divisor))
		}
	}
	shift := newPolynomial(free...)
	// Where P₀(0) = 0 the identity itself fixes Q₁(0), and no lifting moves it.
	if lift && a.low.coefficient(0).Sign() != 0 {
		shift = shift.plus(polynomial{new(big.Rat).Quo(high.coefficient(0), a.low[0])})
	}
	synthesis := Pair{low.plus(shift.times(a.high)).series(), high.minus(shift.times(a.low)).series()}
	if a.amplification(Pair{low.series(), high.series()}) > maxAmplification {
		return Pair{}, fmt.Errorf("no accurate Bezout synthesis exists: the filters all but have the common root %s", nearestRoots(a.low, a.high))
	}
	if gain := a.amplification(synthesis); gain > maxAmplification {
		return Pair{}, fmt.Errorf(
			"the synthesis filters would multiply rounding errors by %.1g; use a smaller free polynomial or no lifting", gain)
	}
	return synthesis, nil
}

func (a *Analysis) amplification(synthesis Pair) float64 {
	gain := a.Low.Gain()*synthesis.Low.Gain() + a.High.Gain()*synthesis.High.Gain()
	if math.IsNaN(gain) || gain < 0 { // the filters overflowed
		return math.Inf(1)
	}
	return gain
}

// splineBezout splits the binomial expansion of ((1−u) + u)²ⁿ⁻¹, with u = t/2,
// into the terms divisible by (1−u)ⁿ and those divisible by uⁿ.
func splineBezout(n int) (low, high polynomial) {
	u, rest := newPolynomial(0, 0.5), newPolynomial(1, -0.5)
	for l := range n {
		binomial := polynomial{new(big.Rat).SetInt(new(big.Int).Binomial(int64(2*n-1), int64(l)))}
		low = low.plus(binomial.times(rest.power(n - 1 - l)).times(u.power(l)))
		high = high.plus(binomial.times(u.power(n - 1 - l)).times(rest.power(l)))
	}
	return low, high
}

// euclid returns the monic greatest common divisor d, and x and y of least
// degree with p·x + q·y = d.
func euclid(p, q polynomial) (d, x, y polynomial) {
	x, nextX := newPolynomial(1), polynomial(nil)
	y, nextY := polynomial(nil), newPolynomial(1)
	for len(q) > 0 {
		quotient, remainder := p.divide(q)
		p, q = q, remainder
		x, nextX = nextX, x.minus(quotient.times(nextX))
		y, nextY = nextY, y.minus(quotient.times(nextY))
	}
	scale := polynomial{new(big.Rat).Inv(p[len(p)-1])}
	return p.times(scale), x.times(scale), y.times(scale)
}

// nearestRoots names the root of p that is nearest to a root of q.
func nearestRoots(p, q polynomial) string {
	root, gap := cmplx.NaN(), math.Inf(1)
	others := q.roots()
	for _, r := range p.roots() {
		for _, other := range others {
			if d := cmplx.Abs(r - other); d < gap {
				root, gap = r, d
			}
		}
	}
	if math.Abs(imag(root)) <= 1e-4*cmplx.Abs(root) {
		return fmt.Sprintf("t = %.4g", real(root))
	}
	return fmt.Sprintf("t = %.4g ± %.4gi", real(root)+0, math.Abs(imag(root))) // +0 turns −0 into 0
}
