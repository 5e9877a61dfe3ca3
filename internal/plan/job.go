package plan

import (
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Variant is one of the ways in which a trial is run.
type Variant uint8

// Only the first is reported. The others serve to measure and to judge it.
const (
	Faulty     Variant = iota // as the scenario has it
	Baseline                  // without crashes, shots and cuts
	Clean                     // with its shots, but on a network that never fails
	Longer                    // as Faulty, but with more iterations
	Finer                     // as Longer, but to a finer tolerance
	CleanFiner                // Clean and Finer at once
	Detoured                  // as Longer, but no route is too long
	Patient                   // as Detoured, with more patience
	Linked                    // as Patient, but the dead relay and no link is cut
	Repeated                  // as Faulty, with the solution that it has turned out to have
	Nudged                    // as Faulty, for a trial that Plan.Nudged has made
)

func (v Variant) faultless() bool  { return v == Clean || v == CleanFiner }
func (v Variant) finer() bool      { return v == Finer || v == CleanFiner }
func (v Variant) patient() bool    { return v == Patient || v == Linked }
func (v Variant) detoured() bool   { return v == Detoured || v.patient() }
func (v Variant) longer() bool     { return v == Longer || v.finer() || v.detoured() }
func (v Variant) onlyValues() bool { return v == Baseline || v == Nudged }
func (v Variant) priced() bool     { return v == Faulty || v == Repeated }

// Retrial says how a trial is run again. It is empty for the runs that every trial has.
func (v Variant) Retrial() string { return retrials[v] }

var retrials = map[Variant]string{
	Clean:      "without faults",
	Longer:     "for longer",
	Finer:      "to a finer tolerance",
	CleanFiner: "finer and without faults",
	Detoured:   "with longer detours",
	Patient:    "with more patience",
	Linked:     "with all links",
	Repeated:   "to price it",
}

// longerBy is how many times the limit of iterations a longer run gets.
const longerBy = 10

// Job returns the job that runs trials together. With reuse, agents keep their
// matrices for the next.
func (p *Plan) Job(trials []*Trial, variant Variant, reuse bool) *engine.Job {
	job := &engine.Job{Graph: p.World.Graph, Conditions: p.Conditions, Seed: *p.Seed, Detour: *p.Network.MaxDetour}
	job.Qualities, job.Uncounted = p.World.Qualities, variant.onlyValues()
	tuning := Tuning{MaxIterations: p.Solver.MaxIterations, Patience: p.Patience, Reuse: reuse}
	for _, t := range trials {
		tolerance := t.Tolerance
		if variant.finer() {
			tolerance = t.FineTolerance
		}
		if variant.detoured() {
			job.Detour = max(job.Detour, t.Detour)
		}
		job.Inputs = append(job.Inputs, t.Input(variant))
		tuning.Tolerances = append(tuning.Tolerances, tolerance)
	}
	tuning.Trial, tuning.Input = trials[0], job.Inputs[0]
	if variant.priced() {
		job.Rates, job.Idle = new(p.Rates()), p.Network.Energy.Idle
	}
	if variant.faultless() {
		job.Conditions = p.perfectLinks()
		tuning.Faultless = true
	}
	if variant.patient() {
		tuning.Patience = p.Patience.ample()
	}
	if variant.longer() {
		tuning.MaxIterations = max(longerBy*tuning.MaxIterations, 200+tuning.Patience.Iterations)
		tuning.EndWhenStill = true
	}
	job.Method = p.Recipe.Build(tuning)
	return job
}

// perfectLinks keeps only what agents on their own clocks need to tell the time.
func (p *Plan) perfectLinks() fabric.Conditions {
	return fabric.Conditions{Latency: p.Conditions.Latency, Tick: p.Conditions.Tick}
}

// Input returns what the agents are given, and suffer, in a variant of the trial.
func (t *Trial) Input(variant Variant) *engine.Input {
	in := t.Faulty
	switch variant {
	case Baseline:
		in = t.Baseline
	case Clean, CleanFiner:
		in.Crashes, in.Returns, in.Cuts = nil, nil, nil
	case Linked:
		in.Crashes, in.Cuts = relaying(in.Crashes), nil
	default:
	}
	if !variant.priced() {
		in.Solution = nil
	}
	return &in
}

func relaying(crashes map[int][]fabric.Crash) map[int][]fabric.Crash {
	changed := map[int][]fabric.Crash{}
	for moment, some := range crashes {
		for _, crash := range some {
			changed[moment] = append(changed[moment], fabric.Crash{Vertex: crash.Vertex, Relays: true})
		}
	}
	return changed
}
