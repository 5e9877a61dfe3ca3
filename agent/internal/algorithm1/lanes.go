package algorithm1

import (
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

func (m *Method) probeEpsilon() float64 {
	if m.ProbeTolerance == 0 {
		return m.Tolerance
	}
	return m.ProbeTolerance
}

// aboveTolerance returns those of some trials in which a row of changes exceeds ε.
func (k *solver) aboveTolerance(changes []float64, trials fabric.Lanes) (lanes fabric.Lanes) {
	values, probes := changes[:k.sensor.Width], changes[k.sensor.Width:]
	for lane := range trials.All() {
		if exceeds(values[lane], k.method.epsilon(lane)) || len(probes) > 0 && exceeds(probes[lane], k.method.probeEpsilon()) {
			lanes |= 1 << lane
		}
	}
	return lanes
}

// exceeds is true of NaN, so that an agent that has blown up never sleeps.
func exceeds(change, epsilon float64) bool { return !(math.Abs(change) <= epsilon) }

// anyAboveTolerance returns those of the trials in which any row exceeds ε.
func (k *solver) anyAboveTolerance(v kernel.Rows, trials fabric.Lanes) (lanes fabric.Lanes) {
	for i := 0; i < len(v.Index) && lanes != trials; i++ {
		lanes |= k.aboveTolerance(v.At(i, k.columns()), trials&^lanes)
	}
	return lanes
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
