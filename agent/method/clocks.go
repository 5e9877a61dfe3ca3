package method

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/draw"
)

// This file gives each agent a timer of its own.

// Clocks has the clock of every agent in one trial. An agent works out its own from its ID.
type Clocks struct {
	// Nominal is the period that the clocks are meant to have. Each is off by up to Spread of it.
	Nominal, Spread float64
	// The agents whose draws are below SlowBelow are SlowFactor times slower.
	SlowBelow  draw.Key
	SlowFactor float64
	Key        draw.Key
	// Tick is the length of a step, if agents run on their own timers, and otherwise 0.
	Tick float64
	// Hop is the longest that a message can take over one link.
	Hop float64
}

// DrawClocks returns the clocks of n agents, of which so many are slow.
func DrawClocks(nominal, spread, slowFactor float64, slow, n int, key draw.Key) Clocks {
	t := Clocks{Nominal: nominal, Spread: spread, SlowFactor: slowFactor, Key: key}
	if slow == 0 {
		return t
	}
	draws := make([]draw.Key, n)
	for id := range draws {
		draws[id] = key.With(id)
	}
	slices.Sort(draws)
	t.SlowBelow = draws[slow-1] + 1
	return t
}

// Period returns the period of one agent.
func (t *Clocks) Period(id int) float64 {
	own := t.Key.With(id)
	period := t.Nominal * (1 + t.Spread*own.With(0).Signed())
	if own < t.SlowBelow {
		period *= t.SlowFactor
	}
	return period
}

// Slowest returns the longest period among n agents.
func (t *Clocks) Slowest(n int) (period float64) {
	for id := range n {
		period = max(period, t.Period(id))
	}
	return period
}

// LastTick returns the last step, counting from 1, of a nominal period.
func (t *Clocks) LastTick(iteration int) int32 {
	return int32(math.Ceil(float64(iteration)*t.Nominal/t.Tick - 1e-9))
}

// Ticks returns the steps that cover a time.
func (t *Clocks) Ticks(time float64) int32 { return int32(math.Ceil(min(time/t.Tick, 1e8) - 1e-9)) }

// LongestPeriod returns the longest that any agent can have.
func (t *Clocks) LongestPeriod() float64 {
	if t.SlowBelow == 0 {
		return t.Nominal * (1 + t.Spread)
	}
	return t.Nominal * (1 + t.Spread) * t.SlowFactor
}

// Timer is one agent's.
type Timer struct{ period, next float64 } // in ticks

// Timer returns a timer that first fires at a random moment of the agent's first period.
func (t *Clocks) Timer(id int) Timer {
	period := t.Period(id) / t.Tick
	return Timer{period: period, next: period * t.Key.With(id).With(1).Uniform()}
}

// Fires reports whether the timer has run out by the end of a step. It does not make up for
// the times that it missed while its agent was away.
func (t *Timer) Fires(step int32) bool {
	if t.next >= float64(step) {
		return false
	}
	t.next += t.period * (1 + math.Floor((float64(step)-t.next)/t.period))
	return true
}

// Next returns the first step in which it Fires.
func (t *Timer) Next() int32 { return int32(min(t.next, math.MaxInt32-1)) + 1 }

// TickFor returns a step that resolves a hop, its jitter and the fastest clock. A hop without
// jitter is a whole number of them, unless a period would then take too many.
func TickFor(latency, jitter, nominal, spread float64) float64 {
	const leastInPeriod, leastInJitteredHop, mostInPeriod = 4, 4, 256
	tick := nominal * (1 - spread) / leastInPeriod
	if jitter > 0 {
		tick = min(tick, (latency+jitter)/leastInJitteredHop)
	}
	if latency > 0 {
		tick = latency / math.Ceil(latency/tick-1e-9)
	}
	return max(tick, nominal/mostInPeriod)
}
