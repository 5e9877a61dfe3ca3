package figure

import (
	"math"

	"github.com/sdnsim/sdnsim/scenario/results"
)

// Tally sums up one number over trials, without keeping them.
type Tally struct {
	count, sum, first float64
	varies            bool
	// squares sums the squares of the deviations from the mean, as Welford does.
	squares float64
}

// Add takes in one more.
func (t *Tally) Add(n results.Number) {
	value, before := float64(n), t.Mean()
	if t.count == 0 {
		t.first, before = value, value
	}
	t.count, t.sum, t.varies = t.count+1, t.sum+value, t.varies || value != t.first
	t.squares += (value - before) * (value - t.Mean())
}

// Mean is exact where all values are equal, and NaN if there are none.
func (t *Tally) Mean() float64 {
	if t.count > 0 && !t.varies {
		return t.first
	}
	return t.sum / t.count
}

// Deviation is the standard deviation, which needs two values.
func (t *Tally) Deviation() float64 {
	if t.count < 2 {
		return math.NaN()
	}
	return math.Sqrt(max(t.squares, 0) / (t.count - 1))
}

// Mean returns the mean of some values, as a Tally gives it.
func Mean(values []float64) float64 {
	var all Tally
	for _, value := range values {
		all.Add(results.Number(value))
	}
	return all.Mean()
}

// Reduction tallies every figure as the trials finish. Its memory does not grow with their number.
type Reduction struct {
	trials  int
	figures []Tally // like All
	curves  []curveTally
	// recovery is like a phase of the traffic.
	recovery trafficTally
	traffic  map[string]*trafficTally
}

// curveTally has a tally for each entry, and one of the trials' last entries.
type curveTally struct {
	entries []Tally
	ends    Tally
}

type trafficTally [trafficCount]Tally

// Add takes in a trial.
func (r *Reduction) Add(trial *results.Figures) {
	if r.trials == 0 {
		r.figures, r.curves, r.traffic = make([]Tally, len(All)), make([]curveTally, len(curves)), map[string]*trafficTally{}
	}
	for i, f := range All {
		if f.field != nil && (f.has == nil || f.has(trial)) {
			r.figures[i].Add(f.Of(trial))
		}
	}
	for i, c := range curves {
		r.curves[i].add(*c.field(trial), c.holds)
	}
	for phase := range trial.Traffic {
		if r.traffic[phase] == nil { // the earlier trials had none of it
			r.traffic[phase] = new(trafficTally)
			for i := range r.traffic[phase] {
				r.traffic[phase][i].count = float64(r.trials)
			}
		}
	}
	for phase, tallies := range r.traffic {
		tallies.add(trial.Traffic[phase])
	}
	r.recovery.add(trial.RecoveryTraffic)
	r.trials++
}

func (c *curveTally) add(values []number, holds bool) {
	if len(values) == 0 {
		return
	}
	for len(c.entries) < len(values) {
		c.entries = append(c.entries, c.ends)
	}
	for i, value := range values {
		c.entries[i].Add(value)
	}
	if last := values[len(values)-1]; holds {
		for i := len(values); i < len(c.entries); i++ {
			c.entries[i].Add(last)
		}
		c.ends.Add(last)
	}
}

func (t *trafficTally) add(traffic results.Traffic) {
	for i, value := range trafficNumbers(&traffic) {
		t[i].Add(*value)
	}
}

// By returns a statistic of every figure, such as (*Tally).Mean. It needs a trial.
func (r *Reduction) By(statistic func(*Tally) float64) (reduced results.Figures) {
	for i, f := range All {
		if f.field != nil {
			*f.field(&reduced) = number(statistic(&r.figures[i]))
		}
	}
	for i, c := range curves {
		values := make([]number, len(r.curves[i].entries))
		for k := range values {
			values[k] = number(statistic(&r.curves[i].entries[k]))
		}
		*c.field(&reduced) = values
	}
	trafficOf := func(tallies *trafficTally) (traffic results.Traffic) {
		for i, target := range trafficNumbers(&traffic) {
			*target = number(statistic(&tallies[i]))
		}
		return traffic
	}
	reduced.RecoveryTraffic, reduced.Traffic = trafficOf(&r.recovery), map[string]results.Traffic{}
	for phase, tallies := range r.traffic {
		reduced.Traffic[phase] = trafficOf(tallies)
	}
	return reduced
}
