package study

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestIntervalsAgainstPublishedValues(t *testing.T) {
	ones := func(hits, n int) []float64 {
		return append(slices.Repeat([]float64{1}, hits), make([]float64, n-hits)...)
	}
	for name, c := range map[string]struct {
		got  results.Estimate
		want []float64
	}{
		"Student, with t = 2.776 for four degrees": {student([]float64{1, 2, 3, 4, 5}, false, 0), []float64{3, 1.0368, 4.9632, 3, 5}},
		"a step below the spread changes nothing":  {student([]float64{1, 2, 3, 4, 5}, true, 1), []float64{3, 1.0368, 4.9632, 3, 1}},
		"equal values, in steps of 1":              {student([]float64{7, 7, 7, 7, 7}, false, 1), []float64{7, 6.6416, 7.3584, 7, 7}},
		"Clopper and Pearson, 9 of 10":             {bounded(ones(9, 10), true), []float64{0.9, 0.5550, 0.9975, 1, 0}},
		"Clopper and Pearson, 0 of 10":             {bounded(ones(0, 10), true), []float64{0, 0, 0.3085, 0, 0}},
		"Clopper and Pearson, 10 of 10":            {bounded(ones(10, 10), false), []float64{1, 0.6915, 1, 1, 1}},
		"Clopper and Pearson, 1 of 4":              {bounded(ones(1, 4), false), []float64{0.25, 0.0063, 0.8059, 0, 1}},
	} {
		e := c.got
		if !floats.EqualApprox([]float64{float64(e.Mean), float64(e.Low), float64(e.High), float64(e.Median), float64(e.Worst)}, c.want, 1e-4) {
			t.Errorf("%s: got %+v", name, e)
		}
	}
}

func TestARunThatBlewUpIsTheWorstAndVoidsTheMean(t *testing.T) {
	for _, blown := range []float64{math.NaN(), math.Inf(1)} {
		if e := student([]float64{1, blown, 2, 4}, false, 0); e.Mean.Finite() || e.Low.Finite() || e.Worst.Finite() || e.Median != 3 {
			t.Errorf("got %+v", e)
		}
	}
	if one := student([]float64{7}, false, 1); one.Mean != 7 || one.Low.Finite() {
		t.Errorf("one value gives %+v", one)
	}
}
