package algorithm1

import (
	"math"

	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// startProbe sets the first values of the probe, which package damage explains.
func (e *erasure) startProbe(ids []int32, width int) {
	for slot, id := range ids {
		probes, value := e.totals.of(int32(slot))[width:], recovery.ProbeStart(id)
		for lane := range probes {
			probes[lane] = value
		}
	}
	for range width {
		e.probeStep = append(e.probeStep, math.Inf(1))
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

func (e *erasure) stalls(k *solver, probe float64, lane int) bool {
	return recovery.Free(probe, e.probeStep[lane], k.method.probeEpsilon())
}

// onlyFreeMove returns the trials in which every change above ε is that of a free value. All
// probes must be at rest, since until then it is not known which values are free.
func (e *erasure) onlyFreeMove(k *solver, moves []float64) (lanes fabric.Lanes) {
	m, width := k.method, k.sensor.Width
	for lane := range k.awake.All() {
		matters := exceeds(e.probeStep[lane], m.probeEpsilon())
		for at := lane; at < len(moves) && !matters; at += e.totals.columns {
			matters = exceeds(moves[at], m.epsilon(lane)) && !e.stalls(k, e.totals.view[at+width], lane)
		}
		if !matters {
			lanes |= 1 << lane
		}
	}
	return lanes
}

// noteDrift finds the trials that need not go on for this agent's sake. Rounding can push a free
// value on for ever, and it is left blank wherever it ends. Two iterations are needed, because
// agents that have just woken show their moves only in the second.
func (e *erasure) noteDrift(k *solver, moves []float64, news fabric.Lanes) {
	last := e.onlyFreeMoved
	e.onlyFreeMoved = e.onlyFreeMove(k, moves) &^ news
	k.drifting = last & e.onlyFreeMoved
}
