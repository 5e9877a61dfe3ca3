// Package measure takes the figures of finished trials, and sums them up as a run.
package measure

import (
	"context"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/judge"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Measurement is the figures and the verdict of one trial.
type Measurement struct {
	results.Figures
	Ruling        *judge.Ruling
	status        method.Status
	memory        engine.Memory
	affectedLevel float64
	tolerance     float64
	patience      plan.Patience
	cycle         cycle
	// prices has an entry for each of the plan's accuracies.
	prices []results.Price
	// Only the first trial has the following fields.
	setup        results.Load
	busiestRadio int
	answer       results.Number
	risk         risk
}

// Run is a trial, and what came of running it.
type Run struct {
	judge.Evidence
	// Baseline is the outcome without the faults. It is nil if none struck.
	Baseline *engine.Trial
	// Solution is the central one without the faults, once the run is measured. It is nil if the method has none.
	Solution []float64

	shotsByKind [engine.HighShot + 1]map[int32]float64
}

// Measure takes the figures of a trial. Its ruling may still need further runs.
func (r *Run) Measure(ctx context.Context) *Measurement {
	o := r.Outcome
	m := &Measurement{status: o.Status, memory: o.Memory, affectedLevel: r.Trial.AffectedLevel, patience: r.Trial.Patience}
	if r.Plan.Recipe.Iteration != nil {
		m.tolerance = r.Trial.Tolerance
	}
	m.Iterations = results.Number(o.Iterations)
	m.Time, m.Airtime = results.Number(o.Time), results.Number(o.Airtime)
	m.Change = figure.Numbers(o.Change, 1)
	m.Contraction = contraction(o.Change)
	m.Faults = r.countFaults()
	r.countRepairs(&m.Faults)
	r.measureAccuracy(m)
	r.measureTraffic(m)
	m.Ruling = r.Judge(ctx)
	m.SolutionError = m.Ruling.SolutionError
	m.Faults.Recovered, m.Faults.Lacking = results.Number(m.Ruling.Recovered), results.Number(m.Ruling.Lacking)
	r.measureShares(ctx, m)
	m.price(r.Plan, o)
	if r.Baseline != nil {
		r.measureDamage(m)
	}
	return m
}

// Reruns lists the further runs that a Measurement may need, in order.
var Reruns = append(slices.Clip(judge.Retrials), plan.Repeated)

// Needs reports whether the measurement waits for a run of the variant.
func (m *Measurement) Needs(variant plan.Variant) bool {
	if variant != plan.Repeated {
		return m.Ruling.Needs(variant)
	}
	// The observer followed the way to another solution, and the agents got near the right one.
	return m.Ruling.Surprised && float64(m.SolutionError) <= m.prices[0].Accuracy
}

// Consider takes in the run that the measurement Needs.
func (m *Measurement) Consider(p *plan.Plan, variant plan.Variant, o *engine.Trial) {
	if variant == plan.Repeated {
		m.price(p, o)
	} else {
		m.Ruling.Consider(o)
	}
}

func (r *Run) countFaults() results.Faults {
	f := results.Faults{MissingReadings: results.Number(len(r.Trial.Missing)), AffectedRadius: figure.Missing, RecoveredError: figure.Missing}
	f.Undetermined = results.Number(r.Outcome.Count(engine.Undetermined))
	f.Dead = results.Number(r.Outcome.Count(engine.Adopted, engine.Dead))
	f.Parts = results.Number(r.Splits())
	for v, fault := range r.Trial.Struck {
		if fault == "away" && !r.Outcome.States[v].Crashed() {
			f.Returned++
		}
	}
	return f
}

// contraction is the geometric mean of the ratios of successive changes. It
// leaves out the first, which is the signal itself, and those near rounding.
func contraction(changes []float64) results.Number {
	last := len(changes) - 1
	for last > 1 && !(changes[last] > 1e-13*changes[0]) {
		last--
	}
	if last < 2 {
		return figure.Missing
	}
	return results.Number(math.Pow(changes[last]/changes[1], 1/float64(last-1)))
}
