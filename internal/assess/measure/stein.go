package measure

import (
	"cmp"
	"math"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// risk sums Stein's estimate of each vertex's squared error, in units of the noise's variance.
type risk struct {
	// own is over the vertices, each paired with itself. near is over the ordered pairs of neighbours.
	own, near moments
}

// moments sums some pairs of terms: the first of each, their products, and 1.
type moments struct{ sum, products, count float64 }

func (m *moments) add(more moments) {
	*m = moments{m.sum + more.sum, m.products + more.products, m.count + more.count}
}

// about returns the sum of the products of the terms' deviations from a mean.
func (m moments) about(mean float64) float64 { return m.products - 2*mean*m.sum + mean*mean*m.count }

// Nudges gathers how one trial's outputs follow small changes of its readings.
type Nudges struct {
	// slopes sums ∂f/∂y by vertex, over so many runs.
	slopes, runs []float64
}

// Add takes in a run of the trial with its readings nudged.
func (n *Nudges) Add(r *Run, nudged *plan.Trial, o *engine.Trial) {
	if n.slopes == nil {
		n.slopes, n.runs = make([]float64, len(o.Output)), make([]float64, len(o.Output))
	}
	for v, reading := range r.Trial.Faulty.Reading {
		if r.Outcome.States[v].HasValue() && o.States[v].HasValue() {
			n.slopes[v] += (o.Output[v] - r.Outcome.Output[v]) / (nudged.Faulty.Reading[v] - reading)
			n.runs[v]++
		}
	}
}

// EstimateRisk takes (f(y) − y)² − σ² + 2σ²·∂f/∂y for each vertex's squared error.
func (m *Measurement) EstimateRisk(r *Run, n *Nudges) {
	terms := make([]float64, len(n.runs))
	for v, runs := range n.runs {
		change := (r.Outcome.Output[v] - r.Trial.Faulty.Reading[v]) / r.Plan.Signal.NoiseSD
		terms[v] = change*change - 1 + 2*n.slopes[v]/runs
	}
	for v, term := range terms {
		if n.runs[v] == 0 {
			continue
		}
		m.risk.own.add(moments{term, term * term, 1})
		for _, w := range r.Plan.World.Neighbours(int32(v)) {
			if n.runs[w] > 0 {
				m.risk.near.add(moments{term, term * terms[w], 1})
			}
		}
	}
}

// stein pools the trials, since one trial's estimate can even be negative. Neighbours' terms
// come from the same noise, so the standard error counts their covariance.
func (s *Summary) stein() *results.Stein {
	if s.Plan.Signal.NoiseSD == 0 {
		return nil
	}
	all, obstacle := s.risk, s.Plan.SteinObstacle()
	if s.run.Statuses[method.Diverged.String()] > 0 {
		obstacle = cmp.Or(obstacle, "the iteration diverged")
	}
	if obstacle != "" {
		return &results.Stein{Risk: figure.Missing, StandardError: figure.Missing, Withheld: obstacle}
	}
	terms := all.own.count
	mean := all.own.sum / terms
	variance := (max(all.own.about(mean), 0) + max(all.near.about(mean), 0)) / (terms - 1)
	return &results.Stein{Risk: results.Number(mean), StandardError: results.Number(math.Sqrt(variance / terms))}
}
