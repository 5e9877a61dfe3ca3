// Package progress tells from an iteration's changes how it has ended.
package progress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// EndExploded ends the running trials that have blown up, and returns the rest.
func EndExploded(clock method.Clock, running fabric.Lanes) fabric.Lanes {
	for trial := range running.All() {
		if exploded(clock.Changes(trial)) {
			clock.End(1<<trial, method.Diverged)
			running &^= 1 << trial
		}
	}
	return running
}

// EndStill completes the running trials in which two iterations have changed no bit of any
// value, and returns the rest.
func EndStill(clock method.Clock, running fabric.Lanes) fabric.Lanes {
	for trial := range running.All() {
		if changes := clock.Changes(trial); len(changes) >= 2 && changes[len(changes)-1] == 0 && changes[len(changes)-2] == 0 {
			clock.End(1<<trial, method.Completed)
			running &^= 1 << trial
		}
	}
	return running
}

// EndAtLimit ends the trials that have used up their iterations.
func EndAtLimit(clock method.Clock, running fabric.Lanes, fixed bool) {
	for trial := range running.All() {
		clock.End(1<<trial, statusAtLimit(clock.Changes(trial), fixed))
	}
}

// exploded reports whether the last change is a million times the first.
func exploded(changes []float64) bool {
	first := slices.IndexFunc(changes, func(c float64) bool { return c != 0 })
	last := changes[len(changes)-1]
	return first >= 0 && (math.IsInf(last, 0) || !(last <= 1e6*changes[first]))
}

func statusAtLimit(changes []float64, fixed bool) method.Status {
	switch {
	case exploded(changes), growsSteadily(changes), growsOnAverage(changes):
		return method.Diverged
	case fixed:
		return method.Completed
	}
	return method.MaxIterations
}

// growsSteadily reports whether the changes are rising, and have passed twice
// the first or risen tenfold. Each is compared with the last but one, since the
// iteration may oscillate.
func growsSteadily(changes []float64) bool {
	rises := 0
	for i := len(changes) - 1; i >= 2 && changes[i] > changes[i-2]; i-- {
		rises++
	}
	first, last := changes[0], changes[len(changes)-1]
	aboveRounding := last > 1e-9*first
	return rises >= 2 && last > 2*first || rises >= 10 && last > 10*slices.Min(changes) && aboveRounding
}

// growsOnAverage finds the ragged growth that random loss causes. The first
// change is about the size of the signal.
func growsOnAverage(changes []float64) bool {
	quarter := len(changes) / 4
	if quarter < 5 {
		return false
	}
	early := stat.Mean(changes[:quarter], nil)
	late := stat.Mean(changes[len(changes)-quarter:], nil)
	return late > 2*changes[0] && late > 1.5*early
}
