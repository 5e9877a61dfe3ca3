package plan

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Variant is one of the ways in which a trial is run.
type Variant uint8

// Only the first is reported. The others serve to measure and to judge it.
const (
	Faulty   Variant = iota // as the scenario has it
	Baseline                // without crashes, shots and cuts
	Finer                   // as Faulty, but to a finer tolerance and for as long as it gets closer
	Clean                   // as Finer and with its shots, but on a network that never fails
	Repeated                // as Faulty, with the solution that it has turned out to have
	Nudged                  // as Faulty, for a trial that Plan.Nudged has made
)

func (v Variant) finer() bool      { return v == Finer || v == Clean }
func (v Variant) onlyValues() bool { return v == Baseline || v == Nudged }
func (v Variant) priced() bool     { return v == Faulty || v == Repeated }

// Retrial says how a trial is run again. It is empty for the runs that every trial has.
func (v Variant) Retrial() string { return retrials[v] }

var retrials = map[Variant]string{Finer: "to a finer tolerance", Clean: "without faults", Repeated: "to price it"}

// Job returns the job that runs a batch of trials together. With reuse, agents keep their
// matrices for the next.
func (p *Plan) Job(trials []*Trial, variant Variant, reuse bool) *engine.Job {
	job := &engine.Job{Graph: p.World.Graph, Conditions: p.linksIn(variant), Seed: *p.Seed, Detour: p.MaxDetour()}
	job.Qualities, job.Uncounted = p.World.Qualities, variant.onlyValues()
	tuning := Tuning{Patience: p.patienceIn(trials[0], variant), Faultless: variant == Clean, Reuse: reuse}
	tuning.Limit = p.limitIn(variant, tuning.Patience)
	for _, t := range trials {
		tolerance := t.Tolerance
		if variant.finer() {
			tolerance = t.FineTolerance
		}
		job.Inputs = append(job.Inputs, t.Input(variant))
		tuning.Tolerances = append(tuning.Tolerances, tolerance)
	}
	tuning.Trial, tuning.Input = trials[0], job.Inputs[0]
	if variant.priced() {
		job.Rates, job.Idle = new(p.Rates()), p.Network.Energy.Idle
	}
	job.Method = p.Recipe.Build(tuning)
	return job
}

// linksIn keeps, for a clean run, only what agents on their own clocks need to tell the time.
func (p *Plan) linksIn(variant Variant) fabric.Conditions {
	if variant == Clean {
		return fabric.Conditions{Latency: p.Conditions.Latency, Tick: p.Conditions.Tick}
	}
	return p.Conditions
}

func (p *Plan) patienceIn(t *Trial, variant Variant) Patience {
	switch variant {
	case Clean:
		return Patience{Iterations: 1, Repeats: 1}
	case Baseline:
		return p.Patience
	default:
		return t.Patience
	}
}

// limitIn returns the scenario's limit of iterations, if it has one and this is no retrial. Otherwise a run
// goes on while it is getting closer. That is first asked once several waits of the agents fit into half of the run.
func (p *Plan) limitIn(variant Variant, patience Patience) method.Limit {
	const usualIterations, waits, periodsInIteration = 100, 8, 4
	given := p.Solver.MaxIterations
	if given > 0 && !variant.finer() {
		return method.Limit{Iterations: given}
	}
	iterations := usualIterations + p.crossing
	if p.Recipe.Reliable || p.Conditions.Deadline > 0 {
		iterations += waits * patience.Iterations
	}
	if p.Recipe.Async { // the setup then overlaps the iterations, with its questions
		periods := periodsInIteration*iterations + waits*patience.Repeats
		iterations = int(float64(periods) * max(1, p.Network.Clocks.SlowFactor))
	}
	return method.Limit{Iterations: max(given, iterations), Soft: true}
}

// Input returns what the agents are given, and suffer, in a variant of the trial.
func (t *Trial) Input(variant Variant) *engine.Input {
	in := t.Faulty
	switch variant {
	case Baseline:
		in = t.Baseline
	case Clean:
		in.Faults = lists.Keep(in.Faults, engine.Fault.IsShot)
	default:
	}
	if !variant.priced() {
		in.Solution = nil
	}
	return &in
}
