package cascade

import (
	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/localsolve"
)

// chebyshevVertex runs the recurrence three times for a level: for the subbands, for
// H₀z₀ + H₁z₁, and for H⁻¹.
type chebyshevVertex struct {
	sensor     sensor.Sensor
	cascade    Cascade
	recurrence recurrence
	method     *Chebyshev
}

func (v *chebyshevVertex) Begin(t *method.Turn) {
	if v.recurrence.weights == nil {
		v.recurrence.weights = v.sensor.Row(t, v.sensor.Altered(1), localsolve.Shift)
	}
	switch {
	case v.recurrence.running():
	case t.Phase == method.PhaseAnalysis:
		v.recurrence.start(v.method.Pair, v.cascade.Signal(t), v.sensor.Width)
	case t.Phase == method.PhaseGather:
		v.recurrence.start(v.method.Pair, v.cascade.Descend(t), v.sensor.Width)
	default:
		v.recurrence.start(bank.Pair{Low: v.method.Inverse}, v.sensor.X, v.sensor.Width)
	}
	v.sensor.Send(t, v.recurrence.current)
}

func (v *chebyshevVertex) Finish(t *method.Turn) {
	heard := v.sensor.Received(t)
	if v.sensor.Open.Phase == method.PhaseAnalysis {
		v.cascade.Hear(t, heard)
	}
	v.recurrence.advance(t, heard)
	switch {
	case v.sensor.Open.Phase != method.PhaseAnalysis:
		floats.AddTo(v.sensor.X, v.recurrence.low, v.recurrence.high)
	case !v.recurrence.running():
		v.cascade.Store(v.recurrence.low, v.recurrence.high)
	}
}

// recurrence filters a signal by one-hop exchanges. The agents hold Tⱼ(L − I)
// applied to the signal, and each exchange takes j one further.
type recurrence struct {
	filters           bank.Pair
	degree            int        // j, or 0 between runs
	weights           sensor.Row // this vertex's row of L − I
	previous, current []float64
	low, high         []float64 // the filters' partial sums
}

func (r *recurrence) running() bool { return r.degree > 0 }

func (r *recurrence) start(filters bank.Pair, signal []float64, width int) {
	r.filters = filters
	r.current = append(r.current[:0], signal...)
	r.previous = kernel.Zeros(r.previous, len(signal))
	r.low = kernel.Zeros(r.low, width)
	r.high = kernel.Zeros(r.high, width)
	r.accumulate()
}

// accumulate adds the current term to both sums. Two subbands go one to each.
func (r *recurrence) accumulate() {
	width := len(r.low)
	floats.AddScaled(r.low, r.filters.Low.Coefficient(r.degree), r.current[:width])
	floats.AddScaled(r.high, r.filters.High.Coefficient(r.degree), r.current[len(r.current)-width:])
}

// advance sets Tⱼ₊₁ = 2(L − I)Tⱼ − Tⱼ₋₁, from the neighbours' Tⱼ.
func (r *recurrence) advance(t *method.Turn, heard kernel.Rows) {
	t.Scratch.Sum = kernel.Zeros(t.Scratch.Sum, len(r.current))
	r.weights.Apply(t.Scratch.Sum, heard)
	r.degree++
	floats.Scale(-1, r.previous)
	floats.AddScaled(r.previous, float64(min(r.degree, 2)), t.Scratch.Sum)
	r.previous, r.current = r.current, r.previous
	r.accumulate()
	if r.degree == r.filters.Bandwidth() {
		r.degree = 0
	}
}
