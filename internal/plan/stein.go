package plan

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// Stein's estimate of the error needs no truth, only how much the output follows a small
// change of the input. So the agents run each trial again, with its readings nudged.

// SteinObstacle says which assumption of the estimate fails, or is "" if none does.
func (p *Plan) SteinObstacle() string {
	jumps := func(o config.Operator) bool { return o.Kind == "hard" || o.Kind == "quantize" }
	hitsReadings := false
	for i, shot := range p.Faults.Shot {
		hitsReadings = hitsReadings || shot.Target == "input" && p.faults.shots[i].size(p.World.Len()) > 0
	}
	// A file to which nothing is added may hold noise of its own.
	noiseIsKnown := p.HasTruth() && (p.Signal.Kind != "file" || p.Noise.Kind != "none")
	switch {
	case p.Recipe.Own:
		return "it is only for the filter banks"
	case jumps(p.Subband.Highpass) || jumps(p.Subband.Lowpass):
		return "it needs a rule without jumps, such as soft or garrote"
	case p.Faults.SpikeLevel > 0:
		return "the test for spikes makes the output jump"
	case hitsReadings:
		return "it would take the shots in the readings for signal"
	case p.Noise.Kind == "uniform":
		return "it needs Gaussian noise"
	case noiseIsKnown && math.Abs(p.Noise.Level-p.Signal.NoiseSD) > 0.05*p.Signal.NoiseSD:
		return "signal.noise_sd is not the size of the noise that was added"
	}
	return ""
}

// Nudges returns how many a trial gets. With few readings, one would leave much to chance.
func (p *Plan) Nudges() int {
	const enoughValues, most = 20_000, 16
	if p.Signal.NoiseSD == 0 || p.SteinObstacle() != "" {
		return 0
	}
	return min(1+enoughValues/(p.World.Len()*p.Trials), most)
}

// Nudged returns a trial with each reading moved up or down by a thousandth of the noise.
func (p *Plan) Nudged(t *Trial, nudge int) *Trial {
	nudged := *t
	nudged.Faulty.Reading = slices.Clone(t.Faulty.Reading)
	floats.AddScaled(nudged.Faulty.Reading, p.Signal.NoiseSD/1000, signs(p.World.Len(), draw.New(*p.Seed, draw.Nudge, t.Index).With(nudge)))
	return &nudged
}
