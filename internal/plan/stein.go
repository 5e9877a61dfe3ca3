package plan

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/draw"
)

// Stein's estimate of the error needs no truth, only how much the output follows a small
// change of the input. So the agents run each trial again, with its readings nudged.

// EstimatesGain reports whether the estimate applies. It fails for a rule with jumps.
func (p *Plan) EstimatesGain() bool {
	continuous := func(kind string) bool { return kind != "hard" && kind != "quantize" }
	return p.Signal.NoiseSD > 0 && !p.Recipe.Own && p.Faults.SpikeLevel == 0 && continuous(p.Subband.Highpass.Kind) && continuous(p.Subband.Lowpass.Kind)
}

// Nudges returns how many a trial gets. With few readings, one would leave much to chance.
func (p *Plan) Nudges() int {
	const enoughValues, most = 20_000, 16
	if !p.EstimatesGain() {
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
