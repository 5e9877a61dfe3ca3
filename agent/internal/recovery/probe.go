package recovery

import (
	"math"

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

// ProbeStart returns a vertex's first probe, which any agent can work out from the ID without a message.
func ProbeStart(id int32) float64 { return probeKey.With(int(id)).Signed() }

var probeKey = draw.New(0, draw.Probe, 0)

// AddProbeColumns spreads the first half of u over rows twice as long. The probe's
// subbands are zero, and so are its columns.
func AddProbeColumns(u []float64, width int) {
	for at := len(u)/2 - width; at >= 0; at -= width {
		copy(u[2*at:], u[at:at+width])
		clear(u[2*at+width:][:width])
	}
}

// Free reports whether a probe shows that the surviving data leaves its value undetermined. lastStep
// is the largest change of any probe in the agent's ball, and epsilon the probe's tolerance.
func Free(probe, lastStep, epsilon float64) bool {
	// A sleeping agent hears no change, but its probe is only good to about ε.
	return math.Abs(probe) > stalled*max(lastStep, min(epsilon, 1e-4), 1e-10)
}
