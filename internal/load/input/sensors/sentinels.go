package sensors

import (
	"maps"
	"math"
	"slices"
)

// sentinels are the sizes of numbers that loggers and archives write for "no reading".
var sentinels = []float64{99, 99.9, 99.99, 999, 999.9, 999.99, 6999, 7999, 8888, 9999, 9999.9, 9999.99, 99999, 999999, 32767, 32768, 65535}

func isSentinel(value float64) bool {
	size := math.Abs(value)
	return size >= 1e20 || slices.ContainsFunc(sentinels, func(s float64) bool { return float32(s) == float32(size) })
}

// warnOfSentinels warns of such a number if it lies far from all the other readings.
func (s *sheet) warnOfSentinels(r *Readings) {
	low, high, counts := math.Inf(1), math.Inf(-1), map[float64]int{}
	for _, signal := range r.Signals {
		for _, value := range signal.Values {
			if value == 0 || math.Abs(value) >= sentinels[0] && isSentinel(value) {
				counts[value]++
			} else if !math.IsNaN(value) {
				low, high = min(low, value), max(high, value)
			}
		}
	}
	for _, value := range slices.Sorted(maps.Keys(counts)) {
		isApart := value < low-(high-low)/4 && value < 0 || value > high+(high-low)
		if value == 0 { // counts and switches begin at 0 too
			isApart = counts[0] > 1 && high > low && low != 1 && max(low, -high) > (high-low)/4
		}
		if low <= high && isApart {
			s.note("warning: %g is taken for a reading (count: %d), though the others lie between %g and %g; "+
				"if it means that there is none, list it in signal.missing",
				value, counts[value], low, high)
		}
	}
}
