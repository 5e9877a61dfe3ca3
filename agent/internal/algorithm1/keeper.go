package algorithm1

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/step3"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// adoptee is one in one trial, with what its keeper holds.
type adoptee struct {
	recovery.Adoptee
	lane  int
	scale float64
	moved recovery.Pair
	past  step3.History
	// proposed holds the others' proposals, as the type proposals explains.
	proposed []proposal
}

// proposal is one agent's proposal for an adoptee, less the adoptee's value.
type proposal struct {
	from   int32
	values recovery.Pair
}

// note enters a proposal in place of the sender's last.
func (w *adoptee) note(o proposal) {
	if i := slices.IndexFunc(w.proposed, func(old proposal) bool { return old.from == o.from }); i >= 0 {
		w.proposed[i] = o
	} else {
		w.proposed = append(w.proposed, o)
	}
}

// eachAdoptee visits those of some trials.
func (e *erasure) eachAdoptee(lanes fabric.Lanes, visit func(*adoptee)) {
	for lane := range (lanes & e.adopting).All() {
		adoptees := e.problems[lane].adoptees
		for i := range adoptees {
			visit(&adoptees[i])
		}
	}
}

// total returns where an adoptee's value and its probe are in the view.
func (e *erasure) total(w *adoptee) (value, probe *float64) {
	row := e.totals.of(w.Slot)
	return &row[w.lane], &row[len(row)/2+w.lane]
}

// u returns the agent's own proposal for an adoptee.
func (e *erasure) u(w *adoptee) []float64 { return e.problems[w.lane].U[2*w.Place:][:2] }

// estimates returns the agent's values for the adoptees in its charge.
func (e *erasure) estimates(k *solver) (estimates []method.Estimate) {
	e.eachAdoptee(e.adopting, func(w *adoptee) {
		if value, probe := e.total(w); w.Keeper == 0 {
			estimates = append(estimates, w.Estimate(*value/w.scale, e.stalls(k, *probe, w.lane), w.lane))
		}
	})
	return estimates
}

// appointKeepers lists a trial's adoptees, and returns how far beyond r the farthest is.
func (e *erasure) appointKeepers(k *solver, near *recovery.Ball, lane int) (overhang int) {
	p := &e.problems[lane]
	p.adoptees = p.adoptees[:0]
	suspects := func(slot int32) bool { return int(slot) < len(e.suspected) && e.suspected[slot].Has(lane) }
	return near.Adopt(&k.method.Problem, suspects, func(a recovery.Adoptee) {
		e.adopting |= 1 << lane
		past := step3.NewHistory(k.method.Rule, len(recovery.Pair{}))
		p.adoptees = append(p.adoptees, adoptee{Adoptee: a, lane: lane, scale: k.cascade.ScaleOf(near.Ball, a.Place), past: past})
	})
}

// forward is step 2 for the adoptees that others keep.
func (e *erasure) forward(k *solver, t *method.Turn) {
	e.totals.forward(k, t)
	e.eachAdoptee(k.awake, func(w *adoptee) {
		if w.Keeper != 0 {
			t.Radio.Send(k.message(fabric.ProxyU, 1<<w.lane, e.u(w)), w.Keeper, w.Slot)
		}
	})
}

// speakFor is steps 3 and 4 for an adoptee, if it is in the agent's charge.
func (e *erasure) speakFor(w *adoptee, k *solver, t *method.Turn) {
	if w.Keeper != 0 {
		return
	}
	w.collectProposals(t)
	value, probe := e.total(w)
	if k.awake.Has(w.lane) {
		w.average(k, e.u(w))
		*value += w.moved[0]
		*probe += w.moved[1]
	}
	w.past.Add(k.method.Rule, w.moved[:])
	t.Scratch.Column = append(t.Scratch.Column[:0], *value, *probe)
	t.Radio.Announce(k.message(fabric.ProxyV, 1<<w.lane, t.Scratch.Column), w.Slot, t.Radius)
}

// collectProposals takes only those of this iteration. An older u corrects a value that has moved on.
func (w *adoptee) collectProposals(t *method.Turn) {
	for i := range t.Inbox.Parcels {
		p := &t.Inbox.Parcels[i]
		if p.About == w.ID && int(p.Lane) == w.lane && p.Phase == fabric.ProxyU && p.Exchange == t.Exchange && p.Round == t.Round {
			w.note(proposal{p.From, p.Values})
		}
	}
}

// average is step 3 for an adoptee.
func (w *adoptee) average(k *solver, own []float64) {
	v := w.moved[:]
	copy(v, own)
	for i := range w.proposed {
		floats.Add(v, w.proposed[i].values[:])
	}
	m := k.method
	w.past.StepAll(m.Rule, v, float64(1+len(w.proposed)))
	if !m.sleeps() || exceeds(v[0], m.epsilon(w.lane)) || exceeds(v[1], m.probeEpsilon()) {
		w.proposed = w.proposed[:0]
	}
	for i := range w.proposed {
		floats.Sub(w.proposed[i].values[:], v)
	}
}

// ownChange is that of totals, with the agent's own moves of its adoptees.
func (e *erasure) ownChange(k *solver, t *method.Turn) change {
	v := e.totals.ownChange(t)
	e.eachAdoptee(k.sensor.Open.Lanes, func(w *adoptee) {
		if w.Keeper == 0 {
			v.set(w.Slot, w.lane, w.moved[0])
			v.set(w.Slot, w.lane+k.sensor.Width, w.moved[1])
			w.moved = recovery.Pair{}
			e.totals.newest[w.Slot].admit(k.sensor.Open.Round, 1<<w.lane)
		}
	})
	return v
}
