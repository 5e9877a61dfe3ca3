package async

import (
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/internal/kernel"
)

// newest holds the newest values of one kind, by slot. They are 0 until some come.
type newest struct {
	parts  int
	values []float64
	rounds []int32 // in which each was sent, or 0
	heard  int     // counts the slots that have any
	// changed is true until the agent has acted on a new value.
	changed bool
}

// reset empties the table, and keeps its memory.
func (n *newest) reset(slots, parts int) {
	*n = newest{parts: parts, values: kernel.Zeros(n.values, slots*parts), rounds: kernel.Zeros(n.rounds, slots)}
}

// put ignores a message that a newer one has overtaken. Each value replaces the last, so nothing is
// lost by that. Taking it would be an error for good, since its sender may have nothing more to say.
func (n *newest) put(slot, round int32, values []float64) {
	if int(slot) >= len(n.rounds) || round < n.rounds[slot] {
		return
	}
	if n.rounds[slot] == 0 {
		n.heard, n.changed = n.heard+1, true
	}
	n.rounds[slot] = round
	for i, held := 0, n.of(slot); i < len(held); i++ {
		if held[i] != values[i] {
			held[i], n.changed = values[i], true
		}
	}
}

func (n *newest) of(slot int32) []float64 { return n.values[int(slot)*n.parts:][:n.parts] }
func (n *newest) has(slot int32) bool     { return n.rounds[slot] > 0 }
func (n *newest) complete() bool          { return n.heard == len(n.rounds) }

// due reports whether a value is to be sent now: it has moved by more than ε, or did so lately.
func (k *agent) due(o *sensor.Outgoing, value float64) bool {
	o.Offer(value, k.method.Tolerance, k.method.Sends)
	return k.repeats(&o.Left)
}

// repeats uses up one of the times that something is yet to be sent, if there are any.
func (k *agent) repeats(left *int) bool {
	if *left == 0 {
		return false
	}
	*left--
	k.unfinished, k.lastNews = k.unfinished || *left > 0, k.now
	return true
}

// repeat has something sent at the next few firings.
func (k *agent) repeat(left *int) { *left, k.unfinished = k.method.Sends, true }
