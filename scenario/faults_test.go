package scenario_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
)

func TestTheResponseToAShotIsTheDenseSolutions(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	g, _ := network.Grid(4, 40)
	dir.writeProblem(t, g, make([]float64, g.Len())) // so that most agents sleep until the shot arrives
	hops := g.Distances(1)
	for order := 1; order <= 2; order++ {
		synthesis := dense.PseudoInverse(dense.Spline(g, order))
		for band, target := range []string{"lowpass", "highpass"} {
			o := dir.run(t,
				fromFiles+"faults: {shot: [{vertices: [2], target: "+target+"}]}\nsweep: {solver.radius: [1, 2]}", fmt.Sprint("bank.order=", order))
			want, affected := make([]float64, slices.Max(hops)+1), 0
			for v, response := range mat.Col(nil, band*g.Len()+1, synthesis) {
				if want[hops[v]] = max(want[hops[v]], math.Abs(response)); math.Abs(response) > 1e-3 {
					affected++
				}
			}
			for _, run := range o.Runs {
				for d := range want {
					if got := float64(run.ErrorByDistance[d]); !(math.Abs(got-want[d]) <= 1e-8) {
						t.Fatalf("order %d, %s, %d hops: got %g, want %g", order, target, d, got, want[d])
					}
				}
				if run.Status != "converged" || int(run.Faults.Affected) != affected {
					t.Errorf("order %d, %s: %s with %v affected, want %d", order, target, run.Status, run.Faults.Affected, affected)
				}
			}
		}
	}
}

func TestALostMessageIsCalledAWrongAnswerAndTotalsMendIt(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
graph: {vertices: 300}
network: {loss: 0.02}
sweep:
  solver.updates: [increments, totals]
  solver.stop: [local, fixed]
  bank.synthesis: [least-squares, bezout]`)
	for i, run := range o.Runs {
		if totals := i >= 4; run.WrongAnswer == totals || (run.FinalError() < 1e-8) != totals || (run.RecoveryTraffic.Messages > 0) != totals {
			t.Errorf("run %d: error %g, wrong %v, recovery %v", i+1, run.FinalError(), run.WrongAnswer, run.RecoveryTraffic.Messages)
		}
	}
	var table strings.Builder
	if err := scenario.WriteResults(&table, o.Results); err != nil || strings.Count(table.String(), " WRONG ANSWER ") != 4 {
		t.Errorf("got %v and\n%s", err, &table)
	}
}

func TestTotalsSurviveEveryKindOfBadLink(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
graph: {kind: grid, vertices: 144}
solver: {radius: 1, updates: totals, max_iterations: 300}
sweep:
  solver.kind: [local, chebyshev]
  network: [{link_loss: 0.1}, {link_loss: 0.1, delivery: multicast}, {jitter: 2, deadline: 2.5},
    {cut: [[1, 2]], max_detour: 2, loss: 0.1}]`)
	for i, run := range o.Runs {
		total := run.Traffic["total"]
		// A cut link changes no distance enough to strand a message.
		if !run.MetTolerance || !(run.FinalError() < 2e-8) || total.Dropped+total.Late == 0 {
			t.Errorf("run %d: %s with error %g and %+v", i+1, run.Status, run.FinalError(), total)
		}
	}
}

func TestTimeIsTheSumOfThePhases(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
graph: {kind: ring, vertices: 30}
solver: {radius: 1, stop: fixed, max_iterations: 3}
sweep: {network: [{latency: 2}, {latency: 2, deadline: 10}]}`)
	// Analysis covers 1 hop, gathering 3, and each iteration 1 and 4.
	if a, b := o.Runs[0].Time, o.Runs[1].Time; a != 2*(1+3+3*5) || b != 10*(2+3*2) {
		t.Errorf("the times are %v and %v", a, b)
	}
}

func TestAFaultChangesNoOtherDraw(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
graph: {kind: ring, vertices: 200}
noise: {level: 0.1}
network: {loss: 0.1}
solver: {radius: 1, stop: fixed, max_iterations: 2}
sweep: {faults.crash: [[], [{vertices: [1]}]]}`)
	a, b := o.vertices[0], o.vertices[1]
	if !slices.Equal(a.Input, b.Input) || !slices.Equal(a.Output[50:150], b.Output[50:150]) || a.Output[1] == b.Output[1] {
		t.Error("the crash should change its neighbourhood and nothing else")
	}
}

func TestMissingReadingsAreSensorsDeadAtTheStart(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	dir.write(t, "x.csv", "vertex,a,b\n1,1,5\n2,NA,6\n3,3,\n4,4,8\n5,2,9\n")
	o := dir.run(t, "graph: {kind: ring, vertices: 5}\nsignal: {kind: readings, path: x.csv}\nfaults: {recovery: erasure}\n"+
		"sweep: {bank.synthesis: [least-squares, bezout]}")
	for i, v := range o.vertices {
		run := o.Runs[i]
		got := fmt.Sprintf("%.6g %.6g", v.Columns[0].Values, v.Columns[1].Values)
		if !strings.Contains(got, "[1 NaN 3 4 2]") || !strings.Contains(got, "[5 6 NaN 8 9]") {
			t.Errorf("got %s", got)
		}
		if run.Faults.MissingReadings != 1 || run.SNR.OutputL2.Finite() || len(run.Error) != 0 || v.Faults[1] != "missing" {
			t.Errorf("got %+v", run.Figures)
		}
	}
}

func TestMinnesotaRecoversFromLoss(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	needMinnesota(t)
	slow(t)
	o := folder(t.TempDir()).run(t, minnesota+`
solver: {radius: 1, updates: totals}
sweep: {solver.stop: [local, fixed], network.loss: [0.05, 0.3]}`)
	for i, run := range o.Runs {
		if !(run.FinalError() < 1e-8) || !run.MetTolerance || run.Traffic["gather"].Dropped == 0 {
			t.Errorf("run %d: %s with error %g", i+1, run.Status, run.FinalError())
		}
	}
}

func TestMinnesotaRecoversFromDeaths(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	needMinnesota(t)
	slow(t)
	dir := folder(t.TempDir())
	const yaml = minnesota + denoising +
		"solver: {max_iterations: 200}\nfaults: {recovery: erasure, crash: [{fraction: 0.2}]}\nsweep: {seed: [1, 2, 3, 4, 5, 6, 7, 8]}"
	for _, set := range [][]string{
		nil, {"bank.order=2", "faults.crash.0.fraction=0.1"}, {"faults.crash.0.fraction=0.05", "network.loss=0.05"},
	} {
		for i, run := range dir.run(t, yaml, set...).Runs {
			if !(run.SolutionError < 1e-8) || run.Headline.Intact < 0.9 || !run.MetTolerance {
				t.Errorf("%v, seed %d: %s and %g off, with %+v", set, i+1, run.Status, run.SolutionError, run.Faults)
			}
		}
	}
	run := dir.run(t, yaml, "seed=1", "faults.recovery=none", "solver.max_iterations=30").Runs[0]
	if run.Headline.Intact > 0.1 || !run.WrongAnswer {
		t.Errorf("without recovery %g are intact", run.Headline.Intact)
	}
}

func randomFaultPlan(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	route := pick("solver: {radius: 1", "solver: {radius: 2", "solver: {kind: chebyshev, tolerance: 0.01", "bezout")
	recovery, at := pick("none", "erasure"), pick("start", "synthesis", "1", "3")
	updates, synthesis := pick("increments", "totals"), "least-squares"
	if route == "bezout" {
		route, synthesis, at = "solver: {radius: 1", "bezout", pick("start", "synthesis")
	}
	if at != "start" && strings.Contains(route, "radius") && synthesis != "bezout" {
		at += pick("", ", until: 5")
	}
	if recovery == "erasure" {
		if updates = "totals"; synthesis == "bezout" || strings.Contains(route, "chebyshev") {
			at = "start"
		}
	}
	return fmt.Sprintf(`
seed: %d
graph: {kind: %s, vertices: %s}
bank: {order: %s, levels: %s, synthesis: %s}
subband: {highpass: {level: 0.3}}
%s, updates: %s, stop: %s, max_iterations: 12, patience: %s}
network: {loss: %s, link_loss: %s, cut_fraction: %s, jitter: %s, deadline: %s, delivery: %s, burst: %s, routing: %s}
faults:
  recovery: %s
  crash: [{fraction: %s, at: %s, relays: %s}]
  shot: [{fraction: 0.05, target: %s}]
`, random.IntN(1000), pick("rgg", "ring", "grid"), pick("36", "16", "4", "1"),
		pick("1", "2"), pick("1", "2"), synthesis, route, updates, pick("local", "fixed"), pick("1", "3", "8"),
		pick("0", "0", "0.2", "1"), pick("0", "0.2"), pick("0", "0", "0.3", "1"), pick("0", "3"),
		pick("null", "0.7", "4"), pick("unicast", "multicast", "broadcast"), pick("null", "3"), pick("adaptive", "fixed"),
		recovery, pick("0.3", "0", "0.6", "1"), at, pick("true", "false"), pick("input", "lowpass", "highpass"))
}

func TestAnyFaultPlanEndsRepeatsAndAccountsForEveryMessage(t *testing.T) {
	t.Parallel()
	dir, random, seen := folder(t.TempDir()), rand.New(rand.NewPCG(6, 6)), map[string]bool{}
	for range effort.Of(10, 300) {
		plan := randomFaultPlan(random)
		o := dir.run(t, plan)
		again := dir.run(t, plan)
		if encode(t, o.Results) != encode(t, again.Results) || fmt.Sprint(o.vertices[0]) != fmt.Sprint(again.vertices[0]) {
			t.Fatalf("the plan does not repeat:%s", plan)
		}
		run := o.Runs[0]
		for phase, traffic := range run.Traffic {
			if traffic.Messages != traffic.Delivered+traffic.Dropped+traffic.InFlight {
				t.Fatalf("%s has %+v for the plan%s", phase, traffic, plan)
			}
		}
		total := run.Traffic["total"]
		var sent int64
		for _, count := range o.vertices[0].RadioSent {
			sent += count
		}
		if sent != int64(total.Transmissions) {
			t.Fatalf("the radios sent %d of %v transmissions for the plan%s", sent, total.Transmissions, plan)
		}
		for name, happened := range map[string]bool{
			"all dead": int(run.Faults.Dead) == run.Graph.Vertices, "all lost": strings.Contains(plan, "{loss: 1,") && total.Messages > 0,
			"split":     strings.Contains(plan, "cut_fraction: 0.3") && strings.Contains(plan, "ring, vertices: 36"),
			"in flight": total.InFlight > 0, "recovered": run.Faults.Recovered > 0,
		} {
			seen[name] = seen[name] || happened
		}
	}
	for name, happened := range seen {
		if !happened && effort.IsLong { // the rarest cases take the long sweep
			t.Errorf("no plan covered the case %q", name)
		}
	}
}

func TestPickingByDegreeTakesTheBestConnected(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	dir.write(t, "g.txt", broom)
	const yaml = "graph: {path: g.txt}\nsolver: {max_iterations: 2}\ntrials: 3\n"
	for _, fault := range []string{"crash", "shot"} {
		struck := dir.run(t, yaml+"faults: {"+fault+": [{fraction: 0.22, pick: degree}]}").vertices[0].Faults
		if struck[1] == "" || struck[2] == "" || strings.Join(struck[3:], struck[0]) != "" {
			t.Errorf("the faults are %q", struck)
		}
	}
}

func TestWhatCanSimplyRunIsNotRefused(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"parity-needs-totals", "pyramid-erasure-refused"} {
		if run := findingsCase(t, name).Runs[0]; run.WrongAnswer {
			t.Errorf("%s has the verdict %q", name, run.Verdict)
		}
	}
}

// Ties that went by label would kill one end of a road map, and pass that off as the work of hubs.
func TestEqualDegreesArePickedAtRandom(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t,
		"graph: {kind: ring, vertices: 50}\nsolver: {max_iterations: 2}\nrepeats: 2\nfaults: {crash: [{fraction: 0.1, pick: degree}]}")
	if slices.Equal(o.vertices[0].Faults, o.vertices[1].Faults) {
		t.Errorf("two seeds kill the same vertices: %q", o.vertices[0].Faults)
	}
}
