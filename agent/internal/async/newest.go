package async

import (
	"math"

	"github.com/sdnsim/sdnsim/agent/internal/recovery"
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

func (n *newest) pair(slot int32) (p recovery.Pair) {
	copy(p[:], n.of(slot))
	return p
}

// outgoing is a value that the agent keeps some peers up to date with.
type outgoing struct {
	// sent is the last one, which is yet to be sent so many times.
	sent recovery.Pair
	left int
}

// unsent differs from any value.
func unsent() outgoing { return outgoing{sent: recovery.Pair{math.NaN()}} }

func (m *Method) differ(a, b recovery.Pair) bool {
	return !(math.Abs(a[0]-b[0]) <= m.Tolerances[0] && math.Abs(a[1]-b[1]) <= m.Tolerances[1])
}

// due reports whether a value is to be sent now: it has moved by more than ε, or did so lately.
// It is compared with the last one sent, and not the last one computed. So small moves add up, and
// in silence every peer holds a value that is within ε of the true one.
func (k *agent) due(o *outgoing, value recovery.Pair) bool {
	if k.method.differ(value, o.sent) || k.keeper != nil && k.keeper.exact && value != o.sent {
		o.sent, o.left = value, k.method.Sends
	}
	return k.repeats(&o.left)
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
