package scenario_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
)

func TestEveryIterateIsThePapersMatrixIteration(t *testing.T) {
	t.Parallel()
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(1, 1))
	isolated, split := 0, 0
	for trial := range 48 {
		g := dense.RandomGraph(random, []int{1, 2, 9, 24}[min(trial/4, 3)])
		order, radius, scaled := 1+trial%3, []int{0, 1, 2, 30}[trial%4], random.IntN(2) == 0
		if _, components := g.Components(); components > 1 {
			split++
		}
		if g.Degree(0) == 0 {
			isolated++
		}
		signal, roots := randomSignal(random, g.Len()), slices.Repeat([]float64{1}, g.Len())
		scaling := "none"
		if dir.writeProblem(t, g, signal); scaled {
			scaling, roots = "degree", dense.Roots(g)
		}
		o := dir.run(t, fromFiles+"subband: {highpass: {kind: soft, level: 0.1}}\nsweep: {solver.max_iterations: [1, 2, 3, 6]}",
			fmt.Sprintf("bank={order: %d, scaling: %s}", order, scaling),
			fmt.Sprintf("solver={radius: %d, stop: fixed, updates: %s}", radius, []string{"increments", "totals"}[random.IntN(2)]))

		h := dense.Spline(g, order)
		step := dense.Product(dense.Patched(g, dense.Product(h.T(), h), radius), h.T())
		z, x := dense.Apply(h, floats.MulTo(make([]float64, g.Len()), signal, roots)), make([]float64, g.Len())
		for i := g.Len(); i < len(z); i++ {
			z[i] = math.Copysign(max(math.Abs(z[i])-0.1, 0), z[i])
		}
		for m := 1; m <= 6; m++ {
			v := dense.Apply(step, z)
			floats.Sub(z, dense.Apply(h, v))
			floats.Add(x, v)
			want := floats.DivTo(v, x, roots)
			allowed := 1e-10 * max(1, floats.Norm(want, math.Inf(1)))
			if i := slices.Index([]int{1, 2, 3, 6}, m); i >= 0 && !(distance(o.vertices[i].Output, want) <= allowed) {
				t.Fatalf("trial %d, iterate %d is off by %g", trial, m, distance(o.vertices[i].Output, want))
			}
			peak := floats.Norm(signal, math.Inf(1))
			if got := float64(o.Runs[3].Error[m-1]) * peak; math.Abs(got-distance(want, signal)) > allowed {
				t.Fatalf("trial %d: error[%d] stands for %v, want %v", trial, m-1, got, distance(want, signal))
			}
		}
	}
	if isolated == 0 || split == 0 {
		t.Error("the graphs lack isolated vertices or several components")
	}
}

func TestTheFirstIterateIsLocal(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	g, _ := network.Grid(15, 15)
	signal := randomSignal(rand.New(rand.NewPCG(2, 2)), g.Len())
	first := func() float64 {
		dir.writeProblem(t, g, signal)
		return dir.run(t, fromFiles+"solver: {radius: 1, stop: fixed, max_iterations: 1}").vertices[0].Output[0]
	}
	// v(k) depends on u within r hops, and each u on the signal within 2r+2σ.
	const reach = 1 + 2 + 2
	before, hops := first(), g.Distances(0)
	for v := range signal {
		if hops[v] > reach {
			signal[v] = 1e6
		}
	}
	if after := first(); after != before {
		t.Errorf("a distant change moved the first iterate from %v to %v", before, after)
	}
	if signal[slices.Index(hops, reach-1)] = 1e6; first() == before {
		t.Error("a change within reach had no effect")
	}
}

func TestResultsDoNotDependOnTheNumberOfCores(t *testing.T) {
	dir := folder(t.TempDir())
	yaml := `
trials: 3
graph: {kind: rgg, vertices: ` + fmt.Sprint(effort.Of(40, 300)) + `}
noise: {level: 0.1}
subband: {highpass: {noise_multiple: 3}}
solver: {radius: 1, max_iterations: 25}
sweep:
  network: [{}, {link_loss: 0.05, jitter: 1, deadline: 5, delivery: multicast}]
  faults: [{}, {crash: [{fraction: 0.1, relays: false}], recovery: erasure}]
`
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := encode(t, dir.run(t, yaml).Results)
	for _, cores := range []int{5, 2, 2}[:effort.Of(1, 3)] {
		if runtime.GOMAXPROCS(cores); encode(t, dir.run(t, yaml).Results) != want {
			t.Errorf("the results differ on %d cores", cores)
		}
	}
}

func TestReconstructionIsPerfect(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		g := dense.RandomGraph(random, rapid.IntRange(1, 40).Draw(t, "vertices"))
		signal := randomSignal(random, g.Len())
		dir.writeProblem(t, g, signal)
		set := rapid.SampledFrom([][]string{
			{"bank.order=1"}, {"bank.order=3", "solver.radius=6"}, {"bank.order=2", "solver.kind=chebyshev"},
			{"bank={order: 2, synthesis: bezout}"}, {"bank={order: 3, synthesis: bezout, lift: false, free: [0.5, -1]}"},
			{"bank={lowpass: [1, -0.3, -0.1], highpass: [0, 0.8], synthesis: bezout}"}, {"bank={lowpass: [1, -0.3, -0.1], highpass: [0, 0.8]}"},
		}).Draw(t, "route")
		o := dir.run(t, fromFiles+"solver: {tolerance: 1e-12}",
			append(slices.Clip(set), fmt.Sprint("bank.levels=", rapid.IntRange(1, 3).Draw(t, "levels")),
				"bank.scaling="+rapid.SampledFrom([]string{"degree", "none"}).Draw(t, "scaling"))...)
		if off := distance(o.vertices[0].Output, signal); !(off < 1e-10) || !o.Runs[0].MetTolerance {
			t.Fatalf("off by %g, with status %s", off, o.Runs[0].Status)
		}
	})
}

func TestBezoutIsAccurateAtOrder8(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, "graph: {vertices: 500}\nbank: {order: 8, synthesis: bezout}")
	if got := o.Runs[0].FinalError(); !(got < 1e-10) {
		t.Errorf("the error is %g", got)
	}
}

func TestDecayAndErrorsKeepWithinThePapersBounds(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	dir := folder(t.TempDir())
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		g, order := dense.RandomGraph(random, rapid.IntRange(1, 40).Draw(t, "vertices")), rapid.IntRange(1, 2).Draw(t, "order")
		signal := randomSignal(random, g.Len())
		dir.writeProblem(t, g, signal)
		spline, _ := bank.Spline(order)
		synthesis, _ := spline.Bezout(true, nil)
		bounds := bank.Bounds{Bank: spline, Dimension: 1, Density: g.Growth().Density(1)}
		rule := rapid.SampledFrom([]string{"hard", "soft", "quantize"}).Draw(t, "rule")
		set := fmt.Sprint("bank.order=", order)

		o := dir.run(t, fromFiles+fmt.Sprintf("subband: {lowpass: &o {kind: %s, level: 0.01}, highpass: *o}\n", rule)+
			"sweep: {bank.synthesis: [least-squares, bezout]}", set)
		for i, factor := range []float64{bounds.LeastSquaresError(), bounds.BezoutError(synthesis)} {
			if off := distance(o.vertices[i].Output, signal); !(off <= factor*0.01) || o.Runs[i].WrongAnswer {
				t.Fatalf("synthesis %d moved the signal by %g, beyond %g", i, off, factor*0.01)
			}
		}
		run := dir.run(t, fromFiles+"faults: {shot: [{vertices: [1], target: "+rapid.SampledFrom([]string{"input", "lowpass", "highpass"}).Draw(t,
			"target")+"}]}", set).Runs[0]
		for hops, change := range run.ErrorByDistance {
			if !(change <= run.DecayBound[hops]) {
				t.Fatalf("at %d hops the change %g exceeds the bound %g", hops, change, run.DecayBound[hops])
			}
		}
	})
}

func TestLevelsMatchADenseCascade(t *testing.T) {
	t.Parallel()
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(3, 3))
	g, _ := network.Grid(5, 6)
	signal := randomSignal(random, g.Len())
	dir.writeProblem(t, g, signal)
	h := dense.Spline(g, 2)
	var cascade func(x []float64, threshold float64, levels int) []float64
	cascade = func(x []float64, threshold float64, levels int) []float64 {
		z := dense.Apply(h, x)
		for i := g.Len(); i < len(z); i++ {
			if math.Abs(z[i]) <= threshold {
				z[i] = 0
			}
		}
		if levels > 1 {
			copy(z, cascade(z[:g.Len()], threshold/2, levels-1))
		}
		return dense.Apply(dense.PseudoInverse(h), z)
	}
	o := dir.run(t,
		fromFiles+"subband: {highpass: {level: 0.1}, level_decay: 1/2}\nsweep: {solver.kind: [local, chebyshev]}", "bank={order: 2, levels: 3}")
	for i, v := range o.vertices {
		if off := distance(v.Output, cascade(signal, 0.1, 3)); !(off < 1e-8) || !(o.Runs[i].SolutionError < 1e-8) {
			t.Errorf("%s is off by %g", o.Runs[i].Method, off)
		}
	}
	if total := o.Runs[1].Traffic["total"]; total.Transmissions != total.Messages {
		t.Errorf("the Chebyshev solver sent messages further than one hop: %+v", total)
	}
}

func TestSignalsNoiseAndSNRMatchTheirDefinitions(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	o := dir.run(t, `
trials: 8
graph: {kind: grid, vertices: 1600}
bank: {synthesis: bezout}
noise: {level: 0.5}
sweep: {signal: [{kind: constant, value: 2}, {kind: strips}, {kind: impulse, vertex: 7}, {kind: blocks}], noise.kind: [uniform, gaussian]}`)
	for i, want := range []float64{10 * math.Log10(4/(0.25/3)), 10 * math.Log10(4/0.25)} {
		snr := o.Runs[i].SNR
		if math.Abs(float64(snr.InputL2)-want) > 0.15 || math.Abs(float64(snr.OutputL2-snr.InputL2)) > 1e-9 ||
			!(o.Runs[i].Spread.SNR.InputL2 > 0) {
			t.Errorf("run %d has %+v, want %.2f dB", i+1, snr, want)
		}
	}
	if got := o.Runs[0].SNR.InputLinf; math.Abs(float64(got)-20*math.Log10(4)) > 0.02 {
		t.Errorf("the ℓ∞ SNR is %v", got)
	}
	// The grid's first row has y = 1/80, and crosses from strip 0 into strip 1.
	strips, impulse, blocks := o.vertices[2].Clean, o.vertices[4].Clean, o.vertices[6].Clean
	if math.Abs(strips[0]-(0.5+2.0/6400)) > 1e-15 || math.Abs(strips[30]-(0.5-2*30.5/40)) > 1e-15 {
		t.Errorf("the strips are %v and %v", strips[0], strips[30])
	}
	if impulse[6] != 1 || floats.Sum(impulse) != 1 || slices.Min(blocks) != -1 || slices.Max(blocks) != 1 {
		t.Error("the impulse or the blocks are wrong")
	}
}

func TestInspectPredictsARunAndMatchesADenseSpectrum(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	g := dense.RandomGraph(rand.New(rand.NewPCG(4, 4)), 35)
	dir.writeProblem(t, g, make([]float64, g.Len()))
	o := dir.run(t, fromFiles+"solver: {stop: fixed, max_iterations: 1}\nsweep: {solver.radius: [0, 1, 2, 3, 4]}", "bank.order=2")
	inspection, err := loadFile(t, dir.path("s.yaml"), "bank.order=2").Inspect(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	for r, run := range o.Runs {
		cost := inspection.Radii[r]
		if cost.U != run.Traffic["u"].Load || cost.V != run.Traffic["v"].Load || cost.Memory != run.Memory || cost.Delta != run.Delta ||
			cost.Setup.Bytes != run.Traffic["analysis"].Bytes+run.Traffic["gather"].Bytes {
			t.Errorf("r = %d: predicted %+v, measured %+v", r, cost, run.Traffic)
		}
	}
	h := dense.Spline(g, 2)
	if want := mat.Cond(dense.Product(h.T(), h), 2); math.Abs(float64(inspection.Bank.KappaOnGraph)-want) > 1e-8 {
		t.Errorf("κ on the graph is %v, want %v", inspection.Bank.KappaOnGraph, want)
	}
}

func TestARadiusThatTheLimitCutShortLeavesTheCheapestUnsettled(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, "graph: {vertices: 400}\nsolver: {max_iterations: 9}\nsweep: {solver.radius: [0, 3, 2]}")
	var table strings.Builder
	if err := scenario.WriteResults(&table, o.Results); err != nil {
		t.Fatal(err)
	}
	if o.Runs[0].Status != "max_iterations" || o.Runs[0].Traffic["total"].Transmissions > o.Runs[2].Traffic["total"].Transmissions ||
		strings.Contains(o.findings(), "cheapest") || !strings.Contains(o.findings(), `With r = 0, the verdict is "out of iterations"`) {
		t.Errorf("got\n%s", &table)
	}
}

// Actors last from run to run, and so does the memory of their machines.
func TestTheOrderOfASweepChangesNoRun(t *testing.T) {
	t.Parallel()
	cases := []string{
		"{name: plain}",
		"{name: cut short, solver: {max_iterations: 2}, bank: {levels: 2}}",
		"{name: totals, solver: {updates: totals}, network: {loss: 0.1}}",
		"{name: erasure, faults: {recovery: erasure, crash: [{fraction: 0.1, at: start}, {fraction: 0.1, at: 3}]}}",
		"{name: return, faults: {recovery: erasure, crash: [{fraction: 0.1, until: 3}]}, solver: {max_iterations: 3}}",
		"{name: parity, faults: {repair: parity, shot: [{fraction: 0.1, target: lowpass}]}}",
		"{name: chebyshev, solver: {kind: chebyshev}}",
		"{name: async, solver: {kind: async}}",
		"{name: wider, solver: {radius: 2}}",
	}
	figures := func() map[string]string {
		byCase := map[string]string{}
		yaml := denoising + "graph: {vertices: 30}\nsolver: {radius: 1}\nsweep: {case: [" + strings.Join(cases, ", ") + "]}"
		o := folder(t.TempDir()).run(t, yaml)
		for i, run := range o.Runs {
			byCase[string(run.Params["case"])] = encode(t, run.Figures) + fmt.Sprint(run.Verdict, o.vertices[i].Output)
		}
		return byCase
	}
	want, random := figures(), rand.New(rand.NewPCG(3, 0))
	for range effort.Of(3, 20) {
		random.Shuffle(len(cases), func(i, j int) { cases[i], cases[j] = cases[j], cases[i] })
		if got := figures(); len(got) != len(cases) || !maps.Equal(got, want) {
			t.Errorf("some run differs in the order %q", cases)
		}
	}
}
