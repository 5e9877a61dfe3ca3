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

// Solve returns the signal that best fits the subbands of all vertices but the
// erased. Where that leaves a value free, it stays near the fit to them all.
func (s *System) Solve(low, high []float64, erased []int32) []float64 {
	x, b := make([]float64, len(low)), make([]float64, len(low))
	s.descend(x, s.adjoint(b, low, high, nil), nil, 0)
	if len(erased) > 0 {
		s.descend(x, s.adjoint(b, low, high, erased), erased, 0)
	}
	return x
}

// Free lists the vertices at which the rows that are left cannot see all of a
// random signal.
func (s *System) Free(erased []int32) []int32 {
	if len(erased) == 0 {
		return nil
	}
	return s.Unseen(erased)
}

// Unseen is Free for a bank that may be blind even with all its rows.
func (s *System) Unseen(erased []int32) (free []int32) {
	probe := make([]float64, s.bank.Len())
	for v := range probe {
		probe[v] = draw.New(0, draw.Probe, 2).With(v).Normal()
	}
	// What cannot be seen is a projection of the probe at any step, so it is no longer than that.
	const negligible = 1e-6
	s.descend(probe, make([]float64, len(probe)), erased, negligible)
	for v, unseen := range probe {
		if math.Abs(unseen) > negligible {
			free = append(free, int32(v))
		}
	}
	return free
}

// adjoint returns H₀ᵀ·low + H₁ᵀ·high in x, after zeroing the erased entries.
func (s *System) adjoint(x, low, high []float64, erased []int32) []float64 {
	for _, v := range erased {
		low[v], high[v] = 0, 0
	}
	s.bank.Adjoint(x, low, high)
	return x
}

// times returns H·x, without the erased rows. It is valid until the next call.
func (s *System) times(x []float64, erased []int32) []float64 {
	if len(erased) == 0 {
		return s.bank.Gram(x)
	}
	s.low, s.high, s.product = kernel.Zeros(s.low, len(x)), kernel.Zeros(s.high, len(x)), kernel.Resize(s.product, len(x))
	s.bank.Analyse(s.low, s.high, x)
	return s.adjoint(s.product, s.low, s.high, erased)
}

// descend moves x to the nearest solution of H·x = b, by conjugate gradients. It stops early
// if a step leaves x shorter than negligible.
func (s *System) descend(x, b []float64, erased []int32, negligible float64) {
	const accuracy, maxSteps = 1e-14, 20_000
	residual := slices.Clone(s.times(x, erased))
	goal := accuracy * max(floats.Norm(b, 2), s.bank.Norm()*floats.Norm(x, 2))
	floats.SubTo(residual, b, residual)
	direction := slices.Clone(residual)
	size := floats.Dot(residual, residual)
	for step := 0; size > goal*goal && step < maxSteps && !s.halted(); step++ {
		product := s.times(direction, erased)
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
