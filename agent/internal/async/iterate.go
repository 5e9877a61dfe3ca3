package async

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/step3"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// iteration is the state of the two steps that a timer sets off.
type iteration struct {
	// The proposals are constant, less coupling times the totals. constant is nil until the
	// agent has solved.
	constant []float64
	coupling localsolve.Coupling
	x        float64
	past     step3.History
	// sent has the last proposal sent to each slot, and sendsLeft how often it is yet to be
	// sent. Slot 0 stands for the total.
	sent      []float64
	sendsLeft []int
}

func (i *iteration) busy() bool { return len(i.sendsLeft) > 0 && slices.Max(i.sendsLeft) > 0 }

// repeatFor sends the total again, and any proposal for a slot.
func (i *iteration) repeatFor(slot int32, sends int) {
	i.sendsLeft[0] = sends
	if int(slot) < len(i.sendsLeft) {
		i.sendsLeft[slot] = sends
	}
}

// due reports whether a value is to be sent now: it has moved by more than ε, or did so lately.
// It is compared with the last one sent, and not the last one computed. So small moves add up, and
// in silence every peer holds a value that is within ε of the true one.
func (k *agent) due(slot int, value float64) bool {
	i := &k.iterate
	if !(math.Abs(value-i.sent[slot]) <= k.method.Tolerance) {
		i.sent[slot], i.sendsLeft[slot] = value, k.method.Sends
	}
	if i.sendsLeft[slot] == 0 {
		return false
	}
	i.sendsLeft[slot]--
	return true
}

// propose sends x(i) + u_k(i) to each i of B(k, r) for which it has moved.
func (k *agent) propose(t *method.Turn) {
	u := append(t.Scratch.Sum[:0], k.iterate.constant...)
	t.Scratch.Sum = u
	k.iterate.coupling.Update(u, 1, k.totals.rows(t), &t.Scratch.Workspace)
	k.totals.changed = false

	k.proposals.put(0, t.Round, k.totals.values[0]+u[0])
	for slot := 1; slot < len(u); slot++ {
		if k.due(slot, k.totals.values[slot]+u[slot]) {
			t.Radio.Send(sensor.Single(fabric.U, k.iterate.sent[slot]), int32(slot), 0)
		}
	}
}

// average moves x(k) to the mean of the proposals, and sends it if it has moved. A peer that
// the agent has given up on has no say.
func (k *agent) average(t *method.Turn) {
	sum, count := 0.0, 0.0
	for slot, proposal := range k.proposals.values {
		if k.subbands.rounds[slot] > 0 || k.proposals.rounds[slot] > 0 {
			sum += proposal
			count++
		}
	}
	i, rule, mean := &k.iterate, k.method.Rule, sum/count
	step := i.past.Step(rule, 0, mean-i.x, 1)
	i.past.Add(rule, []float64{step})
	i.x += step
	// Any rule but the paper's leaves part of the way for the next firing.
	k.proposals.changed = max(math.Abs(mean-i.x), floats.Norm(i.past, math.Inf(1))) > k.method.Tolerance

	if k.due(0, i.x) {
		k.totals.values[0] = i.sent[0] // it proposes from the same x as its peers do
		t.Radio.Broadcast(sensor.Single(fabric.V, i.sent[0]), nil)
	}
}
