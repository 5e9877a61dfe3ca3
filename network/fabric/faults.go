package fabric

import (
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// topology is the graph of the links that still carry messages.
type topology struct {
	*network.Graph
	// component lets a search give up on a receiver without exhausting the graph.
	component []int32
}

// Dead reports whether own vertex v has crashed.
func (f *Fabric) Dead(v int32) bool { return f.dead[v] }

func (f *Fabric) resetFaults() {
	n := f.region.Len()
	f.dead, f.blocking = kernel.Zeros(f.dead, n), kernel.Zeros(f.blocking, n)
	f.cuts, f.topology, f.routing = map[network.Edge]bool{}, nil, kernel.Zeros(f.routing, f.region.Own)
	f.flawless = f.setting.Ideal() && len(f.setting.Cuts) == 0
	for _, cut := range f.setting.Cuts {
		v, hasV := f.find(cut[0])
		if w, hasW := f.find(cut[1]); hasV && hasW {
			f.cuts[network.Edge{min(v, w), max(v, w)}] = true
		}
	}
	if len(f.cuts) > 0 {
		f.reroute()
	}
}

func (f *Fabric) crash(crashes []Crash) {
	blocked := false
	f.flawless = f.flawless && len(crashes) == 0
	for _, c := range crashes {
		if v, ok := f.find(c.Vertex); ok {
			f.dead[v] = true
			f.blocking[v] = f.blocking[v] || !c.Relays
			blocked = blocked || !c.Relays
		}
	}
	if blocked {
		f.reroute()
	}
}

// reroute forgets all routes, since the links they used may be gone.
func (f *Fabric) reroute() {
	working := f.region.Filter(func(v, w int32) bool {
		return !f.blocking[v] && !f.blocking[w] && !f.cuts[network.Edge{min(v, w), max(v, w)}]
	})
	component, _ := working.Components()
	f.topology = &topology{working, component}
	clear(f.routing)
}
