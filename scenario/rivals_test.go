package scenario_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network"
)

func sines(n int) []float64 {
	signal := make([]float64, n)
	for i := range signal {
		signal[i] = math.Sin(float64(i + 1))
	}
	return signal
}

// The fine tolerance makes PRT solve its systems as exactly as the reference values did.
const rivals = `
subband: {highpass: {kind: hard, level: 0.8}}
solver: {tolerance: 1e-10}
sweep: {bank.kind: [graphbior, osgfb, prt]}`

// The reference values come from dense matrices, in SciPy.
func TestTheRivalsGiveTheReferenceValuesOnTenVertices(t *testing.T) {
	t.Parallel()
	edges := []network.Edge{{3, 5}, {5, 6}, {5, 7}, {6, 7}, {7, 8}}
	for v := range int32(5) {
		for w := range v {
			edges = append(edges, network.Edge{v, w})
		}
	}
	g, err := network.NewGraph(10, edges)
	if err != nil {
		t.Fatal(err)
	}
	dir := folder(t.TempDir())
	dir.writeProblem(t, g, sines(10))
	o := dir.run(t, "graph: {path: g.mtx}\nsignal: {path: x.csv}"+rivals)
	for i, want := range [][]float64{
		{0.990664, 0.874839, 0.090466, -0.792474, -0.809731, -0.176942, 0.508192, 1.156778, 0.412118, -0.544021},
		{0.923963, 0.069761, 0.078270, -0.099168, -0.767423, -0.598023, 0.261234, 1.061502, 0.337799, -0.511082},
		{0.166519, 0.909297, 0.102851, -0.756802, -0.958924, 0.209696, 0.321242, 0.434393, 0.426968, -0.544021},
	} {
		if got := o.vertices[i].Output; distance(got, want) > 1e-6 || !(o.Runs[i].SolutionError < 1e-12) {
			t.Errorf("%s gives %.6f, %g off its own yardstick", o.Runs[i].Method, got, o.Runs[i].SolutionError)
		}
	}
	requireText(t, o.summary(t), "set up by matching", "stand-in", "confirms nothing")
}

func TestTheRivalsGiveTheReferenceValuesOnMinnesota(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	needMinnesota(t)
	dir := folder(t.TempDir())
	ring, err := network.Circulant(2642, 1)
	if err != nil {
		t.Fatal(err)
	}
	dir.writeProblem(t, ring, sines(2642))
	o := dir.run(t, minnesota+"signal: {path: x.csv}"+rivals)
	for i, want := range [][]float64{{34.40076508, 0.41435742}, {28.89242484, 0.16494339}, {22.75902395, 0.05655878}} {
		if output := o.vertices[i].Output; distance([]float64{floats.Norm(output, 2), output[999]}, want) > 2e-8 {
			t.Errorf("%s gives %.8f and %.8f", o.Runs[i].Method, floats.Norm(output, 2), output[999])
		}
	}
	for i, run := range dir.run(t, minnesota+rivals, "solver=null").Runs {
		want := 6608 + []float64{132_160, 52_864, 462_560}[i]
		if float64(run.Traffic["total"].Messages) != want || run.Traffic["colouring"].Messages != 6608 {
			t.Errorf("%s has the traffic %+v", run.Method, run.Traffic)
		}
	}
}

const otherBanks = "\n  bank.kind: [pyramid, graphbior, osgfb, prt]"

func TestEveryKindOfBankReconstructsPerfectly(t *testing.T) {
	t.Parallel()
	for _, run := range folder(t.TempDir()).run(t,
		"trials: 2\ngraph: {vertices: 300}\nsweep:\n  graph.weights: [ignore, gaussian]"+otherBanks).Runs {
		if !(run.FinalError() < 1e-12) || !run.MetTolerance {
			t.Errorf("%s has the error %g", run.Method, run.FinalError())
		}
	}
}

func TestEveryKindOfBankSurvivesWhatItSaysAndIsFlaggedOtherwise(t *testing.T) {
	t.Parallel()
	const yaml = `
graph: {vertices: 80, weights: gaussian}
noise: {level: 0.2}
subband: {highpass: {kind: garrote, sigmas: 2}}
faults: {spike_level: 1.5}
sweep:` + otherBanks
	dir := folder(t.TempDir())
	clean := dir.run(t, yaml)
	for _, fault := range []string{"network.loss=0.2", "network={jitter: 2, deadline: 1.5, delivery: broadcast}"} {
		mended, broken := dir.run(t, yaml, fault, "solver.updates=totals"), dir.run(t, yaml, fault)
		for i, run := range mended.Runs {
			if !slices.Equal(mended.vertices[i].Output, clean.vertices[i].Output) || !run.MetTolerance || !broken.Runs[i].WrongAnswer {
				t.Errorf("%s with %s:\n%s%s", run.Method, fault, mended.table(t), broken.table(t))
			}
		}
	}
	o := dir.run(t, yaml+"\n  faults.recovery: [none, erasure]", "faults.crash=[{fraction: 0.1, at: start}]")
	for i, run := range o.Runs {
		if run.WrongAnswer != (i%2 == 0) || run.MetTolerance == run.WrongAnswer {
			t.Errorf("run %d:\n%s", i+1, o.table(t))
		}
	}
}
