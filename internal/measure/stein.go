package measure

import (
	"cmp"
	"math"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// risk sums Stein's estimate of each vertex's squared error, in units of the noise's variance.
type risk struct{ sum, squares, terms float64 }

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
	for v, runs := range n.runs {
		if runs == 0 {
			continue
		}
		change := (r.Outcome.Output[v] - r.Trial.Faulty.Reading[v]) / r.Plan.Signal.NoiseSD
		term := change*change - 1 + 2*n.slopes[v]/runs
		m.risk = risk{m.risk.sum + term, m.risk.squares + term*term, m.risk.terms + 1}
	}
}

// stein pools the trials, since one trial's estimate can even be negative. The standard
// error takes the vertices' terms for independent.
func stein(p *plan.Plan, trials []*Measurement) *results.Stein {
	if p.Signal.NoiseSD == 0 {
		return nil
	}
	var all risk
	obstacle := p.SteinObstacle()
	for _, m := range trials {
		all = risk{all.sum + m.risk.sum, all.squares + m.risk.squares, all.terms + m.risk.terms}
		if m.status == method.Diverged {
			obstacle = cmp.Or(obstacle, "the iteration diverged")
		}
	}
	if obstacle != "" {
		return &results.Stein{Risk: Missing, StandardError: Missing, Withheld: obstacle}
	}
	mean := all.sum / all.terms
	variance := max(all.squares-all.terms*mean*mean, 0) / (all.terms - 1)
	return &results.Stein{Risk: results.Number(mean), StandardError: results.Number(math.Sqrt(variance / all.terms))}
}
