package sensor

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Row is an agent's row of a matrix that joins only neighbours, in every trial.
type Row []rowIn

type rowIn struct {
	graph   Graph // without its ball
	weights []float64
}

// Row returns the row whose weights, by place, follow from the ball of radius 1. They are those of
// the intact ball, except in some trials.
func (s *Sensor) Row(t *method.Turn, except fabric.Lanes, weights func(*network.Ball) []float64) (row Row) {
	if t.Lanes&^except != 0 {
		row = Row{{Graph{Lanes: t.Lanes &^ except}, weights(t.Radio.Ball(1))}}
	}
	for g := range s.Graphs(t, 1, t.Lanes&except) {
		row = append(row, rowIn{Graph{nil, g.Lanes, slices.Clone(g.Slots), g.width}, weights(g.Ball)})
	}
	return row
}

// LostNeighbours returns the trials in which the agent has lost any.
func (s *Sensor) LostNeighbours(t *method.Turn) (lanes fabric.Lanes) {
	for slot := range int32(t.Radio.Within(1)) {
		lanes |= t.Lanes &^ s.Near(slot, 1)
	}
	return lanes
}

// Apply sets dst to the row's sum of what the neighbours have sent.
func (r Row) Apply(dst []float64, heard kernel.Rows) {
	for i := range r {
		r[i].graph.Clear(dst)
		r[i].graph.Combine(dst, r[i].weights, heard)
	}
}
