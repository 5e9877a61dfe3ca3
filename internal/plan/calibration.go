package plan

import (
	"math"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// A threshold in sigmas needs the norm of each coefficient's row. Agents measure it once,
// before any fault: it is the root mean square of the coefficient over random ±1 signals.

// CalibrationSignals is the number of those.
const CalibrationSignals = 32

func inSigmas(o config.Operator) bool { return o.Kind != "none" && o.Sigmas > 0 }

// Calibrates reports whether any threshold is in sigmas.
func (p *Plan) Calibrates() bool {
	return !p.Recipe.Own && (inSigmas(p.Subband.Highpass) || inSigmas(p.Subband.Lowpass))
}

// BandInSigmas reports whether that of one of so many bands is.
func (p *Plan) BandInSigmas(band, bands int) bool {
	if band == bands-1 {
		return inSigmas(p.Subband.Lowpass)
	}
	return inSigmas(p.Subband.Highpass)
}

// CalibrationJob returns the job that analyses some of the signals. Only its bands are of use.
func (p *Plan) CalibrationJob(first, count int) *engine.Job {
	analysis := p.Recipe.Build(Tuning{Faultless: true, Linear: true, Limit: method.Limit{Iterations: 1}})
	job := &engine.Job{Graph: p.World.Graph, Seed: *p.Seed, Method: analysis}
	job.Conditions.Multicast, job.Conditions.Broadcast = p.Conditions.Multicast, p.Conditions.Broadcast
	for signal := first; signal < first+count; signal++ {
		job.Inputs = append(job.Inputs, &engine.Input{Trial: signal, Reading: signs(p.World.Len(), draw.New(*p.Seed, draw.Calibration, signal))})
	}
	return job
}

// signs returns n random values of ±1.
func signs(n int, key draw.Key) []float64 {
	values := make([]float64, n)
	for v := range values {
		values[v] = math.Copysign(1, key.With(v).Signed())
	}
	return values
}
