// Package rivals has the filter banks that the paper's is compared with: an undecimated pyramid, graphBior,
// OSGFB and the pyramid transform PRT. Their agents talk only to their neighbours, in a fixed number of exchanges.
package rivals

import (
	"encoding/gob"
	"errors"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/central"
	"github.com/sdnsim/sdnsim/network"
)

// This file denoises with an undecimated Laplacian pyramid.
//
// T takes half a vertex's value and half its neighbours' mean. With c₀ = x, level j
// smooths c_j = T^(2^(j−1)) c_(j−1), and keeps the detail w_j = c_(j−1) − c_j. So
// x = c_J + Σ w_j, and the synthesis is a sum that needs no message.

func init() { gob.Register(new(Pyramid)) }

// MaxPyramidLevels limits a run to 4,095 exchanges.
const MaxPyramidLevels = 12

// Pyramid is the method that denoises with the undecimated pyramid.
type Pyramid struct {
	Links method.Links
	// Operators has one for each level's detail, finest first, and then one for c_J.
	Operators []bank.Operator
}

func (m *Pyramid) levels() int { return len(m.Operators) - 1 }

// Check implements method.Method.
func (m *Pyramid) Check() error {
	if m.levels() < 1 || m.levels() > MaxPyramidLevels {
		return errors.New("the pyramid has an impossible number of levels")
	}
	return sensor.Check(m.Links)
}

// Traits implements method.Method.
func (m *Pyramid) Traits() *method.Traits {
	traits := sensor.Traits(m.Links, 1, len(m.Operators), sensor.Analysis(1, 1))
	traits.Masks = true
	return traits
}

// Play implements method.Method.
func (m *Pyramid) Play(clock method.Synchronizer) error {
	s := sensor.Open(clock, m.Links, m.Traits())
	s.Repeat(1<<m.levels()-1, method.PhaseAnalysis)
	s.Arrive(method.AtSynthesis)
	s.BeginSolve()
	s.Conclude()
	return s.Err
}

// Memory implements method.Method.
func (m *Pyramid) Memory(within func(hops int) int) method.Memory {
	memory := sensor.Memory(m.Links, within(1))
	memory.Device = 2*within(1) + 2*len(m.Operators)
	return memory
}

// Solve implements method.Method.
func (m *Pyramid) Solve(p *method.Problem) []float64 {
	var bands [][]float64
	smooth, sums := slices.Clone(p.Reading), make([]float64, len(p.Reading))
	adjacency, strengths := central.Adjacency(p.Graph)
	for level := range m.levels() {
		detail := slices.Clone(smooth)
		for range 1 << level {
			clear(sums)
			for v, sum := range adjacency.AddTo(sums, 1, smooth) {
				if strengths[v] > 0 {
					smooth[v] = (smooth[v] + sum/strengths[v]) / 2
				}
			}
		}
		floats.Sub(detail, smooth)
		bands = append(bands, detail)
	}
	sensor.ProcessCentrally(p, append(bands, smooth), m.Operators, p.Reading)
	for _, detail := range bands {
		floats.Add(smooth, detail)
	}
	return smooth
}

// Start implements method.Method.
func (m *Pyramid) Start(last method.Machine, in method.Input) method.Machine {
	v := sensor.Recycle[pyramidVertex](last)
	v.method = m
	v.sensor.Reset(v, &m.Links, len(m.Operators), in)
	return &v.sensor
}

// pyramidVertex has in X the smoothed signal, and at the end the output.
type pyramidVertex struct {
	sensor    sensor.Sensor
	method    *Pyramid
	row       sensor.Row // of T
	exchanges uint       // those finished
}

func (v *pyramidVertex) Begin(t *method.Turn) {
	if v.row == nil {
		v.row = v.sensor.Row(t, v.sensor.LostNeighbours(t), rowOfT)
		copy(v.sensor.Coefficients.Band(0), v.sensor.X)
	}
	v.sensor.Send(t, v.sensor.X)
}

// rowOfT leaves an isolated vertex its value.
func rowOfT(ball *network.Ball) []float64 {
	weights := sensor.EdgeWeights(ball)
	strength := floats.Sum(weights)
	if strength == 0 {
		return []float64{1}
	}
	weights[0] = strength
	floats.Scale(1/(2*strength), weights)
	return weights
}

func (v *pyramidVertex) Finish(t *method.Turn) {
	v.row.Apply(v.sensor.X, v.sensor.Received(t))
	// Level j ends with exchange 2^j − 1.
	v.exchanges++
	if bits.OnesCount(v.exchanges+1) > 1 {
		return
	}
	level := bits.Len(v.exchanges)
	floats.Sub(v.sensor.Coefficients.Band(level-1), v.sensor.X)
	copy(v.sensor.Coefficients.Band(level), v.sensor.X)
	if level == v.method.levels() {
		v.synthesize()
	}
}

func (v *pyramidVertex) synthesize() {
	v.sensor.Coefficients.SufferShots()
	clear(v.sensor.X)
	for band, operator := range v.method.Operators {
		v.sensor.Coefficients.Process(band, operator)
		floats.Add(v.sensor.X, v.sensor.Coefficients.Band(band))
	}
}
