package sensor

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// This file tells from an iteration's changes how it has ended.

// EndExploded ends the running trials that have blown up, and returns the rest.
func EndExploded(clock method.Synchronizer, running fabric.Lanes) fabric.Lanes {
	for trial := range running.All() {
		if exploded(clock.Changes(trial)) {
			clock.End(1<<trial, method.Diverged)
			running &^= 1 << trial
		}
	}
	return running
}

// EndStalled ends the running trials that a soft limit gives up on, and returns the rest.
func EndStalled(clock method.Synchronizer, running fabric.Lanes, limit method.Limit) fabric.Lanes {
	for trial := range running.All() {
		if changes := clock.Changes(trial); Stalled(changes, clock.LastFault(), limit) {
			clock.End(1<<trial, StatusAtEnd(changes, method.Stalled))
			running &^= 1 << trial
		}
	}
	return running
}

// Stalled reports whether a soft limit gives up after these changes. It asks each time that the iterations
// since the last fault have doubled, so the slower a trial is, the more evidence it is judged on.
func Stalled(changes []float64, lastFault int, limit method.Limit) bool {
	since := len(changes) - lastFault
	if !limit.Soft || since <= 0 || since%limit.Iterations != 0 || bits.OnesCount(uint(since/limit.Iterations)) != 1 {
		return false
	}
	return !shrinking(changes[len(changes)-since/2:])
}

// shrinking reports whether some changes fall steeply, or their logarithms along a line. Loss makes single
// changes ragged, so it takes the means of a few stretches.
func shrinking(changes []float64) bool {
	const (
		stretches, steepFall = 8, 4
		// Changes that only scatter round a level pass this about once in a hundred times.
		leastCorrelation = 0.8
		// At a slower rate, nine digits would take millions of iterations.
		leastRate = 1e-5
	)
	if half := len(changes) / 2; stat.Mean(changes[:half], nil) > steepFall*stat.Mean(changes[half:], nil) {
		return true
	}
	length := len(changes) / stretches
	var times, sizes []float64
	for start := len(changes) % stretches; start < len(changes); start += length {
		if size := stat.Mean(changes[start:start+length], nil); size != 0 { // agents may stand still while they wait
			times, sizes = append(times, float64(start)), append(sizes, math.Log(size))
		}
	}
	if len(times) < stretches/2 {
		return false
	}
	_, slope := stat.LinearRegression(times, sizes, nil, false)
	return slope < -leastRate && stat.Correlation(times, sizes, nil) < -leastCorrelation
}

// EndAtLimit ends the trials that have used up their iterations.
func EndAtLimit(clock method.Synchronizer, running fabric.Lanes, fixed bool) {
	status := method.MaxIterations
	if fixed {
		status = method.Completed
	}
	for trial := range running.All() {
		clock.End(1<<trial, StatusAtEnd(clock.Changes(trial), status))
	}
}

// exploded reports whether the last change is a million times the first.
func exploded(changes []float64) bool {
	first := slices.IndexFunc(changes, func(c float64) bool { return c != 0 })
	last := changes[len(changes)-1]
	return first >= 0 && (math.IsInf(last, 0) || !(last <= 1e6*changes[first]))
}

// StatusAtEnd returns the status of a trial that is ended while its agents are busy, which is the usual
// one unless its changes are growing.
func StatusAtEnd(changes []float64, usual method.Status) method.Status {
	if exploded(changes) || growsSteadily(changes) || growsOnAverage(changes) {
		return method.Diverged
	}
	return usual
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
