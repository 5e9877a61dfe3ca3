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
	f.cuts, f.topology, f.routing = map[network.Edge]bool{}, nil, nil
	for _, cut := range f.setting.Cuts {
		v, hasV := f.find(cut[0])
		if w, hasW := f.find(cut[1]); hasV && hasW {
			f.cuts[network.Edge{min(v, w), max(v, w)}] = true
		}
	}
	if len(f.cuts) > 0 {
		f.reroute()
	} else if !f.setting.Ideal() {
		f.routing = make([]routing, f.region.Own)
	}
}

func (f *Fabric) crash(crashes []Crash) {
	blocked := false
	for _, c := range crashes {
		if v, ok := f.find(c.Vertex); ok {
			f.dead[v] = true
			f.blocking[v] = f.blocking[v] || !c.Relays
			blocked = blocked || !c.Relays
		}
	}
	if blocked {
		f.reroute()
	} else if len(crashes) > 0 && f.routing == nil {
		f.routing = make([]routing, f.region.Own)
	}
}

// reroute forgets all routes, since the links they used may be gone.
func (f *Fabric) reroute() {
	working := f.region.Filter(func(v, w int32) bool {
		return !f.blocking[v] && !f.blocking[w] && !f.cuts[network.Edge{min(v, w), max(v, w)}]
	})
	component, _ := working.Components()
	f.topology, f.routing = &topology{working, component}, make([]routing, f.region.Own)
}
