package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sdnsim/sdnsim/internal/measure"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// upperTail is where a two-sided interval of 95% ends.
const upperTail = 0.975

var normalQuantile = distuv.UnitNormal.Quantile(upperTail)

// student returns the mean of a sample, with Student's interval. If any value is missing,
// so is the mean: leaving out a run that blew up would flatter the rest.
func student(values []float64) results.Estimate {
	e := results.Estimate{Mean: results.Number(stat.Mean(values, nil)), Low: measure.Missing, High: measure.Missing}
	switch n := float64(len(values)); {
	case !e.Mean.Finite():
		e.Mean = measure.Missing
	case n > 1 && slices.Min(values) == slices.Max(values):
		e.Mean = results.Number(values[0]) // exactly, with no rounding from the sum
		e.Low, e.High = e.Mean, e.Mean
	case n > 1:
		t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(upperTail)
		margin := results.Number(t * stat.StdErr(stat.StdDev(values, nil), n))
		e.Low, e.High = e.Mean-margin, e.Mean+margin
	}
	return e
}

// wilson returns the share of hits in n tries, with Wilson's score interval.
func wilson(hits, n float64) results.Estimate {
	z := normalQuantile
	centre := (hits + z*z/2) / (n + z*z)
	margin := z * math.Sqrt(hits*(n-hits)/n+z*z/4) / (n + z*z)
	e := results.Estimate{Mean: results.Number(hits / n), Low: results.Number(centre - margin), High: results.Number(centre + margin)}
	// Rounding must not move an end that is exactly 0 or 1.
	switch e.Mean {
	case 0:
		e.Low = 0
	case 1:
		e.High = 1
	}
	return e
}
