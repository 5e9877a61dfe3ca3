package cascade

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/parity"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
)

// view is the parity values that an agent has heard.
type view struct {
	sensor *sensor.Sensor
	bank   *Bank
	turn   *method.Turn
	heard  kernel.Rows
	// patterns has two for each place in the ball. It is made on first need.
	patterns []parity.Pattern
}

func (v *view) value(place, level, which, lane int) float64 {
	if v.bank.Links.Reliable && !v.sensor.Arrived(v.turn, v.heard.Index[place]).Has(lane) {
		return math.NaN()
	}
	return v.heard.Shift((level*parityValues+which)*v.sensor.Width).At(place, v.sensor.Width)[lane]
}

func (v *view) decode(level, lane int) parity.Finding {
	disturbed := false
	for place := range v.sensor.Within(v.turn, v.bank.Bandwidth()) {
		disturbed = disturbed || math.Abs(v.value(place, level, parityValue, lane)) > 0
	}
	if !disturbed {
		return parity.Finding{}
	}
	values, rounding := make([]float64, len(v.heard.Index)), 0.0
	for place := range values {
		if values[place] = v.value(place, level, parityValue, lane); !math.IsNaN(values[place]) {
			rounding = max(rounding, v.value(place, level, parityRounding, lane))
		}
	}
	patterns := v.allPatterns()
	if slices.ContainsFunc(values, math.IsNaN) {
		patterns = withoutUnknown(patterns, values)
	}
	return parity.Decode(patterns, values, rounding)
}

func (v *view) allPatterns() []parity.Pattern {
	if v.patterns != nil {
		return v.patterns
	}
	ball := v.sensor.Ball(v.turn, v.bank.viewRadius()+v.bank.Bandwidth())
	v.patterns = make([]parity.Pattern, 2*ball.Len())
	v.turn.Scratch.EachEntry(ball, v.bank.Pair, len(v.heard.Index), func(row, column int32, low, high float64) {
		v.patterns[2*column].Add(row, high)
		v.patterns[2*column+1].Add(row, -low)
	})
	return v.patterns
}

// withoutUnknown takes the unknown values out of the patterns, and sets them to 0.
func withoutUnknown(patterns []parity.Pattern, values []float64) []parity.Pattern {
	known := make([]parity.Pattern, len(patterns))
	for j, pattern := range patterns {
		for k, i := range pattern.Equations {
			if !math.IsNaN(values[i]) {
				known[j].Add(i, pattern.Weights[k])
			}
		}
	}
	for i, value := range values {
		if math.IsNaN(value) {
			values[i] = 0
		}
	}
	return known
}
