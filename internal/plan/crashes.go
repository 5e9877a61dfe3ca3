package plan

import (
	"maps"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// outage is one crash of one vertex. It ends at the moment until, unless that is 0.
type outage struct {
	fabric.Crash
	at, until int
}

func (o outage) covers(moment int) bool { return o.at <= moment && (o.until == 0 || moment < o.until) }

func (p *Plan) drawCrashes(t *Trial) {
	in := &t.Faulty
	var outages []outage
	for _, crash := range in.Crashes[method.AtStart] {
		outages = append(outages, outage{Crash: crash, at: method.AtStart})
	}
	for i, crash := range p.Faults.Crash {
		for _, v := range p.faults.crashes[i].pick(p.World.Graph, draw.New(*p.Seed, draw.Crash, t.Index).With(i)) {
			// The moments have the clock's numbers.
			outages = append(outages, outage{fabric.Crash{Vertex: v, Relays: *crash.Relays}, int(crash.At), crash.Until})
			if crash.Until == 0 {
				t.Struck[v] = "crash"
			} else if t.Struck[v] != "crash" {
				t.Struck[v] = "away"
			}
		}
	}
	in.Crashes, in.Returns = map[int][]fabric.Crash{}, map[int][]int32{}
	byVertex := map[int32][]outage{}
	for _, o := range outages {
		in.Crashes[o.at] = append(in.Crashes[o.at], o.Crash)
		byVertex[o.Vertex] = append(byVertex[o.Vertex], o)
	}
	for _, v := range slices.Sorted(maps.Keys(byVertex)) {
		for _, o := range byVertex[v] {
			// An agent with several outages is back only when none holds it.
			held := slices.ContainsFunc(byVertex[v], func(other outage) bool { return other.covers(o.until) })
			if o.until > 0 && !held {
				in.Returns[o.until] = append(in.Returns[o.until], v)
			}
		}
	}
}
