package rounds

import (
	"math"
	"slices"
	"sync"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/central"
)

// A run ends when all the living nodes say that they are Done. Where they cannot say, it ends
// on a guess: nobody sends, or no value has moved for three rounds. That must hold for as
// long as a message can be under way, and for a round after the last fault. And it must not
// be refuted by the algorithm's solution, if it has one.

// watch is the observer's view of the nodes. None of it reaches them.
type watch struct {
	adding   sync.Mutex
	machines []*machine
	round    int
	// These count the last rounds in which all were done, nobody sent, and nothing moved.
	done, silent, still int
	solution            []float64
}

const stillRounds = 3

func (w *watch) add(m *machine) {
	w.adding.Lock()
	defer w.adding.Unlock()
	w.machines = append(w.machines, m)
}

// living returns the nodes that had a turn in a step.
func (w *watch) living(step int32) []*machine {
	return slices.DeleteFunc(slices.Clone(w.machines), func(m *machine) bool { return m.lastStep != step })
}

// endsAfter gives the run its status, if it is over.
func (m *Method) endsAfter(clock method.Synchronizer, round int, step int32, echo method.Echo) bool {
	w, living := &m.watch, m.watch.living(step)
	count := func(streak *int, holds bool) {
		if *streak++; !holds || round <= clock.LastFault() {
			*streak = 0
		}
	}
	count(&w.done, !slices.ContainsFunc(living, func(n *machine) bool { return !n.done }))
	count(&w.silent, echo.Sent == 0 && !echo.Late)
	count(&w.still, !slices.ContainsFunc(living, func(n *machine) bool { return n.movedIn == round }))

	finishes := slices.ContainsFunc(w.machines, func(n *machine) bool { return n.finisher != nil })
	// Nodes on their own timers read a message only at their next round.
	lag := m.trial().Lag
	if !echo.Late && m.trial().Clocks.Tick == 0 {
		lag = 0
	}
	over := w.done > lag
	if !finishes {
		over = (w.silent > lag || w.still >= stillRounds+m.trial().Lag) && !m.refuted(living)
	}
	// A step of the signal's own size is no sign of divergence, however small the first was.
	changes := clock.Changes(0)
	large := changes[len(changes)-1] > m.trial().Unit

	status := method.Completed
	switch {
	case over && !m.Fixed:
		status, large = method.Converged, false
	case sensor.Stalled(changes, clock.LastFault(), m.Limit):
		status = method.Stalled
	case !m.Limit.Reached(round):
		return !m.Fixed && !finishes && changes[len(changes)-1] > 1e6*m.trial().Unit && sensor.EndExploded(clock, 1) == 0
	case !m.Fixed:
		status = method.MaxIterations
	}
	if large {
		status = sensor.StatusAtEnd(changes, status)
	}
	clock.End(1, status)
	return true
}

// refuted reports whether some living node is still short of the solution.
func (m *Method) refuted(living []*machine) bool {
	w := &m.watch
	if w.solution == nil && m.Trial != nil {
		w.solution = m.Solve(&m.Trial.Problem)
	}
	if w.solution == nil {
		return false
	}
	distance, scale := 0.0, 1e-3*m.Trial.Unit
	for _, n := range living {
		if want := w.solution[n.id]; hasValue(want) {
			distance, scale = max(distance, math.Abs(n.value-want)), max(scale, math.Abs(want))
		}
	}
	return !(distance <= central.Allowed(m.Tolerance/scale)*scale)
}

func hasValue(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }
