package agent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// ward is a dead vertex that the agent solves for: one of B(k, r), or a farther
// one that has no nearer live agent. Its keeper takes steps 3 and 4 for it: that
// is the nearest live agent, and of several the one with the lowest ID. Every
// agent that sends the ward a u can work out who that is from its own ball.
type ward struct {
	place, keeper int32
	id            int32
	lane          int
	scale         float64
	moved         pair
	// offers holds the others' proposals, as the type proposals explains.
	offers []offer
}

// offer is one agent's proposal for a ward, less the ward's value.
type offer struct {
	from   int32
	values pair
}

// note enters an offer in place of the sender's last.
func (w *ward) note(o offer) {
	if i := slices.IndexFunc(w.offers, func(old offer) bool { return old.from == o.from }); i >= 0 {
		w.offers[i] = o
	} else {
		w.offers = append(w.offers, o)
	}
}

// eachWard visits those of some trials.
func (e *erasure) eachWard(lanes fabric.Lanes, visit func(*ward)) {
	for lane := range (lanes & e.damaged).All() {
		wards := e.problems[lane].wards
		for i := range wards {
			visit(&wards[i])
		}
	}
}

// total returns where a ward's value and its probe are in the view.
func (e *erasure) total(w *ward) (value, probe *float64) {
	row := e.of(w.place)
	return &row[w.lane], &row[len(row)/2+w.lane]
}

// u returns the agent's own proposal for a ward.
func (e *erasure) u(w *ward) []float64 { return e.problems[w.lane].u[2*w.place:][:2] }

// estimates returns the agent's values for the wards in its charge.
func (e *erasure) estimates(k *solver) (estimates []method.Estimate) {
	e.eachWard(e.damaged, func(w *ward) {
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

// surroundings is the agent's ball, for searches.
type surroundings struct {
	ball   *network.Ball
	walker *network.Walker
}

func newSurroundings(ball *network.Ball) surroundings {
	return surroundings{ball, network.NewWalker(&ball.Graph)}
}

// appointKeepers lists a trial's wards, and returns how far beyond r the farthest is.
func (e *erasure) appointKeepers(k *solver, near surroundings, lane int) (overhang int) {
	radius, ball, p := k.protocol.Radius, near.ball, &e.problems[lane]
	p.wards = p.wards[:0]
	for hops := 1; hops <= k.protocol.KeeperRadius(); hops++ {
		for place := int32(ball.Shells.Within(hops - 1)); int(place) < ball.Shells.Within(hops); place++ {
			if !e.suspects(place, lane) {
				continue
			}
			keeper, distance := e.nearestAlive(near, place, hops, lane)
			if hops <= radius || distance == hops {
				p.wards = append(p.wards, ward{place: place, keeper: keeper, id: ball.IDs[place], lane: lane, scale: k.ScaleOf(ball, place)})
				overhang = max(0, hops-radius)
			}
		}
	}
	return overhang
}

func (e *erasure) suspects(place int32, lane int) bool {
	return int(place) < len(e.suspected) && e.suspected[place].Has(lane)
}

// nearestAlive returns the keeper of a dead place, and its distance. The agent
// itself is alive and within the given hops, so the search succeeds.
func (e *erasure) nearestAlive(near surroundings, dead int32, hops, lane int) (keeper int32, distance int) {
	places, shells := near.walker.Walk(hops, dead)
	for keeper = -1; keeper < 0; {
		distance++
		for _, v := range places[shells[distance-1]:shells[distance]] {
			if !e.suspects(v, lane) && (keeper < 0 || near.ball.IDs[v] < near.ball.IDs[keeper]) {
				keeper = v
			}
		}
	}
	return keeper, distance
}

// forward is step 2 for the wards that others keep.
func (e *erasure) forward(k *solver, t *method.Turn) {
	e.totals.forward(k, t)
	e.eachWard(k.awake, func(w *ward) {
		if w.keeper != 0 {
			t.Radio.Send(k.message(fabric.ProxyU, 1<<w.lane, e.u(w)), k.Slot(w.keeper), k.Slot(w.place))
		}
	})
}

// speakFor is steps 3 and 4 for a ward, if it is in the agent's charge.
func (e *erasure) speakFor(w *ward, k *solver, t *method.Turn) {
	if w.keeper != 0 {
		return
	}
	w.collectOffers(t)
	value, probe := e.total(w)
	if k.awake.Has(w.lane) {
		w.average(k, e.u(w))
		*value += w.moved[0]
		*probe += w.moved[1]
	}
	t.Scratch.Column = append(t.Scratch.Column[:0], *value, *probe)
	t.Radio.Announce(k.message(fabric.ProxyV, 1<<w.lane, t.Scratch.Column), k.Slot(w.place))
}

func (w *ward) collectOffers(t *method.Turn) {
	for i := range t.Inbox.Parcels {
		p := &t.Inbox.Parcels[i]
		if p.About == w.id && int(p.Lane) == w.lane && p.Phase == fabric.ProxyU && p.Exchange == t.Exchange && p.Round == t.Round {
			w.note(offer{p.From, p.Values})
		}
	}
}

// average is step 3 for a ward.
func (w *ward) average(k *solver, own []float64) {
	v := w.moved[:]
	copy(v, own)
	for i := range w.offers {
		floats.Add(v, w.offers[i].values[:])
	}
	floats.Scale(k.protocol.Damping/float64(1+len(w.offers)), v)
	p := k.protocol
	if !p.sleeps() || above(v[:1], p.epsilon(w.lane))|above(v[1:], p.probeEpsilon()) != 0 {
		w.offers = w.offers[:0]
	}
	for i := range w.offers {
		floats.Sub(w.offers[i].values[:], v)
	}
}

// noteWardChanges enters the agent's own updates for its wards in step 5.
func (e *erasure) noteWardChanges(k *solver, change []float64) {
	e.eachWard(k.Open.Lanes, func(w *ward) {
		if w.keeper == 0 {
			at := int(w.place)*e.columns + w.lane
			change[at], change[at+k.Width] = w.moved[0], w.moved[1]
			w.moved = pair{}
			e.newest[w.place].admit(k.Open.Round, 1<<w.lane)
		}
	})
}
