package bank

import "math"

// Bounds evaluates the paper's estimates for a bank on the graphs whose balls
// satisfy |B(k, r)| ≤ Density·(r+1)^Dimension.
//
// As in the paper's corollaries for splines, norms are taken over all of
// [0, 2], and a filter's gain stands for its largest entry.
type Bounds struct {
	Bank      *Analysis
	Dimension int
	Density   float64
}

// ball bounds the number of vertices within the given number of hops.
func (b Bounds) ball(hops int) float64 {
	return b.Density * math.Pow(float64(hops+1), float64(b.Dimension))
}

// kappa is κ, raised where needed because the theorems assume κ > 1. They
// hold for any number above the true condition number.
func (b Bounds) kappa() float64 { return max(b.Bank.Condition(), 1+1e-6) }

// summed is the factor d!·2^d·D₁²(σ+1)^2d·κ^(d+1) that comes from summing the
// exponential decay over a graph.
func (b Bounds) summed() float64 {
	d, ball := float64(b.Dimension), b.ball(b.Bank.Bandwidth())
	return math.Gamma(d+1) * math.Pow(2, d) * ball * ball * math.Pow(b.kappa(), d+1)
}

// inverse is (1 − 1/κ)^−½·‖H⁻¹‖.
func (b Bounds) inverse() float64 { return 1 / (b.Bank.least * math.Sqrt(1-1/b.kappa())) }

// StabilityL2 returns the stability bounds C₂ and D₂ (Proposition IV.5).
func (b Bounds) StabilityL2() (lower, upper float64) {
	return math.Sqrt(b.Bank.least), math.Sqrt(b.Bank.most)
}

// StabilityLp returns bounds on C_p and D_p that hold for every p from 1 to ∞
// (Theorem IV.6).
func (b Bounds) StabilityLp() (lower, upper float64) {
	norm := math.Sqrt(b.Bank.most)
	return norm / (2 * b.summed() * b.kappa()), 2 * b.ball(b.Bank.Bandwidth()) * norm
}

// Decay returns constants with |g(i, j)| ≤ scale·exp(−rate·ρ(i, j)) for both
// least-squares synthesis filters (Theorem VI.1).
func (b Bounds) Decay() (scale, rate float64) {
	sigma := b.Bank.Bandwidth()
	scale = b.ball(sigma) * b.inverse() * max(b.Bank.Low.Gain(), b.Bank.High.Gain())
	return scale, -math.Log1p(-1/b.kappa()) / float64(2*sigma)
}

// LeastSquaresError returns C with ‖x̃ − x‖_p ≤ C·ε for least-squares
// synthesis, when processing changes each subband by at most ε (Corollary VI.4).
func (b Bounds) LeastSquaresError() float64 {
	return b.summed() * b.inverse() * (b.Bank.Low.Gain() + b.Bank.High.Gain())
}

// BezoutError is LeastSquaresError for a polynomial synthesis (Proposition V.2).
func (b Bounds) BezoutError(synthesis Pair) float64 {
	return b.ball(synthesis.Bandwidth()) * (synthesis.Low.Gain() + synthesis.High.Gain())
}

// Contraction returns δ, the bound of Theorem VII.2 on the factor by which an
// iteration of Algorithm 1 shrinks the error. It is very loose: the algorithm
// converges quickly at radii where δ is far above 1.
func (b Bounds) Contraction(radius int) float64 {
	sigma, kappa := b.Bank.Bandwidth(), b.kappa()
	_, rate := b.Decay()
	return b.ball(2*sigma) * b.ball(3*radius+2*sigma) * kappa * kappa / (kappa - 1) * math.Exp(-rate*float64(radius))
}
