package algorithm1

import (
	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// erasure lets Algorithm 1 work round dead agents. The bank is twice redundant,
// so the least-squares problem without their rows usually has the same solution.
// An agent suspects a peer from its silence alone, and takes that back if it
// hears from the peer again.
//
// A false suspicion therefore does no lasting harm. The agent keeps the peer's subbands and its
// view of x, and u_k is solved anew from those whenever the suspects change. Nor need agents agree
// at every moment. They all come to suspect the dead, who are silent for good.
type erasure struct {
	totals totals
	// These are for B(k, 2r+σ), by slot: the trials in which it is silent, and suspected,
	// and for each trial in which it is only silent, the iterations since its last sign of life.
	silent, suspected []fabric.Lanes
	silence           []int32
	// damaged holds the trials that have a local problem of their own, and adopting those that have had adoptees.
	damaged, adopting fabric.Lanes
	problems          []problem // by trial
	probeStep         []float64 // by trial, the probe's largest change in the last iteration
	// onlyFreeMoved holds the trials in which the last iteration moved nothing but free values.
	onlyFreeMoved fabric.Lanes
}

// reset replaces all but the memory.
func (e *erasure) reset(k *solver, t *method.Turn, z kernel.Rows) {
	slots, width := len(z.Index), k.sensor.Width
	*e = erasure{
		totals: e.totals, silent: kernel.Zeros(e.silent, slots), suspected: kernel.Zeros(e.suspected, slots),
		silence: kernel.Resize(e.silence, slots*width), problems: kernel.Resize(e.problems, width), probeStep: e.probeStep[:0],
	}
	e.totals.reset(k, t, z)
	for lane := range e.problems {
		e.problems[lane].reset()
	}
	e.startProbe(sensor.IDs(t, k.method.reach()), width)
}

func (e *erasure) start(k *solver, t *method.Turn, z kernel.Rows) {
	e.reset(k, t, z)
	lacking := t.Lanes & (k.sensor.Altered(k.method.reach()) | ^k.sensor.Arrived(t, z.Index[0]))
	for slot := 1; slot < len(z.Index); slot++ {
		// The subbands have been asked for as often as patience allows, so the wait is already over.
		absent := t.Lanes & k.sensor.Near(int32(slot), k.method.Problem.GatherRadius()) &^ k.sensor.Arrived(t, z.Index[slot])
		e.silent[slot], e.suspected[slot] = absent, absent
		lacking |= absent
	}
	if t.Lanes&^lacking != 0 {
		k.solve(t, z)
		recovery.AddProbeColumns(k.u(t), k.sensor.Width)
		e.totals.subtract(k, t, e.totals.changeBy(t, e.totals.view)) // from x = 0 to the agent's view
	}
	e.regroup(k, t, lacking)
}

// Even a sleeping agent sends its total, because silence means death.
func (e *erasure) send(k *solver, t *method.Turn, v []float64) {
	if t.Lanes != 0 {
		e.totals.sendTotal(k, t, v, t.Lanes)
	}
	e.eachAdoptee(t.Lanes, func(w *adoptee) { e.speakFor(w, k, t) })
}

func (e *erasure) receive(k *solver, t *method.Turn, heard kernel.Rows) change {
	e.noteSilence(k, t, heard.Index)
	v := e.totals.acceptAll(k, t, heard, e.ownChange(k, t))
	for lane := range k.sensor.Open.Lanes.All() { // and not the trials that have ended
		e.probeStep[lane] = v.largest.Values[k.sensor.Width+lane]
	}
	return v
}

func (e *erasure) review(k *solver, t *method.Turn, v change) {
	changed := e.updateSuspects(k) & t.Lanes
	if e.totals.rejoining.outdated {
		e.totals.rejoining.outdated, changed = false, t.Lanes
	}
	if k.method.IgnoreFree {
		e.noteDrift(k, v.Values, changed)
	}
	k.wakeForNews(changed)
	e.regroup(k, t, changed)
	e.totals.review(k, t, v)
}

func (e *erasure) repeating(k *solver) fabric.Lanes                  { return e.totals.repeating(k) }
func (e *erasure) attending() bool                                   { return e.totals.attending() }
func (e *erasure) trade(k *solver, t *method.Turn, p *fabric.Parcel) { e.totals.trade(k, t, p) }

// noteSilence counts one more iteration of silence for those not heard from, until they are suspected.
func (e *erasure) noteSilence(k *solver, t *method.Turn, rows []int32) {
	for slot, radius := 1, k.method.Problem.GatherRadius(); slot < len(e.silent); slot++ {
		heard := t.Inbox.Headers[rows[slot]].Lanes
		absent := k.sensor.Open.Lanes & k.sensor.Near(int32(slot), radius) &^ heard
		for lane := range (absent &^ e.suspected[slot]).All() {
			count := &e.silence[slot*k.sensor.Width+lane]
			if !e.silent[slot].Has(lane) {
				*count = 0
			}
			*count++
		}
		e.silent[slot] = e.silent[slot]&^heard | absent
	}
	// A late message is a sign of life too. A keeper's is not, since it speaks for the dead.
	for _, late := range k.late {
		if late.Phase != fabric.ProxyV && int(late.Slot) < len(e.silent) {
			e.silent[late.Slot] = 0
		}
	}
}

// updateSuspects returns the trials in which a suspicion has begun or ended.
func (e *erasure) updateSuspects(k *solver) (changed fabric.Lanes) {
	for slot, silent := range e.silent {
		suspected := e.suspected[slot] & silent
		for lane := range (silent &^ suspected).All() {
			if int(e.silence[slot*k.sensor.Width+lane]) >= k.method.Patience {
				suspected |= 1 << lane
			}
		}
		changed |= suspected ^ e.suspected[slot]
		e.suspected[slot] = suspected
	}
	return changed
}
