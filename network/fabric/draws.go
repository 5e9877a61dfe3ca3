package fabric

import (
	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/network/fabric/internal/link"
)

// keys is one trial's keys for the fate of messages.
type keys struct{ loss, link, jitter draw.Key }

// draws holds the keys of one step's random draws.
type draws struct {
	keys  [MaxWidth]keys
	pairs link.Bursts
}

func (f *Fabric) drawKeys() {
	l, s, step := &f.draws, &f.setting, f.step
	for lane, trial := range s.Trials {
		key := func(purpose draw.Purpose) draw.Key {
			return draw.New(s.Seed, purpose, trial).With(int(step.Exchange)).With(int(step.Round))
		}
		l.keys[lane] = keys{key(draw.Loss), key(draw.LinkLoss), key(draw.Jitter)}
	}
	clock := f.clock / max(s.TicksInPhase, 1)
	l.pairs = link.NewBursts(s.Loss, s.Burst, draw.New(s.Seed, draw.Burst, s.Trials[0]).With(0), clock)
	f.net.Bursts = link.NewBursts(s.LinkLoss, s.Burst, draw.New(s.Seed, draw.Burst, s.Trials[0]).With(1), clock)
	f.net.Active = f.net.Active || s.Measured && s.Burst > 0
}

func (c *Conditions) hasRandomLinks() bool { return c.LossyHops() || c.Jitter > 0 }
