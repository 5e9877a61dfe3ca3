package recovery

import (
	"math"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
)

// Adoptee is a dead vertex that the agent solves for: one of B(k, r), or a farther
// one that has no nearer live agent. Its keeper takes steps 3 and 4 for it: that
// is the nearest live agent, and of several the one with the lowest ID. Every
// agent that sends the adoptee a u can work out who that is from its own ball.
//
// While suspicions differ, a vertex may have two keepers or none. That only delays it: keepers
// send totals, so whoever ends as the keeper goes on from its own view, and replaces the others'.
type Adoptee struct {
	Place sensor.Place
	// Slot is its own, and Keeper that of its keeper.
	Slot, Keeper int32
	ID           int32
}

// KeeperRadius returns how far from a dead vertex its keeper can be. An agent
// solves for B(k, 2r), and no subband beyond σ hops depends on the vertex.
func KeeperRadius(p *localsolve.Problem) int { return max(p.Radius, min(2*p.Radius, p.Bandwidth())) }

// Adopt visits the agent's adoptees, and returns how far beyond r the farthest is.
func (b *Ball) Adopt(settings *localsolve.Problem, suspects func(slot int32) bool, visit func(Adoptee)) (overhang int) {
	for hops := 1; hops <= KeeperRadius(settings); hops++ {
		for place := sensor.Place(b.Shells.Within(hops - 1)); int(place) < b.Shells.Within(hops); place++ {
			if !suspects(b.Slot(place)) {
				continue
			}
			if keeper, distance := b.nearestAlive(place, hops, suspects); hops <= settings.Radius || distance == hops {
				visit(Adoptee{Place: place, Slot: b.Slot(place), Keeper: b.Slot(keeper), ID: b.IDs[place]})
				overhang = max(0, hops-settings.Radius)
			}
		}
	}
	return overhang
}

// nearestAlive returns the keeper of a dead place, and its distance. The agent
// itself is alive and within the given hops, so the search succeeds.
func (b *Ball) nearestAlive(dead sensor.Place, hops int, suspects func(slot int32) bool) (keeper sensor.Place, distance int) {
	if b.walker == nil {
		b.walker = network.NewWalker(&b.Ball.Graph)
	}
	places, shells := b.walker.Walk(hops, int32(dead))
	for keeper = -1; keeper < 0; {
		distance++
		for _, v := range places[shells[distance-1]:shells[distance]] {
			if place := sensor.Place(v); !suspects(b.Slot(place)) && (keeper < 0 || b.IDs[place] < b.IDs[keeper]) {
				keeper = place
			}
		}
	}
	return keeper, distance
}

// Estimate returns a keeper's report of a value, which may be free.
func (a *Adoptee) Estimate(value float64, free bool, lane int) method.Estimate {
	if free {
		value = math.NaN()
	}
	return method.Estimate{Vertex: a.ID, Value: value, Determined: !free, Lane: lane}
}
