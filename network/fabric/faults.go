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
	// regular is true if no chance decides how far a message gets, or when. If flawless,
	// one that gets there also arrives.
	regular, flawless bool
	// direct is like regular, where mail is held.
	direct bool
}

// Dead reports whether own vertex v has crashed in every trial.
func (f *Fabric) Dead(v int32) bool { return f.Alive(v) == 0 }

// Alive returns the trials in which it has not.
func (f *Fabric) Alive(v int32) Lanes { return AllLanes(f.setting.Width) &^ f.faults.dead[v] }

// CrashIn adds to the crashes of the step just begun some that strike only one trial.
func (f *Fabric) CrashIn(lane int, crashes []Crash) { f.crash(1<<lane, crashes) }

func (d *faults) forgetNewDeaths() {
	if d.anyNewlyDead {
		clear(d.newlyDead)
		d.anyNewlyDead = false
	}
}

func (f *Fabric) resetFaults() {
	s, d, n := &f.setting, &f.faults, f.region.Len()
	*d = faults{dead: kernel.Zeros(d.dead, n), newlyDead: kernel.Zeros(d.newlyDead, n), routing: kernel.Zeros(d.routing, f.region.Own)}
	certain := !s.hasRandomLinks() && !s.LeastTries && s.Retries == 0
	d.regular, d.direct = certain && s.stepLength() == 0, certain && s.holdsMail()
	d.flawless = d.regular && s.Loss == 0
	f.cut(AllLanes(s.Width), s.Cuts)
	for lane, cuts := range s.CutsByTrial {
		f.cut(1<<lane, cuts)
	}
	f.reroute(f.broken())
}

func (f *Fabric) cut(lanes Lanes, cuts []network.Edge) {
	for _, cut := range cuts {
		v, hasV := f.find(cut[0])
		if w, hasW := f.find(cut[1]); hasV && hasW {
			f.net.Cut(v, w, uint64(lanes))
		}
	}
}

func (f *Fabric) crash(lanes Lanes, crashes []Crash) {
	var blocked Lanes
	f.faults.flawless = f.faults.flawless && len(crashes) == 0
	for _, c := range crashes {
		v, ok := f.find(c.Vertex)
		if !ok {
			continue
		}
		f.faults.newlyDead[v] |= lanes &^ f.faults.dead[v]
		f.faults.dead[v] |= lanes
		f.faults.anyNewlyDead = true
		if !c.Relays {
			f.net.Block(v, uint64(lanes))
			blocked = lanes
		}
	}
	f.reroute(blocked)
}

// Revive brings the dead agents with the given IDs back, from the next step on.
func (f *Fabric) Revive(ids []int32) {
	var unblocked Lanes
	for _, id := range ids {
		if v, ok := f.find(id); ok {
			f.faults.dead[v] = 0
			unblocked |= Lanes(f.net.Unblock(v))
		}
	}
	f.reroute(unblocked)
}

// broken returns the trials in which any link is cut, or ends at an agent that does not relay.
func (f *Fabric) broken() Lanes { return Lanes(f.net.Broken) }

// reroute follows a change to the links of some trials. All routes are then found anew.
func (f *Fabric) reroute(lanes Lanes) {
	if lanes == 0 {
		return
	}
	d := &f.faults
	d.version++
	f.meter.Forget()
	f.beginMetering()
	if f.setting.FixedRoutes {
		return
	}
	changed := slices.Collect(lanes.All())
	kernel.Each(len(changed), func(i int) {
		d.topologies[changed[i]] = f.intact().Filter(func(v, w int32) bool { return f.net.Works(v, w, changed[i]) })
	})
}
