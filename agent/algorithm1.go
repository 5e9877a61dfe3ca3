package agent

import (
	"math"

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
	late     []fabric.Parcel // late v, waiting for the next step 5
}

// u returns u_k, with a row for each vertex of B(k, r). It lives in the outbox,
// from which step 2 sends it without a copy.
func (a *Agent) u(t *Turn) []float64 {
	return t.Radio.Outbox()[:a.within(t, a.protocol.Radius)*a.columns()]
}

// columns returns the length of a row of u.
func (a *Agent) columns() int { return a.width * a.protocol.Parts() }

// initialize is the algorithm's "Operation" and "Initialization": it builds the
// matrices, sets x = 0, and takes step 1 for the subbands z on B(k, 2r+σ).
func (a *Agent) initialize(t *Turn, z kernel.Rows) error {
	clear(a.x)
	a.awake, a.late = t.Lanes, nil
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
		if opening, err = t.work.Factor(a.ball(t, p.Reach()), &p.Problem, erased, &a.coupling); err != nil {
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

// step3Average returns v(k), the mean of the u_i(k) that arrived, with the
// agent's own among them. It is 0 in the trials that sleep, and nil if all do.
func (a *Agent) step3Average(t *Turn) []float64 {
	if a.awake &= t.Lanes; a.awake == 0 {
		return nil
	}
	u, all := a.heard(t, a.protocol.Radius), fabric.AllLanes(a.width)
	t.sum = kernel.Zeros(t.sum, a.columns())
	v, arrived, inEveryTrial := t.sum, 0, all
	for _, row := range u.Index {
		if arrived += int(min(row, 1)); t.Inbox.Lanes != all && row != 0 {
			inEveryTrial &= t.Inbox.Headers[row].Lanes
		}
	}
	if inEveryTrial == all {
		kernel.Combine(v, t.work.Ones(len(u.Index)), u)
		floats.Scale(a.protocol.Damping/float64(arrived), v)
		return v
	}
	// Some senders sleep in some trials, so each trial has its own mean.
	for lane := range v {
		if arrived = 0; a.awake.Has(lane) {
			for _, row := range u.Index {
				if t.Inbox.Headers[row].Lanes.Has(lane) {
					v[lane], arrived = v[lane]+u.Values[int(row)*u.Stride+lane], arrived+1
				}
			}
			v[lane] *= a.protocol.Damping / float64(arrived)
		}
	}
	return v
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
	for _, row := range v.Index {
		if row != 0 {
			return v, true
		}
	}
	return v, false
}

// step6Evaluate returns the trials in which ‖v_k‖∞ > ε. In the others the agent
// sleeps. It does not stop for good, as it does in the paper, because a change
// may yet arrive from far away: it goes on listening, and wakes when one does.
func (a *Agent) step6Evaluate(v kernel.Rows, running fabric.Lanes) (awake fabric.Lanes) {
	if a.protocol.Fixed {
		return running
	}
	columns, tolerance := a.columns(), a.protocol.Tolerance
	for k := 0; k < len(v.Index) && awake&running != running; k++ {
		for column, change := range v.At(k, columns) {
			if !(math.Abs(change) <= tolerance) {
				awake |= 1 << min(column, a.width-1) // a probe belongs to the only trial
			}
		}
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
