package algorithm1

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// proposals lets step 3 count the neighbours that sleep. Near a dead agent only
// the mean of the u_i(k) vanishes, and not each one. Leaving a sleeper out would
// move that mean and wake it again, for ever.
//
// So k holds each neighbour's last proposal x(k) + u_i(k). Sleep needs no
// message to tell it from death: a v(k) above ε wakes every live neighbour, so
// after sending one, k forgets what it held.
type proposals struct {
	// proposed has a row for each vertex of B(k, r): its proposal less x(k), or
	// NaN if there is none. Only the trials in holding have proposals.
	proposed []float64
	holding  fabric.Lanes
}

// emptied returns a set without proposals, in the memory of this one.
func (p proposals) emptied() proposals { return proposals{proposed: p.proposed[:0]} }

// drop forgets those of some slots in some trials, and returns the trials in which it held any.
func (p *proposals) drop(slots []fabric.Lanes, lanes fabric.Lanes, width int) (dropped fabric.Lanes) {
	for slot := range len(p.proposed) / width {
		for lane := range (slots[slot] & lanes & p.holding).All() {
			if held := &p.proposed[slot*width+lane]; !math.IsNaN(*held) {
				*held, dropped = math.NaN(), dropped|1<<lane
			}
		}
	}
	return dropped
}

// sleeps reports whether step 6 puts agents to sleep.
func (m *Method) sleeps() bool { return !m.Fixed && !m.Final }

// insisting returns the trials in which an agent that has just fallen asleep sends its u again. If it needs any
// patience, its last u may have been lost, and an older one that is held in its place can cancel the others for good. That
// takes a u above ε, which is rare at rest.
func (k *solver) insisting(t *method.Turn) (lanes fabric.Lanes) {
	drowsy := t.Lanes & k.updates.drowsy(k) &^ k.awake
	if drowsy == 0 || k.method.Patience < 2 || !k.method.sleeps() || !k.updates.attending() {
		return 0
	}
	u, width, radius := k.u(t), k.sensor.Width, k.method.Problem.Radius
	for slot := range len(u) / width {
		lanes |= k.aboveTolerance(u[slot*width:], drowsy&k.sensor.Near(int32(slot), radius))
	}
	return lanes
}

func (k *solver) mayBeWoken(u kernel.Rows) bool {
	return k.method.sleeps() && anyArrived(u) && k.updates.attending()
}

// step returns what the rule makes of the u that arrived and the proposals held.
func (k *solver) step(t *method.Turn, u kernel.Rows) []float64 {
	t.Scratch.Sum = kernel.Zeros(t.Scratch.Sum, k.sensor.Width)
	v, rule := t.Scratch.Sum, k.method.Rule
	if k.allArrived(u, t.Inbox) {
		kernel.Combine(v, t.Scratch.Ones(len(u.Index)), u)
		k.past.StepAll(rule, v, float64(len(u.Index)))
		return v
	}
	if !k.method.sleeps() {
		k.stepFromArrivals(t, u, v)
		return v
	}
	k.enterProposals(u, t.Inbox)
	for column := range v {
		sum, count := 0.0, 0.0
		for i := column; i < len(k.held.proposed); i += len(v) {
			if proposal := k.held.proposed[i]; !math.IsNaN(proposal) {
				sum += proposal
				count++
			}
		}
		v[column] = k.past.Step(rule, column, sum, max(count, 1))
	}
	return v
}

// stepFromArrivals is step where nothing is held. It sums all trials at once, and then
// redoes the few in which some u is lacking.
func (k *solver) stepFromArrivals(t *method.Turn, u kernel.Rows, v []float64) {
	kernel.Combine(v, t.Scratch.Ones(len(u.Index)), u)
	k.past.StepAll(k.method.Rule, v, float64(len(u.Index)))
	var lacking fabric.Lanes
	for _, row := range u.Index {
		lacking |= t.Lanes &^ t.Inbox.Headers[row].Lanes
	}
	for lane := range lacking.All() {
		sum, count := 0.0, 0.0
		for _, row := range u.Index {
			if t.Inbox.Headers[row].Lanes.Has(lane) {
				sum += u.Values[int(row)*u.Stride+lane]
				count++
			}
		}
		v[lane] = k.past.Step(k.method.Rule, lane, sum, max(count, 1))
	}
}

// enterProposals puts the u that arrived beside the proposals held.
func (k *solver) enterProposals(u kernel.Rows, inbox *fabric.Inbox) {
	width := k.sensor.Width
	k.held.proposed = kernel.Resize(k.held.proposed, len(u.Index)*width)
	for slot, row := range u.Index {
		proposed, values := k.held.proposed[slot*width:][:width], u.At(slot, width)
		arrived := inbox.Headers[row].Lanes
		for lane := range arrived.All() {
			proposed[lane] = values[lane]
		}
		for lane := range (fabric.AllLanes(width) &^ arrived &^ k.held.holding).All() {
			proposed[lane] = math.NaN()
		}
	}
}

// wakeOrHold wakes the agent in the trials where v(k) would move it, and holds
// the proposals in the others. Where it sleeps on, v(k) becomes 0.
func (k *solver) wakeOrHold(t *method.Turn, u kernel.Rows, v []float64) {
	if !k.method.sleeps() {
		k.zeroAsleep(v)
		return
	}
	moving := k.aboveTolerance(v, t.Lanes)
	k.awake |= moving
	k.zeroAsleep(v)
	k.held.holding = t.Lanes &^ moving
	if k.held.holding == 0 {
		return
	}
	if k.allArrived(u, t.Inbox) {
		k.enterProposals(u, t.Inbox) // step had no need to
	}
	for row := 0; row < len(k.held.proposed); row += len(v) {
		floats.Sub(k.held.proposed[row:][:len(v)], v)
	}
}
