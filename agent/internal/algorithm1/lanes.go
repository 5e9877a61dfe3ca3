package algorithm1

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// One solver carries several trials, each in a lane of its own. A row of u or v
// has a column for each, and with erasure then another for each one's probe.

// columns returns the length of a row of u or v.
func (k *solver) columns() int { return k.sensor.Width * k.method.parts() }

func (k *solver) laneOf(column int) int {
	if column < k.sensor.Width {
		return column
	}
	return column - k.sensor.Width
}

func (m *Method) epsilon(lane int) float64 {
	if m.Tolerances == nil {
		return m.Tolerance
	}
	return m.Tolerances[lane]
}

func (m *Method) probeEpsilon() float64 { return cmp.Or(m.ProbeTolerance, m.Tolerance) }

// aboveTolerance returns the trials in which a row of changes exceeds ε.
func (k *solver) aboveTolerance(changes []float64) (lanes fabric.Lanes) {
	m := k.method
	if m.Tolerances == nil {
		lanes = above(changes[:k.sensor.Width], m.Tolerance)
	} else {
		lanes = aboveOwn(changes[:k.sensor.Width], m.Tolerances)
	}
	if m.erasure() {
		lanes |= above(changes[k.sensor.Width:], m.probeEpsilon())
	}
	return lanes
}

func above(changes []float64, epsilon float64) (lanes fabric.Lanes) {
	for lane, change := range changes {
		if !(math.Abs(change) <= epsilon) {
			lanes |= 1 << (lane % fabric.MaxWidth)
		}
	}
	return lanes
}

// aboveOwn is above, with an ε for each trial.
func aboveOwn(changes, epsilons []float64) (lanes fabric.Lanes) {
	for lane, change := range changes {
		if !(math.Abs(change) <= epsilons[lane]) {
			lanes |= 1 << (lane % fabric.MaxWidth)
		}
	}
	return lanes
}

// anyAboveTolerance returns those of the trials in which any row exceeds ε.
func (k *solver) anyAboveTolerance(v kernel.Rows, trials fabric.Lanes) (lanes fabric.Lanes) {
	for i := 0; i < len(v.Index) && lanes&trials != trials; i++ {
		lanes |= k.aboveTolerance(v.At(i, k.columns()))
	}
	return lanes & trials
}

// zeroAsleep zeroes a row in the trials that sleep.
func (k *solver) zeroAsleep(row []float64) {
	kernel.ZeroColumns(row, fabric.AllLanes(k.sensor.Width)&^k.awake, k.sensor.Width)
}

func anyArrived(rows kernel.Rows) bool {
	return slices.ContainsFunc(rows.Index, func(row int32) bool { return row != 0 })
}

// allArrived reports whether every row came in every trial.
func (k *solver) allArrived(rows kernel.Rows, inbox *fabric.Inbox) bool {
	all := fabric.AllLanes(k.sensor.Width)
	return !slices.ContainsFunc(rows.Index, func(row int32) bool {
		return row == 0 || inbox.Lanes != all && inbox.Headers[row].Lanes != all
	})
}
