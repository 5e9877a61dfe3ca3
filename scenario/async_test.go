package scenario_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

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
	const yaml = onOwnClocks + "graph: {vertices: 60}\nnetwork: {loss: 0.1, jitter: 2, clocks: {spread: 0.3}}"
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := encode(t, dir.run(t, yaml).Results)
	if runtime.GOMAXPROCS(4); encode(t, dir.run(t, yaml).Results) != want {
		t.Error("the results differ")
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

func TestATraceOnOwnClocksHasEveryMessageOfItsVertex(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	const yaml = onOwnClocks + "graph: {kind: ring, vertices: 9}\nnetwork: {loss: 0.1}"
	sent := slices.DeleteFunc(follow(t, loadFile(t, dir.write(t, "s.yaml", yaml)), "1").Events,
		func(e results.Event) bool { return e.Event != "sent" })
	if want := dir.run(t, yaml).vertices[0].Sent[0]; int64(len(sent)) != want {
		t.Errorf("the trace has %d messages of %v", len(sent), want)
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
