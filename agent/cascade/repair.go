package cascade

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Parity repair takes two exchanges, for all levels at once. In the first an agent sends
// its raw subbands over σ hops, and works out its parity value. In the second it sends
// that over its view. Where nothing can be lost, silence there stands for zero.

// The values that each level has in the two exchanges. The size of what an agent has
// filtered says how large its rounding errors are.
const (
	rawLow, rawHigh, rawSize, rawValues       = 0, 1, 2, 3
	parityValue, parityRounding, parityValues = 0, 1, 2
)

// viewRadius returns how far an agent sees parity values: its own patterns, those that
// overlap them, and a little of the next.
func (b *Bank) viewRadius() int { return 4 * b.Bandwidth() }

// parityParts returns the number of values in the second exchange: those of each level, and the set.
func (b *Bank) parityParts() int {
	return parityValues*b.Levels() + max(1, (b.WidestBall+setBits-1)/setBits)
}

func (b *Bank) lackingIn(message []float64, width int) lackingSet {
	return lackingSet{message[parityValues*b.Levels()*width:], width}
}

// checker is an agent's state in parity repair.
type checker struct {
	raw, outgoing []float64
}

// at returns the trials of one of a level's values.
func at(values []float64, level, count, value, width int) []float64 {
	return values[(level*count+value)*width:][:width]
}

// noteSize takes the values heard in an analysis into the size of the current level.
func (c *Cascade) noteSize(heard kernel.Rows) {
	size := at(c.checker.raw, c.level, rawValues, rawSize, c.sensor.Width)
	for place := range heard.Index {
		for lane, value := range heard.At(place, c.sensor.Width) {
			size[lane] += math.Abs(value)
		}
	}
}

func (c *Cascade) sendRaw(t *method.Turn) {
	raw := c.checker.raw
	for level := range c.bank.Levels() {
		copy(at(raw, level, rawValues, rawHigh, c.sensor.Width), c.sensor.Coefficients.Band(level))
	}
	copy(at(raw, c.level-1, rawValues, rawLow, c.sensor.Width), c.sensor.Coefficients.Band(c.level))
	c.sensor.Send(t, raw)
}

// computeParity sets s = H₁z₀ − H₀z₁, with 0 for the subbands that are lacking.
func (c *Cascade) computeParity(t *method.Turn) {
	z, width := c.sensor.Received(t), c.sensor.Width
	c.checker.outgoing = kernel.Zeros(c.checker.outgoing, c.bank.parityParts()*width)
	lacking := c.bank.lackingIn(c.checker.outgoing, width)
	for g := range c.sensor.Graphs(t, c.bank.Bandwidth(), t.Lanes) {
		for place, id := range g.IDs {
			for lane := range (g.Lanes &^ c.sensor.Arrived(t, z.Index[g.Slot(sensor.Place(place))])).All() {
				lacking.add(id, g.IDs, lane)
			}
		}
		c.filterRaw(t, g, z)
	}
	for level := range c.bank.Levels() {
		s, rounding := c.outgoing(level, parityValue), c.boundRounding(level, z)
		for lane := range s {
			switch {
			case !t.Lanes.Has(lane):
				s[lane], rounding[lane] = math.NaN(), 0
			case lacking.empty(lane) && math.Abs(s[lane]) <= max(rounding[lane], 1e-310):
				s[lane], rounding[lane] = 0, 0
			}
		}
	}
}

func (c *Cascade) outgoing(level, which int) []float64 {
	return at(c.checker.outgoing, level, parityValues, which, c.sensor.Width)
}

// filterRaw works out the parity values of all levels, in the trials of one graph.
func (c *Cascade) filterRaw(t *method.Turn, g sensor.Graph, z kernel.Rows) {
	width := c.sensor.Width
	lowRow, highRow := t.Scratch.Rows(g.Ball, c.bank.Pair)
	floats.Scale(-1, lowRow)
	for level := range c.bank.Levels() {
		s, raw := c.outgoing(level, parityValue), z.Shift(level*rawValues*width)
		g.Clear(s)
		g.Combine(s, highRow, raw.Shift(rawLow*width))
		g.Combine(s, lowRow, raw.Shift(rawHigh*width))
	}
}

// boundRounding sets and returns how far rounding can have moved a level's parity values.
func (c *Cascade) boundRounding(level int, z kernel.Rows) []float64 {
	perSize := 1e-15 * floats.Norm(c.bank.Low, 1) * floats.Norm(c.bank.High, 1) * float64(1+c.bank.Bandwidth())
	rounding, width := c.outgoing(level, parityRounding), c.sensor.Width
	raw := z.Shift(level * rawValues * width)
	for place := range raw.Index {
		for i, value := range raw.At(place, rawValues*width) {
			rounding[i%width] += perSize * math.Abs(value)
		}
	}
	return rounding
}

func (c *Cascade) sendParity(t *method.Turn) {
	lanes := t.Lanes
	if !c.bank.Links.Reliable {
		lanes = 0
		for i, value := range c.checker.outgoing {
			if value != 0 {
				lanes |= 1 << (i % c.sensor.Width)
			}
		}
	}
	c.sensor.SendIn(t, lanes&t.Lanes, c.checker.outgoing)
}

// undoShots subtracts the shots that the parity values show in the agent's own subbands.
func (c *Cascade) undoShots(t *method.Turn) {
	view := &view{sensor: c.sensor, bank: c.bank, turn: t, heard: c.sensor.Received(t)}
	for level := range c.bank.Levels() {
		for lane := range t.Lanes.All() {
			finding := view.decode(level, lane)
			low, high := finding.Shots[0], finding.Shots[1]
			// Only the coarsest low-pass value goes on to the synthesis.
			if finding.Suspect || low != 0 && level+1 < c.bank.Levels() {
				c.sensor.Note(method.Repair{Lane: lane, Kind: method.Suspected})
				continue
			}
			c.subtract(level, lane, high)
			c.subtract(level+1, lane, low)
		}
	}
}

func (c *Cascade) subtract(band, lane int, shot float64) {
	if shot != 0 {
		c.sensor.Coefficients.Band(band)[lane] -= shot
		c.sensor.Note(method.Repair{Lane: lane, Kind: method.Subtracted, Band: band, Value: shot})
	}
}

// repairing puts the exchanges of parity repair before a synthesis's stages.
type repairing struct {
	cascade *Cascade
	stages  sensor.Stages
}

func (r repairing) Finish(t *method.Turn) {
	switch r.cascade.sensor.Open.Phase {
	case method.PhaseRawSubbands:
		r.cascade.computeParity(t)
	case method.PhaseParity:
		r.cascade.undoShots(t)
	default:
		r.stages.Finish(t)
	}
}

func (r repairing) Begin(t *method.Turn) {
	switch t.Phase {
	case method.PhaseRawSubbands:
		r.cascade.sendRaw(t)
	case method.PhaseParity:
		r.cascade.sendParity(t)
	default:
		r.stages.Begin(t)
	}
}
