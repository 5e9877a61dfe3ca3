package cascade

import (
	"math"

	"github.com/sdnsim/sdnsim/network/fabric"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// Cascade is one vertex's subbands. Its X is the reading, then the low-pass value
// of each level in turn, and on the way back the synthesized value.
type Cascade struct {
	sensor.Sensor
	sensor.Coefficients
	bank    *Bank
	level   int      // the number of levels analysed and not yet synthesized
	scale   float64  // the factor between the reading and what is filtered; 0 until known
	checker *checker // nil without parity repair
}

// Restart starts a batch of trials.
func (c *Cascade) Restart(b *Bank, in method.Input) {
	c.Reset(&b.Links, in.Reading)
	c.Allot(b.Levels()+1, in)
	c.bank, c.level, c.scale, c.checker = b, 0, 0, nil
	if b.Parity {
		c.checker = &checker{raw: make([]float64, b.Levels()*rawValues*c.Width)}
	}
}

// ScaleOf returns the factor between a reading and what is filtered.
func (c *Cascade) ScaleOf(ball *network.Ball, place int32) float64 {
	if !c.bank.Scaled {
		return 1
	}
	return math.Sqrt(ball.Mass(place))
}

// Signal returns the values for the next level's analysis.
func (c *Cascade) Signal(t *method.Turn) []float64 {
	if c.scale == 0 {
		c.scale = c.ScaleOf(c.Ball(t, 0), 0)
		floats.Scale(c.scale, c.X)
	}
	return c.X
}

// Analyse filters the signal that has come from B(k, σ).
func (c *Cascade) Analyse(t *method.Turn) {
	x := c.Received(t)
	c.NoteSize(x)
	lowRow, highRow := c.ownRows(t)
	t.Scratch.Sum = kernel.Zeros(t.Scratch.Sum, 2*c.Width)
	low, high := t.Scratch.Sum[:c.Width], t.Scratch.Sum[c.Width:]
	kernel.Combine(low, lowRow, x)
	kernel.Combine(high, highRow, x)
	c.Store(low, high)
}

func (c *Cascade) ownRows(t *method.Turn) (low, high []float64) {
	ball := c.Ball(t, c.bank.Bandwidth())
	if c.bank.Matrices != nil {
		return t.Scratch.MatrixRows(ball, c.bank.Matrices)
	}
	return t.Scratch.Rows(ball, c.bank.Pair)
}

// Store keeps one level's subbands. The low-pass one is the next level's signal.
func (c *Cascade) Store(low, high []float64) {
	copy(c.Band(c.level), high)
	copy(c.X, low)
	if c.checker != nil {
		copy(at(c.checker.raw, c.level, rawValues, rawLow, c.Width), low)
	}
	c.level++
	if c.level == c.bank.Levels() {
		copy(c.Band(c.level), low)
		c.SufferShots()
	}
}

// process applies the subband operators.
func (c *Cascade) process() {
	for level, operator := range c.bank.Highpass {
		c.Process(level, operator)
	}
	c.Process(c.level, c.bank.Lowpass)
	copy(c.X, c.Band(c.level))
}

// Descend moves to the next finer level, and returns its low-pass and high-pass values.
func (c *Cascade) Descend(t *method.Turn) []float64 {
	if c.level == c.bank.Levels() {
		c.process()
	}
	c.level--
	t.Scratch.Outgoing = append(append(t.Scratch.Outgoing[:0], c.X...), c.Band(c.level)...)
	return t.Scratch.Outgoing
}

// Value writes X in the reading's scale.
func (c *Cascade) Value(dst []float64) (free fabric.Lanes) {
	copy(dst, c.X)
	if c.scale != 0 && c.scale != 1 {
		for i := range dst {
			dst[i] /= c.scale
		}
	}
	return 0
}
