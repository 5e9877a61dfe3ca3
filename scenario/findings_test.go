package scenario_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"gonum.org/v1/gonum/stat"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/show/present"
	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func findingsCase(t *testing.T, name string, set ...string) outcome {
	t.Helper()
	return runFile(t, "testdata/findings/"+name+".yaml", scenario.RunOptions{}, set...)
}

func refuseText(t *testing.T, got string, unwanted ...string) {
	t.Helper()
	for _, text := range unwanted {
		if strings.Contains(got, text) {
			t.Errorf("%q is in\n%s", text, got)
		}
	}
}

func TestTheHeadlineIsOverTheVerticesThatHaveAValue(t *testing.T) {
	t.Parallel()
	o := findingsCase(t, "gain-counts-dead")
	requireText(t, o.summary(t), "The gain from filtering is +1.57 dB", " 10% +1.57 ", "over the vertices that have a value")
	if released := o.Runs[0].SNR.OutputL2; released > 10 {
		t.Errorf("snr.output_l2 is %v, but must go on counting the dead as 0", released)
	}

	o = findingsCase(t, "gain-counts-dead", "trials=1", "faults.crash.0={at: synthesis, fraction: 0.6}")
	v, h := o.vertices[0], o.Runs[0].Headline
	var signal, noise, left, worst, blank float64
	for i, output := range v.Output {
		if math.IsNaN(output) {
			blank++
			continue
		}
		before, after := v.Input[i]-v.Clean[i], output-v.Clean[i]
		signal, noise, left = signal+v.Clean[i]*v.Clean[i], noise+before*before, left+after*after
		worst = max(worst, math.Abs(output-v.Clean[i]))
	}
	worst /= distance(v.Clean, make([]float64, len(v.Clean)))
	got := []float64{float64(h.WithoutValue), float64(h.OutputL2), float64(h.Gain), float64(h.Error), float64(h.Curve[len(h.Curve)-1])}
	want := []float64{blank, 10 * math.Log10(signal/left), 10 * math.Log10(noise/left), worst, worst}
	if blank == 0 || !(distance(got, want) < 1e-9) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTrialsThatFailedAreAlwaysTold(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	o := findingsCase(t, "findings-hide-failure", "trials=4", "solver.max_iterations=8")
	requireText(t, o.findings(), `With r = 1, the verdict is "out of iterations"`)
}

func TestRunningOutOfIterationsAtACoarseLevelIsNoWrongAnswer(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	o := findingsCase(t, "false-wrong-multilevel")
	o.require(t, "max_iterations, converged/met")
	requireText(t, o.findings(), "a higher solver.max_iterations")
	refuseText(t, o.findings(), "WRONG")
}

func TestSteinsEstimateRanksRisksBelowZero(t *testing.T) {
	t.Parallel()
	o := findingsCase(t, "stein-drops-best")
	best := o.winners(results.GoalRisk)[0]
	if best.Stein.Risk >= 0 || slices.ContainsFunc(o.Runs, func(run *results.Run) bool { return run.Stein.Risk < best.Stein.Risk }) {
		t.Errorf("the winner has a risk of %v", best.Stein.Risk)
	}
	requireText(t, o.findings(), "an estimated gain of over +6.1 dB", "best denoiser is sigmas = 3, with a gain of +16.44 dB")
}

func TestSteinsStandardErrorIsItsSpreadOverTheNoise(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	o := findingsCase(t, "stein-drops-best", "repeats=60", "sweep=null", "subband.highpass.sigmas=1.5", "trials=10")
	var risks, errors []float64
	for _, run := range o.Runs {
		risks, errors = append(risks, float64(run.Stein.Risk)), append(errors, float64(run.Stein.StandardError))
	}
	// The deviation of 60 values is good to about a tenth.
	if ratio := stat.Mean(errors, nil) / stat.StdDev(risks, nil); !(ratio > 0.75 && ratio < 1.4) {
		t.Errorf("the standard error is %.2f times the spread", ratio)
	}
}

func TestSteinsEstimateIsWithheldWhereItsAssumptionsFail(t *testing.T) {
	t.Parallel()
	for reason, set := range map[string][]string{
		"shots in the readings":     nil,
		"without jumps":             {"faults=null", "subband.highpass.kind=hard"},
		"test for spikes":           {"faults={shot: [], spike_level: 1}"},
		"Gaussian":                  {"faults=null", "noise.kind=uniform"},
		"not the size of the noise": {"faults=null", "signal.noise_sd=0.2"},
	} {
		o := findingsCase(t, "stein-ignores-input-shots", append(set, "trials=1")...)
		requireText(t, o.summary(t), "no estimate of the gain", reason)
		if o.winners(results.GoalRisk) != nil || o.Runs[0].SNR.EstimatedGain.Finite() {
			t.Errorf("%s: there is an estimate", reason)
		}
	}
}

func TestRunsThatFaceDifferentFaultsAreNoRivals(t *testing.T) {
	t.Parallel()
	o := findingsCase(t, "recommends-dead-network")
	if gain := o.Runs[1].Headline.Gain; o.Contests != nil || gain < 1 || gain > 2 {
		t.Errorf("the contests are %v, and the true gain is %v", o.Contests, gain)
	}
}

func TestCasesAreRivalsOnlyIfTheyFaceTheSameProblem(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
graph: {kind: grid, vertices: 36}
sweep:
  case:
    - {name: near, solver: {radius: 1}}
    - {name: far, solver: {radius: 3}}
    - {name: small, solver: {radius: 2}, graph: {vertices: 4}}`)
	if len(o.Contests) == 0 || slices.ContainsFunc(o.Contests, func(c results.Contest) bool { return !slices.Equal(c.Among, []int{1, 2}) }) {
		t.Error(encode(t, o.Contests))
	}
}

func TestASinkThatServesAQuarterIsNoRival(t *testing.T) {
	t.Parallel()
	o := findingsCase(t, "sink-serves-a-quarter")
	requireText(t, o.summary(t), "sink delivers 23.3%")
	refuseText(t, o.findings(), "sink")
}

func TestAFaultThatStrikesNothingGetsAWarning(t *testing.T) {
	t.Parallel()
	keys := []string{"faults.crash.0", "faults.shot.0", "network.cut_fraction", "network.burst"}
	requireText(t, fmt.Sprint(loadFile(t, "testdata/findings/faults-that-vanish.yaml").Notes()), keys...)
	requireText(t, findingsCase(t, "faults-that-vanish", "trials=1").summary(t), keys...)
	requireText(t, findingsCase(t, "faults-that-vanish", "trials=1", "network.loss=1e-9").summary(t), "network.loss")
}

func TestOnEqualTermsLeastSquaresIsCheaperThanThePyramid(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	o := findingsCase(t, "compare-unequal-rules", "trials=2", "graph.vertices=1000")
	leastSquares, pyramid := o.Pooled[1], o.Pooled[6]
	if leastSquares.Gain.Mean < pyramid.Gain.Mean+1 || leastSquares.Transmissions.Mean > pyramid.Transmissions.Mean {
		t.Errorf("with the paper's rule, NSGFB-L1 has %+v and the pyramid %+v", leastSquares, pyramid)
	}
	requireText(t, o.findings(), "best denoiser is NSGFB-L1x4 (garrote")
}

func TestARunThatLeftShotsInPlaceSaysSo(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	o := findingsCase(t, "parity-beside-dead", "faults.crash.0.fraction=0.2")
	requireText(t, o.Findings[0], "leave 89.1% of the vertices intact")
	if run := o.Runs[0]; !run.MetTolerance || run.Verdict != results.VerdictShotsLeft {
		t.Errorf("the verdict is %q", run.Verdict)
	}
}

func TestRepeatsAreTheRunsOfSuccessiveSeeds(t *testing.T) {
	t.Parallel()
	const yaml = "graph: {vertices: 60}\nsweep: {solver.radius: [1, 2]}"
	dir := folder(t.TempDir())
	repeated, swept := dir.run(t, yaml, "repeats=3", "seed=7"), dir.run(t, yaml, "sweep.seed=[7, 8, 9]")
	var costs []float64
	for seed := range 3 {
		alone := dir.run(t, yaml, fmt.Sprint("seed=", 7+seed)).Runs[1]
		costs = append(costs, float64(transmissions(alone)))
		if encode(t, repeated.Runs[2*seed+1].Figures) != encode(t, alone.Figures) {
			t.Errorf("repeat %d is not the run of its seed", seed+1)
		}
	}
	const studentOfTwo = 4.302653 // from a table
	mean, margin := stat.Mean(costs, nil), studentOfTwo*stat.StdDev(costs, nil)/math.Sqrt(3)
	for _, o := range []outcome{repeated, swept} {
		got := o.Pooled[1].Transmissions
		if len(o.Pooled) != 2 || !(distance([]float64{float64(got.Low), float64(got.High)}, []float64{mean - margin, mean + margin}) < 0.1) {
			t.Errorf("got %+v, want %v ± %v", got, mean, margin)
		}
		requireText(t, o.summary(t), "over 3 graphs")
	}
	requireText(t, dir.run(t, yaml).summary(t), "one random graph")
}

func TestTheSummaryFitsATerminal(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
repeats: 2
graph: {vertices: 30}
noise: {level: 0.1}
faults: {recovery: erasure, shot: [{fraction: 0.1}], spike_level: 1}
sweep:
  case: [{name: `+strings.Repeat("long", 40)+`}, {name: short}]
  subband.highpass: [{kind: soft, level: 0.1}, {kind: hard, noise_multiple: 3}]
  faults.crash: [[], [{fraction: 0.1, at: start}]]
  solver.radius: [1, 2, 3, 4]`)
	var out strings.Builder
	if err := scenario.WriteResults(&out, o.Results); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(out.String(), "\n")
	if len(lines) > 42 || slices.ContainsFunc(lines, func(line string) bool { return utf8.RuneCountInString(line) > 120 }) {
		t.Error(out.String())
	}
	requireText(t, out.String(), "--details shows the other")
	if page := present.PageSummary(study.New(o.Results))[0]; len(page.Rows) != 32 {
		t.Errorf("the report, which has more room, shows %d rows of 32", len(page.Rows))
	}
}

func TestAShareIsShownWithItsRangeOverTheGraphs(t *testing.T) {
	t.Parallel()
	o := findingsCase(t, "intervals")
	requireText(t, o.summary(t), "met 60% 0% 40%", "So few seeds can miss what happens on up to 26% of all seeds.")
	requireText(t, o.table(t), "distribution-free", "44.7% to 70%")

	o = findingsCase(t, "intervals", "faults={recovery: none, crash: [{fraction: 0.02}]}")
	intact := lists.Map(o.Runs, func(run *results.Run) float64 { return 100 * float64(run.Headline.Intact) })
	requireText(t, o.summary(t), fmt.Sprintf("%.3g%% (%.3g to %.3g)", stat.Mean(intact, nil), slices.Min(intact), slices.Max(intact)))
}

func TestResultsRecordTheDefaultsThatWereWorkedOut(t *testing.T) {
	t.Parallel()
	run := folder(t.TempDir()).run(t, `
graph: {kind: ring, vertices: 20}
signal: {kind: impulse, value: 1000}
solver: {updates: totals}
network: {loss: 0.2}`).Runs[0]
	// All tries fail once in 10¹²: 0.2¹⁸ of a total, and 0.36²⁸ of a request and its answer.
	if run.Patience != 18 || run.Requests != 28 || math.Abs(run.Tolerance/1e-6-1) > 1e-12 {
		t.Errorf("the patience is %d and %d, and the tolerance %g", run.Patience, run.Requests, run.Tolerance)
	}
}
