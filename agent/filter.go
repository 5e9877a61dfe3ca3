package agent

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// beginFilter sends the signal for analysis, or the subbands for synthesis.
func (a *Agent) beginFilter(t *Turn) {
	if a.scale == 0 {
		a.scale = a.scaleOf(a.ball(t, 0).Degrees[0])
		floats.Scale(a.scale, a.x)
	}
	values := a.x
	if t.Phase == fabric.Gather && !a.recurrence.running() {
		a.level--
		t.outgoing = append(append(t.outgoing[:0], a.x...), a.band(a.level)...)
		values = t.outgoing
		if a.undetermined(0) {
			// A coarser level could not give this value, so its row is erased too.
			a.withhold(t)
			return
		}
	}
	if a.protocol.Method == Chebyshev {
		values = a.nextTerm(t, values)
	}
	a.exchange(t, values)
}

func (a *Agent) scaleOf(degree int32) float64 {
	if !a.protocol.Scaled {
		return 1
	}
	return math.Sqrt(float64(max(degree, 1)))
}

// finishFilter acts on the values that have come from the ball.
func (a *Agent) finishFilter(t *Turn, heard kernel.Rows) error {
	p := a.protocol
	switch {
	case p.Method == Chebyshev:
		a.advanceRecurrence(t, heard)
	case a.open.Phase == fabric.Analysis:
		low, high := t.work.Rows(a.ball(t, p.Bandwidth()), p.Pair)
		t.sum = kernel.Zeros(t.sum, 2*a.width)
		kernel.Combine(t.sum[:a.width], low, heard)
		kernel.Combine(t.sum[a.width:], high, heard)
		a.storeSubbands(t.sum[:a.width], t.sum[a.width:])
	case p.Method == Bezout:
		low, high := t.work.Rows(a.ball(t, p.Synthesis.Bandwidth()), p.Synthesis)
		clear(a.x)
		kernel.Combine(a.x, low, heard)
		kernel.Combine(a.x, high, heard.Shift(a.width))
	default:
		return a.initialize(t, heard)
	}
	return nil
}

// storeSubbands processes one level's subbands. The low-pass one becomes the
// signal of the next level.
func (a *Agent) storeSubbands(low, high []float64) {
	p := a.protocol
	var shots [2][]float64
	if a.shots != nil {
		shots = *a.shots
	}
	if a.level > 0 {
		shots[1] = nil
	}
	process(a.band(a.level), high, shots[1], p.Highpass[a.level])
	if a.level++; a.level == p.Levels() {
		process(a.band(a.level), low, shots[0], p.Lowpass)
		low = a.band(a.level)
	}
	copy(a.x, low)
}

func process(dst, values, shot []float64, operator bank.Operator) {
	copy(dst, values)
	if shot != nil {
		floats.Add(dst, shot)
	}
	if operator.Rule != bank.Keep {
		for i, value := range dst {
			dst[i] = operator.Apply(value)
		}
	}
}
