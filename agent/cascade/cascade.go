package cascade

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// Cascade works out one vertex's subbands. Its sensor's X is the reading, then the low-pass value
// of each level in turn, and on the way back the synthesized value.
type Cascade struct {
	sensor  *sensor.Sensor
	bank    *Bank
	level   int      // the number of levels analysed and not yet synthesized
	checker *checker // nil without parity repair
	heard   hearsay
}

// Restart starts a batch of trials on a sensor. stages are the synthesis's own.
func (c *Cascade) Restart(s *sensor.Sensor, stages sensor.Stages, b *Bank, in method.Input) {
	c.sensor, c.bank, c.level, c.checker = s, b, 0, nil
	c.heard.forget()
	if b.Parity {
		c.checker = &checker{raw: make([]float64, b.Levels()*rawValues*len(in.Reading))}
		stages = repairing{c, stages}
	}
	s.Reset(stages, &b.Links, b.Levels()+1, in)
}

// ScaleOf returns the factor between a reading and what is filtered.
func (c *Cascade) ScaleOf(ball *network.Ball, place sensor.Place) float64 {
	if !c.bank.Scaled {
		return 1
	}
	return math.Sqrt(ball.Mass(int32(place)))
}

// Signal returns the values for the next level's analysis.
func (c *Cascade) Signal(t *method.Turn) []float64 {
	if c.bank.Scaled {
		c.sensor.ScaleByDegree(t)
	}
	if c.bank.SharesGains {
		return c.withGains(t)
	}
	return c.sensor.X
}

// Analyse filters the signal that has come from B(k, σ).
func (c *Cascade) Analyse(t *method.Turn) {
	x := c.sensor.Received(t)
	c.Hear(t, x)
	t.Scratch.Sum = kernel.Zeros(t.Scratch.Sum, 2*c.sensor.Width)
	low, high := t.Scratch.Sum[:c.sensor.Width], t.Scratch.Sum[c.sensor.Width:]
	for g := range c.sensor.Graphs(t, c.bank.Bandwidth(), t.Lanes) {
		lowRow, highRow := c.bank.OwnRows(t, g.Ball)
		g.Clear(t.Scratch.Sum)
		g.Combine(low, lowRow, x)
		g.Combine(high, highRow, x)
	}
	c.Store(low, high)
}

// Hear notes the signal that has come from B(k, σ), before it is filtered.
func (c *Cascade) Hear(t *method.Turn, x kernel.Rows) {
	if c.checker != nil {
		c.noteSize(x)
	}
	if c.heard.kept {
		c.keepReadings(t, x)
	}
}

// Store keeps one level's subbands. The low-pass one is the next level's signal.
func (c *Cascade) Store(low, high []float64) {
	copy(c.sensor.Coefficients.Band(c.level), high)
	copy(c.sensor.X, low)
	if c.checker != nil {
		copy(at(c.checker.raw, c.level, rawValues, rawLow, c.sensor.Width), low)
	}
	if c.heard.kept {
		c.heard.subbands = append(append(c.heard.subbands, low...), high...)
	}
	c.level++
	if c.level == c.bank.Levels() {
		copy(c.sensor.Coefficients.Band(c.level), low)
		c.sensor.Coefficients.SufferShots()
	}
}

// process applies the subband operators.
func (c *Cascade) process() {
	for level, operator := range c.bank.Highpass {
		c.sensor.Coefficients.Process(level, operator)
	}
	c.sensor.Coefficients.Process(c.level, c.bank.Lowpass)
	copy(c.sensor.X, c.sensor.Coefficients.Band(c.level))
}

// Descend moves to the next finer level, and returns its low-pass and high-pass values. After
// KeepReadings it returns by how much those have changed since the analysis.
func (c *Cascade) Descend(t *method.Turn) []float64 {
	if c.level == c.bank.Levels() {
		c.process()
	}
	c.level--
	t.Scratch.Outgoing = append(append(t.Scratch.Outgoing[:0], c.sensor.X...), c.sensor.Coefficients.Band(c.level)...)
	if size := len(t.Scratch.Outgoing); c.heard.kept {
		floats.Sub(t.Scratch.Outgoing, c.heard.subbands[c.level*size:][:size])
	}
	return t.Scratch.Outgoing
}

// Outgoing returns what the vertex sends in an exchange of the analysis, or else of the gathering.
func (c *Cascade) Outgoing(t *method.Turn) []float64 {
	if t.Phase == method.PhaseAnalysis {
		return c.Signal(t)
	}
	return c.Descend(t)
}
