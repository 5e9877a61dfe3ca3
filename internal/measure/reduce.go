package measure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/sdnsim/sdnsim/scenario/results"
)

func mean(values []float64) float64 {
	if len(values) > 0 && slices.Min(values) == slices.Max(values) {
		return values[0] // exactly, with no rounding from the sum
	}
	return stat.Mean(values, nil)
}

func deviation(values []float64) float64 {
	if len(values) < 2 {
		return math.NaN()
	}
	return stat.StdDev(values, nil)
}

// scalars lists the single numbers of f, except its traffic by phase.
func scalars(f *results.Figures) []*results.Number {
	return append(trafficNumbers(&f.RecoveryTraffic),
		&f.Headline.WithoutValue, &f.Headline.InputL2, &f.Headline.OutputL2, &f.Headline.InputLinf, &f.Headline.OutputLinf, &f.Headline.Gain,
		&f.Iterations, &f.SolutionError, &f.SurvivorError, &f.Time, &f.Airtime,
		&f.SNR.InputL2, &f.SNR.OutputL2, &f.SNR.InputLinf, &f.SNR.OutputLinf, &f.SNR.SurvivorL2,
		&f.Faults.Dead, &f.Faults.MissingReadings, &f.Faults.Recovered, &f.Faults.Undetermined, &f.Faults.Stranded, &f.Faults.Affected,
		&f.Busiest.Messages, &f.Busiest.Transmissions, &f.Busiest.Bytes,
		&f.Busiest.RadioSent, &f.Busiest.RadioReceived, &f.Busiest.Energy, &f.Faults.Returned,
		&f.Faults.Shots, &f.Faults.ShotsUndone, &f.Faults.FalseAlarms, &f.Faults.Replaced, &f.Faults.Suspect)
}

func trafficNumbers(t *results.Traffic) []*results.Number {
	return []*results.Number{&t.Messages, &t.Transmissions, &t.Bytes, &t.Delivered, &t.Dropped, &t.Late, &t.InFlight}
}

// reduce applies a statistic to every figure across the trials.
func reduce(trials []*Measurement, statistic func([]float64) float64) (f results.Figures) {
	// over reduces one figure, over the trials that have it.
	over := func(figure func(*Measurement) (results.Number, bool)) results.Number {
		var values []float64
		for _, m := range trials {
			if value, has := figure(m); has {
				values = append(values, float64(value))
			}
		}
		return results.Number(statistic(values))
	}
	listed := map[*Measurement][]*results.Number{}
	for _, m := range trials {
		listed[m] = scalars(&m.Figures)
	}
	for i, target := range scalars(&f) {
		*target = over(func(m *Measurement) (results.Number, bool) { return *listed[m][i], true })
	}
	f.Contraction = over(func(m *Measurement) (results.Number, bool) { return m.Contraction, m.Contraction.Finite() })
	f.Faults.RecoveredError = over(func(m *Measurement) (results.Number, bool) {
		return m.Faults.RecoveredError, !math.IsNaN(float64(m.Faults.RecoveredError))
	})
	// A trial in which no vertex has a value has no error.
	f.Headline.Error = over(func(m *Measurement) (results.Number, bool) { return m.Headline.Error, len(m.Headline.Curve) > 0 })
	f.Faults.AffectedRadius = over(func(m *Measurement) (results.Number, bool) { return m.Faults.AffectedRadius, m.Faults.Affected > 0 })

	// curve reduces a list entry by entry. With hold, a short list keeps its last value.
	curve := func(of func(*Measurement) []results.Number, hold bool) []results.Number {
		longest := slices.MaxFunc(trials, func(a, b *Measurement) int { return len(of(a)) - len(of(b)) })
		reduced := make([]results.Number, len(of(longest)))
		for i := range reduced {
			reduced[i] = over(func(m *Measurement) (results.Number, bool) {
				values := of(m)
				if len(values) == 0 {
					return 0, false
				}
				return values[min(i, len(values)-1)], hold || i < len(values)
			})
		}
		return reduced
	}
	f.Error = curve(func(m *Measurement) []results.Number { return m.Error }, true)
	f.Headline.Curve = curve(func(m *Measurement) []results.Number { return m.Headline.Curve }, true)
	f.TransmissionsSoFar = curve(func(m *Measurement) []results.Number { return m.TransmissionsSoFar }, true)
	f.EnergySoFar = curve(func(m *Measurement) []results.Number { return m.EnergySoFar }, true)
	f.Change = curve(func(m *Measurement) []results.Number { return m.Change }, false)
	f.ErrorByDistance = curve(func(m *Measurement) []results.Number { return m.ErrorByDistance }, false)
	f.DecayBound = curve(func(m *Measurement) []results.Number { return m.DecayBound }, false)

	f.Traffic = map[string]results.Traffic{}
	for _, m := range trials {
		for phase := range m.Traffic {
			f.Traffic[phase] = results.Traffic{}
		}
	}
	for phase, traffic := range f.Traffic {
		for i, target := range trafficNumbers(&traffic) {
			*target = over(func(m *Measurement) (results.Number, bool) { return *trafficNumbers(new(m.Traffic[phase]))[i], true })
		}
		f.Traffic[phase] = traffic
	}
	return f
}
