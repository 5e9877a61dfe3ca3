package plan

import (
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// IdleFault is a fault that was asked for and cannot strike anything.
type IdleFault struct{ Key, Reason string }

// IdleFaults lists those that are known before the run.
func (p *Plan) IdleFaults() (idle []IdleFault) {
	checkFraction := func(key string, s selection, n int, things string) {
		if s.fraction > 0 && s.size(n) == 0 {
			idle = append(idle, IdleFault{key, fmt.Sprintf("%g of the graph's %s rounds to none", s.fraction, things)})
		}
	}
	for i, crash := range p.faults.crashes {
		checkFraction(fmt.Sprintf("faults.crash.%d", i), crash, p.World.Len(), "vertices")
	}
	for i, shot := range p.faults.shots {
		checkFraction(fmt.Sprintf("faults.shot.%d", i), shot, p.World.Len(), "vertices")
	}
	checkFraction("network.cut_fraction", selection{fraction: p.Network.CutFraction}, p.World.EdgeCount(), "links")
	checkFraction("network.clocks.slow_fraction", selection{fraction: p.Network.Clocks.SlowFraction}, p.World.Len(), "vertices")
	// A loss of 0 that is written out is the control of a sweep.
	if p.Network.Burst > 0 && !p.Conditions.Lossy() && !p.Sweeps("network.loss") && !p.Sweeps("network.link_loss") {
		idle = append(idle, IdleFault{"network.burst", "it groups losses, and there is no network.loss or network.link_loss"})
	}
	return idle
}

// asksForFaults reports whether agents or links are to fail. Measured links are only the setting of a study.
func (p *Plan) asksForFaults() bool {
	return len(p.Faults.Crash)+len(p.Faults.Shot) > 0 || p.CutsLinks() || p.Network.Loss+p.Network.LinkLoss > 0
}

// CutsLinks reports whether any link is cut.
func (p *Plan) CutsLinks() bool {
	return len(p.faults.cuts)+selection{fraction: p.Network.CutFraction}.size(p.World.EdgeCount()) > 0
}

// RandomGraph reports whether another seed would give another graph.
func (p *Plan) RandomGraph() bool { return world.IsRandom(p.Graph) }

func (p *Plan) drawsAtRandom() bool {
	ranged := func(s config.Shot) bool { return len(s.Amplitude) > 1 }
	faults := slices.ContainsFunc(slices.Concat(p.faults.crashes, p.faults.shots), selection.random) ||
		slices.ContainsFunc(p.Faults.Shot, ranged)
	links := p.Conditions.Lossy() || p.Network.Jitter > 0 || p.Network.CutFraction > 0 || p.Clocked()
	return p.RandomGraph() || p.Signal.Kind == "uniform" || p.Noise.Kind != "none" || faults || links || p.Recipe.Own
}
