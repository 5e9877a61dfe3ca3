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
	// broken holds the trials in which any link is cut, or ends at an agent that does not
	// relay. The next three are empty until there are any.
	broken Lanes
	// blocking has the trials in which a vertex does not relay, and cutAt those in which a
	// link of its is cut.
	blocking, cutAt []Lanes
	cuts            map[network.Edge]Lanes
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
	f.reroute(d.broken)
}

func (f *Fabric) breakLinksIn(lanes Lanes) {
	d := &f.faults
	if d.cuts == nil {
		d.blocking, d.cutAt, d.cuts = make([]Lanes, len(d.dead)), make([]Lanes, len(d.dead)), map[network.Edge]Lanes{}
	}
	d.broken |= lanes
}

func (f *Fabric) cut(lanes Lanes, cuts []network.Edge) {
	for _, cut := range cuts {
		v, hasV := f.find(cut[0])
		if w, hasW := f.find(cut[1]); hasV && hasW {
			f.breakLinksIn(lanes)
			f.faults.cuts[network.Edge{min(v, w), max(v, w)}] |= lanes
			f.faults.cutAt[v] |= lanes
			f.faults.cutAt[w] |= lanes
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
			f.breakLinksIn(lanes)
			f.faults.blocking[v] |= lanes
			blocked = lanes
		}
	}
	f.reroute(blocked)
}

// Revive brings the dead agents with the given IDs back, from the next step on.
func (f *Fabric) Revive(ids []int32) {
	var unblocked Lanes
	for _, id := range ids {
		v, ok := f.find(id)
		if ok {
			f.faults.dead[v] = 0
		}
		if ok && f.faults.broken != 0 {
			unblocked |= f.faults.blocking[v]
			f.faults.blocking[v] = 0
		}
	}
	f.reroute(unblocked)
}

// works reports whether the link between two of the region's vertices carries messages in a trial.
func (d *faults) works(v, w int32, lane int) bool {
	if !d.broken.Has(lane) {
		return true
	}
	isCut := (d.cutAt[v] & d.cutAt[w]).Has(lane) && d.cuts[network.Edge{min(v, w), max(v, w)}].Has(lane)
	return !isCut && !(d.blocking[v] | d.blocking[w]).Has(lane)
}

// brokenAmong returns the trials in which a link of any of the vertices may be broken.
func (d *faults) brokenAmong(vertices []int32) (lanes Lanes) {
	for i := 0; i < len(vertices) && lanes != d.broken; i++ {
		lanes |= d.blocking[vertices[i]] | d.cutAt[vertices[i]]
	}
	return lanes
}

// reroute follows a change to the links of some trials. All routes are then found anew.
func (f *Fabric) reroute(lanes Lanes) {
	if lanes == 0 {
		return
	}
	d := &f.faults
	d.version++
	f.meter.forgetRates(f.step)
	if f.setting.FixedRoutes {
		return
	}
	changed := slices.Collect(lanes.All())
	kernel.Each(len(changed), func(i int) {
		d.topologies[changed[i]] = f.intact().Filter(func(v, w int32) bool { return d.works(v, w, changed[i]) })
	})
}
