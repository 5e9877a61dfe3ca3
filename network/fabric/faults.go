package fabric

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// faults is the dead agents and cut links, and what they mean for messages.
type faults struct {
	// dead has the trials in which a vertex is dead, and newlyDead those since this step.
	dead, newlyDead []Lanes
	anyNewlyDead    bool
	// topologies is by trial, and nil where messages take the routes of the intact network.
	topologies [MaxWidth]*route.Topology
	version    int        // counts the changes of topology
	routing    []*routing // by own vertex; nil until it needs any
	// stale holds the trials whose links have changed since their routes were found.
	stale Lanes
	// plannable is true if no chance decides how far a message gets, or when. If allArrive,
	// one that gets there is also received, and within its step.
	plannable, allArrive bool
}

// Dead reports whether own vertex v has crashed in every trial.
func (f *Fabric) Dead(v int32) bool { return f.Alive(v) == 0 }

// Alive returns the trials in which it has not.
func (f *Fabric) Alive(v int32) Lanes { return AllLanes(f.setting.Width()) &^ f.faults.dead[v] }

func (d *faults) forgetNewDeaths() {
	if d.anyNewlyDead {
		clear(d.newlyDead)
		d.anyNewlyDead = false
	}
}

func (f *Fabric) resetFaults() {
	s, d, n := &f.setting, &f.faults, f.region.Len()
	*d = faults{dead: kernel.Zeros(d.dead, n), newlyDead: kernel.Zeros(d.newlyDead, n), routing: kernel.Zeros(d.routing, f.region.Own)}
	d.plannable = !s.hasRandomLinks() && !s.LeastTries && s.Retries == 0
	d.allArrive = d.plannable && s.Loss == 0 && s.stepLength() == 0
}

// Cut breaks the link between two vertex IDs in a trial, from the next step on.
func (f *Fabric) Cut(lane int, link network.Edge) {
	v, hasV := f.find(link[0])
	if w, hasW := f.find(link[1]); hasV && hasW {
		f.net.Cut(v, w, 1<<lane)
		f.faults.stale |= 1 << lane
	}
}

// Crash kills the agent with an ID in a trial, from the next step on. If it relays, it still forwards others' messages.
func (f *Fabric) Crash(lane int, id int32, relays bool) {
	d := &f.faults
	d.allArrive = false
	v, ok := f.find(id)
	if !ok {
		return
	}
	d.newlyDead[v], d.anyNewlyDead = d.newlyDead[v]|1<<lane&^d.dead[v], true
	if d.dead[v] |= 1 << lane; !relays {
		f.net.Block(v, 1<<lane)
		d.stale |= 1 << lane
	}
}

// Revive brings the dead agent with an ID back, from the next step on. It needs a batch of one trial.
func (f *Fabric) Revive(id int32) {
	if v, ok := f.find(id); ok {
		f.faults.dead[v] = 0
		f.faults.stale |= Lanes(f.net.Unblock(v))
	}
}

// broken returns the trials in which any link is cut, or ends at an agent that does not relay.
func (f *Fabric) broken() Lanes { return Lanes(f.net.Broken) }

// reroute follows any change to the links. All routes are then found anew.
func (f *Fabric) reroute() {
	d, lanes := &f.faults, f.faults.stale
	if lanes == 0 {
		return
	}
	d.version, d.stale = d.version+1, 0
	f.meter.Forget()
	if f.setting.FixedRoutes {
		return
	}
	changed := slices.Collect(lanes.All())
	kernel.Each(len(changed), func(i int) {
		d.topologies[changed[i]] = f.intact().Filter(func(v, w int32) bool { return f.net.Works(v, w, changed[i]) })
	})
}
