package cascade

import (
	"encoding/gob"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
)

// This file synthesizes with polynomial filters that satisfy
// P₀Q₀ + P₁Q₁ = 1: the paper's NSGFB-Bn. A level takes one exchange.

func init() { gob.Register(new(Bezout)) }

// Bezout is the method that synthesizes by the filters Q₀ and Q₁.
type Bezout struct {
	Bank
	Synthesis bank.Pair
}

func (m *Bezout) ball() int { return max(m.Bandwidth(), m.Synthesis.Bandwidth()) }

// Traits implements method.Method.
func (m *Bezout) Traits() *method.Traits {
	return m.Bank.Traits(m.ball(), m.Bandwidth(), m.Synthesis.Bandwidth())
}

// Play implements method.Method.
func (m *Bezout) Play(clock method.Synchronizer) error {
	return m.Schedule(clock, m.Traits(), 1, (*sensor.Schedule).Conclude)
}

// Memory implements method.Method.
func (m *Bezout) Memory(within func(hops int) int) method.Memory {
	memory := sensor.Memory(m.Links, within(m.ball()))
	memory.Device = 2*within(m.Bandwidth()) + 4*within(m.Synthesis.Bandwidth())
	return memory
}

// Solve implements method.Method.
func (m *Bezout) Solve(p *method.Problem) []float64 {
	return m.SolveByFilters(p, m.Synthesis, nil)
}

// Start implements method.Method.
func (m *Bezout) Start(last method.Machine, in method.Input) method.Machine {
	v := sensor.Recycle[bezoutVertex](last)
	v.synthesis = &m.Synthesis
	v.cascade.Restart(&v.sensor, v, &m.Bank, in)
	return &v.sensor
}

type bezoutVertex struct {
	sensor    sensor.Sensor
	cascade   Cascade
	synthesis *bank.Pair
}

func (v *bezoutVertex) Begin(t *method.Turn) { v.sensor.Send(t, v.cascade.Outgoing(t)) }

func (v *bezoutVertex) Finish(t *method.Turn) {
	if v.sensor.Open.Phase == method.PhaseAnalysis {
		v.cascade.Analyse(t)
		return
	}
	// x = G₀z₀ + G₁z₁
	z := v.sensor.Received(t)
	for g := range v.sensor.Graphs(t, v.synthesis.Bandwidth(), t.Lanes) {
		low, high := t.Scratch.Rows(g.Ball, *v.synthesis)
		g.Clear(v.sensor.X)
		g.Combine(v.sensor.X, low, z)
		g.Combine(v.sensor.X, high, z.Shift(v.sensor.Width))
	}
}
