// Package measure takes the figures of finished trials, and sums them up as a run.
package measure

import (
	"context"
	"math"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/internal/judge"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Missing is a figure that does not apply.
var Missing = results.Number(math.NaN())

// Measurement is the figures and the verdict of one trial.
type Measurement struct {
	results.Figures
	Ruling *judge.Ruling
	status method.Status
	memory engine.Memory
	// Only the first trial has these.
	setup        results.Load
	busiestRadio int
	risk         risk
}

// Run is a trial, and what came of running it.
type Run struct {
	judge.Evidence
	// Baseline is the outcome without the faults. It is nil if none struck.
	Baseline *engine.Trial
}

// Measure takes the figures of a trial. Its ruling may still need further runs.
func (r *Run) Measure(ctx context.Context) *Measurement {
	o := r.Outcome
	m := &Measurement{status: o.Status, memory: o.Memory}
	m.Iterations = results.Number(o.Iterations)
	m.Time, m.Airtime = results.Number(o.Time), results.Number(o.Airtime)
	m.Change = Numbers(o.Change, 1)
	m.Contraction = contraction(o.Change)
	m.Faults = r.countFaults()
	r.countRepairs(&m.Faults)
	r.measureAccuracy(m)
	r.measureTraffic(m)
	m.Ruling = r.Judge(ctx)
	m.SolutionError = m.Ruling.SolutionError
	m.Faults.Recovered, m.Faults.Stranded = results.Number(m.Ruling.Recovered), results.Number(m.Ruling.Stranded)
	if r.Baseline != nil {
		r.measureDamage(m)
	}
	return m
}

func (r *Run) countFaults() results.Faults {
	f := results.Faults{MissingReadings: results.Number(len(r.Trial.Missing)), AffectedRadius: Missing, RecoveredError: Missing}
	f.Undetermined = results.Number(r.Outcome.Count(engine.Undetermined))
	f.Dead = results.Number(r.Outcome.Count(engine.Adopted, engine.Dead))
	for v, fault := range r.Trial.Struck {
		if fault == "away" && !r.Outcome.States[v].Crashed() {
			f.Returned++
		}
	}
	return f
}

// Numbers returns the values over a divisor, as figures.
func Numbers(values []float64, divisor float64) []results.Number {
	converted := make([]results.Number, len(values))
	for i, value := range values {
		converted[i] = results.Number(value / divisor)
	}
	return converted
}

// contraction is the geometric mean of the ratios of successive changes. It
// leaves out the first, which is the signal itself, and those near rounding.
func contraction(changes []float64) results.Number {
	last := len(changes) - 1
	for last > 1 && !(changes[last] > 1e-13*changes[0]) {
		last--
	}
	if last < 2 {
		return Missing
	}
	return results.Number(math.Pow(changes[last]/changes[1], 1/float64(last-1)))
}
