package rivals

import (
	"encoding/gob"
	"errors"
	"math/bits"
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// This file runs the filter banks that split a graph into two bipartite stages:
// graphBior and OSGFB.
//
// In stage j a vertex is high if bit j of its colour is set, and otherwise low. An edge
// belongs to the first stage in which its ends differ, if there is one. S takes the mean
// over a vertex's neighbours in the stage, or 0 if it has none. The filters are
// polynomials in S, and each vertex keeps the output of its own side's.

func init() { gob.Register(new(Bipartite)) }

const stages = 2

// Bipartite is the method that runs graphBior or OSGFB, as its Channels decide.
type Bipartite struct {
	Links    method.Links
	Channels []Channel
	// Lowpass applies to the first coefficient of a vertex that is low in both stages,
	// and Highpass to all others.
	Highpass, Lowpass bank.Operator
}

func isHigh(colour, stage int) bool { return colour>>stage&1 != 0 }

// stageOf returns the stage of an edge, which is stages or more if it has none.
func stageOf(colour, other int) int {
	if other == noColour {
		return stages
	}
	return bits.TrailingZeros(uint(colour ^ other))
}

func (m *Bipartite) degree() (degree int) {
	for _, c := range m.Channels {
		degree = max(degree, len(c.Analysis)-1, len(c.Synthesis)-1)
	}
	return degree
}

// coefficients returns how many a vertex has. The bands have one more, for a low-pass
// coefficient to move to.
func (m *Bipartite) coefficients() int { return len(m.Channels) * len(m.Channels) }

// bandOf returns the band of a vertex's i-th coefficient.
func (m *Bipartite) bandOf(i, colour int) int {
	if i == 0 && colour%(1<<stages) == 0 {
		return m.coefficients()
	}
	return m.coefficients() - 1 - i
}

func (m *Bipartite) operators() []bank.Operator {
	return append(slices.Repeat([]bank.Operator{m.Highpass}, m.coefficients()), m.Lowpass)
}

// Check implements method.Method.
func (m *Bipartite) Check() error {
	if len(m.Channels) < 1 || len(m.Channels) > fabric.MaxParts || m.degree() < 1 {
		return errors.New("the bank has an impossible number of channels, or only constants")
	}
	return sensor.Check(m.Links)
}

// Traits implements method.Method.
func (m *Bipartite) Traits() *method.Traits {
	return sensor.Traits(m.Links, 1, m.coefficients()+1, colouring, sensor.Analysis(1, len(m.Channels)),
		method.Exchange{Phase: method.PhaseSynthesis, Name: "synthesis", Radius: 1, Values: len(m.Channels)})
}

// Play implements method.Method.
func (m *Bipartite) Play(clock method.Synchronizer) error {
	s := sensor.Open(clock, m.Links, m.Traits())
	playColouring(s, m.Links)
	for range stages {
		s.Repeat(m.degree(), method.PhaseAnalysis)
	}
	s.Arrive(method.AtSynthesis)
	s.BeginSolve()
	for range stages {
		s.Repeat(m.degree(), method.PhaseSynthesis)
	}
	s.Conclude()
	return s.Err
}

// Memory implements method.Method.
func (m *Bipartite) Memory(within func(hops int) int) method.Memory {
	memory := sensor.Memory(m.Links, within(1))
	memory.Device = (2+len(m.Channels))*within(1) + m.coefficients() + 2*len(m.Channels)
	memory.Held += 6 * within(1)
	memory.PerTrial += 2 * m.coefficients()
	return memory
}

// Start implements method.Method.
func (m *Bipartite) Start(last method.Machine, in method.Input) method.Machine {
	v := sensor.Recycle[bipartiteVertex](last)
	v.method = m
	v.sensor.Reset(v, &m.Links, m.coefficients()+1, in)
	return &v.sensor
}
