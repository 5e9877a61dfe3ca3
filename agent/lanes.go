package agent

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// One solver carries several trials, each in a lane of its own. A row of u or v
// has a column for each, or with erasure the only trial's value and its probe.

// columns returns the length of a row of u or v.
func (k *solver) columns() int { return k.Width * k.protocol.Parts() }

func (k *solver) laneOf(column int) int { return min(column, k.Width-1) }

// epsilon returns the ε of a column.
func (p *Protocol) epsilon(column int) float64 {
	switch {
	case p.Erasure && column == probe:
		return cmp.Or(p.ProbeTolerance, p.Tolerance)
	case p.Tolerances != nil:
		return p.Tolerances[column]
	}
	return p.Tolerance
}

// aboveTolerance returns the trials in which a row of changes exceeds ε.
func (k *solver) aboveTolerance(changes []float64) (lanes fabric.Lanes) {
	if k.Width > 1 && k.protocol.Tolerances != nil {
		for lane, epsilon := range k.protocol.Tolerances[:len(changes)] {
			if !(math.Abs(changes[lane]) <= epsilon) {
				lanes |= 1 << (lane % fabric.MaxWidth)
			}
		}
		return lanes
	}
	for column, change := range changes {
		if !(math.Abs(change) <= k.protocol.epsilon(column)) {
			lanes |= 1 << k.laneOf(column)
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
	for lane := range (fabric.AllLanes(k.Width) &^ k.awake).All() {
		for column := lane; column < len(row); column += k.Width {
			row[column] = 0
		}
	}
}

func anyArrived(rows kernel.Rows) bool {
	return slices.ContainsFunc(rows.Index, func(row int32) bool { return row != 0 })
}

// allArrived reports whether every row came in every trial.
func (k *solver) allArrived(rows kernel.Rows, inbox *fabric.Inbox) bool {
	all := fabric.AllLanes(k.Width)
	return !slices.ContainsFunc(rows.Index, func(row int32) bool {
		return row == 0 || inbox.Lanes != all && inbox.Headers[row].Lanes != all
	})
}
