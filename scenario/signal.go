package scenario

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/draw"
	"github.com/sdnsim/sdnsim/internal/input"
	"github.com/sdnsim/sdnsim/internal/spec"
	"github.com/sdnsim/sdnsim/network"
)

// source gives each trial's signal before noise. A missing reading is NaN.
type source struct {
	// columns has one signal for all trials or one for each. It is empty if
	// the signal is random.
	columns []input.Signal
	gaps    bool // whether any reading is missing
	peaks   []float64
}

func newSource(columns ...input.Signal) *source {
	s := &source{columns: columns, peaks: make([]float64, len(columns))}
	for i, column := range columns {
		for _, value := range column.Values {
			if math.IsNaN(value) {
				s.gaps = true
			} else {
				s.peaks[i] = max(s.peaks[i], math.Abs(value))
			}
		}
	}
	return s
}

// peak returns the largest size that a trial's signal can have.
func (s *source) peak(trial int) float64 {
	if len(s.columns) == 0 {
		return 1
	}
	return s.peaks[trial%len(s.peaks)]
}

func (s *source) signal(seed int64, trial, n int) []float64 {
	if len(s.columns) > 0 {
		return slices.Clone(s.columns[trial%len(s.columns)].Values)
	}
	values, key := make([]float64, n), draw.New(seed, draw.Signal, trial)
	for v := range values {
		values[v] = key.With(v).Signed()
	}
	return values
}

func (s *Scenario) sourceOf(p *spec.Point, w *world) (*source, error) {
	return s.signals.get(w.key+keyOf(p.Signal), func() (*source, error) {
		switch p.Signal.Kind {
		case "uniform":
			return &source{}, nil
		case "file", "readings":
			return s.readSignals(p, w)
		}
		values, err := w.pattern(p)
		return newSource(input.Signal{Values: values}), err
	})
}

func (s *Scenario) readSignals(p *spec.Point, w *world) (*source, error) {
	path, err := s.file(p, "signal.path", p.Signal.Path, p.Signal.Source)
	if err != nil {
		return nil, err
	}
	columns, err := input.ReadSignals(path, w.labels, input.TableOptions{Section: "signal", Decimal: p.Signal.Decimal, Columns: p.Signal.Columns, Notes: &s.notes})
	if err != nil {
		return nil, err
	}
	missing, first := 0, 0
	for _, column := range columns {
		for v, value := range column.Values {
			if math.IsNaN(value) {
				if missing++; missing == 1 {
					first = v
				}
			}
		}
	}
	if missing > 0 {
		s.notes.Add(path, "missing readings count as sensors dead at the start (%d, the first at %q)", missing, w.labels.Name(int32(first)))
	}
	return newSource(columns...), nil
}

// pattern returns one of the signals that are the same in every trial.
func (w *world) pattern(p *spec.Point) ([]float64, error) {
	values := make([]float64, w.Len())
	switch p.Signal.Kind {
	case "constant":
		return slices.Repeat([]float64{p.Signal.Value}, w.Len()), nil
	case "impulse":
		var at int32
		var err error
		if p.Signal.Vertex != "" {
			at, err = w.vertex(p, "signal.vertex", p.Signal.Vertex)
		}
		values[at] = p.Signal.Value
		return values, err
	case "blocks":
		return w.blocks(p), nil
	}
	if w.points == nil {
		return nil, p.At("signal.kind").Errorf("the strips signal needs positions; give graph.coordinates")
	}
	for v, at := range w.unitPoints(p) {
		if values[v] = 0.5 + at.X*at.X + at.Y*at.Y; min(int(2*(at.X+at.Y)), 3)%2 == 1 {
			values[v] = 0.5 - 2*at.X
		}
	}
	return values, nil
}

// blocks is 1 on a disc and -1 outside it. Without positions, the disc is the
// third of the vertices nearest to the first.
func (w *world) blocks(p *spec.Point) []float64 {
	values := slices.Repeat([]float64{-1}, w.Len())
	if w.points == nil {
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
func (w *world) unitPoints(p *spec.Point) []network.Point {
	if p.Graph.Coordinates == "" {
		return w.points
	}
	low, high := network.Bounds(w.points)
	unit := make([]network.Point, len(w.points))
	for v, at := range w.points {
		unit[v] = network.Point{X: (at.X - low.X) / max(high.X-low.X, 1e-300), Y: (at.Y - low.Y) / max(high.Y-low.Y, 1e-300)}
	}
	return unit
}

// addNoise adds one trial's noise. The draws do not depend on the level, so
// every point of a sweep sees the same noise, scaled.
func addNoise(values []float64, noise spec.Noise, seed int64, trial int) {
	if noise.Kind == "none" {
		return
	}
	key, sample := draw.New(seed, draw.Noise, trial), draw.Key.Signed
	if noise.Kind == "gaussian" {
		sample = draw.Key.Normal
	}
	for v := range values {
		values[v] += noise.Level * sample(key.With(v))
	}
}
