package agent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Only a batch of one trial has wards.

// ward is a dead vertex that the agent solves for: one of B(k, r), or a farther
// one that has no nearer live agent. Its keeper takes steps 3 and 4 for it: that
// is the nearest live agent, and of several the one with the lowest ID. Every
// agent that sends the ward a u can work out who that is from its own ball.
type ward struct {
	place, keeper int32
	id            int32
	scale         float64
	moved         [fabric.MaxParts]float64
	// offers holds the others' proposals, as the type proposals explains.
	offers []offer
}

// offer is one agent's proposal for a ward, less the ward's value.
type offer struct {
	from   int32
	values [fabric.MaxParts]float64
}

// note enters an offer in place of the sender's last.
func (w *ward) note(o offer) {
	if i := slices.IndexFunc(w.offers, func(old offer) bool { return old.from == o.from }); i >= 0 {
		w.offers[i] = o
	} else {
		w.offers = append(w.offers, o)
	}
}

// estimates returns the agent's values for the wards in its charge.
func (e *erasure) estimates(k *solver) (estimates []method.Estimate) {
	for _, w := range e.wards {
		switch {
		case w.keeper != 0:
		case e.free(k, w.place):
			estimates = append(estimates, method.Estimate{Vertex: w.id, Value: math.NaN()})
		default:
			estimates = append(estimates, method.Estimate{Vertex: w.id, Value: e.of(w.place)[0] / w.scale, Determined: true})
		}
	}
	return estimates
}

// appointKeepers lists the wards, and returns how far beyond r the farthest is.
func (e *erasure) appointKeepers(k *solver, t *method.Turn) (overhang int) {
	radius, farthest := k.protocol.Radius, k.protocol.KeeperRadius()
	e.wards = e.wards[:0]
	if !slices.Contains(e.suspected[:k.Within(t, farthest)], true) {
		return 0
	}
	ball := k.Ball(t, 2*farthest)
	walker := network.NewWalker(&ball.Graph)
	for hops := 1; hops <= farthest; hops++ {
		for place := int32(ball.Shells.Within(hops - 1)); int(place) < ball.Shells.Within(hops); place++ {
			if !e.suspected[place] {
				continue
			}
			keeper, distance := e.nearestAlive(ball, walker, place, hops)
			if hops <= radius || distance == hops {
				e.wards = append(e.wards, ward{place: place, keeper: keeper, id: ball.IDs[place], scale: k.ScaleOf(ball, place)})
				overhang = max(0, hops-radius)
			}
		}
	}
	return overhang
}

// nearestAlive returns the keeper of a dead place, and its distance. The agent
// itself is alive and within the given hops, so the search succeeds.
func (e *erasure) nearestAlive(ball *network.Ball, walker *network.Walker, dead int32, hops int) (keeper int32, distance int) {
	near, shells := walker.Walk(hops, dead)
	for keeper = -1; keeper < 0; {
		distance++
		for _, v := range near[shells[distance-1]:shells[distance]] {
			if !e.suspected[v] && (keeper < 0 || ball.IDs[v] < ball.IDs[keeper]) {
				keeper = v
			}
		}
	}
	return keeper, distance
}

// forward is step 2 for the wards that others keep.
func (e *erasure) forward(k *solver, t *method.Turn) {
	e.totals.forward(k, t)
	for _, w := range e.wards {
		if w.keeper != 0 && k.awake != 0 {
			t.Radio.Send(k.message(fabric.ProxyU, 1, k.uOf(t, w.place)), k.Slot(w.keeper), k.Slot(w.place))
		}
	}
}

func (k *solver) uOf(t *method.Turn, place int32) []float64 {
	return k.u(t)[int(place)*k.columns():][:k.columns()]
}

// speakForWards is steps 3 and 4 for the wards in the agent's charge.
func (e *erasure) speakForWards(k *solver, t *method.Turn) {
	for i := range e.wards {
		w := &e.wards[i]
		if w.keeper != 0 {
			continue
		}
		w.collectOffers(t)
		if k.awake != 0 {
			floats.Add(e.of(w.place), w.average(k, t))
		}
		t.Radio.Announce(k.message(fabric.ProxyV, 1, e.of(w.place)), k.Slot(w.place))
	}
}

func (w *ward) collectOffers(t *method.Turn) {
	for i := range t.Inbox.Parcels {
		p := &t.Inbox.Parcels[i]
		if p.Phase == fabric.ProxyU && p.About == w.id && p.Exchange == t.Exchange && p.Round == t.Round {
			w.note(offer{p.From, p.Values})
		}
	}
}

// average is step 3 for a ward.
func (w *ward) average(k *solver, t *method.Turn) (v []float64) {
	v = w.moved[:]
	copy(v, k.uOf(t, w.place))
	for i := range w.offers {
		floats.Add(v, w.offers[i].values[:])
	}
	floats.Scale(k.protocol.Damping/float64(1+len(w.offers)), v)
	if !k.protocol.sleeps() || k.aboveTolerance(v) != 0 {
		w.offers = w.offers[:0]
	}
	for i := range w.offers {
		floats.Sub(w.offers[i].values[:], v)
	}
	return v
}

// noteWardChanges enters the agent's own updates for its wards in step 5.
func (e *erasure) noteWardChanges(change []float64, round int32) {
	for i := range e.wards {
		if w := &e.wards[i]; w.keeper == 0 {
			copy(change[int(w.place)*e.columns:], w.moved[:])
			clear(w.moved[:])
			e.newest[w.place] = round
		}
	}
}
