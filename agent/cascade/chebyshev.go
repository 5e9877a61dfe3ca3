package cascade

import (
	"encoding/gob"
	"errors"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
)

// This file computes least-squares synthesis with one-hop messages alone,
// by applying a polynomial in place of H⁻¹.

func init() { gob.Register(new(Chebyshev)) }

// Chebyshev is the method that synthesizes by a polynomial in H.
type Chebyshev struct {
	Bank
	// Inverse stands for H⁻¹.
	Inverse bank.Series
}

// Check implements method.Method.
func (m *Chebyshev) Check() error {
	if m.Inverse.Degree() < 1 {
		return errors.New("the polynomial for the inverse is a constant")
	}
	return m.Bank.Check()
}

// Traits implements method.Method.
func (m *Chebyshev) Traits() *method.Traits {
	return m.Bank.Traits(1, 1, 1, method.Exchange{Phase: method.PhaseChebyshev, Name: "chebyshev", Radius: 1, Values: 1, Iterated: true})
}

// Play implements method.Method. Each turn completes the term before.
func (m *Chebyshev) Play(clock method.Synchronizer) error {
	return m.Schedule(clock, m.Traits(), m.Bandwidth(), func(s *sensor.Schedule) {
		options := method.NoOptions
		for term := 1; term <= m.Inverse.Degree(); term++ {
			s.Arrive(term)
			s.CountIteration(term, s.Trials())
			s.Exchange(method.PhaseChebyshev, options)
			options = method.Observe
		}
		s.Conclude()
	})
}

// Memory implements method.Method.
func (m *Chebyshev) Memory(within func(hops int) int) method.Memory {
	memory := sensor.Memory(m.Links, within(1))
	memory.Device = 3*within(1) + 6
	memory.PerTrial += 6
	return memory
}

// Solve implements method.Method.
func (m *Chebyshev) Solve(p *method.Problem) []float64 {
	if p.Approximate {
		return m.SolveByFilters(p, m.Pair, m.Inverse)
	}
	return m.SolveByLeastSquares(p)
}

// Start implements method.Method.
func (m *Chebyshev) Start(last method.Machine, in method.Input) method.Machine {
	v := sensor.Recycle[chebyshevVertex](last)
	v.method = m
	v.cascade.Restart(&v.sensor, v, &m.Bank, in)
	return &v.sensor
}
