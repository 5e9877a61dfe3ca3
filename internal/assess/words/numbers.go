package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/sdnsim/sdnsim/scenario/results"
)

// Absent stands for a figure that is missing.
const Absent = "–"

// Format prints a figure with a layout of package fmt.
func Format(layout string, n results.Number) string {
	if !n.Finite() {
		return Absent
	}
	// The sign of what rounds to nothing is chance.
	if zero := fmt.Sprintf(layout, 0.0); n < 0 && fmt.Sprintf(layout, float64(-n)) == zero {
		return zero
	}
	return fmt.Sprintf(layout, float64(n))
}

// As returns Format with a fixed layout.
func As(layout string) func(results.Number) string {
	return func(n results.Number) string { return Format(layout, n) }
}

// Count prints a mean of whole numbers, with its thousands marked.
func Count(n results.Number) string {
	if value := float64(n); !n.Finite() || value < 100 && value != math.Round(value) {
		return Format("%.1f", n)
	}
	return humanize.Commaf(math.RoundToEven(float64(n)))
}

// Rounded is Count, but from 10,000 it keeps three digits: 50.2k, 3.64M.
func Rounded(n results.Number) string {
	if n < 1e4 {
		return Count(n)
	}
	return inUnits(n, "", "k", "M", "G", "T")
}

// Energy prints microjoules.
func Energy(n results.Number) string { return inUnits(n, " µJ", " mJ", " J", " kJ", " MJ") }

// Seconds prints a time that is in seconds.
func Seconds(n results.Number) string {
	if n >= 999.5 {
		return Count(n) + " s"
	}
	return inUnits(1e6*n, " µs", " ms", " s")
}

// Lifetime prints one in days, if its seconds are known, and otherwise in trials.
func Lifetime(trials, seconds results.Number, inDays bool) string {
	const day = 24 * 60 * 60
	switch {
	case !trials.Finite():
		return Absent
	case trials < 1:
		return "under one trial"
	case !inDays:
		return Rounded(trials) + " trials"
	case seconds < day/10:
		return Seconds(seconds)
	case seconds < 1000*day:
		return inUnits(seconds/day, " days")
	}
	return Count(seconds/day) + " days"
}

// inUnits prints three digits, in the largest fitting unit of a list that goes up by thousands.
func inUnits(n results.Number, units ...string) string {
	for len(units) > 1 && n >= 999.5 {
		n, units = n/1000, units[1:]
	}
	switch {
	case n == 0 || n >= 99.95:
		return Format("%.0f"+units[0], n)
	case n >= 9.995:
		return Format("%.1f"+units[0], n)
	}
	return Format("%.2f"+units[0], n)
}

// Error prints a relative error to two digits: 0.28, 4.3e-11.
func Error(n results.Number) string {
	if n != 0 && (n < 0.01 || n >= 99.5) {
		return strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e").Replace(Format("%.1e", n))
	}
	return Format("%.2g", n)
}

// Percent prints a share, with a second decimal near either end. Only none is 0%, and only all is 100%.
func Percent(share results.Number) string {
	percent, layout := 100*share, "%.1f"
	if share > 0 && share < 1 && (percent < 1 || percent > 99) {
		percent, layout = min(max(percent, 0.01), 99.99), "%.2f"
	}
	if !percent.Finite() {
		return Absent
	}
	return strings.TrimSuffix(strings.TrimRight(Format(layout, percent), "0"), ".") + "%"
}

// Accuracy prints a relative distance that was chosen, such as 0.01 or 1e-6.
func Accuracy(accuracy float64) string {
	return strings.Replace(strconv.FormatFloat(accuracy, 'g', 6, 64), "e-0", "e-", 1)
}

// Time prints a virtual time, which is in seconds only where there is a bitrate.
func Time(time results.Number, inSeconds bool) string {
	if inSeconds {
		return Seconds(time)
	} else if time < 100 {
		return Format("%.3g", time)
	}
	return Count(time)
}
