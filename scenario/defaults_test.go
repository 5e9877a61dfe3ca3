package scenario_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

const withAGap = "graph: {path: g.csv}\nsignal: {kind: readings, path: r.csv}\nsubband: {highpass: {level: 0.5}}\n"

func ringWithAGap(t *testing.T) folder {
	dir := folder(t.TempDir())
	dir.write(t, "g.csv", "from,to\na,b\nb,c\nc,d\nd,a\n")
	dir.write(t, "r.csv", "time,a,b,c,d\n1,20.1,20.2,NA,20.3\n2,20.1,20.2,20.4,20.3\n")
	return dir
}

func TestAGapIsFilteredRoundUnlessARecoveryIsNamed(t *testing.T) {
	t.Parallel()
	dir := ringWithAGap(t)
	for _, method := range []string{"solver.radius=2", "solver.kind=async", "solver.kind=chebyshev", "bank.kind=pyramid"} {
		o := dir.run(t, withAGap, method)
		output := o.vertices[0].Output
		off := distance([]float64{output[0], output[1], output[3]}, []float64{20.2, 20.2, 20.2})
		if !o.Runs[0].MetTolerance || !math.IsNaN(output[2]) || !(off < 0.11) {
			t.Errorf("with %s it is %q, and the output is %v", method, o.Runs[0].Verdict, output)
		}
	}
	if output := dir.run(t, withAGap, "faults.recovery=none").vertices[0].Output; !(output[1] < 16) {
		t.Errorf("with no recovery the gap was not taken for 0: %v", output)
	}
}

func TestAFolderWithGapsRepeatsItsRun(t *testing.T) {
	t.Parallel()
	dir := ringWithAGap(t)
	runFile(t, dir.write(t, "s.yaml", withAGap), scenario.RunOptions{Out: dir.path("a")})
	runFile(t, dir.path("a/scenario.yaml"), scenario.RunOptions{Out: dir.path("b")})
	requireSame(t, contents(t, dir.path("b")), contents(t, dir.path("a")))
}

func TestARefusalSaysThatGapsBroughtErasure(t *testing.T) {
	t.Parallel()
	path := ringWithAGap(t).write(t, "s.yaml", withAGap+"bank: {synthesis: bezout}\nfaults: {crash: [{vertices: [a]}]}")
	_, err := scenario.Load(path, scenario.LoadOptions{})
	if !scenario.IsBadInput(err) || !strings.Contains(fmt.Sprint(err), "the readings have gaps; with faults.recovery: none") {
		t.Errorf("got %v", err)
	}
	loadFile(t, path, "faults.recovery=none")
}

// pressures returns readings on a ring that vary by about 1 round some level.
func pressures(t *testing.T, level float64, change func([]float64)) (folder, []float64) {
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(4, 2))
	ring, _ := network.Circulant(50, 1)
	signal := make([]float64, ring.Len())
	for v := range signal {
		signal[v] = level + random.NormFloat64()
	}
	change(signal)
	dir.writeProblem(t, ring, signal)
	return dir, signal
}

const measured = "graph: {path: g.mtx}\nsignal: {kind: readings, path: x.csv}\n"

func TestAnOffsetHidesNoHarm(t *testing.T) {
	t.Parallel()
	for _, level := range []float64{0, 280, 101325} {
		dir, _ := pressures(t, level, func([]float64) {})
		if intact := dir.run(t, measured+"faults: {shot: [{fraction: 0.2, amplitude: 50}]}").Runs[0].Headline.Intact; intact != 0.8 {
			t.Errorf("at a level of %g, shots on a fifth leave %v intact", level, intact)
		}
		// Agents that disagree on who is dead are wrong by a small share of the spread.
		faults := "subband: {highpass: {level: 0.3}}\nfaults: {recovery: erasure}\nnetwork: {cut: [[1, 2]], routing: fixed}\n"
		if run := dir.run(t, measured+faults).Runs[0]; run.Verdict != results.VerdictWrong {
			t.Errorf("at a level of %g, an error of %g is %q", level, float64(run.SolutionError)*(level+3), run.Verdict)
		}
	}
}

func TestAWildReadingMovesTheOthersOnlyByRounding(t *testing.T) {
	t.Parallel()
	const wild = 4294967295
	dir, signal := pressures(t, 20, func(signal []float64) { signal[0] = wild })
	shares := map[string]float64{"solver.radius=1": 1e-14, "faults.recovery=erasure": 1e-15, "solver.kind=chebyshev": 1e-13}
	for setting, share := range shares {
		o := dir.run(t, measured, setting)
		if moved := distance(o.vertices[0].Output[1:], signal[1:]); !o.Runs[0].MetTolerance || !(moved <= share*wild) {
			t.Errorf("with %s it is %q, and others move by %g", setting, o.Runs[0].Verdict, moved)
		}
	}
}

func TestIfAllDieAllAreBlank(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	path := dir.write(t, "s.yaml", `
graph: {kind: ring, vertices: 3}
faults: {crash: [{fraction: 1}]}
sweep:
  solver: [{kind: local}, {stop: fixed}, {kind: async}]
  faults.crash.0.at: [start, synthesis, 1]
  faults.recovery: [none, erasure]`)
	for range 2 {
		for _, run := range runFile(t, path, scenario.RunOptions{Out: dir.path("out"), Resume: true}).Runs {
			if run.Headline.Blank != 1 || run.MetTolerance {
				t.Errorf("%s is %q, with %v blank", encode(t, run.Params), run.Verdict, run.Headline.Blank)
			}
		}
	}
}

func TestOnlyALimitThatIsWrittenDecidesAVerdict(t *testing.T) {
	t.Parallel()
	const totals = "solver: {updates: totals}\n"
	for _, c := range []struct{ yaml, limit, limited string }{
		{"graph: {kind: ring, vertices: 100}\nnetwork: {cut: [[1, 2]]}", "network.max_detour=64", "converged/too short a detour"},
		{"graph: {kind: ring, vertices: 30}\nnetwork: {link_loss: 0.4}", "solver.patience=20", "stalled/too little patience"},
		{"graph: {kind: ring, vertices: 40}\nnetwork: {link_loss: 0.1, cut: [[1, 2]]}", "solver.patience=37", "stalled/too little patience"},
		{"graph: {vertices: 60}\nnetwork: {link_loss: 0.2}", "solver.max_iterations=100", "max_iterations"},
	} {
		dir := folder(t.TempDir())
		dir.run(t, totals+c.yaml).require(t, "converged/met")
		dir.run(t, totals+c.yaml, c.limit).require(t, c.limited)
	}
}

func TestARunThatCanNeverRestEnds(t *testing.T) {
	t.Parallel()
	const square = "graph: {kind: grid, vertices: 4}\n"
	for yaml, want := range map[string]string{
		"solver: {damping: 2}":                               "stalled",
		"solver: {damping: 2, kind: async}":                  "stalled",
		"solver: {damping: 1e-6}":                            "stalled",
		"solver: {updates: totals}\nnetwork: {loss: 1}":      "converged/no route",
		"solver: {updates: totals}\nnetwork: {loss: 0.9999}": "converged/no route",
	} {
		o := folder(t.TempDir()).run(t, square+yaml)
		if o.require(t, want); o.Runs[0].Iterations > 1000 {
			t.Errorf("%s took %v iterations", yaml, o.Runs[0].Iterations)
		}
	}
}
