package cascade

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// hearsay is what an agent remembers of the analysis, so that the readings of B(k, σ) outlive their
// owners. The reading of a coarser level is the low-pass value of the level before.
type hearsay struct {
	kept bool
	// messages has the analysis's messages by level and slot, and came the trials in which each came.
	messages []float64
	came     []fabric.Lanes
	slots    int
	// subbands has the agent's own low-pass and high-pass values of each level, as the analysis gave them.
	subbands []float64
}

func (h *hearsay) forget() {
	*h = hearsay{messages: h.messages[:0], came: h.came[:0], subbands: h.subbands[:0]}
}

// The values in a message of the analysis. The gains are there only with SharesGains.
const readingPart, highGainPart, lowGainPart = 0, 1, 2

func (b *Bank) readingParts() int {
	switch {
	case !b.SharesGains:
		return readingPart + 1
	case b.Lowpass.Rule == bank.Keep:
		return highGainPart + 1
	}
	return lowGainPart + 1
}

func (c *Cascade) withGains(t *method.Turn) []float64 {
	message := append(t.Scratch.Outgoing[:0], c.sensor.X...)
	for _, band := range []int{c.level, c.bank.Levels()}[:c.bank.readingParts()-1] {
		message = append(message, slices.Repeat([]float64{c.sensor.Coefficients.Gain(band)}, c.sensor.Width)...)
	}
	t.Scratch.Outgoing = message
	return message
}

// KeepReadings has the agent remember what it hears in the analysis, until the next Restart.
func (c *Cascade) KeepReadings() { c.heard.kept = true }

func (c *Cascade) keepReadings(t *method.Turn, x kernel.Rows) {
	h := &c.heard
	h.slots = len(x.Index)
	h.messages, h.came = slices.Grow(h.messages, h.slots*c.bank.readingParts()*c.sensor.Width), slices.Grow(h.came, h.slots)
	for slot, row := range x.Index {
		h.messages = append(h.messages, x.At(slot, c.bank.readingParts()*c.sensor.Width)...)
		h.came = append(h.came, c.sensor.Arrived(t, row))
	}
}

// part returns one value of a slot's message, at the level that is being synthesized.
func (c *Cascade) part(slot int32, part, lane int) float64 {
	return c.heard.messages[((c.level*c.heard.slots+int(slot))*c.bank.readingParts()+part)*c.sensor.Width+lane]
}

// Reading returns a slot's reading in a trial, at the level that is being synthesized and as it was filtered.
func (c *Cascade) Reading(slot int32, lane int) (reading float64, heard bool) {
	at := c.level*c.heard.slots + int(slot)
	if int(slot) >= c.heard.slots || at >= len(c.heard.came) || !c.heard.came[at].Has(lane) {
		return 0, false
	}
	return c.part(slot, readingPart, lane), true
}

// ProcessFor applies a slot's operators to its subbands at that level. Only the coarsest has a low-pass operator.
func (c *Cascade) ProcessFor(slot int32, lane int, low, high float64) (processedLow, processedHigh float64) {
	apply := func(operator bank.Operator, gainPart int, value float64) float64 {
		if gainPart < c.bank.readingParts() {
			operator = operator.Scaled(c.part(slot, gainPart, lane))
		}
		return operator.Apply(value)
	}
	if c.level == c.bank.Levels()-1 {
		low = apply(c.bank.Lowpass, lowGainPart, low)
	}
	return low, apply(c.bank.Highpass[c.level], highGainPart, high)
}
