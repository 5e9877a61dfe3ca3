package central

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/kernel"
)

// System is the least-squares problem of one level of an analysis bank.
type System struct {
	bank   Bank
	halted func() bool
	// These are the memory of times.
	low, high, product []float64
}

// NewSystem returns the problem of a bank. Once halted is true, its work ends early
// with useless results.
func NewSystem(b Bank, halted func() bool) *System {
	if halted == nil {
		halted = func() bool { return false }
	}
	return &System{bank: b, halted: halted}
}

// Solve returns the signal that best fits some subbands. Only so many of the first vertices are kept. The
// others have neither a row nor a column, and Solve sets their subbands and their values to 0.
func (s *System) Solve(low, high []float64, kept int) []float64 {
	x, b := make([]float64, len(low)), make([]float64, len(low))
	s.descend(x, s.adjoint(b, low, high, kept), kept, 0)
	return x
}

// Unseen lists the vertices at which the bank cannot see all of a random signal.
func (s *System) Unseen() (unseen []int32) {
	signal := make([]float64, s.bank.Len())
	for v := range signal {
		signal[v] = draw.New(0, draw.Probe, 2).With(v).Normal()
	}
	// What cannot be seen is a projection of the signal at any step, so it is no longer than that.
	const negligible = 1e-6
	s.descend(signal, make([]float64, len(signal)), len(signal), negligible)
	for v, left := range signal {
		if math.Abs(left) > negligible {
			unseen = append(unseen, int32(v))
		}
	}
	return unseen
}

// adjoint returns H₀ᵀ·low + H₁ᵀ·high in x, on the kept rows and columns.
func (s *System) adjoint(x, low, high []float64, kept int) []float64 {
	clear(low[kept:])
	clear(high[kept:])
	s.bank.Adjoint(x, low, high)
	clear(x[kept:])
	return x
}

// times returns H·x, on the kept rows and columns. It is valid until the next call.
func (s *System) times(x []float64, kept int) []float64 {
	if kept == len(x) {
		return s.bank.Gram(x)
	}
	s.low, s.high, s.product = kernel.Zeros(s.low, len(x)), kernel.Zeros(s.high, len(x)), kernel.Resize(s.product, len(x))
	s.bank.Analyse(s.low, s.high, x)
	return s.adjoint(s.product, s.low, s.high, kept)
}

// descend moves x to the nearest solution of H·x = b, by conjugate gradients. It stops early
// if a step leaves x shorter than negligible.
func (s *System) descend(x, b []float64, kept int, negligible float64) {
	const accuracy, maxSteps = 1e-14, 20_000
	residual := slices.Clone(s.times(x, kept))
	goal := accuracy * max(floats.Norm(b, 2), s.bank.Norm()*floats.Norm(x, 2))
	floats.SubTo(residual, b, residual)
	direction := slices.Clone(residual)
	size := floats.Dot(residual, residual)
	for step := 0; size > goal*goal && step < maxSteps && !s.halted(); step++ {
		product := s.times(direction, kept)
		length := size / floats.Dot(direction, product)
		floats.AddScaled(x, length, direction)
		if floats.Dot(x, x) < negligible*negligible {
			return
		}
		floats.AddScaled(residual, -length, product)
		previous := size
		size = floats.Dot(residual, residual)
		floats.AddScaledTo(direction, residual, size/previous, direction)
	}
}
