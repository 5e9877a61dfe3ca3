package bank

import "math"

// Rule is a way of processing a subband coefficient.
type Rule uint8

// The rules. With level τ they map t as follows.
const (
	Keep     Rule = iota // t
	Hard                 // t where |t| > τ, else 0
	Soft                 // sgn(t)·(|t| − τ)₊, which the paper misnames hard
	Quantize             // the nearest multiple of τ
	Garrote              // t·(1 − τ²/t²)₊
)

// Operator is a subband operator Ψ. Its zero value changes nothing.
type Operator struct {
	Rule  Rule
	Level float64
}

// Apply returns Ψ(t).
func (o Operator) Apply(t float64) float64 {
	switch {
	case o.MaxChange() == 0:
		return t
	case o.Rule == Quantize:
		if steps := t / o.Level; math.Abs(steps) < 1<<53 {
			return math.Round(steps) * o.Level
		}
		return t
	case math.Abs(t) <= o.Level:
		return 0
	case o.Rule == Soft:
		return t - math.Copysign(o.Level, t)
	case o.Rule == Garrote:
		return t - o.Level*(o.Level/t)
	}
	return t
}

// MaxChange returns the largest |Ψ(t) − t|, the ε of the paper's error bounds.
func (o Operator) MaxChange() float64 {
	switch o.Rule {
	case Keep:
		return 0
	case Quantize:
		return o.Level / 2
	default:
		return o.Level
	}
}

// Scaled returns the operator with its level multiplied by factor.
func (o Operator) Scaled(factor float64) Operator { return Operator{o.Rule, o.Level * factor} }
