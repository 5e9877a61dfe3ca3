package sensor

import (
	"iter"
	"math/bits"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// An agent names a peer by its slot: its number in the ball of the original graph. But it
// filters on the graph without those found dead at the start, and that can differ from
// trial to trial. A Graph is the ball as some of the trials have it.

// Place numbers a vertex in a Graph's ball. The agent itself is 0. Where nobody is missing
// a place is the same number as its slot, but only Graph.Slot converts.
type Place int32

// Graph is an agent's ball in some trials, numbered by place.
type Graph struct {
	*network.Ball
	Lanes fabric.Lanes
	// Slots has the slot of each place. It is nil for the ball of the original graph.
	Slots []int32
	width int
}

// Graphs yields the balls of a radius that some trials have, beginning with any that is
// intact. Each is valid until the next, and the loop must not ask the radio for a Ball.
func (s *Sensor) Graphs(t *method.Turn, radius int, lanes fabric.Lanes) iter.Seq[Graph] {
	return func(yield func(Graph) bool) {
		ball, altered := t.Radio.Ball(radius), lanes&s.Altered(radius)
		if altered != lanes && !yield(Graph{Ball: ball, Lanes: lanes &^ altered, width: s.Width}) || altered == 0 {
			return
		}
		c, _ := cutters.Get().(*cutter)
		defer cutters.Put(c)
		for altered != 0 {
			lane := bits.TrailingZeros64(uint64(altered))
			alike := s.survivors.alike(lane, altered, ball)
			if c.cut(ball, radius, s.survivors, lane); !yield(Graph{&c.ball, alike, c.slots, s.Width}) {
				return
			}
			altered &^= alike
		}
	}
}

// Slot returns the slot of a place.
func (g Graph) Slot(place Place) int32 {
	if g.Slots == nil {
		return int32(place)
	}
	return g.Slots[place]
}

// Clear zeroes the graph's trials in some rows. The intact one may write to all trials,
// since it comes first.
func (g Graph) Clear(rows []float64) {
	if g.Slots == nil {
		clear(rows)
		return
	}
	kernel.ZeroColumns(rows, g.Lanes, g.width)
}

// Combine is kernel.Combine for the graph's trials, with weights by place and rows by slot.
func (g Graph) Combine(dst, weights []float64, rows kernel.Rows) {
	if g.Slots == nil {
		kernel.Combine(dst, weights, rows)
		return
	}
	for lane := range g.Lanes.All() {
		for column := lane; column < len(dst); column += g.width {
			sum := dst[column]
			for place, weight := range weights {
				sum += weight * rows.Values[int(rows.Index[g.Slots[place]])*rows.Stride+column]
			}
			dst[column] = sum
		}
	}
}

// Altered returns the trials in which the ball of a radius has lost a vertex, or holds one
// that has lost a neighbour.
func (s *Sensor) Altered(radius int) fabric.Lanes {
	if s.survivors == nil {
		return 0
	}
	return s.survivors.altered[min(radius, len(s.survivors.altered)-1)]
}

// Near returns the trials in which a slot is within a radius, in the graph that is left.
func (s *Sensor) Near(slot int32, radius int) fabric.Lanes {
	if s.survivors == nil {
		return fabric.AllLanes(s.Width)
	}
	within := s.survivors.within[min(radius, len(s.survivors.within)-1)]
	if int(slot) >= len(within) {
		return 0
	}
	return within[slot]
}

// Weights returns the weights of the edges to the neighbours that are left in a trial, by slot,
// after a 0 for the agent.
func (s *Sensor) Weights(t *method.Turn, lane int) []float64 {
	weights := EdgeWeights(t.Radio.Ball(1))
	for slot := range weights {
		if !s.Near(int32(slot), 1).Has(lane) {
			weights[slot] = 0
		}
	}
	return weights
}

// EdgeWeights returns the weights of the edges at a ball's centre, after a 0 for the centre.
func EdgeWeights(ball *network.Ball) []float64 {
	weights := make([]float64, ball.Shells.Within(1))
	for i := range len(weights) - 1 {
		weights[i+1] = ball.Weight(0, i)
	}
	return weights
}
