package fabric

import "github.com/sdnsim/sdnsim/internal/base/draw"

// keys is one trial's keys for the fate of messages.
type keys struct{ loss, link, jitter draw.Key }

// draws holds the keys of one step's random draws.
type draws struct {
	keys         [MaxWidth]keys
	pairs, links bursts
}

func (l *draws) drawKeys(s *Setting, step Step, clock int) {
	for lane := range s.Width {
		trial := s.Trial + lane
		if s.Trials != nil {
			trial = s.Trials[lane]
		}
		key := func(purpose draw.Purpose) draw.Key {
			return draw.New(s.Seed, purpose, trial).With(int(step.Exchange)).With(int(step.Round))
		}
		l.keys[lane] = keys{key(draw.Loss), key(draw.LinkLoss), key(draw.Jitter)}
	}
	clock /= max(s.TicksInPhase, 1)
	l.pairs = newBursts(s.Loss, s.Burst, draw.New(s.Seed, draw.Burst, s.Trial).With(0), clock)
	l.links = newBursts(s.LinkLoss, s.Burst, draw.New(s.Seed, draw.Burst, s.Trial).With(1), clock)
}

// bursts is Gilbert's model: in each step a link is up or down, as a Markov chain.
type bursts struct {
	// active is false if losses are independent, or there are none.
	active bool
	// The chances of being down: in the long run, after a step up, and after one down.
	rate, afterUp, afterDown float64
	key                      draw.Key
	clock                    int
}

func newBursts(rate, length float64, key draw.Key, clock int) bursts {
	b := bursts{active: rate > 0 && length > 0, rate: rate, afterUp: 1, afterDown: 1, key: key, clock: clock}
	if b.active && rate < 1 {
		b.afterUp, b.afterDown = rate/(length*(1-rate)), 1-1/length
	}
	return b
}

// down reports whether the link between two vertex IDs is down now. It keeps no
// state: it looks back to the last step whose draw gives one result from either state.
func (b *bursts) down(v, w int32) bool {
	key, flipped := b.key.With(int(min(v, w))).With(int(max(v, w))), false
	for step := b.clock; step > 0; step-- {
		draw := key.With(step).Uniform()
		fromUp, fromDown := draw < b.afterUp, draw < b.afterDown
		if fromUp == fromDown {
			return fromUp != flipped
		}
		flipped = flipped != fromUp
	}
	return key.With(0).Uniform() < b.rate != flipped
}
