package engine

import (
	"math"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// sights gathers a Sight for each trial.
type sights struct {
	errors, distances, changes, blanks [fabric.MaxWidth]float64
	lacking                            [fabric.MaxWidth]int
}

func (s *sights) of(lane int) Sight {
	return Sight{s.errors[lane], s.distances[lane], s.changes[lane], s.blanks[lane], s.lacking[lane]}
}

// observe reads an agent's values, in the trials that are running and in which it lives.
func (c *core) observe(a method.Machine) {
	s, watched := c.shard, c.envelope.Lanes
	last, blank := c.row(s.outcome.Output), &s.outcome.Undetermined[c.vertex]
	values, others := c.values[:len(last)], fabric.AllLanes(len(last))&^watched
	if s.command.Fresh {
		clear(last)
	}
	wasBlank, isBlank := *blank&watched, a.Value(values)&watched
	*blank = *blank&others | isBlank
	for lane := range isBlank.All() {
		values[lane] = 0
	}
	// A value that comes or goes has not changed.
	overwrite(values, last, others)
	overwrite(last, values, wasBlank|isBlank)
	kernel.RaiseDistances(c.seen.changes[:], values, last)
	copy(last, values)
	if len(s.batch.Solution) > 0 {
		c.seen.compare(values, c.row(s.batch.Solution), watched, isBlank)
	}
	if len(s.batch.Clean) > 0 {
		clean := c.row(s.batch.Clean)
		for lane := range isBlank.All() {
			kernel.Raise(&c.seen.blanks[lane], clean[lane])
		}
		overwrite(values, clean, others|isBlank)
		kernel.RaiseDistances(c.seen.errors[:], values, clean)
	}
	for _, estimate := range a.Wards() {
		if watched.Has(estimate.Lane) {
			c.kept = append(c.kept, KeptValue{estimate, s.region.IDs[c.vertex]})
		}
	}
}

// compare takes in a vertex's distance from the solution, in some trials.
func (s *sights) compare(values, solution []float64, watched, blank fabric.Lanes) {
	for lane := range watched.All() {
		switch want := solution[lane]; {
		case math.IsNaN(want):
		case blank.Has(lane):
			s.lacking[lane]++
		default:
			kernel.Raise(&s.distances[lane], values[lane]-want)
		}
	}
}

// overwrite keeps the values of some trials out of a comparison with others.
func overwrite(values, others []float64, lanes fabric.Lanes) {
	for lane := range lanes.All() {
		values[lane] = others[lane]
	}
}
