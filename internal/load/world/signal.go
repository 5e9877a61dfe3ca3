package world

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/kernel"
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
	Shape *text.Shape
	// sizes has one for each column, or one for a random signal.
	sizes []Size
}

// Size says how large a signal is.
type Size struct {
	// Peak is the largest size of any value. Spread is how much a user's values vary, and the Peak of a generated signal.
	Peak, Spread float64
}

func newSource(columns ...sensors.Signal) *Source {
	s := &Source{Columns: columns, sizes: make([]Size, len(columns))}
	kernel.Each(len(columns), func(i int) { s.sizes[i] = sizeOf(columns[i].Values) })
	s.Gaps = slices.ContainsFunc(columns, func(column sensors.Signal) bool { return floats.HasNaN(column.Values) })
	return s
}

// sizeOf takes for the spread the median distance from the median, which neither an offset nor a wild value moves.
// Values that equal the median are left out of that, so that a signal has a spread even if most of it is flat.
func sizeOf(signal []float64) Size {
	values := slices.DeleteFunc(slices.Clone(signal), math.IsNaN)
	if len(values) == 0 {
		return Size{}
	}
	median := func(values []float64) float64 {
		slices.Sort(values)
		return values[(len(values)-1)/2]
	}
	size := Size{Peak: floats.Norm(values, math.Inf(1))}
	middle := median(values)
	for i, value := range values {
		values[i] = math.Abs(value - middle)
	}
	if distances := slices.DeleteFunc(values, func(distance float64) bool { return distance == 0 }); len(distances) > 0 {
		size.Spread = median(distances)
	}
	return size
}

// Size returns the size of a trial's signal.
func (s *Source) Size(trial int) Size { return s.sizes[trial%len(s.sizes)] }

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
		return &Source{sizes: []Size{{Peak: 1, Spread: 1}}}, nil
	}
	values, err := w.pattern(p)
	peak := floats.Norm(values, math.Inf(1))
	return &Source{Columns: []sensors.Signal{{Values: values}}, sizes: []Size{{Peak: peak, Spread: peak}}}, err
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

// first returns the source with at most so many of its trials, or with all if that is 0.
func (s *Source) first(trials int) *Source {
	if trials == 0 || trials >= len(s.Columns) {
		return s
	}
	some := newSource(s.Columns[:trials]...)
	if s.Shape != nil {
		some.Shape = s.Shape.First(trials)
	}
	return some
}
