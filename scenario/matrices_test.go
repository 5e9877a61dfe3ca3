package scenario_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
)

func (f folder) writeMatrix(t *testing.T, name string, m mat.Matrix) {
	t.Helper()
	n, _ := m.Dims()
	var entries []string
	for i := range n {
		for j := range n {
			if m.At(i, j) != 0 {
				entries = append(entries, fmt.Sprintln(i+1, j+1, m.At(i, j)))
			}
		}
	}
	f.write(t, name, fmt.Sprintln("%%MatrixMarket matrix coordinate real general\n", n, n, len(entries))+strings.Join(entries, ""))
}

// leastSquares filters D^½x by H₀ stacked on H₁, shrinks the high-pass band by 0.2, and fits a signal to both.
func leastSquares(g *network.Graph, bank *mat.Dense, signal []float64) []float64 {
	n, roots := g.Len(), dense.Roots(g)
	z := dense.Apply(bank, floats.MulTo(make([]float64, n), signal, roots))
	for v := range n {
		z[n+v] = math.Copysign(max(math.Abs(z[n+v])-0.2, 0), z[n+v])
	}
	x := dense.Apply(dense.PseudoInverse(bank), z)
	floats.Div(x, roots)
	return x
}

const shrinking = "signal: {path: x.csv}\nsubband: {highpass: {kind: soft, level: 0.2}}\nsolver: {tolerance: 1e-12, max_iterations: 300}\n"

// withErasure loses nobody, so the solution is that without faults.
const withErasure = "faults={recovery: erasure, crash: [{vertices: [8, 23]}]}"

func weightedGrid(t *testing.T, random *rand.Rand, scale float64) *network.Graph {
	t.Helper()
	g, err := network.Grid(5, 6)
	if err != nil {
		t.Fatal(err)
	}
	weights := map[network.Edge]float64{}
	for _, e := range g.Edges() {
		weights[e] = scale * math.Exp(2*random.NormFloat64())
	}
	g.Weigh(func(v, w int32) float64 { return weights[network.Edge{v, w}] })
	return g
}

func TestWeightedGraphsMatchDenseLeastSquares(t *testing.T) {
	t.Parallel()
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(15, 3))
	const yaml = "graph: {path: w.mtx, weights: file}\n" + shrinking
	for _, scale := range []float64{1, 1e-8} {
		g := weightedGrid(t, random, scale)
		signal := randomSignal(random, g.Len())
		dir.writeProblem(t, g, signal)
		dir.writeMatrix(t, "w.mtx", dense.Adjacency(g))
		check := func(want []float64, set ...string) {
			o := dir.run(t, yaml, set...)
			got := o.vertices[0].Output
			for v := range got {
				if o.vertices[0].States[v] == "dead" {
					got[v] = want[v]
				}
			}
			if gap := distance(got, want); !(gap < 1e-9) || !o.Runs[0].MetTolerance {
				t.Errorf("at the scale %g with %v, the output is %g off", scale, set, gap)
			}
		}
		check(leastSquares(g, dense.Spline(g, 1), signal))
		check(leastSquares(g, dense.Spline(g, 2), signal), "bank.order=2", "solver.kind=chebyshev")
		check(leastSquares(g, dense.Spline(g, 1), signal), withErasure)
		left := g.Filter(func(v, w int32) bool { return v != 7 && w != 7 })
		check(leastSquares(left, dense.Spline(left, 1), signal), "faults={recovery: erasure, crash: [{vertices: [8], at: start}]}")
	}
}

func TestGaussianWeightsFollowTheDistances(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	g, err := network.NewGraph(3, []network.Edge{{0, 1}, {1, 2}})
	if err != nil {
		t.Fatal(err)
	}
	signal := []float64{1, -2, 4}
	dir.writeProblem(t, g, signal)
	dir.write(t, "p.csv", "x,y\n0,0\n3,4\n3,5\n")
	for width, set := range map[float64]string{3: "graph.weight_width=null", 2: "graph.weight_width=2"} {
		g.Weigh(func(v, _ int32) float64 { return math.Exp(-[]float64{25, 1}[v] / (2 * width * width)) })
		o := dir.run(t, "graph: {path: g.mtx, coordinates: p.csv, weights: gaussian}\n"+shrinking, set)
		if gap := distance(o.vertices[0].Output, leastSquares(g, dense.Spline(g, 1), signal)); !(gap < 1e-9) {
			t.Errorf("at the width %g the output is %g off", width, gap)
		}
	}
}

func TestAnyBandedBankMatchesDenseLeastSquares(t *testing.T) {
	t.Parallel()
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(15, 4))
	g := weightedGrid(t, random, 1)
	g.Weights = nil
	n, signal := g.Len(), randomSignal(random, g.Len())
	dir.writeProblem(t, g, signal)
	for order := 1; order <= 2; order++ {
		bank := dense.Spline(g, order)
		bank.Apply(func(_, _ int, value float64) float64 { return value * (0.6 + 0.8*random.Float64()) }, bank)
		dir.writeMatrix(t, "h0.mtx", bank.Slice(0, n, 0, n))
		dir.writeMatrix(t, "h1.mtx", bank.Slice(n, 2*n, 0, n))
		path := dir.write(t, "s.yaml", "graph: {path: g.mtx}\nbank: {matrices: [h0.mtx, h1.mtx]}\n"+shrinking)
		requireText(t, fmt.Sprint(loadFile(t, path).Notes()), fmt.Sprint("bandwidth ", order))
		out := dir.path(fmt.Sprint("out", order))
		runFile(t, path, scenario.RunOptions{Out: out})
		stored := runFile(t, filepath.Join(out, "scenario.yaml"), scenario.RunOptions{})
		if gap := distance(stored.vertices[0].Output, leastSquares(g, bank, signal)); !(gap < 1e-9) || !stored.Runs[0].MetTolerance {
			t.Errorf("at bandwidth %d the output is %g off", order, gap)
		}
		o := runFile(t, path, scenario.RunOptions{}, withErasure)
		if gap := distance(o.vertices[0].Output, leastSquares(g, bank, signal)); !(gap < 1e-9) || !o.Runs[0].MetTolerance {
			t.Errorf("at bandwidth %d with erasure the output is %g off", order, gap)
		}
	}
}

func TestABadPairOfMatricesIsRefused(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	g, err := network.Circulant(60, 1)
	if err != nil {
		t.Fatal(err)
	}
	dir.writeProblem(t, g, sines(60))
	far := dense.Polynomial(g, 1)
	far.Set(0, 30, 0.5)
	for name, m := range map[string]mat.Matrix{
		"low.mtx": dense.Polynomial(g, 1, -0.5), "high.mtx": dense.Polynomial(g, 0, 0.5), "one.mtx": dense.Polynomial(g, 1), "far.mtx": far,
		"small.mtx": mat.NewDiagDense(2, []float64{1, 1}),
	} {
		dir.writeMatrix(t, name, m)
	}
	for bank, want := range map[string]string{
		"matrices: [high.mtx, high.mtx]":                   "the bank is unstable",
		"matrices: [one.mtx, one.mtx]":                     "bandwidth 0",
		"matrices: [low.mtx, far.mtx]":                     "far.mtx:4: the entry in row 1 and column 31",
		"matrices: [low.mtx, small.mtx]":                   "has 2 rows, but the graph has 60",
		"matrices: [low.mtx, x.csv]":                       "must be a Matrix Market",
		"matrices: [low.mtx]":                              "needs two files",
		"matrices: [low.mtx, high.mtx], synthesis: bezout": "need polynomial filters",
	} {
		_, err := scenario.Load(dir.write(t, "s.yaml", "graph: {path: g.mtx}\nbank: {"+bank+"}"), scenario.LoadOptions{})
		requireText(t, fmt.Sprint(err), want)
	}
	inspection, err := loadFile(t,
		dir.write(t, "s.yaml", "graph: {path: g.mtx}\nbank: {matrices: [low.mtx, high.mtx]}")).Inspect(context.Background(), 0)
	if err != nil || inspection.Bank.Bandwidth != 1 || math.Abs(float64(inspection.Bank.KappaOnGraph)-2) > 1e-6 {
		t.Errorf("got %+v and %v", inspection, err)
	}
}
