package rivals

import (
	"encoding/gob"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/central"
)

// This file runs one level of Shuman, Faraji and Vandergheynst's pyramid transform.
//
// It smooths y = (I + 2L)⁻¹x with the combinatorial Laplacian, keeps y at the vertices of
// even colour, interpolates a prediction p at the others, and processes the residual
// x − p. These settings were chosen because they match Table III of Jiang, Cheng and Sun.

func init() { gob.Register(new(PRT)) }

// regularization is added to the degree in the interpolation.
const regularization = 0.005

// The bands.
const residualBand, coarseBand, bands = 0, 1, 2

// PRT is the method that runs the pyramid transform.
type PRT struct {
	Links method.Links
	// MaxDegree bounds the weighted degrees. It is all that agents know of the whole graph.
	MaxDegree float64
	// Terms is the degree of the polynomial that smooths, and Sweeps the number of
	// Jacobi's that interpolate.
	Terms, Sweeps int
	Highpass      bank.Operator
}

// PRTEffort returns the Terms and Sweeps for a graph. Up to degree 17 they are 50 and 20,
// which give p to about 2·10⁻⁵. A higher degree or a finer tolerance takes more.
func PRTEffort(maxDegree, tolerance float64) (terms, sweeps float64) {
	const usualDegree, usualTerms, usualSweeps, usualTolerance = 17, 50, 20, 2e-5
	digits := max(1, math.Log(tolerance)/math.Log(usualTolerance))
	if tolerance == 0 {
		digits = 1
	}
	degree := max(maxDegree, usualDegree)
	terms = math.Ceil(usualTerms * digits * (math.Log(decay(usualDegree)) / math.Log(decay(degree))))
	return terms, math.Ceil(usualSweeps * digits * (degree / usualDegree))
}

// decay is the ratio q in 1/(1 + 2λ) = (1 + 2Σ (−q)ʲ Tⱼ(λ/d − 1)) / √(1 + 4d).
func decay(maxDegree float64) float64 {
	root := math.Sqrt(1 + 4*maxDegree)
	return (root - 1) / (root + 1)
}

// coefficient returns the coefficient of Tⱼ(L/d − I) in the smoothing.
func (m *PRT) coefficient(j int) float64 {
	return float64(min(j+1, 2)) * math.Pow(-decay(m.MaxDegree), float64(j)) / math.Sqrt(1+4*m.MaxDegree)
}

func isKept(colour int) bool { return colour%2 == 0 }

// Check implements method.Method.
func (m *PRT) Check() error {
	if m.Terms < 1 || m.Sweeps < 1 || !(m.MaxDegree > 0) {
		return errors.New("the transform has no terms, no sweeps or no bound on the degrees")
	}
	return sensor.Check(m.Links)
}

// Traits implements method.Method.
func (m *PRT) Traits() *method.Traits {
	return sensor.Traits(m.Links, 1, bands, colouring, sensor.Analysis(1, 1))
}

// Play implements method.Method.
func (m *PRT) Play(clock method.Synchronizer) error {
	s := sensor.Open(clock, m.Links, m.Traits())
	playColouring(s, m.Links)
	s.Repeat(m.Terms+m.Sweeps, method.PhaseAnalysis)
	s.Arrive(method.AtSynthesis)
	s.BeginSolve()
	s.Conclude()
	return s.Err
}

// Memory implements method.Method.
func (m *PRT) Memory(within func(hops int) int) method.Memory {
	memory := sensor.Memory(m.Links, within(1))
	memory.Device = 3*within(1) + 5
	memory.Held += 4 * within(1)
	memory.PerTrial += 3
	return memory
}

// Solve implements method.Method. It takes as many steps as the agents do.
func (m *PRT) Solve(p *method.Problem) []float64 {
	g, colours := p.Graph, colourCentrally(p.Graph)
	adjacency, strengths := central.Adjacency(g)
	// This is Clenshaw's recurrence.
	next, afterNext := make([]float64, g.Len()), make([]float64, g.Len())
	for j := m.Terms; j >= 0; j-- {
		for v, sum := range adjacency.Times(next) {
			shifted := (strengths[v]*next[v]-sum)/m.MaxDegree - next[v]
			afterNext[v] = m.coefficient(j)*p.Reading[v] + float64(min(j+1, 2))*shifted - afterNext[v]
		}
		next, afterNext = afterNext, next
	}
	for v, colour := range colours {
		if !isKept(colour) {
			next[v] = 0
		}
	}
	prediction := slices.Clone(next)
	for range m.Sweeps {
		for v, sum := range adjacency.Times(prediction) {
			if !isKept(colours[v]) {
				prediction[v] = sum / (strengths[v] + regularization)
			}
		}
	}
	residual := floats.SubTo(afterNext, p.Reading, prediction)
	sensor.ProcessCentrally(p, [][]float64{residual, next}, []bank.Operator{m.Highpass, {}}, p.Reading)
	floats.Add(residual, prediction)
	return residual
}

// Start implements method.Method.
func (m *PRT) Start(last method.Machine, in method.Input) method.Machine {
	v := sensor.Recycle[prtVertex](last)
	v.method = m
	v.sensor.Reset(v, &m.Links, bands, in)
	return &v.sensor
}
