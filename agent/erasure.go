package agent

import (
	"errors"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// erasure lets Algorithm 1 work round dead agents. The bank is twice redundant,
// so the least-squares problem without their rows usually has the same solution.
// An agent suspects a peer from its silence alone, and takes that back if it
// hears from the peer again.
type erasure struct {
	totals
	silence   []int32 // by place, the iterations since the last sign of life
	suspected []bool
	erased    []bool // the rows that the matrices lack
	wards     []ward
	probeStep []float64 // by trial, the probe's largest change in the last iteration
}

func (e *erasure) start(k *solver, t *method.Turn, z kernel.Rows) error {
	e.allocate(k, t, z)
	e.silence = kernel.Zeros(e.silence, len(e.newest))
	e.suspected = kernel.Zeros(e.suspected, len(e.newest))
	e.erased = nil
	for place := 1; place < len(z.Index); place++ {
		if z.Index[place] == 0 {
			e.silence[place] = int32(k.protocol.Patience)
			e.suspected[place] = true
		}
	}
	e.startProbe(k.IDs(t, k.protocol.Problem.Reach()), k.Width)
	return e.regroup(k, t)
}

// Even a sleeping agent sends its total, because silence means death.
func (e *erasure) send(k *solver, t *method.Turn, v []float64) {
	e.sendTotal(k, t, v, t.Lanes)
	e.speakForWards(k, t)
}

func (e *erasure) receive(k *solver, t *method.Turn, heard kernel.Rows) (kernel.Rows, bool) {
	change := e.ownChange(t)
	e.noteWardChanges(change, k.Open.Round)
	e.noteSigns(heard.Index, k.late)
	e.acceptAll(k, t, heard, change)
	e.noteProbeChange(change, k.Open.Lanes)
	return e.rows(t, change), true
}

func (e *erasure) review(k *solver, t *method.Turn) (err error) {
	if e.updateSuspects(k.protocol.Patience) || e.outdated {
		e.outdated = false
		k.wakeForNews(t)
		err = e.regroup(k, t)
	}
	return errors.Join(err, e.totals.review(k, t))
}

// noteSigns counts one more iteration of silence for those not heard from.
func (e *erasure) noteSigns(rows []int32, late []fabric.Parcel) {
	for place := 1; place < len(rows); place++ {
		e.silence[place]++
		if rows[place] != 0 {
			e.silence[place] = 0
		}
	}
	for _, parcel := range late {
		if parcel.Phase != fabric.ProxyV {
			e.silence[parcel.Slot] = 0
		}
	}
}

// updateSuspects reports whether any suspicion that matters to the agent, one
// on B(k, 2r+σ), has begun or ended.
func (e *erasure) updateSuspects(patience int) (changed bool) {
	for place := range e.erased {
		suspect := int(e.silence[place]) >= patience
		changed = changed || suspect != e.suspected[place]
		e.suspected[place] = suspect
	}
	return changed
}

// regroup drops the suspects' rows, finds their keepers, and solves anew.
func (e *erasure) regroup(k *solver, t *method.Turn) error {
	erased := make([]bool, len(e.z.Index))
	for place, row := range e.z.Index {
		erased[place] = row == 0 || e.suspected[place]
	}
	overhang := e.appointKeepers(k, t)
	if slices.Equal(erased, e.erased) && overhang == k.overhang {
		return nil
	}
	e.erased, k.overhang = erased, overhang
	if !slices.Contains(erased, true) {
		erased = nil
	}
	if err := k.solve(t, e.z, erased); err != nil {
		return err
	}
	addProbeColumns(k.u(t), k.Width)
	k.step1Solve(t, e.rows(t, e.view)) // from x = 0 to the agent's view
	return nil
}
