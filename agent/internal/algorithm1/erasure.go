package algorithm1

import (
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
	totals totals
	// These are for B(k, 2r+σ), by place: the trials in which it is silent, and suspected,
	// and for each trial the iterations since its last sign of life.
	silent, suspected []fabric.Lanes
	silence           []int32
	// damaged holds the trials that have a local problem of their own.
	damaged   fabric.Lanes
	problems  []problem // by trial
	probeStep []float64 // by trial, the probe's largest change in the last iteration
}

func (e *erasure) start(k *solver, t *method.Turn, z kernel.Rows) error {
	e.totals.allocate(k, t, z)
	e.startProbe(k.sensor.IDs(t, k.method.reach()), k.sensor.Width)
	e.silent = kernel.Zeros(e.silent, len(z.Index))
	e.suspected = kernel.Zeros(e.suspected, len(z.Index))
	e.silence = kernel.Resize(e.silence, len(z.Index)*k.sensor.Width)
	e.problems = kernel.Resize(e.problems, k.sensor.Width)
	lacking := t.Lanes &^ k.sensor.Arrived(t, z.Index[0])
	for place := 1; place < len(z.Index); place++ {
		absent := t.Lanes &^ k.sensor.Arrived(t, z.Index[place])
		for lane := range absent.All() {
			e.silence[place*k.sensor.Width+lane] = int32(k.method.Patience)
		}
		e.silent[place], e.suspected[place] = absent, absent
		lacking |= absent
	}
	e.damaged = 0
	if t.Lanes&^lacking != 0 {
		if err := k.solve(t, z); err != nil {
			return err
		}
		addProbeColumns(k.u(t), k.sensor.Width)
		e.totals.subtract(k, t, e.totals.rows(t, e.totals.view)) // from x = 0 to the agent's view
	}
	return e.regroup(k, t, lacking)
}

// Even a sleeping agent sends its total, because silence means death.
func (e *erasure) send(k *solver, t *method.Turn, v []float64) {
	if t.Lanes != 0 {
		e.totals.sendTotal(k, t, v, t.Lanes)
	}
	e.eachAdoptee(t.Lanes, func(w *adoptee) { e.speakFor(w, k, t) })
}

func (e *erasure) receive(k *solver, t *method.Turn, heard kernel.Rows) (kernel.Rows, bool) {
	change := e.totals.ownChange(t)
	e.noteAdopteeChanges(k, change)
	e.noteSilence(k, t, heard.Index)
	e.totals.acceptAll(k, t, heard, change)
	e.noteProbeChange(change, k.sensor.Open.Lanes)
	return e.totals.rows(t, change), true
}

func (e *erasure) review(k *solver, t *method.Turn) error {
	changed := e.updateSuspects(k) & t.Lanes
	if e.totals.rejoining.outdated {
		e.totals.rejoining.outdated, changed = false, t.Lanes
	}
	k.wakeForNews(changed)
	if err := e.regroup(k, t, changed); err != nil {
		return err
	}
	return e.totals.review(k, t)
}

func (e *erasure) repeating(k *solver) fabric.Lanes               { return e.totals.repeating(k) }
func (e *erasure) attending() bool                                { return e.totals.attending() }
func (e *erasure) trade(k *solver, t *method.Turn, p *lateParcel) { e.totals.trade(k, t, p) }

// noteSilence counts one more iteration of silence for those not heard from.
func (e *erasure) noteSilence(k *solver, t *method.Turn, rows []int32) {
	for place := 1; place < len(e.silent); place++ {
		heard := t.Inbox.Headers[rows[place]].Lanes
		absent := k.sensor.Open.Lanes &^ heard
		for lane := range absent.All() {
			count := &e.silence[place*k.sensor.Width+lane]
			if !e.silent[place].Has(lane) {
				*count = 0
			}
			*count++
		}
		e.silent[place] = e.silent[place]&^heard | absent
	}
	for i := range k.late {
		if late := &k.late[i]; late.parcel.Phase != fabric.ProxyV && int(late.place) < len(e.silent) {
			e.silent[late.place] = 0
		}
	}
}

// updateSuspects returns the trials in which a suspicion has begun or ended.
func (e *erasure) updateSuspects(k *solver) (changed fabric.Lanes) {
	for place, silent := range e.silent {
		suspected := e.suspected[place] & silent
		for lane := range (silent &^ suspected).All() {
			if int(e.silence[place*k.sensor.Width+lane]) >= k.method.Patience {
				suspected |= 1 << lane
			}
		}
		changed |= suspected ^ e.suspected[place]
		e.suspected[place] = suspected
	}
	return changed
}

// regroup drops the suspects' rows in some trials, finds their keepers, and solves anew.
func (e *erasure) regroup(k *solver, t *method.Turn, lanes fabric.Lanes) error {
	if lanes == 0 {
		return nil
	}
	near := newSearchableBall(k.sensor.Ball(t, k.method.reach()))
	erased := make([]bool, len(e.totals.z.Index))
	for lane := range lanes.All() {
		for place, row := range e.totals.z.Index {
			erased[place] = (e.suspected[place] | ^k.sensor.Arrived(t, row)).Has(lane)
		}
		p := &e.problems[lane]
		overhang := e.appointKeepers(k, near, lane)
		if e.damaged.Has(lane) && slices.Equal(erased, p.erased) && overhang == p.overhang {
			continue
		}
		p.erased, p.overhang = append(p.erased[:0], erased...), overhang
		e.damaged |= 1 << lane
		if err := e.solve(k, t, near.ball, lane); err != nil {
			return err
		}
	}
	return nil
}
