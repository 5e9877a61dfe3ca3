package plan

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// Trial is one trial, with its noise and faults drawn.
type Trial struct {
	Index int
	// Baseline lacks the faults that have a place: crashes, shots and cuts.
	Faulty, Baseline engine.Input
	// Struck says which of those hit a vertex. A missing reading is part of the
	// data, and so of the baseline too.
	Struck  map[int32]string
	Missing []int32
	Clocks  method.Clocks
	// Patience allows for the detours that the trial's faults force, of which longestRoute has the hops.
	Patience     Patience
	longestRoute int
	// Unit is the signal's order of magnitude, and the rest follow from it.
	Unit, Tolerance, FineTolerance, AffectedLevel float64
}

// Trial draws a trial.
func (p *Plan) Trial(index int) *Trial {
	t := &Trial{
		Index: index, Struck: map[int32]string{}, Unit: p.unit(index),
		Tolerance: p.tolerance(index), FineTolerance: p.fineTolerance(index), AffectedLevel: p.AffectedLevel(index),
	}
	p.drawReadings(t)
	p.drawClocks(t)
	t.Faulty = t.Baseline
	t.Faulty.Faults = t.Baseline.Faults.With(slices.Concat(p.drawCuts(t), p.drawShots(t), p.drawCrashes(t))...)
	p.allowForDetours(t)
	if p.HasTruth() && p.Recipe.Target != nil {
		clean := t.Baseline.Clean
		t.Baseline.Clean, t.Faulty.Clean = p.Recipe.Target(clean, t.Baseline.Alive()), p.Recipe.Target(clean, t.Faulty.Alive())
	}
	return t
}

func (p *Plan) drawReadings(t *Trial) {
	signal := p.Source.Signal(*p.Seed, t.Index, p.World.Len())
	in := engine.Input{Trial: t.Index, Reading: slices.Clone(signal)}
	addNoise(in.Reading, p.Noise, *p.Seed, t.Index)
	for v := range int32(len(signal)) {
		if math.IsNaN(signal[v]) {
			signal[v], in.Reading[v] = 0, 0
			t.Missing = append(t.Missing, v)
			in.Faults = append(in.Faults, engine.Fault{Moment: method.AtStart, Kind: engine.Crash, Vertex: v, Relays: true})
		}
	}
	if p.HasTruth() {
		in.Clean = signal
	}
	t.Baseline = in
}

// addNoise adds one trial's noise. The draws do not depend on the level, so
// every point of a sweep sees the same noise, scaled.
func addNoise(values []float64, noise config.Noise, seed int64, trial int) {
	if noise.Kind == "none" {
		return
	}
	key, sample := draw.New(seed, draw.Noise, trial), draw.Key.Signed
	if noise.Kind == "gaussian" {
		sample = draw.Key.Normal
	}
	for v := range values {
		values[v] += noise.Level * sample(key.With(v))
	}
}

func (p *Plan) drawCuts(t *Trial) (faults engine.Faults) {
	cuts := slices.Clone(p.faults.cuts)
	if p.Network.CutFraction > 0 {
		edges := p.World.Edges()
		for _, i := range choose(len(edges), p.Network.CutFraction, draw.New(*p.Seed, draw.Cut, t.Index)) {
			cuts = append(cuts, edges[i])
		}
	}
	for _, cut := range cuts {
		t.Struck[cut[0]], t.Struck[cut[1]] = "cut", "cut"
		faults = append(faults, engine.Fault{Moment: method.AtStart, Kind: engine.Cut, Vertex: cut[0], Other: cut[1]})
	}
	return faults
}

// drawShots also adds to the readings the shots that hit them.
func (p *Plan) drawShots(t *Trial) (faults engine.Faults) {
	if len(p.Faults.Shot) > 0 {
		t.Faulty.Reading = slices.Clone(t.Faulty.Reading)
	}
	for i, shot := range p.Faults.Shot {
		for _, v := range p.faults.shots[i].pick(p.World.Graph, draw.New(*p.Seed, draw.Shot, t.Index).With(i)) {
			low, high := shot.Amplitude[0], shot.Amplitude[len(shot.Amplitude)-1]
			f := engine.Fault{Moment: method.AtSynthesis, Kind: engine.HighShot, Vertex: v}
			f.Amplitude = low + (high-low)*draw.New(*p.Seed, draw.Amplitude, t.Index).With(i).With(int(v)).Uniform()
			switch shot.Target {
			case "lowpass":
				f.Kind = engine.LowShot
			case "input":
				f.Moment, f.Kind = method.AtStart, engine.ReadingShot
				t.Faulty.Reading[v] += f.Amplitude
			}
			faults, t.Struck[v] = append(faults, f), "shot"
		}
	}
	return faults
}
