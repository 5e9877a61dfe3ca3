package algorithm1

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/step3"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// adoptee is a dead vertex that the agent solves for: one of B(k, r), or a farther
// one that has no nearer live agent. Its keeper takes steps 3 and 4 for it: that
// is the nearest live agent, and of several the one with the lowest ID. Every
// agent that sends the adoptee a u can work out who that is from its own ball.
//
// While suspicions differ, a vertex may have two keepers or none. That only delays it: keepers
// send totals, so whoever ends as the keeper goes on from its own view, and replaces the others'.
type adoptee struct {
	place sensor.Place
	// slot is its own, and keeper that of its keeper.
	slot, keeper int32
	id           int32
	lane         int
	scale        float64
	moved        pair
	past         step3.History
	// proposed holds the others' proposals, as the type proposals explains.
	proposed []proposal
}

// proposal is one agent's proposal for an adoptee, less the adoptee's value.
type proposal struct {
	from   int32
	values pair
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
	for lane := range (lanes & e.damaged).All() {
		adoptees := e.problems[lane].adoptees
		for i := range adoptees {
			visit(&adoptees[i])
		}
	}
}

// total returns where an adoptee's value and its probe are in the view.
func (e *erasure) total(w *adoptee) (value, probe *float64) {
	row := e.totals.of(w.slot)
	return &row[w.lane], &row[len(row)/2+w.lane]
}

// u returns the agent's own proposal for an adoptee.
func (e *erasure) u(w *adoptee) []float64 { return e.problems[w.lane].u[2*w.place:][:2] }

// estimates returns the agent's values for the adoptees in its charge.
func (e *erasure) estimates(k *solver) (estimates []method.Estimate) {
	e.eachAdoptee(e.damaged, func(w *adoptee) {
		switch value, probe := e.total(w); {
		case w.keeper != 0:
		case e.stalls(k, *probe, w.lane):
			estimates = append(estimates, method.Estimate{Vertex: w.id, Value: math.NaN(), Lane: w.lane})
		default:
			estimates = append(estimates, method.Estimate{Vertex: w.id, Value: *value / w.scale, Determined: true, Lane: w.lane})
		}
	})
	return estimates
}

// searchableBall is the agent's ball, for searches.
type searchableBall struct {
	sensor.Graph
	walker *network.Walker // made on first use
	// solved is the last problem that was factored on this ball, and opening its opening.
	solved  *problem
	opening *localsolve.Opening
}

// appointKeepers lists a trial's adoptees, and returns how far beyond r the farthest is.
func (e *erasure) appointKeepers(k *solver, near *searchableBall, lane int) (overhang int) {
	radius, p := k.method.Problem.Radius, &e.problems[lane]
	p.adoptees = p.adoptees[:0]
	for hops := 1; hops <= KeeperRadius(&k.method.Problem); hops++ {
		for place := sensor.Place(near.Shells.Within(hops - 1)); int(place) < near.Shells.Within(hops); place++ {
			if !e.suspects(near.Slot(place), lane) {
				continue
			}
			keeper, distance := e.nearestAlive(near, place, hops, lane)
			if hops <= radius || distance == hops {
				p.adoptees = append(p.adoptees, adoptee{
					place: place, slot: near.Slot(place), keeper: near.Slot(keeper),
					id: near.IDs[place], lane: lane, scale: k.cascade.ScaleOf(near.Ball, place),
					past: step3.NewHistory(k.method.Rule, len(pair{})),
				})
				overhang = max(0, hops-radius)
			}
		}
	}
	return overhang
}

func (e *erasure) suspects(slot int32, lane int) bool {
	return int(slot) < len(e.suspected) && e.suspected[slot].Has(lane)
}

// nearestAlive returns the keeper of a dead place, and its distance. The agent
// itself is alive and within the given hops, so the search succeeds.
func (e *erasure) nearestAlive(near *searchableBall, dead sensor.Place, hops, lane int) (keeper sensor.Place, distance int) {
	if near.walker == nil {
		near.walker = network.NewWalker(&near.Ball.Graph)
	}
	places, shells := near.walker.Walk(hops, int32(dead))
	for keeper = -1; keeper < 0; {
		distance++
		for _, v := range places[shells[distance-1]:shells[distance]] {
			if place := sensor.Place(v); !e.suspects(near.Slot(place), lane) && (keeper < 0 || near.IDs[place] < near.IDs[keeper]) {
				keeper = place
			}
		}
	}
	return keeper, distance
}

// forward is step 2 for the adoptees that others keep.
func (e *erasure) forward(k *solver, t *method.Turn) {
	e.totals.forward(k, t)
	e.eachAdoptee(k.awake, func(w *adoptee) {
		if w.keeper != 0 {
			t.Radio.Send(k.message(fabric.ProxyU, 1<<w.lane, e.u(w)), w.keeper, w.slot)
		}
	})
}

// speakFor is steps 3 and 4 for an adoptee, if it is in the agent's charge.
func (e *erasure) speakFor(w *adoptee, k *solver, t *method.Turn) {
	if w.keeper != 0 {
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
	t.Radio.Announce(k.message(fabric.ProxyV, 1<<w.lane, t.Scratch.Column), w.slot)
}

// collectProposals takes only those of this iteration. An older u corrects a value that has moved on.
func (w *adoptee) collectProposals(t *method.Turn) {
	for i := range t.Inbox.Parcels {
		p := &t.Inbox.Parcels[i]
		if p.About == w.id && int(p.Lane) == w.lane && p.Phase == fabric.ProxyU && p.Exchange == t.Exchange && p.Round == t.Round {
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
	if !m.sleeps() || above(v[:1], m.epsilon(w.lane))|above(v[1:], m.probeEpsilon()) != 0 {
		w.proposed = w.proposed[:0]
	}
	for i := range w.proposed {
		floats.Sub(w.proposed[i].values[:], v)
	}
}

// noteAdopteeChanges enters the agent's own updates for its adoptees in step 5.
func (e *erasure) noteAdopteeChanges(k *solver, change []float64) {
	e.eachAdoptee(k.sensor.Open.Lanes, func(w *adoptee) {
		if w.keeper == 0 {
			at := int(w.slot)*e.totals.columns + w.lane
			change[at], change[at+k.sensor.Width] = w.moved[0], w.moved[1]
			w.moved = pair{}
			e.totals.newest[w.slot].admit(k.sensor.Open.Round, 1<<w.lane)
		}
	})
}
