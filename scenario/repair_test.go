package scenario_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
)

func TestRepairGivesTheOutputOfARunWithoutShots(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
trials: 2
graph: {kind: grid, vertices: 196}
noise: {level: 0.2}
subband: {highpass: {kind: soft, level: 0.3}}
solver: {max_iterations: 200}
faults:
  repair: parity
  shot: [{fraction: 0.02, target: highpass, amplitude: [-5, 5]}, {fraction: 0.02, target: lowpass, amplitude: [1, 300]}]
sweep:
  bank: [{order: 1}, {order: 2}, {levels: 3}, {synthesis: bezout, levels: 2}]
  solver: [{radius: 2}, {updates: totals}]
  network.delivery: [unicast, broadcast]`)
	for _, set := range [][]string{{"solver.kind=chebyshev", "bank.levels=2"}, {"solver.updates=totals", "network.loss=0.2"}} {
		more := folder(t.TempDir()).run(t,
			"graph: {kind: grid, vertices: 196}\nfaults: {repair: parity, shot: [{fraction: 0.04, target: lowpass}]}", set...)
		o.Runs = append(o.Runs, more.Runs...)
	}
	for i, run := range o.Runs {
		f := run.Faults
		if f.Shots != 8 || f.ShotsUndone != 8 || f.FalseAlarms+f.Suspect > 0 || slices.Max(run.ErrorByDistance) > 1e-7 || !run.MetTolerance {
			t.Errorf("run %d: %s with %+v and the damage %v", i+1, run.Status, f, run.ErrorByDistance)
		}
	}
}

func TestWithoutShotsRepairChangesNoBit(t *testing.T) {
	t.Parallel()
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(14, 14))
	g := randomTree(random, 60).graph(t)
	for _, unit := range []float64{1e-300, 1e-9, 1, 101325, 1e90} {
		signal := randomSignal(random, g.Len())
		for v := range signal {
			// Some values dwarf their neighbours, and so do their rounding errors.
			signal[v] = unit * (float64(v%2) + signal[v]*math.Pow(1e-3, float64(v%4)))
		}
		dir.writeProblem(t, g, signal)
		o := dir.run(t, fromFiles+`solver: {max_iterations: 5}
sweep:
  bank: [{order: 1}, {order: 4, levels: 2}, {lowpass: [30, 1, -4], highpass: [0, 0.01]}]
  solver: [{radius: 1}, {kind: chebyshev, tolerance: 0.1}]
  faults.repair: [none, parity]`)
		lossy := dir.run(t, fromFiles+"solver: {updates: totals}\nnetwork: {link_loss: 0.1}\nsweep: {faults.repair: [none, parity]}")
		runs, vertices := append(o.Runs, lossy.Runs...), append(o.vertices, lossy.vertices...)
		for i := 0; i < len(runs); i += 2 {
			if f := runs[i+1].Faults; !slices.Equal(vertices[i].Output, vertices[i+1].Output) || f.Suspect+f.FalseAlarms > 0 {
				t.Errorf("in units of %g, run %d has %+v", unit, i+2, f)
			}
		}
	}
}

func TestAnAmbiguousShotIsMarkedAndLeftAlone(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	// A lone pair 1–2, the lone vertex 3, and a path from 4 to 10.
	dir.write(t, "g.txt", "1 2\n3 3\n4 5\n5 6\n6 7\n7 8\n8 9\n9 10\n")
	for shots, want := range map[string]string{
		"{vertices: [1], target: lowpass}":  "suspect,suspect,,,,,,,,",
		"{vertices: [3], target: lowpass}":  ",,,,,,,,,",
		"{vertices: [3], target: highpass}": ",,undone,,,,,,,",
		"{vertices: [4], target: highpass}": ",,,undone,,,,,,",
		// These two are half of an impulse's subbands, and the other half is at 5.
		"{vertices: [4], target: highpass}, {vertices: [4], target: lowpass}":               ",,,suspect,suspect,,,,,",
		"{vertices: [4], target: highpass}, {vertices: [4], target: lowpass, amplitude: 2}": ",,,undone,,,,,,",
	} {
		o := dir.run(t, "graph: {path: g.txt}\nfaults: {repair: parity, shot: ["+shots+"]}")
		if got := strings.Join(o.vertices[0].Repairs, ","); got != want || !o.Runs[0].MetTolerance {
			t.Errorf("%s: got %s, want %s", shots, got, want)
		}
	}
}

func TestADeadNeighbourIsNoShot(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
trials: 2
graph: {vertices: 200}
signal: {kind: constant, value: 50}
solver: {radius: 1, max_iterations: 30}
faults: {repair: parity, spike_level: 1, crash: [{fraction: 0.2}]}
sweep:
  faults.recovery: [none, erasure]
  faults.crash.0: [{at: start}, {at: synthesis}, {at: synthesis, relays: false}, {at: synthesis, until: 3}, {at: 2}]`)
	for i, run := range o.Runs {
		if run.Faults.FalseAlarms+run.Faults.Suspect > 0 || run.Traffic["parity_subbands"].Messages == 0 {
			t.Errorf("run %d has %+v", i+1, run.Faults)
		}
	}
}

// Repair reaches farther than the solver, so an agent that has given up on a link can hear
// of a dead vertex that is beyond its problem.
func TestRepairWithErasureWhenAgentsGiveUpOnLinks(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	run := folder(t.TempDir()).run(t, `
seed: 394
trials: 5
graph: {kind: grid, vertices: 36}
solver: {radius: 1, stop: fixed, max_iterations: 25, patience: 2}
network: {link_loss: 0.1, delivery: multicast}
subband: {highpass: {level: 0.3}}
faults: {recovery: erasure, repair: parity}`).Runs[0]
	if run.Iterations != 25 || run.MetTolerance {
		t.Errorf("%s after %v iterations, with the error %v", run.Status, run.Iterations, run.FinalError())
	}
}

func TestSpikesAreReplacedByTheMedianAndListed(t *testing.T) {
	t.Parallel()
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(14, 2))
	g := randomTree(random, 50).graph(t)
	signal := randomSignal(random, g.Len())
	signal[7], signal[30], signal[3] = 40, -9, math.NaN()
	dir.writeProblem(t, g, signal)
	path := dir.write(t, "s.yaml",
		"graph: {path: g.mtx}\nsignal: {kind: readings, path: x.csv}\nbank: {synthesis: bezout}\nfaults: {spike_level: 1, recovery: none}")
	o := runFile(t, path, scenario.RunOptions{Out: dir.path("out")})
	want := "trial,name,vertex,reading,median\n"
	for v, reading := range signal {
		ball, _ := network.NewWalker(g).Walk(2, int32(v))
		var near []float64
		for _, w := range ball {
			near = append(near, signal[w])
		}
		near = slices.DeleteFunc(near, math.IsNaN)
		slices.Sort(near)
		median := near[len(near)/2]
		if len(near)%2 == 0 {
			median = (median + near[len(near)/2-1]) / 2
		}
		if math.Abs(reading-median) > 1 {
			want += fmt.Sprintf("1,trial_1,%d,%v,%v\n", v+1, reading, median)
		}
	}
	got := dir.read(t, "out/runs/1/replaced.csv")
	if got != want || o.Runs[0].Faults.FalseAlarms.Finite() || o.vertices[0].Repairs[7] != "replaced" {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestAmplitudesAreDrawnUniformly(t *testing.T) {
	t.Parallel()
	const yaml = "graph: {kind: ring, vertices: 4000}\nsignal: {kind: constant, value: 0}\nbank: {synthesis: bezout}\n" +
		"faults: {shot: [{fraction: 1, amplitude: [-1, 3]}]}"
	for i, amplitude := range slices.Sorted(slices.Values(folder(t.TempDir()).run(t, yaml).vertices[0].Input)) {
		// Kolmogorov and Smirnov's limit at the level 0.1% is 0.031.
		if math.Abs((amplitude+1)/4-float64(i)/4000) > 0.031 || amplitude < -1 || amplitude > 3 {
			t.Fatalf("amplitude %d of 4000 is %g", i, amplitude)
		}
	}
}

func TestTheDimensionChangesOnlyTheBounds(t *testing.T) {
	t.Parallel()
	runs := folder(t.TempDir()).run(t,
		"graph: {kind: grid, vertices: 400}\nfaults: {shot: [{vertices: [1], target: highpass}]}\nsweep: {graph.dimension: [null, 2, 3]}").Runs
	if estimated, two, three := runs[0], runs[1], runs[2]; !slices.Equal(estimated.DecayBound, two.DecayBound) || two.Delta == three.Delta ||
		two.DecayBound[0] == three.DecayBound[0] || !slices.Equal(two.ErrorByDistance, three.ErrorByDistance) {
		t.Errorf("the bounds begin with %v, %v and %v", estimated.DecayBound[0], two.DecayBound[0], three.DecayBound[0])
	}
}

func TestRepairBesideDeadAgents(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	o := folder(t.TempDir()).run(t, fmt.Sprintf(`
trials: %d
graph: {vertices: 600}
bank: {synthesis: bezout}
faults: {repair: parity, shot: [{fraction: 0.05, target: highpass}], crash: [{}]}
sweep: {faults.crash.0.relays: [true, false], faults.crash.0.fraction: [0.05, 0.1]}`, effort.Of(3, 20)))
	for i, run := range o.Runs {
		if f := run.Faults; float64(f.ShotsUndone/f.Shots) < []float64{0.9, 0.8}[i%2] || f.FalseAlarms >= 0.3 {
			t.Errorf("run %d has %+v", i+1, f)
		}
	}
}

func TestBesideDeadAgentsRepairChangesNoBitWithoutShots(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	const yaml = denoising + "graph: {vertices: 120}\nsolver: {radius: 1, stop: fixed, max_iterations: 2, updates: totals}\n" +
		"sweep: {faults.repair: [none, parity]}"
	for _, setting := range []string{
		"bank.order=2", "bank.levels=2", "network.loss=0.3", "graph.weights=gaussian", "faults.recovery=erasure",
	} {
		o := folder(t.TempDir()).run(t, yaml, "faults.crash=[{fraction: 0.1}, {fraction: 0.05, at: start}]", setting)
		if fmt.Sprint(o.vertices[0].Output) != fmt.Sprint(o.vertices[1].Output) {
			t.Errorf("with %s the outputs differ", setting)
		}
	}
}

func TestRepairMeetsItsTargets(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	check := func(t *testing.T, graph string) {
		t.Helper()
		o := folder(t.TempDir()).run(t, graph+`
trials: 20
bank: {synthesis: bezout}
faults: {repair: parity}
sweep: {faults.shot: [[{fraction: 0.01, target: lowpass}], [{fraction: 0.02, target: highpass}]]}`)
		for i, least := range []float64{0.97, 0.85} {
			if f := o.Runs[i].Faults; float64(f.ShotsUndone/f.Shots) < least {
				t.Errorf("got %+v", f)
			}
		}
	}
	t.Run("geometric", func(t *testing.T) { check(t, "graph: {vertices: 4096}") })
	t.Run("Minnesota", func(t *testing.T) {
		needMinnesota(t)
		check(t, minnesota)
		o := folder(t.TempDir()).run(t, minnesota+`
trials: 20
signal: {path: minnesota-blocks.csv}
noise: {level: 0.125}
subband: {highpass: {noise_multiple: 3}}
faults: {shot: [{fraction: 0.01, amplitude: 10}]}
sweep: {faults.spike_level: [null, 4]}`)
		if without, with := o.Runs[0].SNR.OutputL2, o.Runs[1].SNR.OutputL2; without > 1 || with < 22 {
			t.Errorf("the SNR is %.1f dB, and with the median %.1f dB", without, with)
		}
	})
}
