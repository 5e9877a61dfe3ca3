package algorithm1

import (
	"math"

	"github.com/sdnsim/sdnsim/network/fabric"

	"github.com/sdnsim/sdnsim/internal/base/draw"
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
func (e *erasure) startProbe(ids []int32, width int) {
	key := draw.New(0, draw.Probe, 0)
	for slot, id := range ids {
		probes, value := e.totals.of(int32(slot))[width:], key.With(int(id)).Signed()
		for lane := range probes {
			probes[lane] = value
		}
	}
	for range width {
		e.probeStep = append(e.probeStep, math.Inf(1))
	}
}

// addProbeColumns spreads the first half of u over rows twice as long. The probe's
// subbands are zero, and so are its columns.
func addProbeColumns(u []float64, width int) {
	for at := len(u)/2 - width; at >= 0; at -= width {
		copy(u[2*at:], u[at:at+width])
		clear(u[2*at+width:][:width])
	}
}

// noteProbeChange leaves alone the trials that have ended.
func (e *erasure) noteProbeChange(change []float64, running fabric.Lanes) {
	width := len(e.probeStep)
	for lane := range running.All() {
		var largest uint64 // as in kernel.RaiseDistances
		for i := width + lane; i < len(change); i += e.totals.columns {
			largest = max(largest, math.Float64bits(math.Abs(change[i])))
		}
		e.probeStep[lane] = math.Float64frombits(largest)
	}
}

func (e *erasure) free(k *solver) (lanes fabric.Lanes) {
	for lane, probe := range e.totals.of(0)[k.sensor.Width:] {
		if e.stalls(k, probe, lane) {
			lanes |= 1 << lane
		}
	}
	return lanes
}

// stalls reports whether a probe shows that the surviving data leaves its value undetermined.
func (e *erasure) stalls(k *solver, probe float64, lane int) bool {
	// A sleeping agent hears no change, but its probe is only good to about ε.
	return math.Abs(probe) > stalled*max(e.probeStep[lane], min(k.method.probeEpsilon(), 1e-4), 1e-10)
}
