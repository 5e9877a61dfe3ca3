package measure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/spec"
	"github.com/sdnsim/sdnsim/internal/world"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// risk sums Stein's estimate of the squared error, in units of the noise's variance.
type risk struct{ sum, terms float64 }

// AddNudge takes in a run of the trial with its readings nudged. For each vertex the
// estimate is (f(y) − y)² − σ² + 2σ²·∂f/∂y.
func (m *Measurement) AddNudge(r *Run, nudged *plan.Trial, o *engine.Trial) {
	for v, reading := range r.Trial.Faulty.Reading {
		if r.Outcome.States[v] != engine.Alive || o.States[v] != engine.Alive {
			continue
		}
		change := (r.Outcome.Output[v] - reading) / r.Plan.Signal.NoiseSD
		slope := (o.Output[v] - r.Outcome.Output[v]) / (nudged.Faulty.Reading[v] - reading)
		m.risk.sum += change*change - 1 + 2*slope
		m.risk.terms++
	}
}

// estimatedGain pools the trials, since one trial's estimate can even be negative.
func estimatedGain(trials []*Measurement) results.Number {
	var all risk
	for _, m := range trials {
		all.sum += m.risk.sum
		all.terms += m.risk.terms
	}
	return results.Number(-10 * math.Log10(all.sum/all.terms))
}

// recommend returns the run with the best estimated gain, in each group that has the same data.
func recommend(d *spec.Document, r *results.Results) (best []int) {
	dataOf := func(i int) string {
		p := d.Points[i]
		return fmt.Sprint(world.KeyOf(p.Signal), p.Noise, *p.Seed, p.Trials, r.Runs[i].Graph.Vertices)
	}
	for _, group := range groups(len(r.Runs), dataOf) {
		gain := func(run int) results.Number { return r.Runs[run-1].SNR.EstimatedGain }
		group = slices.DeleteFunc(group, func(run int) bool { return !gain(run).Finite() || r.Runs[run-1].WrongAnswer })
		if len(group) > 1 {
			best = append(best, slices.MaxFunc(group, func(a, b int) int { return cmp.Compare(gain(a), gain(b)) }))
		}
	}
	return best
}
