package sensor

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/central"
	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Coefficients is one vertex's bands, from the finest high-pass one to the coarsest
// low-pass one, each with a column for each trial.
type Coefficients struct {
	values []float64
	width  int
	extras *method.Input // nil without shots or gains
}

// Allot starts a batch of trials with so many bands of zeros.
func (c *Coefficients) Allot(bands int, in method.Input) {
	c.width, c.extras = len(in.Reading), nil
	c.values = kernel.Zeros(c.values, bands*c.width)
	if in.LowShot != nil || in.HighShot != nil || in.Gains != nil {
		c.extras = &method.Input{LowShot: in.LowShot, HighShot: in.HighShot, Gains: in.Gains}
	}
}

// All returns the coefficients, band after band.
func (c *Coefficients) All() []float64 { return c.values }

// Band returns the coefficients of one band.
func (c *Coefficients) Band(i int) []float64 { return c.values[i*c.width : (i+1)*c.width] }

// SufferShots adds any shots to the first band and the last.
func (c *Coefficients) SufferShots() {
	if c.extras != nil && c.extras.HighShot != nil {
		floats.Add(c.Band(0), c.extras.HighShot)
	}
	if c.extras != nil && c.extras.LowShot != nil {
		floats.Add(c.values[len(c.values)-c.width:], c.extras.LowShot)
	}
}

// Gain returns the factor of a band's threshold.
func (c *Coefficients) Gain(band int) float64 {
	if c.extras == nil || c.extras.Gains == nil {
		return 1
	}
	return c.extras.Gains[band]
}

// Process applies an operator to a band.
func (c *Coefficients) Process(band int, operator bank.Operator) {
	if operator.Rule == bank.Keep {
		return
	}
	operator = operator.Scaled(c.Gain(band))
	values := c.Band(band)
	for i, value := range values {
		values[i] = operator.Apply(value)
	}
}

// ProcessCentrally does to the bands of a whole signal what the agents do to theirs.
func ProcessCentrally(p *method.Problem, bands [][]float64, operators []bank.Operator, signal []float64) {
	central.Shoot(bands[0], p.HighShots)
	central.Shoot(bands[len(bands)-1], p.LowShots)
	for _, undone := range p.Undone {
		bands[undone.Band][undone.Vertex] -= undone.Value
	}
	peak := floats.Norm(signal, math.Inf(1))
	for i, band := range bands {
		var gains, agents []float64
		if p.Gains != nil {
			gains = p.Gains[i]
		}
		if p.Bands != nil {
			agents = p.Bands[i]
		}
		if central.Process(band, operators[i], gains, agents, peak) {
			p.Tied = true
		}
	}
}
