package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/sdnsim/sdnsim/scenario/results"
)

// Statistic reduces the values of some trials to one.
type Statistic func([]float64) float64

// Mean is exact where all values are equal.
func Mean(values []float64) float64 {
	if len(values) > 0 && slices.Min(values) == slices.Max(values) {
		return values[0]
	}
	return stat.Mean(values, nil)
}

// Deviation is the standard deviation, which needs two values.
func Deviation(values []float64) float64 {
	if len(values) < 2 {
		return math.NaN()
	}
	return stat.StdDev(values, nil)
}

// Reduce applies a statistic to every figure across the trials.
func Reduce(trials []*results.Figures, statistic Statistic) (reduced results.Figures) {
	r := reduction{trials, statistic}
	for _, f := range All {
		if f.field != nil {
			*f.field(&reduced) = r.over(func(trial *figures) (number, bool) { return f.Of(trial), f.has == nil || f.has(trial) })
		}
	}
	for _, c := range curves {
		*c.field(&reduced) = r.curve(c)
	}
	reduced.RecoveryTraffic = r.traffic(func(trial *figures) results.Traffic { return trial.RecoveryTraffic })
	reduced.Traffic = map[string]results.Traffic{}
	for _, trial := range trials {
		for phase := range trial.Traffic {
			if _, done := reduced.Traffic[phase]; !done {
				reduced.Traffic[phase] = r.traffic(func(trial *figures) results.Traffic { return trial.Traffic[phase] })
			}
		}
	}
	return reduced
}

type reduction struct {
	trials    []*figures
	statistic Statistic
}

// over reduces one number, over the trials that have it.
func (r reduction) over(of func(*figures) (_ number, has bool)) number {
	var values []float64
	for _, trial := range r.trials {
		if value, has := of(trial); has {
			values = append(values, float64(value))
		}
	}
	return number(r.statistic(values))
}

func (r reduction) curve(c curve) []number {
	longest := 0
	for _, trial := range r.trials {
		longest = max(longest, len(*c.field(trial)))
	}
	reduced := make([]number, longest)
	for i := range reduced {
		reduced[i] = r.over(func(trial *figures) (number, bool) {
			values := *c.field(trial)
			if len(values) == 0 {
				return 0, false
			}
			return values[min(i, len(values)-1)], c.holds || i < len(values)
		})
	}
	return reduced
}

func (r reduction) traffic(of func(*figures) results.Traffic) (reduced results.Traffic) {
	for i, target := range trafficNumbers(&reduced) {
		*target = r.over(func(trial *figures) (number, bool) { return *trafficNumbers(new(of(trial)))[i], true })
	}
	return reduced
}
