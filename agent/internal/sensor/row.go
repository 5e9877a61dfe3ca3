package sensor

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// Row is an agent's row of a matrix that joins only neighbours, in every trial.
type Row []rowIn

type rowIn struct {
	graph   Graph // without its ball
	weights []float64
}

// Row returns the one whose weights, by place, follow from the ball of radius 1.
func (s *Sensor) Row(t *method.Turn, weights func(*network.Ball) []float64) (row Row) {
	for g := range s.Graphs(t, 1, t.Lanes) {
		row = append(row, rowIn{Graph{nil, g.Lanes, slices.Clone(g.Slots), g.width}, weights(g.Ball)})
	}
	return row
}

// Apply sets dst to the row's sum of what the neighbours have sent.
func (r Row) Apply(dst []float64, heard kernel.Rows) {
	for i := range r {
		r[i].graph.Clear(dst)
		r[i].graph.Combine(dst, r[i].weights, heard)
	}
}
