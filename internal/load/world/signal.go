package world

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/base/timetable"
	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/network"
)

// Source gives each trial's signal before noise. A missing reading is NaN.
type Source struct {
	// Columns has one signal for all trials or one for each. It is empty if
	// the signal is random.
	Columns []sensors.Signal
	Gaps    bool // whether any reading is missing
	// Shape is the table that the signals came in, or nil if its rows were the sensors.
	Shape *timetable.Shape
	peaks []float64
}

func newSource(columns ...sensors.Signal) *Source {
	s := &Source{Columns: columns, peaks: make([]float64, len(columns))}
	for i, column := range columns {
		for _, value := range column.Values {
			if math.IsNaN(value) {
				s.Gaps = true
			} else {
				s.peaks[i] = max(s.peaks[i], math.Abs(value))
			}
		}
	}
	return s
}

// Peak returns the largest size that a trial's signal can have.
func (s *Source) Peak(trial int) float64 {
	if len(s.Columns) == 0 {
		return 1
	}
	return s.peaks[trial%len(s.peaks)]
}

// Signal returns the values of one trial on n vertices.
func (s *Source) Signal(seed int64, trial, n int) []float64 {
	if len(s.Columns) > 0 {
		return slices.Clone(s.Columns[trial%len(s.Columns)].Values)
	}
	values, key := make([]float64, n), draw.New(seed, draw.Signal, trial)
	for v := range values {
		values[v] = key.With(v).Signed()
	}
	return values
}

func (w *World) generate(p *spec.Point) (*Source, error) {
	if p.Signal.Kind == "uniform" {
		return &Source{}, nil
	}
	values, err := w.pattern(p)
	return newSource(sensors.Signal{Values: values}), err
}

// pattern returns one of the signals that are the same in every trial.
func (w *World) pattern(p *spec.Point) ([]float64, error) {
	values := make([]float64, w.Len())
	switch p.Signal.Kind {
	case "constant":
		return slices.Repeat([]float64{*p.Signal.Value}, w.Len()), nil
	case "impulse":
		var at int32
		var err error
		if p.Signal.Vertex != "" {
			at, err = w.Vertex(p, "signal.vertex", p.Signal.Vertex)
		}
		values[at] = *p.Signal.Value
		return values, err
	case "blocks":
		return w.blocks(p), nil
	}
	if w.Points == nil {
		return nil, p.At("signal.kind").Errorf("the strips signal needs positions; give graph.coordinates")
	}
	for v, at := range w.unitPoints(p) {
		if values[v] = 0.5 + at.X*at.X + at.Y*at.Y; min(int(2*(at.X+at.Y)), 3)%2 == 1 {
			values[v] = 0.5 - 2*at.X
		}
	}
	return values, nil
}

// blocks is 1 on a disc and -1 outside it. Without graph.coordinates or generated positions,
// the disc is the
// third of the vertices nearest to the first.
func (w *World) blocks(p *spec.Point) []float64 {
	values := slices.Repeat([]float64{-1}, w.Len())
	if w.Points == nil || w.drawnOnly {
		near, _ := network.NewWalker(w.Graph).Walk(w.Len(), 0)
		for _, v := range near[:min(len(near), (w.Len()+2)/3)] {
			values[v] = 1
		}
		return values
	}
	for v, at := range w.unitPoints(p) {
		if math.Hypot(at.X-0.35, at.Y-0.4) < 0.35 {
			values[v] = 1
		}
	}
	return values
}

// unitPoints returns the positions, stretched over the unit square if they come
// from a file.
func (w *World) unitPoints(p *spec.Point) []network.Point {
	if p.Graph.Coordinates == "" && !w.drawnOnly {
		return w.Points
	}
	low, high := network.Bounds(w.Points)
	unit := make([]network.Point, len(w.Points))
	for v, at := range w.Points {
		unit[v] = network.Point{X: (at.X - low.X) / max(high.X-low.X, 1e-300), Y: (at.Y - low.Y) / max(high.Y-low.Y, 1e-300)}
	}
	return unit
}
