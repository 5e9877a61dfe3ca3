package scenario_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestTheSharesAgreeWithADenseSolution(t *testing.T) {
	t.Parallel()
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(29, 1))
	var sums [3]results.Number
	for _, faults := range []string{
		"faults: {crash: [{fraction: 0.1}]}",
		"faults: {crash: [{fraction: 0.3, relays: false}], recovery: erasure}",
		"faults: {crash: [{region: {hops: 1}, at: start}], recovery: erasure}",
		"faults: {shot: [{fraction: 0.05, target: highpass}], affected_level: 0.02}",
		"faults: {shot: [{fraction: 0.05, amplitude: 9}], spike_level: 0.8}",
		"network: {loss: 0.002}",
	} {
		g := dense.RandomGraph(random, 40)
		signal := randomSignal(random, g.Len())
		dir.writeProblem(t, g, signal)
		o := dir.run(t, fromFiles+"subband: {highpass: {level: 0.2}}\n"+faults)
		unharmed := thresholded(g, 1, 2, signal).Solve()
		var want [3]results.Number
		for v, value := range o.vertices[0].Output {
			switch {
			case math.IsNaN(value):
				want[2]++
			case math.Abs(value-unharmed[v]) > o.Runs[0].AffectedLevel:
				want[1]++
			default:
				want[0]++
			}
		}
		for i := range want {
			want[i] /= results.Number(g.Len())
			sums[i] += want[i]
		}
		if h := o.Runs[0].Headline; want != [...]results.Number{h.Intact, h.Spoiled, h.Blank} {
			t.Errorf("%s: got %+v, want %v", faults, h, want)
		}
	}
	if slices.Contains(sums[:], 0) {
		t.Errorf("some share never came up: %v", sums)
	}
}

// The price of an accuracy is what a run costs that is told to stop at that iteration, and one that stops
// an iteration sooner is not yet there.
func TestThePriceOfAnAccuracyIsThatOfARunCutOffThere(t *testing.T) {
	t.Parallel()
	const base = "graph: {kind: grid, vertices: 49}\nsolver: {radius: 1, stop: fixed, max_iterations: 40}\naccuracy: 3e-5\n"
	for name, yaml := range map[string]string{
		"a healthy network":      "",
		"noise and a threshold":  "noise: {level: 0.2}\nsubband: {highpass: {level: 0.3}}",
		"a radio":                "network: {bitrate: 100, link_loss: 0.05, retries: 8}",
		"a slow clock":           "network: {clocks: {slow_fraction: 0.1}}",
		"erasure":                "subband: {highpass: {level: 0.3}}\nfaults: {recovery: erasure, crash: [{fraction: 0.1}]}",
		"an unforeseen solution": "faults: {shot: [{fraction: 0.05, amplitude: 9}], spike_level: 3}",
	} {
		dir := folder(t.TempDir())
		price := dir.run(t, base+yaml).Pooled[0].ToAccuracy
		cutOff := func(iterations results.Number) *results.Run {
			return dir.run(t, base+yaml, fmt.Sprint("solver.max_iterations=", iterations)).Runs[0]
		}
		at, before := cutOff(price.Iterations.Mean), cutOff(price.Iterations.Mean-1)
		got := [...]results.Number{price.Transmissions.Mean, price.Messages.Mean, price.Energy.Mean, price.Time.Mean}
		want := [...]results.Number{transmissions(at), at.Traffic["total"].Messages, at.Busiest.Energy, at.Time}
		if got != want || at.SolutionError > 3e-5 || before.SolutionError <= 3e-5 {
			t.Errorf("%s: got %v, want %v; the errors are %g and before that %g", name, got, want, at.SolutionError, before.SolutionError)
		}
	}
}

func TestThePriceOfChebyshevDoesNotFollowItsTolerance(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
graph: {kind: ring, vertices: 40}
accuracy: 1e-3
network: {clocks: {period: 5}}
solver: {kind: chebyshev}
sweep: {solver.tolerance: [1e-4, 1e-10]}`)
	for _, pool := range o.Pooled {
		// An exchange on a ring takes 80 transmissions and one hop. Two come before the terms, which each wait for the clock.
		price := pool.ToAccuracy
		terms := price.Iterations.Mean
		if price.Transmissions.Mean != 80*(2+terms) || price.Time.Mean != 2+5*terms || terms != o.Pooled[0].ToAccuracy.Iterations.Mean {
			t.Errorf("got %+v", price)
		}
	}
}

func TestAValueMustStayWithinTheAccuracy(t *testing.T) {
	t.Parallel()
	// The network is exact long before one agent dies. Then its value is away until a keeper has it.
	o := folder(t.TempDir()).run(t, `
graph: {kind: grid, vertices: 25}
accuracy: 1e-3
subband: {highpass: {level: 0.3}}
solver: {patience: 3}
faults: {recovery: erasure, crash: [{vertices: [13], at: 20}]}`)
	if got := o.Pooled[0].ToAccuracy.Iterations.Mean; got < 20 {
		t.Errorf("the accuracy is reached at iteration %v", got)
	}
}

func TestACauseIsNamedOnlyWhereItWasShown(t *testing.T) {
	t.Parallel()
	const ring = "graph: {kind: ring, vertices: 30}\nsubband: {highpass: {level: 0.3}}\n"
	for name, c := range map[string]struct {
		yaml, told string
	}{
		// The way round takes 29 hops, and routes may have 7 and the detour.
		"the detour": {
			ring + "network: {cut: [[1, 2]], max_detour: 5}\nsolver: {updates: totals}", "too short a detour. Try a higher network.max_detour",
		},
		"a split":  {ring + "network: {cut: [[1, 2], [10, 11]]}\nsolver: {updates: totals}", "The cause shown is no route"},
		"patience": {ring + "network: {loss: 0.3}\nsolver: {updates: totals, patience: 1}", "too little patience. Try a higher solver.patience"},
		"a limit that is ample": {
			ring + "network: {loss: 1e-9}\nsolver: {updates: totals, patience: 2}\nfaults: {crash: [{vertices: [4]}]}", "is dead agents",
		},
		"two faults": {ring + "network: {loss: 0.1}\nfaults: {crash: [{vertices: [4]}]}", `"WRONG ANSWER". 30 vertices`},
	} {
		t.Run(name, func(t *testing.T) { requireText(t, folder(t.TempDir()).run(t, c.yaml).summary(t), c.told) })
	}
}
