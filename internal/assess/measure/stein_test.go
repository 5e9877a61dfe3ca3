package measure

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestSteinsEstimateOfAFilterThatHalves(t *testing.T) {
	// With σ = 2 and f(y) = y/2, a vertex's term is (y/4)² − 1 + 1. One vertex has no value.
	r := ring(t, "signal: {noise_sd: 2}\nnoise: {kind: gaussian, level: 2}")
	readings, terms := []float64{4, 4, 4, 8, 8, 8, 8, 0}, []float64{1, 1, 1, 4, 4, 4, 4}
	r.Trial.Faulty.Reading, r.Outcome.States[7] = readings, engine.Dead
	floats.ScaleTo(r.Outcome.Output, 0.5, readings)
	var nudges Nudges
	for _, nudge := range []float64{0.5, -0.25} {
		nudged := &plan.Trial{Faulty: engine.Input{Reading: slices.Clone(readings)}}
		floats.AddConst(nudge, nudged.Faulty.Reading)
		nudges.Add(r, nudged, &engine.Trial{Output: floats.ScaleTo(make([]float64, 8), 0.5, nudged.Faulty.Reading), States: r.Outcome.States})
	}
	m := r.Measure(t.Context())
	m.EstimateRisk(r, &nudges)

	// Each of the six pairs of neighbours counts twice.
	mean := stat.Mean(terms, nil)
	scatter := 6 * stat.Variance(terms, nil)
	for v := range 6 {
		scatter += 2 * (terms[v] - mean) * (terms[v+1] - mean)
	}
	run := summaryOf(r.Plan, m).Run()
	expect(t, pairs{
		"the risk":           {run.Stein.Risk, results.Number(mean)},
		"its standard error": {run.Stein.StandardError, results.Number(math.Sqrt(scatter / 6 / 7))},
		"the gain":           {run.SNR.EstimatedGain, results.Number(-10 * math.Log10(mean))},
	})

	m.status = method.Diverged
	if got := summaryOf(r.Plan, m).stein(); got.Withheld == "" || got.Risk.Finite() {
		t.Errorf("after divergence: %+v", got)
	}
}
