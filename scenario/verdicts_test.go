package scenario_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func verdictCase(t *testing.T, name string, set ...string) outcome {
	t.Helper()
	return runFile(t, "testdata/verdicts/"+name+".yaml", scenario.RunOptions{}, set...)
}

// verdicts sums up each run as its status, and then "wrong" or the causes shown if it is wrong, or
// "met" if it met the tolerance.
func (o outcome) verdicts() string {
	var all []string
	for _, run := range o.Runs {
		verdict := run.Status
		if run.WrongAnswer {
			verdict += "/" + cmp.Or(causes(run), "wrong")
		}
		if run.MetTolerance {
			verdict += "/met"
		}
		all = append(all, verdict)
	}
	return strings.Join(all, ", ")
}

// causes lists those that were shown for a run's wrong answers.
func causes(run *results.Run) string {
	shown := slices.Sorted(maps.Keys(run.Causes[results.VerdictWrong]))
	return strings.Join(lists.Map(shown, func(cause results.Cause) string { return string(cause) }), " and ")
}

// winners returns the first run of the pool that won each contest for a goal, or nil where none did.
func (o outcome) winners(goal results.Goal) (runs []*results.Run) {
	for _, c := range o.Contests {
		if c.Goal == goal && c.Winner == 0 {
			runs = append(runs, nil)
		} else if c.Goal == goal {
			runs = append(runs, o.Runs[o.Pooled[c.Winner-1].Runs[0]-1])
		}
	}
	return runs
}

func (o outcome) require(t *testing.T, verdicts string) {
	t.Helper()
	if got := o.verdicts(); got != verdicts {
		t.Errorf("got  %s\nwant %s", got, verdicts)
	}
}

func transmissions(run *results.Run) results.Number { return run.Traffic["total"].Transmissions }

func TestWithoutRecoveryTheNetworkRests(t *testing.T) {
	t.Parallel()
	o := verdictCase(t, "no-recovery-traffic")
	o.require(t, "converged/dead agents, converged/met, converged/dead agents, converged/met, completed/dead agents, completed/met")
	none := o.Runs[0]
	if none.Iterations != 7 || transmissions(none) != transmissions(o.Runs[2]) {
		t.Errorf("%v iterations and %v transmissions, against %v", none.Iterations, transmissions(none), transmissions(o.Runs[2]))
	}
	// Sleep must not move the answer from where the iteration goes without it.
	if off := math.Abs(float64(none.SurvivorError - o.Runs[4].SurvivorError)); off > 1e-8 {
		t.Errorf("sleep moved the error by %g", off)
	}
}

func TestADeathInMidRunLeavesNoStaleProposal(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
graph: {kind: grid, vertices: 100}
faults: {crash: [{vertices: [34]}, {vertices: [45, 46]}]}
sweep: {faults.crash.1.at: [2, 4, 20], solver.stop: [local, fixed]}`)
	for i := 0; i < len(o.Runs); i += 2 {
		alive := func(run int) []float64 { return slices.DeleteFunc(o.vertices[run].Output, math.IsNaN) }
		if off := distance(alive(i), alive(i+1)); o.Runs[i].Status != "converged" || i < 4 && !(off < 1e-7) {
			t.Errorf("run %d: %s, and %g from the iteration without sleep", i+1, o.Runs[i].Status, off)
		}
	}
}

func TestAFinalStopMissesADistantShot(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
graph: {kind: grid, rows: 2, columns: 60}
signal: {kind: constant, value: 0}
bank: {order: 2}
faults: {shot: [{vertices: [1], target: highpass}]}
solver: {radius: 1}
sweep: {solver.stop: [local, final]}`)
	o.require(t, "converged/met, converged/final stop")
	if transmissions(o.Runs[1]) >= transmissions(o.Runs[0]) {
		t.Error("agents that stop for good should send less")
	}
}

func TestATinySignalGetsTheVerdictsOfAnOrdinaryOne(t *testing.T) {
	t.Parallel()
	o := verdictCase(t, "tiny-signal")
	o.require(t, "diverged, converged/met, converged/met, diverged, converged/met, converged/met")
	if best := o.winners(results.GoalTransmissions); *best[0].Radius != 2 || *best[1].Radius != 2 {
		t.Errorf("the cheapest radii are %d and %d", *best[0].Radius, *best[1].Radius)
	}
}

func TestAGivenToleranceIsAbsoluteAndIsWarnedOf(t *testing.T) {
	t.Parallel()
	set := []string{"solver.tolerance=1e-9", "signal.value=1e-9"}
	o := verdictCase(t, "tiny-signal", set...)
	o.require(t, "converged, converged, converged/met")
	requireText(t, o.findings(), `With r = 0 or r = 1, the verdict is "stopped short". Try a lower solver.tolerance.`)
	requireText(t, fmt.Sprint(loadFile(t, "testdata/verdicts/tiny-signal.yaml", set...).Notes()), "warning: solver.tolerance", "too large")
	requireText(t, fmt.Sprint(loadFile(t, "testdata/verdicts/pressure.yaml").Notes()), "too small")
	if notes := loadFile(t, "testdata/verdicts/tiny-signal.yaml", "solver.tolerance=1e-9", "signal.value=1").Notes(); len(notes) > 0 {
		t.Errorf("a fitting tolerance got the notes %q", notes)
	}
}

func TestAContestDoesNotDependOnHowEachSolverReadsItsTolerance(t *testing.T) {
	t.Parallel()
	// Chebyshev's tolerance is relative, so here it is asked for a millionth of the accuracy.
	o := folder(t.TempDir()).run(t, `
graph: {kind: grid, vertices: 100}
signal: {kind: impulse, value: 1e6}
solver: {tolerance: 1e-4}
sweep: {solver: [{radius: 1}, {kind: chebyshev}, {radius: 1, tolerance: 100}]}`)
	requireText(t, o.summary(t), "The cheapest is chebyshev", "the costs of coming within 1e-5 of the solution")
}

func TestALargeSignalConverges(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	for _, run := range verdictCase(t, "pressure", "sweep.solver.tolerance=[null, 1e-9, 1e-6]").Runs {
		if !run.MetTolerance || run.Iterations > 5 {
			t.Errorf("%s after %v iterations", run.Status, run.Iterations)
		}
	}
}

func TestADeathIsFlaggedAtAnyToleranceAndOnlyIfItHarms(t *testing.T) {
	t.Parallel()
	verdictCase(t, "loose-tolerance", "sweep.solver.tolerance=[10, 1e-2, 1e-9]").require(t,
		"converged/dead agents, converged/dead agents, converged/dead agents")
	// Here the agent's subbands are 0, so the error is the tolerance's alone.
	o := verdictCase(t, "loose-tolerance", "graph={kind: grid, rows: 1, columns: 100}", "signal.kind=impulse",
		"solver={radius: 0, tolerance: 1e-2}")
	if run := o.Runs[0]; run.WrongAnswer || run.SolutionError < 1e-4 {
		t.Errorf("flagged %v at %g off", run.WrongAnswer, run.SolutionError)
	}
}

func TestAnUnfinishedOrDivergentRunIsNotBlamedOnFaults(t *testing.T) {
	t.Parallel()
	folder(t.TempDir()).run(t, `
graph: {kind: grid, vertices: 100}
network: {loss: 0.05}
solver: {updates: totals}
sweep:
  bank.order: [2]
  solver: [{radius: 0}, {max_iterations: 2}, {max_iterations: 2, patience: 11}, {kind: chebyshev, tolerance: 0.01}]`).require(t,
		"diverged, max_iterations, max_iterations, completed/met")
}

func TestATieAtAThresholdIsNoWrongAnswer(t *testing.T) {
	t.Parallel()
	verdictCase(t, "threshold-tie").require(t, "converged/met")
	// Readings in tenths round a large mean tie often, at every level and band.
	dir, table := folder(t.TempDir()), ""
	for v := range 8 {
		table += fmt.Sprint(v + 1)
		for hour := range 300 {
			table += fmt.Sprintf(",%.1f", 281+float64((v*v*hour+7*v+hour*hour/(v+1))%9)/10)
		}
		table += "\n"
	}
	dir.write(t, "x.csv", table)
	dir.run(t, `
graph: {kind: ring, vertices: 8}
signal: {kind: readings, path: x.csv}
bank: {levels: 2, scaling: none}
subband: {level_decay: 0.5, lowpass: {kind: quantize, level: 0.1}, highpass: {level: 0.1}}
network: {loss: 0.01}
solver: {updates: totals}
sweep: {subband.highpass.kind: [hard, quantize]}`).require(t, "converged/met, converged/met")
}

func TestAVertexLostLateIsNoWrongAnswer(t *testing.T) {
	t.Parallel()
	verdictCase(t, "false-wrong").require(t, "converged/met, converged/met")
}

func TestAFartherAgentKeepsAVertexWithinTwiceTheRadius(t *testing.T) {
	t.Parallel()
	o := verdictCase(t, "far-keeper")
	o.require(t, "converged/met, converged/met, converged/met")
	for i, run := range o.Runs {
		if run.Headline.Intact != 1 || run.Faults.Recovered != 3 {
			t.Errorf("r = %d has %+v", i+1, run.Headline)
		}
	}
	// Vertex 12 is three hops from the living, which is σ but more than 2r.
	o = verdictCase(t, "far-keeper", "faults.crash.0.vertices=[10, 11, 12, 13, 14]", "sweep.solver.radius=[1, 2]")
	o.require(t, "converged/met, converged/met")
	if one, two := o.vertices[0].States[11], o.vertices[1].States[11]; one != "dead" || two != "adopted" {
		t.Errorf("it is %s at r = 1, and %s at r = 2", one, two)
	}
}

func TestTooLittlePatienceIsFlagged(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	o := verdictCase(t, "patience")
	o.require(t, "converged/met, max_iterations/too little patience, max_iterations/too little patience, converged/met")
	requireText(t, o.table(t)+o.findings(), "WRONG ANSWER: too little patience", "a higher solver.patience")
}

func TestAnErrorThatGrowsIsDivergence(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	for i, run := range verdictCase(t, "loss-grows").Runs {
		if grew := run.FinalError() > 2; grew != (run.Status == "diverged") || grew != (i%3 > 0) || causes(run) != string(results.CauseLoss) {
			t.Errorf("run %d: %s with error %g and cause %q", i+1, run.Status, run.FinalError(), causes(run))
		}
	}
}

func TestRecoveredValuesAreMeasuredAgainstTheTruth(t *testing.T) {
	t.Parallel()
	o := verdictCase(t, "recovered-with-noise", "bank.order=2", "seed=1", "faults.crash.0.fraction=0.2", "faults.recovery=erasure")
	v, worst := o.vertices[0], 0.0
	for i, state := range v.States {
		if state == "adopted" {
			worst = max(worst, math.Abs(v.Output[i]-v.Clean[i]))
		}
	}
	want := worst / distance(v.Clean, make([]float64, len(v.Clean)))
	if got := float64(o.Runs[0].Faults.RecoveredError); got != want || worst == 0 {
		t.Errorf("the error is %v, want %v from a gap of %v", got, want, worst)
	}
	if run := o.Runs[0]; run.Headline.Error != max(run.SurvivorError, run.Faults.RecoveredError) {
		t.Errorf("the headline error %v is not over the survivors and the recovered", run.Headline.Error)
	}
}
