package store

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/sdnsim/sdnsim/scenario/results"
)

func upgraded(run results.Run) *results.Run {
	upgrade(&results.Results{Runs: []*results.Run{&run}})
	return &run
}

func TestRunsOfTheFirstReleaseGetVerdicts(t *testing.T) {
	for want, run := range map[results.Verdict]results.Run{
		results.VerdictMet:             {Status: "converged", MetTolerance: true},
		results.VerdictShotsLeft:       {Status: "converged", MetTolerance: true, Figures: results.Figures{Faults: results.Faults{Shots: 1}}},
		results.VerdictWrong:           {Status: "diverged", WrongAnswer: true},
		results.VerdictDiverged:        {Status: "diverged"},
		results.VerdictOutOfIterations: {Status: "max_iterations"},
		results.VerdictFixed:           {Status: "completed"},
		results.VerdictStoppedShort:    {Status: "converged"},
		results.VerdictValuesMissing:   {Status: "converged", Figures: results.Figures{Faults: results.Faults{Dead: 1}, SolutionError: 1e-6}},
	} {
		if got := upgraded(run).Verdict; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAnOldRunThatLacksValuesHasTheGainOfItsSurvivors(t *testing.T) {
	run := upgraded(results.Run{Figures: results.Figures{
		Faults: results.Faults{Dead: 3, Recovered: 2, Undetermined: 1},
		SNR:    results.SNR{InputL2: 10, OutputL2: 12, SurvivorL2: 15, EstimatedGain: 10},
	}})
	if h := run.Headline; h.WithoutValue != 2 || h.Gain != 5 || math.Abs(float64(run.Stein.Risk)-0.1) > 1e-15 {
		t.Errorf("got %+v and %+v", h, run.Stein)
	}
}

func TestOldRunsAreRivalsOnlyUnderTheSameFaults(t *testing.T) {
	const fraction, radius = "faults.crash.0.fraction", "solver.radius"
	r := &results.Results{Sweep: []string{fraction, radius}}
	for _, values := range [][2]string{{"0", "1"}, {"0", "2"}, {"0.1", "2"}} {
		r.Runs = append(r.Runs, &results.Run{Params: map[string]json.RawMessage{fraction: []byte(values[0]), radius: []byte(values[1])}})
	}
	upgrade(r)
	if a, b, c := r.Runs[0], r.Runs[1], r.Runs[2]; a.Problem != b.Problem || b.Problem == c.Problem || a.Design != c.Design {
		t.Errorf("the problems are %d, %d and %d, and the designs %d and %d", a.Problem, b.Problem, c.Problem, a.Design, c.Design)
	}
}
