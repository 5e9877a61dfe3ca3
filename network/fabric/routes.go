package fabric

import (
	"cmp"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
)

// routing is what sets one sender's messages apart from the usual.
type routing struct {
	// addressees, if not nil, is what Narrow was given.
	addressees [][]Lanes
	// The rest holds for one version of the faults.
	version int
	touched Lanes         // the trials in which a link of the ball is broken
	ball    []*route.Tree // by trial
	round   map[roundKey]*route.Tree
	plans   []*plan
	charts  []*link.Chart // by radius, with frames
	// leastTries is the routes of the intact network, where they are not those that the wiring holds.
	leastTries *route.Tree
}

// roundKey names the routes to the ball round a slot. Trials whose links are intact share them.
type roundKey struct {
	slot   int32
	links  *route.Topology
	radius int
}

func (r *Radio) knownRoutes() *routing {
	known := &r.fabric.faults.routing[r.vertex]
	if *known == nil {
		*known = new(routing)
	}
	if now := r.fabric.faults.version; (*known).version != now {
		**known = routing{addressees: (*known).addressees, version: now}
	}
	return *known
}

// peers returns the vertices of the open vertex's slots within a radius.
func (r *Radio) peers(radius int) []int32 { return r.fabric.wiring.Peers(r.vertex, radius) }

// ballRoutes returns the routes to the open vertex's slots in a trial. It may lay out only the first so many.
func (r *Radio) ballRoutes(lane, slots int) *route.Tree {
	f := r.fabric
	if f.faults.topologies[lane] == nil {
		return r.usualRoutes(slots)
	}
	known, peers := r.knownRoutes(), r.peers(f.wiring.Ball)
	if known.ball == nil {
		known.ball, known.touched = make([]*route.Tree, f.setting.Width()), Lanes(f.net.BrokenAmong(peers))
		if f.setting.LeastTries { // such a route may leave the ball
			known.touched = f.broken()
		}
	}
	if !known.touched.Has(lane) {
		return r.usualRoutes(slots)
	}
	if known.ball[lane] == nil {
		known.ball[lane] = r.search(peers, lane)
	}
	return known.ball[lane]
}

// usualRoutes returns the routes of the intact network.
func (r *Radio) usualRoutes(slots int) *route.Tree {
	f := r.fabric
	if !f.setting.LeastTries {
		return r.usual.Unfold(slots)
	}
	known := r.knownRoutes()
	if known.leastTries == nil {
		known.leastTries = r.finder.Search(f.intact(), r.vertex, r.peers(f.wiring.Ball), f.setting.HopLimit)
	}
	return known.leastTries
}

func (f *Fabric) intact() *route.Topology {
	if f.setting.LeastTries {
		return &route.Topology{Graph: &f.region.Graph, Qualities: f.region.Qualities}
	}
	return &route.Topology{Graph: &f.region.Graph}
}

// routesRound returns the routes of a trial to the ball round the vertex in a slot.
func (r *Radio) routesRound(slot int32, radius, lane int) *route.Tree {
	f, known := r.fabric, r.knownRoutes()
	if known.round == nil {
		known.round = map[roundKey]*route.Tree{}
	}
	key := roundKey{slot, f.faults.topologies[lane], radius}
	if known.round[key] == nil {
		members, _ := r.walker.Walk(radius, f.wiring.Peer[f.wiring.First[r.vertex]+slot])
		known.round[key] = r.search(slices.Clone(members), lane)
	}
	return known.round[key]
}

// search finds the routes to some receivers over a trial's working links.
func (r *Radio) search(receivers []int32, lane int) *route.Tree {
	f := r.fabric
	links := cmp.Or(f.faults.topologies[lane], f.intact())
	return r.finder.Search(links, r.vertex, receivers, f.setting.HopLimit)
}
