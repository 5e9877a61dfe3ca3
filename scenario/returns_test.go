package scenario_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestTheNetworkTakesBackThoseWhoReturn(t *testing.T) {
	t.Parallel()
	dir, random := folder(t.TempDir()), rand.New(rand.NewPCG(13, 1))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for range effort.Of(10, 60) {
		plan := fmt.Sprintf(`
seed: %d
graph: {kind: %s, vertices: 64}
noise: {level: 0.2}
bank: {levels: %s}
subband: {highpass: {level: 0.3}}
solver: {radius: %s, updates: totals, max_iterations: 400}
network: {%s}
faults:
  recovery: %s
  crash: [{fraction: 0.15, at: %s, until: %s, relays: %s}, {fraction: %s, at: %s, until: %s}]
`, random.IntN(1000), pick("rgg", "ring", "grid"), pick("1", "2"), pick("1", "2"),
			pick("", "", "loss: 0.2", "link_loss: 0.05, burst: 3", "routing: fixed", "jitter: 1, deadline: 4"), pick("none", "erasure"),
			pick("synthesis", "1", "2"), pick("3", "4", "40"), pick("true", "false"), pick("0", "0.1"), pick("synthesis", "3"), pick("5", "60"))
		if run := dir.run(t, plan).Runs[0]; !run.MetTolerance || !(run.SolutionError < 1e-7) || run.Faults.Dead != 0 || run.Faults.Returned < 10 {
			t.Errorf("%s, %g off the solution, with %+v for%s", run.Status, run.SolutionError, run.Faults, plan)
		}
	}
}

func TestWithIncrementsAnAbsenceIsAWrongAnswer(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t,
		"graph: {kind: grid, vertices: 64}\nfaults: {crash: [{vertices: [20], until: 6}]}\nsweep: {faults.crash.0.at: [synthesis, 1, 2]}")
	for i, run := range o.Runs {
		if causes(run) != string(results.CauseAway) || o.vertices[i].States[19] != "alive" || o.vertices[i].Faults[19] != "away" {
			t.Errorf("run %d: %s", i+1, o.table(t))
		}
	}
}

func TestAReturnDoesNotUndoADeath(t *testing.T) {
	t.Parallel()
	const yaml = denoising + "graph: {kind: grid, vertices: 64}\n" +
		"faults: {recovery: erasure, crash: [{vertices: [20, 40], until: 6}, {vertices: [20], at: 3}]}"
	if run := folder(t.TempDir()).run(t, yaml).Runs[0]; run.Faults.Dead != 1 || run.Faults.Returned != 1 || !run.MetTolerance {
		t.Errorf("got %+v", run.Faults)
	}
}

func TestMinnesotaRecoversFromAbsencesAndBursts(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	needMinnesota(t)
	slow(t)
	dir := folder(t.TempDir())
	for _, yaml := range []string{
		"faults: {crash: [{fraction: 0.2, at: 2, until: 12}]}\nsweep: {faults.recovery: [none, erasure]}", "network: {link_loss: 0.05, burst: 4}",
	} {
		for _, run := range dir.run(t, minnesota+denoising+"solver: {updates: totals}\n"+yaml).Runs {
			if !(run.SolutionError < 1e-8) || run.Headline.Intact != 1 || !run.MetTolerance {
				t.Errorf("%s: %s, and %g off the solution", yaml, run.Status, run.SolutionError)
			}
		}
	}
}

func TestFixedRoutesRecoverLessAndNeverPassForRight(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	o := folder(t.TempDir()).run(t, `
graph: {vertices: 500}
subband: {highpass: {level: 0.3}}
faults: {recovery: erasure, crash: [{fraction: 0.2, relays: false}]}
sweep: {network.routing: [adaptive, fixed]}`)
	adaptive, fixed := o.Runs[0], o.Runs[1]
	if !adaptive.MetTolerance || causes(fixed) != string(results.CauseNoRoute) || fixed.Status != "converged" ||
		1.5*fixed.Headline.Intact > adaptive.Headline.Intact {
		t.Error(o.table(t))
	}
}

// With async both moments come before one step, and the crash must strike first.
func TestAnAgentThatCrashesAtTheSynthesisIsBackAtTheFirstIteration(t *testing.T) {
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
graph: {kind: ring, vertices: 12}
solver: {kind: async, tolerance: 1e-6}
faults: {crash: [{vertices: [3], at: synthesis, until: 1}]}`)
	if run := o.Runs[0]; run.Verdict != results.VerdictMet || run.Faults.Returned != 1 {
		t.Error(o.summary(t))
	}
}
