// Package bezout synthesizes with polynomial filters that satisfy
// P₀Q₀ + P₁Q₁ = 1: the paper's NSGFB-Bn. A level takes one exchange.
//
// This package is plumbing. It is exported so that sdnsim's own packages, and programs
// written against earlier releases, can reach it. Users need not read it.
package bezout

import (
	"encoding/gob"

	"github.com/sdnsim/sdnsim/agent/internal/cascade"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/network/fabric"
)

func init() { gob.Register(new(Method)) }

// Method is a method.Method. agent.Protocol builds it.
type Method struct {
	cascade.Bank
	Synthesis bank.Pair
}

func (m *Method) reach() int { return max(m.Bandwidth(), m.Synthesis.Bandwidth()) }

// Traits implements method.Method.
func (m *Method) Traits() method.Traits { return m.BaseTraits(m.reach()) }

// Exchanges returns the radius of one level's Analysis or Gather.
func (m *Method) Exchanges(phase fabric.Phase) []int {
	if phase == fabric.Analysis {
		return []int{m.Bandwidth()}
	}
	return []int{m.Synthesis.Bandwidth()}
}

// Play implements method.Method.
func (m *Method) Play(clock method.Clock) error {
	return m.Schedule(clock, m, (*sensor.Schedule).Conclude)
}

// Memory implements method.Method.
func (m *Method) Memory(within func(hops int) int) method.Memory {
	memory := sensor.Memory(m.Links, within(m.reach()))
	memory.Device = 2*within(m.Bandwidth()) + 4*within(m.Synthesis.Bandwidth())
	return memory
}

// Solve implements method.Method.
func (m *Method) Solve(p *method.Problem) method.Solution {
	return m.SolveByFilters(p, m.Synthesis, nil)
}

// Start implements method.Method.
func (m *Method) Start(last method.Machine, in method.Input) method.Machine {
	v := sensor.Recycle[vertex](last)
	v.synthesis = &m.Synthesis
	v.cascade.Restart(&v.sensor, v, &m.Bank, in)
	return &v.sensor
}

type vertex struct {
	sensor    sensor.Sensor
	cascade   cascade.Cascade
	synthesis *bank.Pair
}

func (v *vertex) Begin(t *method.Turn) {
	if t.Phase == fabric.Analysis {
		v.sensor.Send(t, v.cascade.Signal(t))
	} else {
		v.sensor.Send(t, v.cascade.Descend(t))
	}
}

func (v *vertex) Finish(t *method.Turn) error {
	if v.sensor.Open.Phase == fabric.Analysis {
		v.cascade.Analyse(t)
		return nil
	}
	// x = G₀z₀ + G₁z₁
	z := v.sensor.Received(t)
	for g := range v.sensor.Graphs(t, v.synthesis.Bandwidth(), t.Lanes) {
		low, high := t.Scratch.Rows(g.Ball, *v.synthesis)
		g.Clear(v.sensor.X)
		g.Combine(v.sensor.X, low, z)
		g.Combine(v.sensor.X, high, z.Shift(v.sensor.Width))
	}
	return nil
}
