package measure

import (
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// measureShares sorts all vertices by what became of their values.
func (r *Run) measureShares(ctx context.Context, m *Measurement) {
	r.Solution = r.Unharmed(ctx, r.Baseline)
	h, unharmed := &m.Headline, r.Solution
	if unharmed == nil {
		h.Intact, h.Spoiled, h.Blank = figure.Missing, figure.Missing, figure.Missing
		return
	}
	if r.Trial.Index == 0 {
		m.answer = digest(unharmed)
	}
	var intact, spoiled, blank results.Number
	for v, state := range r.Outcome.States {
		switch {
		case !state.HasValue():
			blank++
		case math.Abs(r.Outcome.Output[v]-unharmed[v]) <= r.Trial.AffectedLevel:
			intact++
		default:
			spoiled++
		}
	}
	all := intact + spoiled + blank
	h.Intact, h.Spoiled, h.Blank = intact/all, spoiled/all, blank/all
}

// digest sums the values of a solution, with weights that follow no pattern of a graph or a signal.
func digest(solution []float64) (sum results.Number) {
	for v, value := range solution {
		if results.Number(value).Finite() {
			sum += results.Number(math.Sin(float64(v+1)) * value)
		}
	}
	return sum
}

// measureDamage compares a trial with the same trial without its faults.
func (r *Run) measureDamage(m *Measurement) {
	distance := r.Plan.World.Distances(slices.Collect(maps.Keys(r.Trial.Struck))...)
	largest := make([]float64, slices.Max(distance)+1)
	radius := int32(-1)
	for v, hops := range distance {
		if hops < 0 {
			continue
		}
		change := math.Abs(r.Outcome.Output[v] - r.Baseline.Output[v])
		largest[hops] = max(largest[hops], change)
		if !(change <= r.Trial.AffectedLevel) {
			m.Faults.Affected++
			radius = max(radius, hops)
		}
	}
	m.ErrorByDistance = figure.Numbers(largest, 1)
	if radius >= 0 {
		m.Faults.AffectedRadius = results.Number(radius)
	}
	if r.Plan.Recipe.Decays {
		m.DecayBound = r.decayBound(distance)
	}
}

// decayBound is Theorem VI.1's bound by distance, for the faults read as shots in
// the subbands.
func (r *Run) decayBound(distance []int32) (bound []results.Number) {
	shots, reach := 0.0, int32(0)
	for b, band := range slices.Backward(r.Outcome.Bands) {
		before := r.Baseline.Bands[b]
		shots += floats.Distance(band, before, 1)
		for v, hops := range distance {
			if band[v] != before[v] {
				reach = max(reach, hops)
			}
		}
	}
	if shots == 0 {
		return nil
	}
	scale, rate := r.Plan.World.Bounds(r.Plan.Recipe.Analysis, 0).Decay()
	for hops := range slices.Max(distance) + 1 {
		bound = append(bound, results.Number(shots*scale*math.Exp(-rate*float64(max(0, hops-reach)))))
	}
	return bound
}
