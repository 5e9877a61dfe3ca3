package agent

import (
	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// recurrence filters a signal with one-hop messages alone. The agents hold
// Tⱼ(L − I) applied to the signal, and each exchange takes j one further. It
// runs three times for a level: for the subbands, for H₀z₀ + H₁z₁, and for H⁻¹.
type recurrence struct {
	filters           bank.Pair
	degree            int       // j, or 0 between runs
	weights           []float64 // this vertex's row of L − I
	previous, current []float64
	low, high         []float64 // the filters' partial sums
}

func (r *recurrence) running() bool { return r != nil && r.degree > 0 }

// nextTerm returns the values to send, starting from signal if need be.
func (a *Agent) nextTerm(t *Turn, signal []float64) []float64 {
	r := a.recurrence
	if r.running() {
		return r.current
	}
	if r.weights == nil {
		r.weights = localsolve.Shift(a.ball(t, 1))
	}
	r.filters = a.protocol.Pair
	if t.Phase == fabric.Chebyshev {
		r.filters = bank.Pair{Low: a.protocol.Inverse}
	}
	r.current, r.previous = append(r.current[:0], signal...), kernel.Zeros(r.previous, len(signal))
	r.low, r.high = kernel.Zeros(r.low, a.width), kernel.Zeros(r.high, a.width)
	r.accumulate()
	return r.current
}

// accumulate adds the current term to both sums. Two subbands go one to each.
func (r *recurrence) accumulate() {
	width := len(r.low)
	floats.AddScaled(r.low, r.filters.Low.Coefficient(r.degree), r.current[:width])
	floats.AddScaled(r.high, r.filters.High.Coefficient(r.degree), r.current[len(r.current)-width:])
}

func (a *Agent) advanceRecurrence(t *Turn, heard kernel.Rows) {
	r := a.recurrence
	t.sum = kernel.Zeros(t.sum, len(r.current))
	kernel.Combine(t.sum, r.weights, heard)
	r.degree++
	floats.Scale(-1, r.previous)
	floats.AddScaled(r.previous, float64(min(r.degree, 2)), t.sum)
	r.previous, r.current = r.current, r.previous
	r.accumulate()
	if r.degree == r.filters.Bandwidth() {
		r.degree = 0
	}
	if a.open.Phase != fabric.Analysis {
		floats.AddTo(a.x, r.low, r.high)
	} else if !r.running() {
		a.storeSubbands(r.low, r.high)
	}
}
