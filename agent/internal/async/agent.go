package async

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/phase"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/clocks"
	"github.com/sdnsim/sdnsim/internal/base/step3"
	"github.com/sdnsim/sdnsim/internal/hooks/inside"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// agent is one vertex's state machine.
type agent struct {
	method *Method
	input  method.Input
	timer  clocks.Timer
	// lastStep is that of the agent's last turn, or 0 before its first.
	lastStep int32

	// These have the newest that each peer has sent, and the agent's own in slot 0.
	readings, subbands, proposals, totals newest
	setup                                 setup
	iterate                               iteration
	// announcements counts the firings at which the agent has yet to say that it is back.
	announcements int
}

// newest holds the newest values of one kind, by slot. They are 0 until some come.
type newest struct {
	parts  int
	values []float64
	rounds []int32 // in which each was sent, or 0
	// changed is true until the agent has acted on a new value.
	changed bool
}

func newTable(slots, parts int) newest {
	return newest{parts: parts, values: make([]float64, slots*parts), rounds: make([]int32, slots)}
}

// put ignores a message that a newer one has overtaken. Each value replaces the last, so nothing is
// lost by that. Taking it would be an error for good, since its sender may have nothing more to say.
func (n *newest) put(slot, round int32, values ...float64) {
	held := n.of(slot)
	if round < n.rounds[slot] {
		return
	}
	n.changed = n.changed || n.rounds[slot] == 0 || !slices.Equal(held, values)
	n.rounds[slot] = round
	copy(held, values)
}

func (n *newest) of(slot int32) []float64 { return n.values[int(slot)*n.parts:][:n.parts] }
func (n *newest) complete() bool          { return !slices.Contains(n.rounds, 0) }

// rows lays the values out for the kernels.
func (n *newest) rows(t *method.Turn) kernel.Rows {
	t.Scratch.Index = t.Scratch.Index[:0]
	for slot := range n.rounds {
		t.Scratch.Index = append(t.Scratch.Index, int32(slot*n.parts))
	}
	return kernel.Rows{Index: t.Scratch.Index, Values: n.values, Stride: 1}
}

// Start implements method.Method.
func (m *Method) Start(_ method.Machine, in method.Input) method.Machine {
	k := &agent{method: m, input: in, iterate: iteration{past: step3.NewHistory(m.Rule, 1)}}
	k.input.Reading = slices.Clone(in.Reading)
	k.setup.bands.Allot(2, in)
	return k
}

// Take reads the mail at once. All else but the setup waits for the timer.
func (k *agent) Take(t *method.Turn) error {
	switch {
	case t.Phase == fabric.Close:
		return nil
	case k.lastStep == 0:
		k.sendReading(t)
	case t.Round > k.lastStep+1: // it has been away
		k.announcements = k.method.Sends
		k.askAgain()
	}
	first := k.lastStep == 0
	k.lastStep = t.Round
	for letter := range sensor.Mail(t) {
		k.read(letter)
	}
	if first {
		return nil
	}

	// A turn has room for one broadcast, so one that sends the subbands leaves the timer running.
	broadcast, err := k.proceed(t)
	if broadcast || err != nil || !k.timer.Fires(t.Round) {
		return err
	}
	k.chase(t)
	k.announce(t)
	if k.iterate.constant != nil {
		k.propose(t)
		k.average(t)
	}
	return nil
}

func (k *agent) read(letter sensor.Letter) {
	switch letter.Phase {
	case fabric.Analysis:
		k.readings.put(letter.From, letter.Round, letter.Values...)
	case fabric.Gather:
		k.subbands.put(letter.From, letter.Round, letter.Values...)
	case fabric.U:
		k.proposals.put(letter.From, letter.Round, letter.Values...)
	case fabric.V:
		k.totals.put(letter.From, letter.Round, letter.Values...)
	case fabric.Request:
		k.noteRequest(letter)
	default: // a peer is back, and has missed what was sent meanwhile
		k.askAgain()
		k.iterate.repeatFor(letter.From, k.method.Sends)
	}
}

// announce tells the ball that the agent is back.
func (k *agent) announce(t *method.Turn) {
	if k.announcements == 0 {
		return
	}
	k.announcements--
	for slot := 1; slot < len(k.totals.rounds); slot++ {
		t.Radio.Send(sensor.Single(phase.Rejoin), int32(slot), 0)
	}
}

// Busy is for the observer, which ends the run when nobody has anything left to do.
func (k *agent) Busy() fabric.Lanes {
	if k.announcements > 0 || k.setup.busy() || k.iterate.busy() || k.proposals.changed || k.totals.changed {
		return 1
	}
	return 0
}

func (k *agent) Value(dst []float64) fabric.Lanes {
	dst[0] = k.iterate.x / k.setup.scale
	return 0
}

func (k *agent) Inside() inside.View    { return inside.View{Asleep: k.Busy() == 0} }
func (k *agent) Bands() []float64       { return k.setup.bands.All() }
func (*agent) Wards() []method.Estimate { return nil }
func (*agent) Repairs() []method.Repair { return nil }
func (*agent) Warm(fabric.Phase)        {}
