package engine

import (
	"math"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// observe reads an agent's values, in the trials that are running and in which it lives.
func (c *core) observe(a *agent.Agent) {
	s, watched := c.shard, c.envelope.Lanes
	last, free := c.row(s.outcome.Output), &s.outcome.Undetermined[c.vertex]
	values, others := c.values[:len(last)], fabric.AllLanes(len(last))&^watched
	if s.command.Fresh {
		clear(last)
	}
	wasFree, isFree := *free&watched, a.Values(values)&watched
	*free = *free&others | isFree
	for lane := range isFree.All() {
		values[lane] = 0
	}
	// A value that comes or goes has not changed.
	overwrite(values, last, others)
	overwrite(last, values, wasFree|isFree)
	kernel.RaiseDistances(c.changes[:], values, last)
	copy(last, values)
	if len(s.batch.Clean) > 0 {
		clean := c.row(s.batch.Clean)
		for lane := range isFree.All() {
			c.blanks[lane] = max(c.blanks[lane], math.Float64bits(math.Abs(clean[lane])))
		}
		overwrite(values, clean, others|isFree)
		kernel.RaiseDistances(c.errors[:], values, clean)
	}
	c.estimates = a.Wards(c.estimates[:0])
	for _, estimate := range c.estimates {
		if watched.Has(estimate.Lane) {
			c.claims = append(c.claims, Claim{estimate, s.region.IDs[c.vertex]})
		}
	}
}

// overwrite keeps the values of some trials out of a comparison with others.
func overwrite(values, others []float64, lanes fabric.Lanes) {
	for lane := range lanes.All() {
		values[lane] = others[lane]
	}
}
