package fabric

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// faults is the dead agents and cut links, and what they mean for messages.
type faults struct {
	// dead has the trials in which a vertex is dead, and newlyDead those since this step.
	dead, newlyDead []Lanes
	anyNewlyDead    bool
	blocking        []bool
	cuts            map[network.Edge]bool
	// broken is true if any link is cut, or ends at an agent that does not relay.
	broken   bool
	topology *topology  // nil while messages take the routes of the intact network
	routing  []*routing // by own vertex; nil until it has searched
	// regular is true if every message goes the whole of its usual route, in the usual
	// time. If flawless, it also arrives.
	regular, flawless bool
}

// topology is the graph of the links that still carry messages.
type topology struct {
	graph *network.Graph
	// component lets a search give up on a receiver without exhausting the graph.
	component []int32
}

// Dead reports whether own vertex v has crashed in every trial.
func (f *Fabric) Dead(v int32) bool { return f.Alive(v) == 0 }

// Alive returns the trials in which it has not.
func (f *Fabric) Alive(v int32) Lanes { return AllLanes(f.setting.Width) &^ f.faults.dead[v] }

// CrashIn adds to the crashes of the step just begun some that strike only one trial.
// Unless that is the only trial, the dead must relay.
func (f *Fabric) CrashIn(lane int, crashes []Crash) { f.crash(1<<lane, crashes) }

func (d *faults) forgetNewDeaths() {
	if d.anyNewlyDead {
		clear(d.newlyDead)
		d.anyNewlyDead = false
	}
}

func (f *Fabric) resetFaults() {
	n := f.region.Len()
	f.faults.dead, f.faults.blocking = kernel.Zeros(f.faults.dead, n), kernel.Zeros(f.faults.blocking, n)
	f.faults.newlyDead = kernel.Zeros(f.faults.newlyDead, n)
	f.faults.cuts = map[network.Edge]bool{}
	for _, cut := range f.setting.Cuts {
		v, hasV := f.find(cut[0])
		if w, hasW := f.find(cut[1]); hasV && hasW {
			f.faults.cuts[network.Edge{min(v, w), max(v, w)}] = true
		}
	}
	f.reroute()
	f.faults.flawless = f.faults.regular && f.setting.Loss == 0
}

func (f *Fabric) crash(lanes Lanes, crashes []Crash) {
	blocked := false
	f.faults.flawless = f.faults.flawless && len(crashes) == 0
	for _, c := range crashes {
		if v, ok := f.find(c.Vertex); ok {
			f.faults.newlyDead[v] |= lanes &^ f.faults.dead[v]
			f.faults.dead[v] |= lanes
			f.faults.anyNewlyDead = true
			f.faults.blocking[v] = f.faults.blocking[v] || !c.Relays
			blocked = blocked || !c.Relays
		}
	}
	if blocked {
		f.reroute()
	}
}

// Revive brings the dead agents with the given IDs back, from the next step on.
func (f *Fabric) Revive(ids []int32) {
	blocked := false
	for _, id := range ids {
		if v, ok := f.find(id); ok {
			blocked = blocked || f.faults.blocking[v]
			f.faults.dead[v], f.faults.blocking[v] = 0, false
		}
	}
	if blocked {
		f.reroute()
	}
}

// works reports whether the link between two of the region's vertices carries messages.
func (d *faults) works(v, w int32) bool {
	return !d.broken || !d.blocking[v] && !d.blocking[w] && (len(d.cuts) == 0 || !d.cuts[network.Edge{min(v, w), max(v, w)}])
}

// reroute forgets all routes, since the links they used may be gone.
func (f *Fabric) reroute() {
	s := &f.setting
	f.faults.broken = len(f.faults.cuts) > 0 || slices.Contains(f.faults.blocking, true)
	f.faults.regular = !f.faults.broken && s.LinkLoss == 0 && s.Jitter == 0 && s.stepLength() == 0 && s.Retries == 0 && f.tap == nil
	f.faults.topology, f.faults.routing = nil, kernel.Zeros(f.faults.routing, f.region.Own)
	if f.faults.broken && !s.FixedRoutes {
		working := f.region.Filter(f.faults.works)
		component, _ := working.Components()
		f.faults.topology = &topology{working, component}
	}
}
