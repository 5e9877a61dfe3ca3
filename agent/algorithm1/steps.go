package algorithm1

import (
	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// This file is the paper's Algorithm 1, as agent k runs it. An iteration takes
// two turns:
//
//	U turn: steps 5 and 6 of the iteration before, then steps 1 and 2
//	V turn: steps 3 and 4

// initialize is the algorithm's "Operation" and "Initialization": it builds the
// matrices, sets x = 0, and takes step 1 for the subbands z on B(k, 2r+σ).
func (k *solver) initialize(t *method.Turn, z kernel.Rows) {
	clear(k.sensor.X)
	k.beginSolve(t)
	k.updates.start(k, t, z)
	k.levelsBegun++
}

// step1Solve brings u_k = G₀z₀ + G₁z₁ up to date after step 5. That step takes
// H_l·v from each z_l, so u_k loses F⁻¹H·v, and the z_l need not be stored.
func (k *solver) step1Solve(t *method.Turn, v change) {
	k.updates.subtract(k, t, v)
}

// step2SendU sends u_k(i) to each i in B(k, r).
func (k *solver) step2SendU(t *method.Turn) {
	if lanes := k.awake | k.insisting(t); lanes != 0 {
		t.Radio.Scatter(k.header(method.PhaseU, lanes), nil)
	}
	k.updates.forward(k, t)
}

// step3Average returns v(k), which by the paper's rule is the mean of the u_i(k) over B(k, r).
// For an i that sleeps, its last proposal stands in. v(k) is nil if k itself sleeps on.
//
// A u that was lost is left out of the mean. That is safe, since at the solution every u is 0,
// so the mean of any of them leaves it where it is.
func (k *solver) step3Average(t *method.Turn) []float64 {
	u := t.Inbox.Rows
	if k.awake == 0 && !k.mayBeWoken(u) {
		return nil
	}
	v := k.step(t, u)
	k.wakeOrHold(t, u, v)
	if k.awake == 0 {
		return nil
	}
	return v
}

// step4SendV adds v(k) to x(k), and sends it to all of B(k, 2r+2σ).
func (k *solver) step4SendV(t *method.Turn, v []float64) {
	if v != nil {
		floats.Add(k.sensor.X, v)
	}
	k.past.Add(k.method.Rule, v)
	k.updates.send(k, t, v)
}

// step5Update returns v_k, the change of x on B(k, 2r+2σ). A vertex from which nothing
// came counts as unchanged. That is right for one that sleeps, and is made up for when
// a late v comes. A lost v is never made up for, which is why lossy links need totals.
func (k *solver) step5Update(t *method.Turn) change {
	k.takeParcels(t)
	v := k.updates.receive(k, t, t.Inbox.Rows)
	k.late = k.late[:0]
	return v
}

// step6Evaluate returns the trials in which the agent goes on: ‖v_k‖∞ > ε. In the
// others it sleeps. Unless the stop is final it still listens, because a change
// may yet arrive from far away, and wakes when one does.
func (k *solver) step6Evaluate(t *method.Turn, v change) (awake fabric.Lanes) {
	switch {
	case k.method.Fixed:
		return t.Lanes
	case k.method.Final:
		return k.anyAboveTolerance(v.largest, t.Lanes&k.awake)
	}
	return k.anyAboveTolerance(v.largest, t.Lanes)
}

// endIteration takes steps 5 and 6, and step 1 of the next iteration.
func (k *solver) endIteration(t *method.Turn) {
	v := k.step5Update(t)
	k.awake = k.step6Evaluate(t, v)
	if t.Phase == method.PhaseU {
		k.step1Solve(t, v)
	}
	k.updates.review(k, t, v)
}
