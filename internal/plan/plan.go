// Package plan turns a point of a sweep into jobs for the engine: it picks the
// method, sets its tolerances and patience, and draws each trial's noise and faults.
package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/agent/rounds"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/network/fabric"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// Plan is one point of the sweep, ready to run. Nothing changes it once it is made.
type Plan struct {
	*spec.Point
	World      *world.World
	Source     *world.Source
	Recipe     *Recipe
	Conditions fabric.Conditions
	// Patience suits the intact network, and worst describes its worst route.
	Patience Patience
	worst    hardship
	// crossing is the rounds that a user's own nodes may need to pass news across the network and back.
	crossing int
	Trials   int
	faults   faults
}

// Planner makes the plans of one scenario.
type Planner struct {
	world.Loader
	// Algorithms are the user's own.
	Algorithms []rounds.Algorithm
	designs    map[string]*design
}

// Plan checks a point against its files, and returns its plan.
func (l *Planner) Plan(point *spec.Point) (p *Plan, err error) {
	p = &Plan{Point: point, Conditions: conditions(point)}
	if p.World, p.Source, err = l.Load(point); err != nil {
		return nil, err
	}
	if p.Source.Gaps && !l.isOwn(point) {
		if err := point.AllowForGaps(); err != nil {
			return nil, err
		}
	}
	if p.Recipe, err = l.recipe(point, p.World, cmp.Or(p.Solver.Tolerance, p.relativeTolerance())); err != nil {
		return nil, err
	}
	if p.Recipe.Async {
		p.useTicks()
	}
	if p.Recipe.Own {
		p.crossing = crossing(p.World.Graph)
	}
	if err := p.fitLinks(); err != nil {
		return nil, err
	}
	columns := len(p.Source.Columns)
	p.Trials = cmp.Or(point.Trials, columns, 1)
	if columns > 1 && p.Trials > columns {
		return nil, p.At("trials").Errorf("trials is %d, but the signal's file has only %d, one for each time or column", p.Trials, columns)
	}
	if err := p.checkMatrices(); err != nil {
		return nil, p.BlameGaps(err)
	}
	if p.faults, err = lookUpFaults(point, p.World, p.Recipe); err != nil {
		return nil, err
	}
	l.advise(p)
	return p, nil
}

func (p *Plan) checkMatrices() error {
	atStart := func(c config.Crash) bool { return c.At == config.Start }
	leavesOut := p.Source.Gaps || slices.ContainsFunc(p.Faults.Crash, atStart)
	if p.Recipe.Problem == nil || p.Recipe.Problem.Matrices == nil || !p.Recipe.Erasure || !leavesOut {
		return nil
	}
	return p.At("bank.matrices").Errorf("erasure recovery works round a missing reading, or a crash at the start, " +
		"by filtering on the graph that is left; " +
		"bank.matrices are for the whole graph")
}

func (l *Planner) advise(p *Plan) {
	if p.Signal.Kind == "file" && p.Noise.Kind == "none" && p.Recipe.Processes {
		l.Note("errors are measured against the signal's file; if it holds measured values, use signal.kind: readings")
	}
	if p.Recipe.Erasure && !p.Has("faults.recovery") && len(p.Faults.Crash) > 0 {
		l.Note("the readings have gaps, so faults.recovery is erasure, and the agents work round the crashes too")
	}
	inReading := func(shot config.Shot) bool { return shot.Target == "input" }
	if p.asksForFaults() && !p.Recipe.Processes && !p.Recipe.Own {
		advice := "to study faults while it denoises, set noise and subband.highpass"
		if slices.ContainsFunc(p.Faults.Shot, inReading) {
			advice = "a shot in a reading then stays where it is, so set subband.highpass, or give the shot another target"
		}
		l.Note("with no operator on the subbands the bank only returns its input, so agents that did nothing would score as well; " + advice)
	}
	if p.Faults.Repair == "parity" && p.Faults.SpikeLevel == 0 && slices.ContainsFunc(p.Faults.Shot, inReading) {
		l.Note(p.At("faults.repair").String() + ": a shot in a reading leaves no trace in the parity; faults.spike_level finds those")
	}
	for _, idle := range p.IdleFaults() {
		l.Note(fmt.Sprintf("%s: warning: %s strikes nothing: %s", p.At(idle.Key), idle.Key, idle.Reason))
	}
	if p.Network.Retries > 0 && !p.Conditions.LossyHops() && !p.Sweeps("network.link_loss") {
		l.Note(p.At("network.retries").String() + ": warning: network.retries costs energy, and helps only against network.link_loss, " +
			"which is 0; a message that network.loss takes is not tried again")
	}
	if p.Network.Energy.Idle > 0 && p.Network.Bitrate == 0 && !p.Has("network.latency") {
		l.Note(p.At("network.energy.idle").String() + ": warning: a unit of time is one hop here; for seconds, give network.latency in seconds")
	}
	if p.Repeats > 1 && !p.drawsAtRandom() {
		l.Note(p.At("repeats").String() + ": warning: the graph, the signal and the faults are all fixed, so the repeats are no new evidence")
	}
	if p.Clocked() && !p.Recipe.Async && p.Recipe.Iteration == nil && p.Recipe.Steps == 0 {
		l.Note(fmt.Sprintf("%s: network.clocks has no effect on %s, which has no iterations", p.At("network.clocks"), p.Recipe.Name))
	}
	if warning := p.toleranceWarning(); warning != "" {
		l.Note(warning)
	}
}

// HasTruth reports whether there is a clean signal to measure errors against.
func (p *Plan) HasTruth() bool { return p.Signal.Kind != "readings" }
