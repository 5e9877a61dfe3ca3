package scenario_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func TestVerdictsDoNotDependOnTheUnit(t *testing.T) {
	t.Parallel()
	slow(t)
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(7, 7))
	for range effort.Of(8, 40) {
		g := dense.RandomGraph(random, 30)
		signal := randomSignal(random, g.Len())
		floats.AddConst(pick(random, 0, 2.5, 280.0), signal)
		settings := fmt.Sprintf("bank: {order: %d, levels: %d}\nnetwork: {loss: %g}\nsolver: {updates: %s}\n",
			pick(random, 1, 2), pick(random, 1, 2), pick(random, 0, 0, 0.05), pick(random, "null", "totals"))
		faults := fmt.Sprintf("recovery: %s, crash: [{fraction: %g, at: %s}]",
			pick(random, "none", "erasure"), pick(random, 0, 0.1), pick(random, "start", "synthesis", "3"))
		inUnit := func(unit float64) (verdicts string) {
			dir.writeProblem(t, g, floats.ScaleTo(make([]float64, len(signal)), unit, signal))
			o := dir.run(t, "graph: {path: g.mtx}\nsignal: {path: x.csv}\n"+settings+fmt.Sprintf(`
subband: {highpass: {level: %g}}
faults: {%s, shot: [{fraction: 0.05, amplitude: %g, target: lowpass}]}
sweep: {solver: [{radius: 1}, {radius: 2}, {radius: 3}]}`, 0.2*unit, faults, 2*unit))
			for _, run := range o.Runs {
				verdicts += fmt.Sprintln(run.Faults.Affected, run.Headline.WithoutValue, run.Faults.Recovered)
			}
			return verdicts + o.verdicts() + encode(t, o.Contests)
		}
		unit := math.Pow10(pick(random, -9, -9, -4, -1, 2, 5, 9, 9))
		if got, want := inUnit(unit), inUnit(1); got != want {
			t.Fatalf("%s%s\nin a unit of %g gives\n%s\nand not\n%s", settings, faults, unit, got, want)
		}
	}
}

// The paper's protocol takes what is lost for 0, and starts from 0, so its harm and its cost do depend on an offset.
func TestSharesAndVerdictsDoNotDependOnAnOffset(t *testing.T) {
	t.Parallel()
	slow(t)
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(8, 8))
	for range effort.Of(8, 40) {
		g := dense.RandomGraph(random, 30)
		signal := randomSignal(random, g.Len())
		yaml := fmt.Sprintf(`graph: {path: g.mtx}
signal: {path: x.csv}
subband: {highpass: {level: 0.2}}
faults: {shot: [{fraction: 0.1, amplitude: 2, target: %s}], %s}
network: {%s}
solver: {%s}`, pick(random, "input", "highpass"),
			pick(random, "", "recovery: erasure, crash: [{fraction: 0.3, relays: false}]", "recovery: erasure, crash: [{fraction: 0.1, at: start}]"),
			pick(random, "", "loss: 0.05"), pick(random, "updates: totals, radius: 1", "updates: totals", "kind: async"))
		shifted := func(offset float64) string {
			values := slices.Clone(signal)
			floats.AddConst(offset, values)
			dir.writeProblem(t, g, values)
			run := dir.run(t, yaml).Runs[0]
			return fmt.Sprint(run.Verdict, run.Headline.Intact, run.Headline.Blank, run.Faults.Recovered)
		}
		offset := pick(random, -3, 273.15, 101325)
		if got, want := shifted(offset), shifted(0); got != want {
			t.Errorf("%s\nshifted by %g gives %s, and not %s", yaml, offset, got, want)
		}
	}
}

// thresholded is the problem of fromFiles with a high-pass level of 0.2, if some die that relay.
func thresholded(g *network.Graph, order, radius int, signal []float64, dead ...int) *dense.Recovery {
	return &dense.Recovery{
		Graph: g, Order: order, Radius: radius, Levels: 1, Reading: signal, High: dense.Hard(0.2), Part: dense.OnePart(g.Len(), dead...),
	}
}

func TestFlagsAndBlanksAgreeWithTheDenseSolution(t *testing.T) {
	t.Parallel()
	slow(t)
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(8, 8))
	seen := map[string]int{}
	for trial := range effort.Of(50, 250) {
		g, order := dense.RandomGraph(random, 24), pick(random, 1, 2, 3)
		signal, dead := randomSignal(random, g.Len()), random.Perm(g.Len())[:pick(random, 1, 4, 8, 12)]
		dir.writeProblem(t, g, signal)
		var labels []int
		for _, v := range dead {
			labels = append(labels, v+1)
		}
		recovery, at, tolerance := pick(random, "none", "erasure", "erasure"), pick(random, "synthesis", "synthesis", "2", "9"),
			pick(random, "null", "null", "1e-2")
		radius := pick(random, 1, 2, 3)
		o := dir.run(t, fromFiles+fmt.Sprintf("subband: {highpass: {level: 0.2}}\nsolver: {radius: %d, tolerance: %s, max_iterations: 300}\n"+
			"faults: {recovery: %s, crash: [{vertices: %s, at: %s}]}", radius, tolerance, recovery, encode(t, labels), at),
			fmt.Sprint("bank.order=", order))
		run, output := o.Runs[0], o.vertices[0].Output
		if recovery == "none" {
			// The flag is about where the iteration ends up, given all the time that it needs.
			output, dead = runFile(t, dir.path("s.yaml"), scenario.RunOptions{}, fmt.Sprint("bank.order=", order),
				"solver.tolerance=1e-12").vertices[0].Output, nil
		}
		problem := thresholded(g, order, radius, signal, dead...)
		problem.Heard = func(int, int) bool { return at != "synthesis" }
		off, peak, misplacedBlanks := 0.0, 0.0, 0
		for v, want := range problem.Solve() {
			switch {
			case !math.IsNaN(want) && !math.IsNaN(output[v]):
				off, peak = max(off, math.Abs(output[v]-want)), max(peak, math.Abs(want))
			case recovery == "erasure" && math.IsNaN(want) != math.IsNaN(output[v]):
				misplacedBlanks++
			}
		}
		if run.Status != "converged" {
			continue
		}
		seen[fmt.Sprint(recovery, " ", run.WrongAnswer)]++
		exact := recovery == "none" || tolerance == "null"
		offForGood := run.WrongAnswer || run.Verdict == results.VerdictSlightlyOff
		if offForGood != (exact && off > 1e-6*peak) || run.WrongAnswer != (offForGood && off > run.AffectedLevel) ||
			misplacedBlanks > 0 || exact && !offForGood && !run.MetTolerance {
			t.Errorf("trial %d: %s, though %g off, with %d blanks misplaced, of order %d in\n%s", trial, o.verdicts(), off, misplacedBlanks,
				order, dir.read(t, "s.yaml"))
		}
	}
	for _, kind := range []string{"none true", "none false", "erasure false"} {
		if seen[kind] == 0 && effort.IsLong {
			t.Errorf("no plan covered the case %q: %v", kind, seen)
		}
	}
}
