package plan

import (
	"cmp"
	"math"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// Clocked reports whether the agents' clocks enter the time of a run.
func (p *Plan) Clocked() bool { return p.Recipe.Async || p.Network.Clocks != config.Clocks{} }

// NominalPeriod is by default the time that the messages of one iteration take.
func (p *Plan) NominalPeriod() float64 {
	hops := max(1, p.Traits().HopsInIteration())
	return cmp.Or(p.Network.Clocks.Period, float64(hops)*p.Conditions.Latency, 1)
}

// useTicks makes a step a short stretch of time, in place of a phase.
func (p *Plan) useTicks() {
	c, period := &p.Conditions, p.NominalPeriod()
	c.Tick = method.TickFor(c.Latency, c.Jitter, period, p.Network.Clocks.Spread)
	// An iteration of Algorithm 1 has two phases.
	c.TicksInPhase = int(math.Round(period / c.Tick / 2))
}

func (p *Plan) drawClocks(t *Trial) {
	if !p.Clocked() {
		return
	}
	c, n := p.Network.Clocks, p.World.Len()
	slow := selection{fraction: c.SlowFraction}.size(n)
	t.Clocks = method.DrawClocks(p.NominalPeriod(), c.Spread, c.SlowFactor, slow, n, draw.New(*p.Seed, draw.Clock, t.Index))
	t.Clocks.Tick, t.Clocks.Hop = p.Conditions.Tick, slowestHop(p.Conditions)
	if !p.Recipe.Async {
		t.Baseline.SlowestPeriod = t.Clocks.Slowest(n)
	}
}
