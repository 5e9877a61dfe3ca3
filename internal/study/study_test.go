package study

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/measure"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestIntervalsAgainstPublishedValues(t *testing.T) {
	for name, c := range map[string]struct {
		got  results.Estimate
		want [3]float64
	}{
		"Student, with t = 2.776 for four degrees": {student([]float64{1, 2, 3, 4, 5}), [3]float64{3, 1.0368, 4.9632}},
		"Wilson, 9 of 10":                          {wilson(9, 10), [3]float64{0.9, 0.5958, 0.9821}},
		"Wilson, 0 of 10":                          {wilson(0, 10), [3]float64{0, 0, 0.2775}},
		"Wilson, 10 of 10":                         {wilson(10, 10), [3]float64{1, 0.7225, 1}},
	} {
		if !floats.EqualApprox([]float64{float64(c.got.Mean), float64(c.got.Low), float64(c.got.High)}, c.want[:], 1e-4) {
			t.Errorf("%s: got %+v", name, c.got)
		}
	}
	if one, blownUp := student([]float64{7}), student([]float64{1, math.Inf(1)}); one.Mean != 7 || one.Low.Finite() || blownUp.Mean.Finite() {
		t.Errorf("one value gives %+v, and an infinite one %+v", one, blownUp)
	}
}

// attempt is a run of Algorithm 1, as far as contests see it.
type attempt struct {
	seed, radius, problem int
	cost                  results.Number
	verdict               results.Verdict
}

func studyOf(attempts ...attempt) *Study {
	r := &results.Results{Complete: true, Sweep: []string{"seed", "solver.radius"}}
	for _, a := range attempts {
		run := &results.Run{
			Params: map[string]json.RawMessage{"seed": fmt.Append(nil, a.seed), "solver.radius": fmt.Append(nil, a.radius)},
			Radius: &a.radius, Problem: cmp.Or(a.problem, 1), Design: 1, Trials: 1, RandomGraph: true, Verdict: cmp.Or(a.verdict, results.VerdictMet),
		}
		run.Verdicts, run.MetTolerance, run.WrongAnswer = map[results.Verdict]int{run.Verdict: 1}, run.Verdict.Met(), run.Verdict == results.VerdictWrong
		run.Traffic = map[string]results.Traffic{"total": {Load: results.Load{Transmissions: a.cost}}}
		run.Headline.InputL2, run.Headline.Gain = measure.Missing, measure.Missing
		r.Runs = append(r.Runs, run)
	}
	return New(r)
}

func TestWhoWins(t *testing.T) {
	for name, c := range map[string]struct {
		attempts []attempt
		want     string
	}{
		"the most seeds, and not the least mean": {
			[]attempt{{seed: 1, radius: 1, cost: 9}, {seed: 1, radius: 2, cost: 10}, {seed: 2, radius: 1, cost: 9}, {seed: 2, radius: 2, cost: 10}, {seed: 3, radius: 1, cost: 90}, {seed: 3, radius: 2, cost: 10}},
			"r = 1, on 2 of 3 graphs",
		},
		"a cheap run that is wrong cannot": {[]attempt{{radius: 1, cost: 1, verdict: results.VerdictWrong}, {radius: 2, cost: 10}}, "run 2, r = 2"},
		"a seed counts once all rivals have run it": {
			[]attempt{{seed: 1, radius: 1, cost: 9}, {seed: 1, radius: 2, cost: 5}, {seed: 2, radius: 1, cost: 1}}, "run 2, r = 2",
		},
		"a seed that is swept twice counts once": {[]attempt{{radius: 1, cost: 1}, {radius: 2, cost: 2}, {radius: 1, cost: 1}, {radius: 2, cost: 2}}, "run 1, r = 1"},
		"different problems have no winner":      {[]attempt{{radius: 1, cost: 1}, {radius: 2, cost: 2, problem: 2}}, ""},
	} {
		s, got := studyOf(c.attempts...), ""
		for _, contest := range s.Contests {
			got += s.winner(contest)
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestTheWorstNewsComesFirst(t *testing.T) {
	s := studyOf(attempt{radius: 0, verdict: results.VerdictOutOfIterations}, attempt{radius: 1}, attempt{radius: 2, verdict: results.VerdictWrong})
	for i, want := range []string{"Run 3 (r = 2) ended on a wrong answer", "Run 1 (r = 0) ran out of iterations", "The cheapest way"} {
		if !strings.HasPrefix(s.Findings[i], want) {
			t.Errorf("finding %d is %q, want %q", i+1, s.Findings[i], want)
		}
	}
}
