package plan

import (
	"maps"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/run/engine"
)

// outage is the time for which one crash holds a vertex. It ends at the moment until, unless that is 0.
type outage struct{ at, until int }

func (o outage) covers(moment int) bool { return o.at <= moment && (o.until == 0 || moment < o.until) }

// drawCrashes returns a trial's crashes and returns.
func (p *Plan) drawCrashes(t *Trial) (faults engine.Faults) {
	outages := map[int32][]outage{}
	for _, v := range t.Missing {
		outages[v] = []outage{{at: method.AtStart}}
	}
	for i, crash := range p.Faults.Crash {
		for _, v := range p.faults.crashes[i].pick(p.World.Graph, draw.New(*p.Seed, draw.Crash, t.Index).With(i)) {
			// A scenario numbers its moments as the synchronizer does.
			faults = append(faults, engine.Fault{Moment: int(crash.At), Kind: engine.Crash, Vertex: v, Relays: *crash.Relays})
			if outages[v] = append(outages[v], outage{int(crash.At), crash.Until}); crash.Until == 0 {
				t.Struck[v] = "crash"
			} else if t.Struck[v] != "crash" {
				t.Struck[v] = "away"
			}
		}
	}
	for _, v := range slices.Sorted(maps.Keys(outages)) {
		for _, o := range outages[v] {
			// An agent with several outages is back only when none holds it.
			held := slices.ContainsFunc(outages[v], func(other outage) bool { return other.covers(o.until) })
			if o.until > 0 && !held {
				faults = append(faults, engine.Fault{Moment: o.until, Kind: engine.Return, Vertex: v})
			}
		}
	}
	return faults
}
