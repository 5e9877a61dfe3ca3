package cascade

import (
	"cmp"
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
	// These are made on first need. patterns has two for each place in the ball, and terms
	// has those of each equation.
	patterns []parity.Pattern
	terms    [][]int32
}

func (v *view) arrived(place, lane int) bool {
	return v.sensor.Arrived(v.turn, v.heard.Index[place]).Has(lane)
}

func (v *view) value(place, level, which, lane int) float64 {
	if v.bank.Links.Reliable && !v.arrived(place, lane) {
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
	v.makePatterns()
	equations := v.equations(level, lane)
	var free []int
	for _, place := range findDead(equations, len(v.patterns)/2) {
		free = append(free, 2*int(place), 2*int(place)+1)
	}
	values, rounding := make([]float64, len(equations)), 0.0
	for place, e := range equations {
		if values[place] = e.value; e.known() {
			rounding = max(rounding, e.rounding)
		}
	}
	patterns := v.patterns
	if slices.ContainsFunc(values, math.IsNaN) {
		patterns = withoutUnknown(patterns, values)
	}
	return parity.Decode(patterns, free, values, rounding)
}

func (v *view) equations(level, lane int) []equation {
	equations := make([]equation, len(v.heard.Index))
	for place := range equations {
		rounding, lacking := unpackRounding(v.value(place, level, parityRounding, lane))
		equations[place] = equation{
			value: v.value(place, level, parityValue, lane), rounding: rounding, silent: !v.arrived(place, lane),
			terms: v.terms[place], lacked: lacking.among(v.terms[place]),
		}
	}
	return equations
}

func (v *view) makePatterns() {
	if v.patterns != nil {
		return
	}
	ball := v.sensor.Ball(v.turn, v.bank.viewRadius()+v.bank.Bandwidth())
	v.patterns, v.terms = make([]parity.Pattern, 2*ball.Len()), make([][]int32, len(v.heard.Index))
	v.turn.Scratch.EachEntry(ball, v.bank.Pair, len(v.heard.Index), func(row, column int32, low, high float64) {
		v.patterns[2*column].Add(row, high)
		v.patterns[2*column+1].Add(row, -low)
		v.terms[row] = append(v.terms[row], column)
	})
	for _, terms := range v.terms {
		slices.SortFunc(terms, func(a, b int32) int { return cmp.Compare(ball.IDs[a], ball.IDs[b]) })
	}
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
