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

// probe is the probe's column in u and v.
const probe = 1

// stalled is the ratio of the probe to its last change beyond which the probe
// has stopped short of zero.
const stalled = 100

// startProbe sets the probe's first values, which each agent can work out from
// the vertex IDs without a message.
func (e *erasure) startProbe(ids []int32) {
	key := draw.New(0, draw.Probe, 0)
	for place, id := range ids {
		e.of(int32(place))[probe] = key.With(int(id)).Signed()
	}
	e.probeStep = math.Inf(1)
}

// addProbeColumn spreads the first half of u over two columns. The probe's
// subbands are zero, and so is its column.
func addProbeColumn(u []float64) {
	for i := len(u)/2 - 1; i >= 0; i-- {
		u[2*i], u[2*i+probe] = u[i], 0
	}
}

func (e *erasure) noteProbeChange(change []float64) {
	e.probeStep = 0
	for i := probe; i < len(change); i += e.parts {
		e.probeStep = max(e.probeStep, math.Abs(change[i]))
	}
}

func (e *erasure) determined(k *solver) bool { return !e.free(k, 0) }

// free reports whether the surviving data leaves a place's value undetermined.
func (e *erasure) free(k *solver, place int32) bool {
	// A sleeping agent hears no change, but its probe is only good to about ε.
	resolution := max(e.probeStep, min(k.protocol.epsilon(probe), 1e-4), 1e-10)
	return math.Abs(e.of(place)[probe]) > stalled*resolution
}
