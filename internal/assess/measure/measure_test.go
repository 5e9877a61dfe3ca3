package measure

import (
	"math"
	"testing"

	"github.com/sdnsim/sdnsim/internal/assess/judge"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/internal/testkit/plantest"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestContraction(t *testing.T) {
	for name, c := range map[string]struct {
		changes []float64
		want    float64
	}{
		"the first change is the signal, and is left out": {[]float64{100, 1, 0.5, 0.25}, 0.5},
		"so is rounding":            {[]float64{1, 1e-4, 1e-8, 1e-16, 1e-16}, 1e-4},
		"two changes give no ratio": {[]float64{1, 0.1}, math.NaN()},
	} {
		if got := float64(contraction(c.changes)); math.IsNaN(got) != math.IsNaN(c.want) || math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestAccuracyOfFourVerticesByHand(t *testing.T) {
	p := plantest.Plan(t, "graph: {kind: ring, vertices: 4}")
	trial := &plan.Trial{Faulty: engine.Input{Clean: []float64{3, 4, 0, 10}, Reading: []float64{4, 3, 0, 10}}}
	outcome := &engine.Trial{
		Output: []float64{3.3, 4.4, 0, 0}, Error: []float64{10}, HeldError: []float64{0.4},
		States: []engine.State{engine.Alive, engine.Adopted, engine.Undetermined, engine.Dead},
	}
	run, m := Run{Evidence: judge.Evidence{Plan: p, Trial: trial, Outcome: outcome}}, new(Measurement)
	run.measureAccuracy(m)
	for name, figure := range map[string][2]results.Number{
		"vertices without a value":     {m.Headline.WithoutValue, 2},
		"the error of those with one":  {m.Headline.Error, 0.04},
		"their SNR, from 5 over 0.5":   {m.Headline.OutputL2, 20},
		"their gain, from 2 over 0.25": {m.Headline.Gain, results.Number(10 * math.Log10(8))},
		"the survivor's error":         {m.SurvivorError, 0.03},
		"the keeper's error":           {m.Faults.RecoveredError, 0.04},
		"the error with the dead as 0": {m.FinalError(), 1},
	} {
		if !(math.Abs(float64(figure[0]-figure[1])) < 1e-12) {
			t.Errorf("%s: got %v, want %v", name, figure[0], figure[1])
		}
	}
}

func TestARunHasItsWorstTrialsVerdict(t *testing.T) {
	trial := func(verdict results.Verdict, shots, undone results.Number) *Measurement {
		return &Measurement{Ruling: &judge.Ruling{Verdict: verdict}, Figures: results.Figures{Faults: results.Faults{Shots: shots, ShotsUndone: undone}}}
	}
	for want, trials := range map[results.Verdict][]*Measurement{
		results.VerdictMet:       {trial(results.VerdictMet, 0, 0), trial(results.VerdictMet, 3, 3)},
		results.VerdictShotsLeft: {trial(results.VerdictMet, 0, 0), trial(results.VerdictMet, 3, 2)},
		results.VerdictWrong:     {trial(results.VerdictWrong, 3, 2), trial(results.VerdictDiverged, 0, 0)},
	} {
		var run results.Run
		if addVerdicts(&run, trials); run.Verdict != want || run.MetTolerance == (want == results.VerdictWrong) {
			t.Errorf("got %q and %v, want %q", run.Verdict, run.MetTolerance, want)
		}
	}
}
