package scenario_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// smoothing returns T: the spline low-pass of order 1, with degree scaling.
func smoothing(g *network.Graph) *mat.Dense {
	t, roots := dense.Polynomial(g, 1, -0.5), dense.Roots(g)
	t.Apply(func(i, j int, value float64) float64 { return value * roots[j] / roots[i] }, t)
	return t
}

func TestThePyramidAgainstDenseMatrices(t *testing.T) {
	t.Parallel()
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(15, 1))
	for range 5 {
		g := dense.RandomGraph(random, 40)
		signal := randomSignal(random, g.Len())
		dir.writeProblem(t, g, signal)
		o := dir.run(t,
			"graph: {path: g.mtx}\nsignal: {path: x.csv}\nbank: {kind: pyramid}\nsubband: {highpass: {kind: garrote, level: 0.2}, level_decay: 0.5}")
		smooth, step, want := signal, smoothing(g), make([]float64, g.Len())
		for level := range 4 {
			next, threshold := dense.Apply(step, smooth), 0.2*math.Pow(0.5, float64(level))
			for v := range want {
				if w := smooth[v] - next[v]; w != 0 {
					want[v] += w * max(0, 1-threshold*threshold/(w*w))
				}
			}
			smooth, step = next, dense.Product(step, step)
		}
		floats.Add(want, smooth)
		if gap := distance(o.vertices[0].Output, want); !(gap < 1e-12) || int(o.Runs[0].Traffic["total"].Messages) != 15*2*g.EdgeCount() {
			t.Errorf("the output is %g off, after %+v", gap, o.Runs[0].Traffic["total"])
		}
	}
}

// A soft threshold takes τ off each large coefficient, which shows the τ that each agent used.
func TestSigmasFollowEachCoefficientsOwnNoise(t *testing.T) {
	t.Parallel()
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(15, 2))
	g := randomTree(random, 200).graph(t)
	dir.writeProblem(t, g, randomSignal(random, g.Len()))
	o := dir.run(t, "graph: {path: g.mtx}\nsignal: {path: x.csv, noise_sd: 1e-7}\nsubband: {highpass: {kind: soft}}\n"+
		"sweep: {subband.highpass.sigmas: [0, 3]}")
	filter := dense.Product(dense.Polynomial(g, 0, 0.5), mat.NewDiagDense(g.Len(), dense.Roots(g)))
	var ratios []float64
	for v := range g.Len() {
		used := math.Abs(o.vertices[0].Highpass[v] - o.vertices[1].Highpass[v])
		ratios = append(ratios, used/(3e-7*mat.Norm(filter.RowView(v), 2)))
	}
	// A root mean square of 32 is good to about an eighth.
	if mean, spread := stat.MeanStdDev(ratios, nil); math.Abs(mean-1) > 0.04 || spread > 0.15 {
		t.Errorf("the thresholds are %.3f ± %.3f of the right ones", mean, spread)
	}
	if cost := o.Runs[1].Calibration; o.Runs[0].Calibration != nil || int(cost.Messages) != 32*2*g.EdgeCount() {
		t.Errorf("the calibration cost %+v", cost)
	}
}

func TestSteinsEstimateIsCloseToTheTruthAndWarnsOfHarm(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	const yaml = `
trials: 8
graph: {vertices: 1500}
signal: {kind: strips, noise_sd: 0.05}
noise: {kind: gaussian, level: 0.05}
subband: {highpass: {kind: soft}}
solver: {radius: 1}
sweep: {bank.kind: [pyramid, nsgfb], subband.highpass.sigmas: [0, 0.5, 1, 6]}`
	dir := folder(t.TempDir())
	o := dir.run(t, yaml)
	gain := func(run *results.Run) results.Number { return run.SNR.OutputL2 - run.SNR.InputL2 }
	for i, run := range o.Runs {
		if !(math.Abs(float64(run.SNR.EstimatedGain-gain(run))) < 0.25) {
			t.Errorf("run %d gains %.2f dB, but is estimated at %.2f", i+1, gain(run), run.SNR.EstimatedGain)
		}
	}
	best := slices.MaxFunc(o.Runs, func(a, b *results.Run) int { return cmp.Compare(gain(a), gain(b)) })
	requireText(t, o.findings(), "by Stein's estimate is "+words.Label(best.Params, o.Sweep)+",",
		"With sigmas = 6, filtering does harm")
	hard := dir.run(t, yaml, "trials=1", "bank.kind=pyramid", "subband.highpass={kind: hard, sigmas: 3}")
	if hard.Runs[0].SNR.EstimatedGain.Finite() {
		t.Error("a hard threshold has no estimate")
	}
}

func TestSteinsEstimatePicksAGoodThresholdOnMolene(t *testing.T) {
	t.Parallel()
	data := needMolene(t)
	for _, noise := range []string{"0.5", "2"} {
		set := []string{
			"signal.kind=file", "noise={kind: gaussian, level: " + noise + "}", "signal.noise_sd=" + noise,
			"sweep={subband.highpass.sigmas: [0.5, 1, 1.5, 2, 2.5, 3]}",
		}
		o := runLoaded(t, must(t)(scenario.Load(filepath.Join("..", "configs", "molene.yaml"), scenario.LoadOptions{DataDir: data, Set: set})),
			scenario.RunOptions{})
		picked := o.winners(results.GoalRisk)[0].SNR.OutputL2
		if slices.ContainsFunc(o.Runs, func(run *results.Run) bool { return run.SNR.OutputL2 > picked+0.3 }) {
			t.Error(o.table(t))
		}
	}
}

func TestThePyramidBeatsThePublishedRows(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	check := func(t *testing.T, table string, columns int) {
		t.Helper()
		o := runPaper(t, table, "bank.kind=pyramid", "subband.highpass={kind: garrote, sigmas: 1.7, noise_multiple: null}")
		for i, run := range o.Runs {
			if !slices.ContainsFunc(o.Published, func(row results.Comparison) bool { return row.Published[i]+0.5 > run.SNR.OutputL2 }) {
				columns--
			}
		}
		if columns > 0 {
			t.Error(o.table(t))
		}
	}
	t.Run("IV", func(t *testing.T) { check(t, "table4", 5) })
	t.Run("III", func(t *testing.T) { needMinnesota(t); check(t, "table3", 6) })
}
