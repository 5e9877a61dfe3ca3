package algorithm1

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// One solver carries several trials, each in a lane of its own. A row of u or v
// has a column for each.

func (m *Method) epsilon(lane int) float64 {
	if len(m.Tolerances) == 0 {
		return 0
	}
	return m.Tolerances[min(lane, len(m.Tolerances)-1)]
}

// aboveTolerance returns the trials, among some, in which a row of changes exceeds ε.
func (k *solver) aboveTolerance(changes []float64, trials fabric.Lanes) (lanes fabric.Lanes) {
	for lane := range trials.All() {
		if exceeds(changes[lane], k.method.epsilon(lane)) {
			lanes |= 1 << lane
		}
	}
	return lanes
}

// exceeds is true of NaN, so that an agent that has blown up never sleeps.
func exceeds(change, epsilon float64) bool { return !(math.Abs(change) <= epsilon) }

// anyAboveTolerance returns the trials, among some, in which any row exceeds ε.
func (k *solver) anyAboveTolerance(v kernel.Rows, trials fabric.Lanes) (lanes fabric.Lanes) {
	for i := 0; i < len(v.Index) && lanes != trials; i++ {
		lanes |= k.aboveTolerance(v.At(i, k.sensor.Width), trials&^lanes)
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
