// Package link decides what links do to a message: how long each hop takes, and whether it gets through. It
// follows a message hop by hop, alone or packed in frames with others.
package link

import "github.com/sdnsim/sdnsim/internal/base/draw"

// Model is the links in one step.
type Model struct {
	// A try takes Latency, and up to Jitter more.
	Latency, Jitter float64
	Bursts
}

// Hop is one link in one direction, for a transmission of some length.
type Hop struct {
	// Down is true if every try fails. Otherwise one does with the chance Loss, unless losses come in Bursts.
	Down bool
	Loss float64
}

// Trip is a message's way so far.
type Trip struct {
	Lost bool
	Time float64
}

// Cross tries a link until a copy gets through or the retries are spent. The keys are those
// of the first try's loss and delay.
func (m *Model) Cross(before float64, hop Hop, lossKey, delayKey draw.Key, retries int) (t Trip, tries int32) {
	t.Time = before
	for loss, delay := lossKey, delayKey; ; loss, delay = lossKey.With(int(tries)), delayKey.With(int(tries)) {
		tries++
		t.Time = t.Time + m.Latency + m.Jitter*delay.Uniform()
		t.Lost = hop.Down || !m.Active && loss.Uniform() < hop.Loss
		if !t.Lost || int(tries) > retries {
			return t, tries
		}
	}
}

// Bursts is Gilbert's model: in each step a link is up or down, as a Markov chain.
type Bursts struct {
	// Active is false if losses are independent, or there are none.
	Active bool
	// The chances of being down: in the long run, after a step up, and after one down.
	rate, afterUp, afterDown float64
	length                   float64
	key                      draw.Key
	clock                    int
}

// NewBursts returns the bursts of one step, for a rate of loss and a mean length.
func NewBursts(rate, length float64, key draw.Key, clock int) Bursts {
	b := Bursts{Active: rate > 0 && length > 0, rate: rate, afterUp: 1, afterDown: 1, length: length, key: key, clock: clock}
	if b.Active && rate < 1 {
		b.afterUp, b.afterDown = rate/(length*(1-rate)), 1-1/length
	}
	return b
}

// At returns the bursts of a link with a rate of its own. One that is down too much for runs of the usual length has longer ones.
func (b Bursts) At(rate float64) Bursts {
	return NewBursts(rate, max(b.length, rate/(1-rate)), b.key, b.clock)
}

// Down reports whether the link between two vertex IDs is down now. It keeps no
// state: it looks back to the last step whose draw gives one result from either state.
func (b *Bursts) Down(v, w int32) bool {
	key, flipped := b.key.With(int(min(v, w))).With(int(max(v, w))), false
	for step := b.clock; step > 0; step-- {
		draw := key.With(step).Uniform()
		fromUp, fromDown := draw < b.afterUp, draw < b.afterDown
		if fromUp == fromDown {
			return fromUp != flipped
		}
		flipped = flipped != fromUp
	}
	return key.With(0).Uniform() < b.rate != flipped
}
