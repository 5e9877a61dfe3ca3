package words

import (
	"fmt"
	"math"
	"strings"

	"github.com/sdnsim/sdnsim/scenario/results"
)

// Relative prints an estimate with half its interval as a share of it: 3.64M ±5%.
func Relative(e results.Estimate, show func(results.Number) string) string {
	if half := 100 * (e.High - e.Low) / 2 / e.Mean; half > 0 && half.Finite() {
		return fmt.Sprintf("%s ±%.0f%%", show(e.Mean), math.Ceil(float64(half)))
	}
	return typical(e, show)
}

// Absolute prints an estimate with half its interval: 11.2 ±0.6.
func Absolute(e results.Estimate, show func(results.Number) string) string {
	switch half := (e.High - e.Low) / 2; {
	case !half.Finite():
		return typical(e, show)
	case show(half) == show(0):
		return show(e.Mean)
	default:
		return show(e.Mean) + " ±" + strings.TrimPrefix(show(half), "+")
	}
}

// typical prints the median of an estimate, and the worst if that differs: 417k (worst 920k).
func typical(e results.Estimate, show func(results.Number) string) string {
	if median, worst := show(e.Median), show(e.Worst); median != worst {
		return fmt.Sprintf("%s (worst %s)", median, worst)
	}
	return show(e.Median)
}

// Bounds prints the interval of an estimate, which may have no upper end.
func Bounds(e results.Estimate, show func(results.Number) string) string {
	switch {
	case !e.Low.Finite():
		return Absent
	case !e.High.Finite():
		return show(e.Low) + " or more"
	}
	return show(e.Low) + " to " + show(e.High)
}

// Share prints a share's mean, and its range over the runs if that shows: 99.9% (99.5 to 100).
func Share(e results.Estimate) string {
	low, high := Percent(min(e.Worst, e.Best)), Percent(max(e.Worst, e.Best))
	if low == high {
		return Percent(e.Mean)
	}
	return Percent(e.Mean) + " (" + strings.TrimSuffix(low, "%") + " to " + strings.TrimSuffix(high, "%") + ")"
}

// Ratio prints one with the wider half of its interval, which is the upper: 1.38 ±6%.
func Ratio(e results.Estimate) string {
	ratio := inUnits(e.Mean, "")
	if e.Mean < 0.0995 {
		ratio = Format("%.2g", e.Mean)
	}
	if above := float64(e.High/e.Mean - 1); above > 1e-9 {
		return fmt.Sprintf("%s ±%.0f%%", ratio, math.Ceil(100*above))
	}
	return ratio
}
