package algorithm1

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// updates is the way in which agents tell each other how x has changed. The paper
// sends increments. Totals survive loss, and erasure adds recovery from deaths.
type updates interface {
	// start takes the first step 1, for the subbands z.
	start(k *solver, t *method.Turn, z kernel.Rows)
	// subtract takes F⁻¹H·v from u_k.
	subtract(k *solver, t *method.Turn, v change)
	// forward adds to step 2.
	forward(k *solver, t *method.Turn)
	// send is the message of step 4. v is nil if the agent sleeps.
	send(k *solver, t *method.Turn, v []float64)
	// receive turns what was heard in step 4 into the change of x.
	receive(k *solver, t *method.Turn, heard kernel.Rows) change
	// review ends an iteration in which x has changed by v.
	review(k *solver, t *method.Turn, v change)
	// drowsy returns the trials in which the agent has slept for less than its patience, with totals.
	drowsy(k *solver) fabric.Lanes
	// repeating returns the trials in which a sleeping agent is not yet done.
	repeating(k *solver) fabric.Lanes
	// resume follows an absence.
	resume(k *solver, t *method.Turn)
	// read takes a parcel that is no late v.
	read(k *solver, t *method.Turn, p *fabric.Parcel)
	// attending reports whether the agent takes part, and is not just catching up.
	attending() bool
}

// change is v_k, with a row for each vertex of B(k, 2r+2σ).
type change struct {
	kernel.Rows
	// lanes holds the trials in which it may not be 0.
	lanes fabric.Lanes
	// largest has the same largest size in each column, and may have fewer rows.
	largest kernel.Rows
}

// increments sends v(k), as the paper does.
type increments struct{}

func (increments) start(k *solver, t *method.Turn, z kernel.Rows) { k.solve(t, z) }
func (increments) forward(*solver, *method.Turn)                  {}
func (increments) review(*solver, *method.Turn, change)           {}
func (increments) drowsy(*solver) fabric.Lanes                    { return 0 }
func (increments) repeating(*solver) fabric.Lanes                 { return 0 }
func (increments) read(*solver, *method.Turn, *fabric.Parcel)     {}
func (increments) attending() bool                                { return true }

func (increments) subtract(k *solver, t *method.Turn, v change) {
	if v.lanes != 0 {
		k.kept.coupling.Update(k.u(t), k.sensor.Width, v.Rows, &t.Scratch.Workspace)
	}
}

func (increments) send(k *solver, t *method.Turn, v []float64) {
	if v != nil {
		t.Radio.Broadcast(k.message(method.PhaseV, k.awake, v), nil)
	}
}

func (increments) receive(k *solver, t *method.Turn, heard kernel.Rows) change {
	switch {
	case len(k.late) > 0:
		heard = withLate(k, t, heard)
	case !anyArrived(heard):
		return change{Rows: heard}
	}
	return change{heard, t.Lanes, heard}
}

// withLate adds the late increments, which only a batch of one trial has.
func withLate(k *solver, t *method.Turn, heard kernel.Rows) kernel.Rows {
	t.Scratch.Outgoing = kernel.Resize(t.Scratch.Outgoing, len(heard.Index))
	v := t.Scratch.Outgoing
	for slot, row := range heard.Index {
		v[slot] = heard.Values[row]
	}
	for _, late := range k.late {
		v[late.Slot] += late.Values[0]
	}
	return kernel.Rows{Index: t.Scratch.Sequence(len(v)), Values: v, Stride: 1}
}
