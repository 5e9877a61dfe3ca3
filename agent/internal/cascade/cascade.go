package cascade

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// Cascade is one vertex's subbands. Its X is the reading, then the low-pass value
// of each level in turn, and on the way back the synthesized value.
type Cascade struct {
	sensor.Sensor
	bank    *Bank
	level   int       // the number of levels analysed and not yet synthesized
	bands   []float64 // the high-pass value of each level, then the last low-pass one
	scale   float64   // the factor between the reading and what is filtered; 0 until known
	shots   *method.Input
	checker *checker // nil without parity repair
}

// Restart starts a batch of trials.
func (c *Cascade) Restart(b *Bank, in method.Input) {
	c.Reset(&b.Links, in.Reading)
	c.bank, c.level, c.scale, c.shots = b, 0, 0, nil
	c.bands = kernel.Zeros(c.bands, (b.Levels()+1)*c.Width)
	c.checker = nil
	if b.Parity {
		c.checker = &checker{raw: make([]float64, b.Levels()*rawValues*c.Width)}
	}
	if in.LowShot != nil || in.HighShot != nil {
		c.shots = &method.Input{LowShot: in.LowShot, HighShot: in.HighShot}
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
	lowRow, highRow := t.Scratch.Rows(c.Ball(t, c.bank.Bandwidth()), c.bank.Pair)
	t.Scratch.Sum = kernel.Zeros(t.Scratch.Sum, 2*c.Width)
	low, high := t.Scratch.Sum[:c.Width], t.Scratch.Sum[c.Width:]
	kernel.Combine(low, lowRow, x)
	kernel.Combine(high, highRow, x)
	c.Store(low, high)
}

// Store keeps one level's subbands. The low-pass one is the next level's signal.
func (c *Cascade) Store(low, high []float64) {
	copy(c.band(c.level), high)
	copy(c.X, low)
	if c.checker != nil {
		copy(at(c.checker.raw, c.level, rawValues, rawLow, c.Width), low)
	}
	c.level++
	if c.level == c.bank.Levels() {
		copy(c.band(c.level), low)
		c.sufferShots()
	}
}

func (c *Cascade) sufferShots() {
	if c.shots != nil && c.shots.HighShot != nil {
		floats.Add(c.band(0), c.shots.HighShot)
	}
	if c.shots != nil && c.shots.LowShot != nil {
		floats.Add(c.band(c.level), c.shots.LowShot)
	}
}

// process applies the subband operators.
func (c *Cascade) process() {
	for level, operator := range c.bank.Highpass {
		apply(operator, c.band(level))
	}
	apply(c.bank.Lowpass, c.band(c.level))
	copy(c.X, c.band(c.level))
}

func apply(operator bank.Operator, values []float64) {
	if operator.Rule == bank.Keep {
		return
	}
	for i, value := range values {
		values[i] = operator.Apply(value)
	}
}

// Descend moves to the next finer level, and returns its low-pass and high-pass values.
func (c *Cascade) Descend(t *method.Turn) []float64 {
	if c.level == c.bank.Levels() {
		c.process()
	}
	c.level--
	t.Scratch.Outgoing = append(append(t.Scratch.Outgoing[:0], c.X...), c.band(c.level)...)
	return t.Scratch.Outgoing
}

// Value writes X in the reading's scale.
func (c *Cascade) Value(dst []float64) (determined bool) {
	copy(dst, c.X)
	if c.scale != 0 && c.scale != 1 {
		for i := range dst {
			dst[i] /= c.scale
		}
	}
	return true
}

// Bands returns the processed subbands.
func (c *Cascade) Bands() []float64 { return c.bands }

func (c *Cascade) band(i int) []float64 { return c.bands[i*c.Width : (i+1)*c.Width] }
