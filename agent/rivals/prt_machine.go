package rivals

import (
	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
)

// prtVertex keeps its reading in X until the end. Each exchange applies one row of a matrix.
type prtVertex struct {
	sensor    sensor.Sensor
	method    *PRT
	painter   painter
	exchanges int // those finished

	row []float64
	// current is what the agent sends: a term of the smoothing, and later the prediction.
	current, previous []float64
}

func (v *prtVertex) Begin(t *method.Turn) {
	if t.Phase == method.PhaseColouring {
		v.painter.Take(t, &v.sensor, v.method.Links)
		return
	}
	switch v.exchanges {
	case 0:
		v.beginSmoothing(t)
	case v.method.Terms:
		v.beginInterpolating(t)
	}
	v.sensor.Send(t, v.current)
}

// beginSmoothing takes the row of L/d − I.
func (v *prtVertex) beginSmoothing(t *method.Turn) {
	v.row = v.sensor.Weights(t, 0)
	v.row[0] = v.method.MaxDegree - floats.Sum(v.row)
	floats.Scale(-1/v.method.MaxDegree, v.row)
	v.current, v.previous = append(v.current[:0], v.sensor.X...), kernel.Zeros(v.previous, v.sensor.Width)
	floats.ScaleTo(v.sensor.Coefficients.Band(coarseBand), v.method.coefficient(0), v.sensor.X)
}

// beginInterpolating takes the row of a Jacobi sweep, which leaves a kept value alone.
func (v *prtVertex) beginInterpolating(t *method.Turn) {
	if isKept(v.painter.Colours[0]) {
		clear(v.row)
		v.row[0] = 1
	} else {
		v.row = v.sensor.Weights(t, 0)
		floats.Scale(1/(floats.Sum(v.row)+regularization), v.row)
		clear(v.sensor.Coefficients.Band(coarseBand))
	}
	copy(v.current, v.sensor.Coefficients.Band(coarseBand))
}

func (v *prtVertex) Finish(t *method.Turn) {
	if v.sensor.Open.Phase == method.PhaseColouring {
		return
	}
	product := kernel.Zeros(t.Scratch.Sum, v.sensor.Width)
	t.Scratch.Sum = product
	kernel.Combine(product, v.row, v.sensor.Received(t))
	v.exchanges++
	if v.exchanges <= v.method.Terms {
		v.addTerm(product)
		return
	}
	copy(v.current, product)
	if v.exchanges == v.method.Terms+v.method.Sweeps {
		residual := floats.SubTo(v.sensor.Coefficients.Band(residualBand), v.sensor.X, v.current)
		v.sensor.Coefficients.Process(residualBand, v.method.Highpass)
		floats.AddTo(v.sensor.X, v.current, residual)
	}
}

// addTerm takes the Chebyshev recurrence one further.
func (v *prtVertex) addTerm(product []float64) {
	floats.Scale(-1, v.previous)
	floats.AddScaled(v.previous, float64(min(v.exchanges, 2)), product)
	v.previous, v.current = v.current, v.previous
	floats.AddScaled(v.sensor.Coefficients.Band(coarseBand), v.method.coefficient(v.exchanges), v.current)
}
