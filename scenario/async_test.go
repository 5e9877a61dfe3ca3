package scenario_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/results"
)

const onOwnClocks = "solver: {kind: async, radius: 1, tolerance: 1e-9}\n"

func TestAgentsOnTheirOwnClocksReachTheDenseSolution(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	g, _ := network.Grid(5, 6)
	signal := randomSignal(rand.New(rand.NewPCG(23, 1)), g.Len())
	dir.writeProblem(t, g, signal)

	h := dense.Spline(g, 1)
	z := dense.Apply(h, signal)
	z[g.Len()+7] += 2
	for i := g.Len(); i < len(z); i++ {
		z[i] = math.Copysign(max(math.Abs(z[i])-0.1, 0), z[i])
	}
	var want mat.VecDense
	if err := want.SolveVec(h, mat.NewVecDense(len(z), z)); err != nil {
		t.Fatal(err)
	}

	const yaml = fromFiles + onOwnClocks + `
subband: {highpass: {kind: soft, level: 0.1}}
faults: {shot: [{vertices: [8], target: highpass, amplitude: 2}]}
network: {clocks: {spread: 0.3}}`
	for _, setting := range []string{
		"solver.radius=0", "solver.radius=2", "solver.damping=0.7", "network.clocks={slow_fraction: 0.1, slow_factor: 5}",
		"network.loss=0.1", "network={link_loss: 0.2, retries: 3}", "network.jitter=6", "network={link_loss: 0.02, burst: 3}",
		"network.cut_fraction=0.05", "network.delivery=multicast", "faults.crash=[{fraction: 0.1, at: 3, until: 6}]",
	} {
		o := dir.run(t, yaml, setting)
		if off := distance(o.vertices[0].Output, want.RawVector().Data); !(off < 1e-7) || !o.Runs[0].MetTolerance {
			t.Errorf("with %s the output is off by %g, and the verdict is %q", setting, off, o.Runs[0].Verdict)
		}
	}
}

func TestOwnClocksEndWhereTheSynchronizerDoes(t *testing.T) {
	t.Parallel()
	const yaml = onOwnClocks +
		"graph: {kind: knn, k: 4, vertices: 40, weights: gaussian}\nsubband: {highpass: {level: 0.2}}\nsweep: {solver.kind: [local, async]}"
	o := folder(t.TempDir()).run(t, yaml)
	if off := distance(o.vertices[0].Output, o.vertices[1].Output); !(off < 1e-7) {
		t.Errorf("the outputs differ by %g", off)
	}
}

func TestOnOwnClocksADeathEndsTheRunAndIsNotCalledRight(t *testing.T) {
	t.Parallel()
	for _, at := range []string{"start", "synthesis", "2"} {
		run := folder(t.TempDir()).run(t, onOwnClocks+"graph: {kind: grid, vertices: 36}", "faults.crash=[{vertices: [15], at: "+at+"}]").Runs[0]
		if run.Status != "converged" || run.Verdict != results.VerdictWrong {
			t.Errorf("after a death at %s the status is %q, and the verdict %q", at, run.Status, run.Verdict)
		}
	}
}

func TestOwnClocksRepeatOnAnyNumberOfCores(t *testing.T) {
	dir := folder(t.TempDir())
	const yaml = onOwnClocks + denoising + "graph: {vertices: 60}\nnetwork: {loss: 0.1, jitter: 2, clocks: {spread: 0.3}}\n" +
		"sweep: {faults: [{}, {recovery: erasure, crash: [{fraction: 0.1, at: 2, relays: false}]}]}"
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := encode(t, dir.run(t, yaml).Results)
	if runtime.GOMAXPROCS(4); encode(t, dir.run(t, yaml).Results) != want {
		t.Error("the results differ")
	}
}

// Here a sign of life and a notice about its sender come in one tick, and their order matters.
func TestOwnClocksRepeatWhenTheDeadReturn(t *testing.T) {
	dir := folder(t.TempDir())
	const yaml = `
seed: 21
trials: 2
graph: {kind: rgg, vertices: 90}
solver: {kind: async, radius: 1, tolerance: 1e-6, max_iterations: 30}
bank: {order: 2}
subband: {highpass: {level: 0.3}}
faults: {recovery: erasure, crash: [{fraction: 0.1, at: 1, until: 12, relays: false}]}
`
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := encode(t, dir.run(t, yaml).Results)
	for _, cores := range []int{2, 3, 4, 5} {
		if runtime.GOMAXPROCS(cores); encode(t, dir.run(t, yaml).Results) != want {
			t.Errorf("the results differ on %d cores", cores)
		}
	}
}

func TestASynchronousIterationWaitsForTheSlowestClock(t *testing.T) {
	t.Parallel()
	const yaml = "graph: {kind: ring, vertices: 20}\nsolver: {radius: 1, stop: fixed}\nsweep: {solver.max_iterations: [3, 4]}"
	o := folder(t.TempDir()).run(t, yaml, "network.clocks={period: 8, slow_fraction: 0.1, slow_factor: 10}")
	if got := o.Runs[1].Time - o.Runs[0].Time; got != 80 {
		t.Errorf("an iteration takes %v", got)
	}
}

// A trace gives an agent a turn for each message, where a run lets most of them wait.
func TestATraceOnOwnClocksHasEveryMessageOfItsVertex(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	for _, faults := range []string{
		"{}", "{crash: [{vertices: [2], at: 2, until: 5}]}",
		"{recovery: erasure, repair: parity, crash: [{vertices: [2]}, {vertices: [5], at: 3, until: 30, relays: false}]}",
	} {
		yaml := onOwnClocks + denoising + "graph: {kind: ring, vertices: 9}\nnetwork: {loss: 0.1, clocks: {spread: 0.3}}\nfaults: " + faults
		trace, run := follow(t, loadFile(t, dir.write(t, "s.yaml", yaml)), "1"), dir.run(t, yaml).vertices[0]
		sent, values := lists.Keep(trace.Events, func(e results.Event) bool { return e.Event == "sent" }), valuesOf(trace)
		if int64(len(sent)) != run.Sent[0] || values[len(values)-1] != run.Output[0] {
			t.Errorf("with %s the trace has %d messages of %v, and ends at %v, not %v", faults, len(sent), run.Sent[0], values, run.Output[0])
		}
	}
}

func TestOwnClocksOnMinnesota(t *testing.T) {
	t.Parallel()
	needMinnesota(t)
	effort.Long(t)
	runs := folder(t.TempDir()).run(t, minnesota+`
solver: {radius: 1, tolerance: 1e-6}
network: {clocks: {spread: 0.2, slow_factor: 10}}
sweep: {network.clocks.slow_fraction: [0, 0.05], solver.kind: [local, async]}`).Runs
	if slices.ContainsFunc(runs, func(run *results.Run) bool { return !run.MetTolerance }) {
		t.Error("a run missed the tolerance")
	}
	if ratio := runs[1].Traffic["total"].Transmissions / runs[0].Traffic["total"].Transmissions; ratio > 1.5 {
		t.Errorf("own clocks take %.2f times the transmissions", ratio)
	}
	if runs[3].Time >= runs[2].Time {
		t.Errorf("with slow agents, own clocks take %v and the synchronizer %v", runs[3].Time, runs[2].Time)
	}
}

func TestOwnClocksRecoverWhatTheSynchronizerDoes(t *testing.T) {
	t.Parallel()
	yaml := fmt.Sprintf(`
repeats: %d
graph: {vertices: %d}
subband: {highpass: {level: 0.3}}
solver: {radius: 2, tolerance: 1e-6}
network: {clocks: {spread: 0.2}}
sweep: {solver.kind: [local, async]}`, effort.Of(1, 6), effort.Of(60, 200))
	for _, faults := range []string{
		"{recovery: erasure, crash: [{fraction: 0.3}]}",
		"{recovery: erasure, crash: [{fraction: 0.3, relays: false}]}",
		"{recovery: erasure, crash: [{fraction: 0.3, relays: false, at: start}]}",
		"{recovery: erasure, crash: [{fraction: 0.1}], repair: parity, shot: [{fraction: 0.05, target: lowpass}]}",
		"{recovery: erasure, crash: [{fraction: 0.1, at: start}], spike_level: 3, shot: [{fraction: 0.05, amplitude: 10}]}",
	} {
		o := folder(t.TempDir()).run(t, yaml, "faults="+faults)
		for i, run := range o.Pooled[0].Runs {
			inStep, async := run-1, o.Pooled[1].Runs[i]-1
			a, b := o.Runs[inStep], o.Runs[async]
			sameRepairs := a.Faults.ShotsUndone == b.Faults.ShotsUndone && a.Faults.FalseAlarms == b.Faults.FalseAlarms
			if a.Verdict != b.Verdict || !sameRepairs || !dense.Near(o.vertices[inStep].Output, o.vertices[async].Output, 1e-4) {
				t.Errorf("%s differs at seed %d:\n%s", faults, i+1, o.table(t))
			}
		}
		if ratio := o.Pooled[1].Transmissions.Mean / o.Pooled[0].Transmissions.Mean; ratio > 3 {
			t.Errorf("%s takes %.2f times the transmissions", faults, ratio)
		}
	}
}

func TestKeepersThatDieInTurnComeToRestOnOwnClocks(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
seed: 588
graph: {kind: knn, k: 3, vertices: 40, weights: gaussian}
subband: {highpass: {level: 0.3}}
solver: {radius: 1, tolerance: 1e-5}
network: {latency: 0.01, clocks: {period: 50}}
faults: {recovery: erasure, crash: [{fraction: 0.03}, {fraction: 0.2}, {fraction: 0.2, at: 50}]}
sweep: {solver.kind: [local, async]}`)
	if !o.Runs[1].MetTolerance || !dense.Near(o.vertices[0].Output, o.vertices[1].Output, 1e-4) {
		t.Error(o.table(t))
	}
}

func TestWatchingCostsAHealthyNetworkLessThanAMessageALinkInEachPeriod(t *testing.T) {
	t.Parallel()
	const yaml = onOwnClocks + "graph: {kind: grid, vertices: 36}\nfaults: {recovery: erasure}\nsweep: {solver.max_iterations: [40, 100]}"
	runs := folder(t.TempDir()).run(t, yaml, "solver.stop=fixed", "network.clocks.spread=0.2").Runs
	// A question and its answer cross a link once in two to three periods.
	each := (transmissions(runs[1]) - transmissions(runs[0])) / 60 / results.Number(runs[0].Graph.Edges)
	if _, noticed := runs[1].Traffic["notice"]; each < 2.0/3 || each > 1 || noticed {
		t.Errorf("%.2f transmissions a link, in %v", each, runs[1].Traffic)
	}
}
