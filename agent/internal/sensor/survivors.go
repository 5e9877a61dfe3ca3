package sensor

import (
	"slices"
	"sync"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// survivors is what an agent knows of a ball that has lost something in some trial.
type survivors struct {
	// within has for each radius, by slot, the trials in which a vertex lies within it.
	within [][]fabric.Lanes
	// altered is by radius; see Sensor.Altered.
	altered []fabric.Lanes
	// degrees has for each slot a row of degrees, and then one of any weighted degrees.
	degrees []float64
	width   int
	// scales has each trial's factor between a reading and X.
	scales []float64
}

// findDistances runs a breadth-first search among those present, for all trials at once.
func (left *survivors) findDistances(ball *network.Ball, radius int, present []fabric.Lanes) {
	last := []fabric.Lanes{fabric.AllLanes(left.width)}
	left.within = append(left.within, last)
	for hops := 1; hops <= radius; hops++ {
		next := make([]fabric.Lanes, ball.Shells.Within(hops))
		copy(next, last)
		for v, lanes := range last {
			for _, w := range ball.Neighbours(int32(v)) {
				next[w] |= lanes & present[w]
			}
		}
		if slices.Equal(next, last) {
			return
		}
		left.within, last = append(left.within, next), next
	}
}

// alike returns the trials, among some, in which the same is left of a ball as in one of them.
func (left *survivors) alike(lane int, among fabric.Lanes, ball *network.Ball) fabric.Lanes {
	present := left.within[len(left.within)-1][:ball.Len()]
	for _, lanes := range present {
		if !lanes.Has(lane) {
			lanes = ^lanes
		}
		among &= lanes
	}
	for row := 0; row < ball.Len()*degreeParts(ball) && among != 1<<lane; row++ {
		degrees := left.degrees[row*left.width:]
		for other := range among.All() {
			if degrees[other] != degrees[lane] {
				among &^= 1 << other
			}
		}
	}
	return among
}

// cutter cuts out the ball that is left in one trial.
type cutter struct {
	ball   network.Ball
	slots  []int32 // by place
	places []int32 // by slot, and one too high so that 0 is none
}

var cutters = sync.Pool{New: func() any { return new(cutter) }}

// cut is a breadth-first search in the original ball, which lists the edges as it goes.
func (c *cutter) cut(original *network.Ball, radius int, left *survivors, lane int) {
	b, present := &c.ball, left.within[len(left.within)-1]
	c.slots, c.places = append(c.slots[:0], 0), kernel.Zeros(c.places, original.Len())
	c.places[0] = 1
	b.Start, b.Adjacent, b.Weights, b.Shells = append(b.Start[:0], 0), b.Adjacent[:0], b.Weights[:0], append(b.Shells[:0], 1)
	for from := 0; len(b.Shells) <= radius && from < len(c.slots); {
		shell := c.slots[from:]
		for _, v := range shell {
			c.visit(original, v, present, lane)
		}
		if from += len(shell); from < len(c.slots) {
			b.Shells = append(b.Shells, int32(len(c.slots)))
		}
	}
	for len(b.Start) <= len(c.slots) { // the rim lists no neighbours
		b.Start = append(b.Start, int32(len(b.Adjacent)))
	}
	c.describe(original, left, lane)
}

func (c *cutter) visit(original *network.Ball, v int32, present []fabric.Lanes, lane int) {
	b := &c.ball
	for i, w := range original.Neighbours(v) {
		if !present[w].Has(lane) {
			continue
		}
		if c.places[w] == 0 {
			c.slots = append(c.slots, w)
			c.places[w] = int32(len(c.slots))
		}
		b.Adjacent = append(b.Adjacent, c.places[w]-1)
		if original.WeightedDegrees != nil {
			b.Weights = append(b.Weights, original.Weight(v, i))
		}
	}
	b.Start = append(b.Start, int32(len(b.Adjacent)))
}

// describe gives the vertices their IDs, and the degrees that they have announced.
func (c *cutter) describe(original *network.Ball, left *survivors, lane int) {
	b, parts := &c.ball, degreeParts(original)
	b.IDs, b.Degrees, b.WeightedDegrees = b.IDs[:0], b.Degrees[:0], b.WeightedDegrees[:0]
	if parts == 1 {
		b.WeightedDegrees = nil
	}
	for _, slot := range c.slots {
		at := int(slot)*parts*left.width + lane
		b.IDs, b.Degrees = append(b.IDs, original.IDs[slot]), append(b.Degrees, int32(left.degrees[at]))
		if parts > 1 {
			b.WeightedDegrees = append(b.WeightedDegrees, left.degrees[at+left.width])
		}
	}
}
