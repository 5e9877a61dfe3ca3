package agent

import (
	"math"

	"github.com/sdnsim/sdnsim/internal/draw"
)

// No ball is large enough to show whether the rows that are left determine a
// value. So with erasure the agents solve a second problem in the same
// messages: the probe has zero subbands and starts from a random x. The
// iteration removes all of that start that the data can see. Where something is
// left that no longer moves, the value depends on the starting guess.

// stalled is the ratio of the probe to its last change beyond which the probe
// has stopped short of zero.
const stalled = 100

// startProbe sets the probe's first values, which each agent can work out from
// the vertex IDs without a message.
func (s *totals) startProbe(ids []int32) {
	key := draw.New(0, draw.Probe, 0)
	for place, id := range ids {
		s.of(int32(place))[1] = key.With(int(id)).Signed()
	}
	s.probeStep = math.Inf(1)
}

func (s *totals) noteProbeChange(change []float64) {
	s.probeStep = 0
	for i := 1; i < len(change); i += s.parts {
		s.probeStep = max(s.probeStep, math.Abs(change[i]))
	}
}

// undetermined reports whether the surviving data leaves a place's value free.
func (a *Agent) undetermined(place int32) bool {
	s := a.totals
	if s == nil || s.erasure == nil {
		return false
	}
	// A sleeping agent hears no change, but its probe is only good to about ε.
	resolution := max(s.probeStep, min(a.protocol.epsilon(1), 1e-4), 1e-10)
	return math.Abs(s.of(place)[1]) > stalled*resolution
}
