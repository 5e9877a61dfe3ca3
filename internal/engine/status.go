package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Status says how a trial ended. Later values are worse.
type Status uint8

// The statuses.
const (
	Completed Status = iota
	Converged
	MaxIterations
	Diverged
)

// String returns the status's name in results.
func (s Status) String() string {
	return [...]string{"completed", "converged", "max_iterations", "diverged"}[s]
}

// exploded reports whether the last change is a million times the first.
func exploded(changes []float64) bool {
	first := slices.IndexFunc(changes, func(c float64) bool { return c != 0 })
	last := changes[len(changes)-1]
	return first >= 0 && (math.IsInf(last, 0) || !(last <= 1e6*changes[first]))
}

// statusAtLimit judges a trial that has used up its iterations.
func (t *Trial) statusAtLimit(fixed bool) Status {
	switch {
	case exploded(t.Change), growsSteadily(t.Change), growsOnAverage(t.Change):
		return Diverged
	case fixed:
		return Completed
	}
	return MaxIterations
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
