package study

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// The unit of every interval is the seed, since the trials on one graph are not independent.

// tail is the chance that a 95% interval leaves out at each end.
const tail = 0.025

var normalQuantile = distuv.UnitNormal.Quantile(1 - tail)

// describe returns the mean, the median and the ends of a sample, with no interval. A missing value
// is the worst, and makes the mean missing too: leaving out a run that blew up would flatter the rest.
func describe(values []float64, moreIsBetter bool) results.Estimate {
	order := slices.Clone(values) // from the worst
	slices.SortFunc(order, func(a, b float64) int {
		if moreIsBetter {
			return cmp.Compare(a, b)
		}
		return cmp.Compare(-a, -b)
	})
	n := len(order)
	e := results.Estimate{
		Mean: results.Number(figure.Mean(order)), Low: figure.Missing, High: figure.Missing,
		Median: results.Number(order[(n-1)/2]/2 + order[n/2]/2), Worst: results.Number(order[0]), Best: results.Number(order[n-1]),
	}
	if !e.Mean.Finite() {
		e.Mean = figure.Missing
	}
	return e
}

// margin returns half of Student's interval for the mean of two values or more.
//
// A figure that moves in steps can be the same on every graph tried, and yet differ on the next. So
// its spread is taken to be at least that of rounding to a step.
func margin(values []float64, step float64) float64 {
	n, spread := float64(len(values)), step/math.Sqrt(12)
	if slices.Min(values) < slices.Max(values) {
		spread = max(spread, stat.StdDev(slices.Sorted(slices.Values(values)), nil))
	}
	return distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(1-tail) * stat.StdErr(spread, n)
}

// student is describe, with Student's interval if there are several values.
func student(values []float64, moreIsBetter bool, step float64) results.Estimate {
	e := describe(values, moreIsBetter)
	if len(values) > 1 && e.Mean.Finite() {
		half := results.Number(margin(values, step))
		e.Low, e.High = e.Mean-half, e.Mean+half
	}
	return e
}

// bounded is describe for shares, with an interval that allows for graphs unlike any that was tried.
// For shares that are all 0 or 1 it is Clopper and Pearson's.
func bounded(shares []float64, moreIsBetter bool) results.Estimate {
	e := describe(shares, moreIsBetter)
	if !e.Mean.Finite() {
		return e
	}
	shares = slices.Sorted(slices.Values(shares))
	rest := make([]float64, len(shares))
	for i, share := range shares {
		rest[i] = 1 - share
	}
	e.Low, e.High = results.Number(lowerBound(shares)), results.Number(1-lowerBound(rest))
	return e
}

// lowerBound supposes one more graph with a share of 0, and gives all graphs random weights, as in
// Gaffke's bound. It takes the beta distribution with the moments of that weighted mean.
func lowerBound(shares []float64) float64 {
	n := float64(len(shares))
	mean, variance := stat.PopMeanVariance(append(slices.Clip(shares), 0), nil)
	if variance == 0 {
		return 0
	}
	size := mean*(1-mean)*(n+2)/variance - 1
	return distuv.Beta{Alpha: mean * size, Beta: (1 - mean) * size}.Quantile(tail)
}

// exceeds reports whether the differences on some seeds show that their mean is above a least amount.
// One seed shows it for its own graph.
func exceeds(differences []float64, least float64) bool {
	mean := float64(describe(differences, true).Mean)
	return mean > least && (len(differences) == 1 || mean > margin(differences, 0))
}
