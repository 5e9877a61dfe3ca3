package cascade

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// view is the parity values that an agent has heard.
type view struct {
	sensor *sensor.Sensor
	bank   *Bank
	turn   *method.Turn
	heard  kernel.Rows
	// These are made on first need, for some trials. patterns has two for each place in the
	// ball. terms and slots have the terms and the slot of each place that is in view.
	lanes    fabric.Lanes
	patterns []Pattern
	terms    [][]int32
	slots    []int32
}

func (v *view) arrived(slot int32, lane int) bool {
	return v.sensor.Arrived(v.turn, v.heard.Index[slot]).Has(lane)
}

func (v *view) value(slot int32, level, which, lane int) float64 {
	if v.bank.Links.Reliable && !v.arrived(slot, lane) {
		return math.NaN()
	}
	return v.heard.Shift((level*parityValues+which)*v.sensor.Width).At(int(slot), v.sensor.Width)[lane]
}

func (v *view) decode(level, lane int) finding {
	disturbed := false
	for slot := range int32(v.turn.Radio.Within(v.bank.Bandwidth())) {
		disturbed = disturbed || math.Abs(v.value(slot, level, parityValue, lane)) > 0
	}
	if !disturbed {
		return finding{}
	}
	v.makePatterns(lane)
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
	return decode(patterns, free, values, rounding)
}

func (v *view) equations(level, lane int) []equation {
	equations, width := make([]equation, len(v.slots)), v.sensor.Width
	for place, slot := range v.slots {
		e := &equations[place]
		e.value, e.rounding = v.value(slot, level, parityValue, lane), v.value(slot, level, parityRounding, lane)
		if e.terms, e.silent = v.terms[place], !v.arrived(slot, lane); !e.silent {
			message := v.heard.At(int(slot), v.bank.parityParts()*width)
			e.lacked = v.bank.lackingIn(message, width).among(e.terms, lane)
		}
	}
	return equations
}

func (v *view) makePatterns(lane int) {
	if v.lanes.Has(lane) {
		return
	}
	radius := v.bank.viewRadius() + v.bank.Bandwidth()
	if v.lanes = ^v.sensor.Altered(radius); !v.lanes.Has(lane) {
		v.lanes = 1 << lane
	}
	for g := range v.sensor.Graphs(v.turn, radius, 1<<lane) {
		inView := g.Shells.Within(v.bank.viewRadius())
		v.patterns, v.terms, v.slots = make([]Pattern, 2*g.Len()), make([][]int32, inView), v.slots[:0]
		v.turn.Scratch.EachEntry(g.Ball, v.bank.Pair, inView, func(row, column int32, low, high float64) {
			v.patterns[2*column].Add(row, high)
			v.patterns[2*column+1].Add(row, -low)
			v.terms[row] = append(v.terms[row], column)
		})
		for place, terms := range v.terms {
			slices.SortFunc(terms, func(a, b int32) int { return cmp.Compare(g.IDs[a], g.IDs[b]) })
			v.slots = append(v.slots, g.Slot(sensor.Place(place)))
		}
	}
}

// withoutUnknown takes the unknown values out of the patterns, and sets them to 0.
func withoutUnknown(patterns []Pattern, values []float64) []Pattern {
	known := make([]Pattern, len(patterns))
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
