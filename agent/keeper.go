package agent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// ward is a dead vertex of B(k, r). Its keeper takes steps 3 and 4 for it: that
// is the nearest live agent, and of several the one with the lowest ID. Every
// agent that sends the ward a u can work out who that is from its own ball.
type ward struct {
	place, keeper int32
	id            int32
	scale         float64
	moved         [fabric.MaxParts]float64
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

func (a *Agent) appointKeepers(t *Turn) {
	s, radius := a.totals, a.protocol.Radius
	s.wards = s.wards[:0]
	inner := s.suspected[:a.within(t, radius)]
	if !slices.Contains(inner, true) {
		return
	}
	ball := a.ball(t, 2*radius)
	walker := network.NewWalker(&ball.Graph)
	for place := range int32(len(inner)) {
		if !inner[place] {
			continue
		}
		near, shells := walker.Walk(radius, place)
		keeper := int32(-1)
		// The agent itself is alive and within r hops, so the search succeeds.
		for hops := 1; keeper < 0; hops++ {
			for _, v := range near[shells[hops-1]:shells[hops]] {
				if !s.suspected[v] && (keeper < 0 || ball.IDs[v] < ball.IDs[keeper]) {
					keeper = v
				}
			}
		}
		s.wards = append(s.wards, ward{place: place, keeper: keeper, id: ball.IDs[place], scale: a.scaleOf(ball.Degrees[place])})
	}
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
		if a.awake != 0 {
			v, count := w.moved[:], 1.0
			copy(v, a.uOf(t, w.place))
			for k := range t.Inbox.Parcels {
				p := &t.Inbox.Parcels[k]
				if p.Phase == fabric.ProxyU && p.About == w.id && p.Exchange == t.Exchange && p.Round == t.Round {
					floats.Add(v, p.Values[:])
					count++
				}
			}
			floats.Scale(a.protocol.Damping/count, v)
			floats.Add(s.of(w.place), v)
		}
		t.Radio.Announce(a.message(fabric.ProxyV, 1, s.of(w.place)), a.slot(w.place))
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
