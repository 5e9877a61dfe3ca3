package agent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// This file is the paper's Algorithm 1. An iteration takes two turns:
//
//	U turn: steps 5 and 6 of the iteration before, then steps 1 and 2
//	V turn: steps 3 and 4

// iteration is an agent's state in Algorithm 1.
type iteration struct {
	opening  *localsolve.Opening // nil unless the matrices can be used again
	coupling localsolve.Coupling
	awake    fabric.Lanes
	held     proposals
	late     []fabric.Parcel // late v, waiting for the next step 5
}

// u returns u_k, with a row for each vertex that the agent solves for. It lives
// in the outbox, from which step 2 sends it without a copy.
func (a *Agent) u(t *Turn) []float64 {
	return t.Radio.Outbox()[:a.within(t, a.protocol.Radius+a.overhang())*a.columns()]
}

// columns returns the length of a row of u.
func (a *Agent) columns() int { return a.width * a.protocol.Parts() }

// initialize is the algorithm's "Operation" and "Initialization": it builds the
// matrices, sets x = 0, and takes step 1 for the subbands z on B(k, 2r+σ).
func (a *Agent) initialize(t *Turn, z kernel.Rows) error {
	clear(a.x)
	a.awake, a.late, a.held.holding = t.Lanes, nil, 0
	if a.protocol.Totals {
		return a.initializeTotals(t)
	}
	return a.solve(t, z, nil)
}

// solve sets u_k = G₀z₀ + G₁z₁, without the rows of erased vertices.
func (a *Agent) solve(t *Turn, z kernel.Rows, erased []bool) (err error) {
	p, opening := a.protocol, a.opening
	if opening == nil || erased != nil {
		a.opening = nil
		problem := p.Problem
		problem.Overhang = a.overhang()
		if opening, err = t.work.Factor(a.ball(t, p.Reach()), &problem, erased, &a.coupling); err != nil {
			return err
		}
		if p.Reuse && erased == nil {
			a.opening = opening.Clone()
		}
	}
	opening.Solve(a.u(t), z, &t.work)
	return nil
}

// step1Solve brings u_k = G₀z₀ + G₁z₁ up to date after step 5. That step takes
// H_l·v from each z_l, so u_k loses F⁻¹H·v, and the z_l need not be stored.
func (a *Agent) step1Solve(t *Turn, v kernel.Rows) {
	a.coupling.Update(a.u(t), a.columns(), v, &t.work)
}

// step2SendU sends u_k(i) to each i in B(k, r).
func (a *Agent) step2SendU(t *Turn) {
	if a.awake &= t.Lanes; a.awake != 0 {
		t.Radio.Scatter(a.header(fabric.U, a.awake), a.audience(t.Radius))
		a.sendToKeepers(t)
	}
}

// step3Average returns v(k), the mean of the u_i(k), with the agent's own among
// them. It is 0 in the trials that sleep, and nil if all do.
func (a *Agent) step3Average(t *Turn) []float64 {
	a.awake &= t.Lanes
	p, u := a.protocol, a.heard(t, a.protocol.Radius)
	if a.awake == 0 && (!p.sleeps() || !anyArrived(u)) {
		return nil
	}
	t.sum = kernel.Zeros(t.sum, a.columns())
	v := t.sum
	complete := arrivedInEveryTrial(u, t.Inbox, a.width)
	if complete {
		kernel.Combine(v, t.work.Ones(len(u.Index)), u)
		floats.Scale(p.Damping/float64(len(u.Index)), v)
	} else {
		a.held.take(u, t.Inbox.Headers, len(v), a.width)
		a.held.mean(v, p.Damping)
	}
	// A sleeper also wakes if its neighbours' proposals would move it.
	still := t.Lanes &^ a.exceeding(v)
	if p.sleeps() {
		a.awake |= t.Lanes &^ still
	}
	for column := range v {
		if !a.awake.Has(min(column, a.width-1)) {
			v[column] = 0
		}
	}
	if p.sleeps() {
		if complete && still != 0 {
			a.held.take(u, t.Inbox.Headers, len(v), a.width)
		}
		a.held.hold(still, v)
	}
	if a.awake == 0 {
		return nil
	}
	return v
}

func anyArrived(rows kernel.Rows) bool {
	return slices.ContainsFunc(rows.Index, func(row int32) bool { return row != 0 })
}

func arrivedInEveryTrial(rows kernel.Rows, inbox *fabric.Inbox, width int) bool {
	all := fabric.AllLanes(width)
	return !slices.ContainsFunc(rows.Index, func(row int32) bool {
		return row == 0 || inbox.Lanes != all && inbox.Headers[row].Lanes != all
	})
}

// exceeding returns the trials in which a change is above ε.
func (a *Agent) exceeding(changes []float64) (lanes fabric.Lanes) {
	for column, change := range changes {
		if !(math.Abs(change) <= a.protocol.epsilon(column)) {
			lanes |= 1 << min(column, a.width-1) // a probe belongs to the only trial
		}
	}
	return lanes
}

// step4SendV sends v(k) to all of B(k, 2r+2σ), and adds it to x(k).
func (a *Agent) step4SendV(t *Turn, v []float64) {
	if v != nil {
		floats.Add(a.x, v[:a.width])
	}
	if a.totals != nil {
		a.sendTotals(t, v)
	} else if v != nil {
		t.Radio.Broadcast(a.message(fabric.V, a.awake, v), a.audience(t.Radius))
	}
}

// step5Update returns v_k, the change of x on B(k, 2r+2σ), and whether there is
// any. A vertex from which nothing came counts as unchanged.
func (a *Agent) step5Update(t *Turn) (v kernel.Rows, changed bool) {
	a.keepLate(t)
	v = a.heard(t, a.open.Radius)
	switch {
	case a.totals != nil:
		return a.receiveTotals(t, v), true
	case len(a.late) > 0:
		t.outgoing = kernel.Resize(t.outgoing, len(v.Index))
		for i, row := range v.Index {
			t.outgoing[i] = v.Values[row]
		}
		for _, parcel := range a.late {
			t.outgoing[parcel.Slot] += parcel.Values[0]
		}
		a.late = a.late[:0]
		return kernel.Rows{Index: t.work.Sequence(len(v.Index)), Values: t.outgoing, Stride: 1}, true
	}
	return v, anyArrived(v)
}

// step6Evaluate returns the trials in which ‖v_k‖∞ > ε. In the others the agent
// sleeps. Unless the stop is final it goes on listening, because a change may
// yet arrive from far away, and wakes when one does.
func (a *Agent) step6Evaluate(v kernel.Rows, running fabric.Lanes) (awake fabric.Lanes) {
	if a.protocol.Fixed {
		return running
	}
	if a.protocol.Final {
		running &= a.awake
	}
	for k := 0; k < len(v.Index) && awake&running != running; k++ {
		awake |= a.exceeding(v.At(k, a.columns()))
	}
	return awake & running
}

// endIteration takes steps 5 and 6, and step 1 of the next iteration.
func (a *Agent) endIteration(t *Turn) error {
	v, changed := a.step5Update(t)
	a.awake = a.step6Evaluate(v, t.Lanes)
	if changed && t.Phase == fabric.U {
		a.step1Solve(t, v)
	}
	if a.totals != nil {
		return a.reviewPeers(t)
	}
	return nil
}

// keepLate saves the values of v that came as parcels. A late u is dropped: it
// corrects an x that has moved on.
func (a *Agent) keepLate(t *Turn) {
	for _, parcel := range t.Inbox.Parcels {
		isV := parcel.Phase == fabric.V || parcel.Phase == fabric.Repeat || parcel.Phase == fabric.ProxyV
		if parcel.Slot = a.place(parcel.Slot); isV && parcel.Exchange == a.open.Exchange && parcel.Slot > 0 {
			a.late = append(a.late, parcel)
		}
	}
}

func (a *Agent) header(phase fabric.Phase, lanes fabric.Lanes) fabric.Header {
	return fabric.Header{Lanes: lanes, Phase: phase, Parts: uint8(a.protocol.Parts())}
}

func (a *Agent) message(phase fabric.Phase, lanes fabric.Lanes, values []float64) fabric.Message {
	return fabric.Message{Header: a.header(phase, lanes), Values: values}
}
