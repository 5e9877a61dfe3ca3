package agent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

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

// Estimate is a keeper's value for a dead vertex.
type Estimate struct {
	Vertex int32
	// Value is NaN if the surviving data does not determine it.
	Value      float64
	Determined bool
}

// Wards appends the agent's estimates for the dead vertices in its charge.
func (a *Agent) Wards(estimates []Estimate) []Estimate {
	for _, w := range a.knownWards() {
		if w.keeper != 0 {
			continue
		}
		e := Estimate{w.id, a.totals.of(w.place)[0] / w.scale, !a.undetermined(w.place)}
		if !e.Determined {
			e.Value = math.NaN()
		}
		estimates = append(estimates, e)
	}
	return estimates
}

func (a *Agent) knownWards() []ward {
	if a.totals == nil || a.totals.erasure == nil {
		return nil
	}
	return a.totals.wards
}

// overhang returns how far beyond r the farthest ward is.
func (a *Agent) overhang() int {
	if a.totals == nil || a.totals.erasure == nil {
		return 0
	}
	return a.totals.overhang
}

func (a *Agent) appointKeepers(t *Turn) {
	s, radius, farthest := a.totals, a.protocol.Radius, a.protocol.KeeperRadius()
	s.wards, s.overhang = s.wards[:0], 0
	if !slices.Contains(s.suspected[:a.within(t, farthest)], true) {
		return
	}
	ball := a.ball(t, 2*farthest)
	walker := network.NewWalker(&ball.Graph)
	for hops := 1; hops <= farthest; hops++ {
		for place := int32(ball.Shells.Within(hops - 1)); int(place) < ball.Shells.Within(hops); place++ {
			if !s.suspected[place] {
				continue
			}
			keeper, distance := s.nearestAlive(ball, walker, place, hops)
			if hops <= radius || distance == hops {
				s.wards = append(s.wards, ward{place: place, keeper: keeper, id: ball.IDs[place], scale: a.scaleOf(ball.Degrees[place])})
				s.overhang = max(0, hops-radius)
			}
		}
	}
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

// sendToKeepers is step 2 for the wards.
func (a *Agent) sendToKeepers(t *Turn) {
	for _, w := range a.knownWards() {
		if w.keeper != 0 {
			t.Radio.Send(a.message(fabric.ProxyU, 1, a.uOf(t, w.place)), a.slot(w.keeper), a.slot(w.place))
		}
	}
}

func (a *Agent) uOf(t *Turn, place int32) []float64 {
	return a.u(t)[int(place)*a.columns():][:a.columns()]
}

// speakForWards is steps 3 and 4 for the wards in the agent's charge.
func (a *Agent) speakForWards(t *Turn) {
	s := a.totals
	for i := range s.wards {
		w := &s.wards[i]
		if w.keeper != 0 {
			continue
		}
		for k := range t.Inbox.Parcels {
			p := &t.Inbox.Parcels[k]
			if p.Phase == fabric.ProxyU && p.About == w.id && p.Exchange == t.Exchange && p.Round == t.Round {
				w.note(offer{p.From, p.Values})
			}
		}
		if a.awake != 0 {
			a.averageFor(t, w)
		}
		t.Radio.Announce(a.message(fabric.ProxyV, 1, s.of(w.place)), a.slot(w.place))
	}
}

// averageFor is step 3 for a ward.
func (a *Agent) averageFor(t *Turn, w *ward) {
	v := w.moved[:]
	copy(v, a.uOf(t, w.place))
	for i := range w.offers {
		floats.Add(v, w.offers[i].values[:])
	}
	floats.Scale(a.protocol.Damping/float64(1+len(w.offers)), v)
	floats.Add(a.totals.of(w.place), v)
	if !a.protocol.sleeps() || a.exceeding(v) != 0 {
		w.offers = w.offers[:0]
	}
	for i := range w.offers {
		floats.Sub(w.offers[i].values[:], v)
	}
}

// noteWardChanges enters the agent's own updates for its wards in step 5.
func (s *totals) noteWardChanges(change []float64, round int32) {
	for i := range s.wards {
		if w := &s.wards[i]; w.keeper == 0 {
			copy(change[int(w.place)*s.parts:], w.moved[:])
			w.moved, s.newest[w.place] = [fabric.MaxParts]float64{}, round
		}
	}
}
