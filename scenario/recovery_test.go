package scenario_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func recoveryCase(t *testing.T, name string, set ...string) outcome {
	t.Helper()
	return runFile(t, "testdata/recovery/"+name+".yaml", scenario.RunOptions{}, set...)
}

// papersThreshold gives a case that has no operator the paper's.
var papersThreshold = []string{"noise.level=0.125", "subband.highpass.noise_multiple=3"}

func TestDeathsWhileDenoisingLeaveTheGain(t *testing.T) {
	t.Parallel()
	pools := recoveryCase(t, "deaths-while-denoising", "sweep.subband.highpass.noise_multiple=[3]").Pooled
	for i, leastIntact := range []results.Number{1, 0.9, 0.6} {
		p, healthy := pools[i], pools[0].Gain.Mean
		if !p.Verdict.Met() || p.Intact.Mean < leastIntact || !(healthy > 0.5) || !(math.Abs(float64(p.Gain.Mean-healthy)) < 0.2) {
			t.Errorf("row %d is %q, with %v intact and a gain of %v against %v", i+1, p.Verdict, p.Intact.Mean, p.Gain.Mean, healthy)
		}
	}
}

// requireNearOrBlank holds each run's values against those of the same run without its crashes.
func requireNearOrBlank(t *testing.T, name string, near float64, set ...string) {
	t.Helper()
	struck := recoveryCase(t, name, set...)
	healthy := recoveryCase(t, name, append(set, "faults.crash.0={region: null, fraction: 0}")...)
	for i, v := range struck.vertices {
		if !struck.Runs[i].MetTolerance || !slices.Contains(v.States, "dead") || !slices.Contains(v.States, "adopted") {
			t.Errorf("run %d is %q, with the states %v", i+1, struck.Runs[i].Verdict, v.States)
		}
		for at, value := range v.Output {
			if want := healthy.vertices[i].Output[at]; math.Abs(value-want) > near {
				t.Errorf("run %d: vertex %d (%s) is %v, and %v without faults", i+1, at+1, v.States[at], value, want)
			}
		}
	}
}

func TestAfterALateDeathAValueIsNearTheOneWithoutFaultsOrBlank(t *testing.T) {
	t.Parallel()
	requireNearOrBlank(t, "late-death", 1e-3)
}

func TestAKeepersValueIsNotLeftStale(t *testing.T) {
	t.Parallel()
	requireNearOrBlank(t, "stale-keeper", 1e-6)
	// Beside the lost, the solution itself moves by a part of the noise.
	requireNearOrBlank(t, "stale-keeper", 0.125/2, papersThreshold...)
	for i, run := range recoveryCase(t, "stale-keeper", papersThreshold...).Runs {
		if !(run.SolutionError < 1e-6) || run.Faults.Recovered != run.Faults.Dead-run.Headline.WithoutValue {
			t.Errorf("run %d is %g off, with %+v", i+1, run.SolutionError, run.Faults)
		}
	}
}

func TestAFinerToleranceLowersNoShare(t *testing.T) {
	t.Parallel()
	for _, set := range [][]string{nil, papersThreshold} {
		pools := recoveryCase(t, "share-by-tolerance", append(set, fmt.Sprint("repeats=", effort.Of(1, 6)))...).Pooled
		for routing := range slices.Chunk(pools, 3) {
			if coarse, fine, finest := routing[0].Intact.Mean, routing[1].Intact.Mean, routing[2].Intact.Mean; fine < coarse || finest < fine {
				t.Errorf("with %q the shares are %v, %v and %v", set, coarse, fine, finest)
			}
		}
	}
}

func TestBrokenRoutesAreNotBlamedOnTheTolerance(t *testing.T) {
	t.Parallel()
	recoveryCase(t, "stopped-short-fault").require(t, "converged/met")
	o := recoveryCase(t, "stopped-short-fault", papersThreshold...)
	o.require(t, "converged/no route")
	refuseText(t, o.findings(), "solver.tolerance")
}

func TestEachDeadVertexIsSpokenForOnce(t *testing.T) {
	t.Parallel()
	var keepers, living results.Number
	for _, run := range recoveryCase(t, "keeper-mutant", papersThreshold...).Runs {
		keepers, living = keepers+run.Traffic["proxy_v"].Messages, living+run.Traffic["v"].Messages+run.Traffic["repeat"].Messages
	}
	// There is one dead vertex to four living, and each sends its total to a ball in every iteration.
	if ratio := keepers / living; ratio < 0.2 || ratio > 0.3 {
		t.Errorf("the keepers send %v times the totals of the living", ratio)
	}
}

func TestWithAnyRoutesTheSurvivorsKeepTheirGain(t *testing.T) {
	t.Parallel()
	effort.Long(t)
	o := folder(t.TempDir()).run(t, `
repeats: 3
graph: {vertices: 400}
signal: {kind: strips}
noise: {level: 0.125}
subband: {highpass: {noise_multiple: 3}}
solver: {radius: 1, tolerance: 1e-6}
faults: {recovery: erasure, crash: [{relays: false}]}
sweep: {bank.order: [1, 2], network.routing: [adaptive, fixed], faults.crash.0.fraction: [0, 0.3]}`)
	for pair := range slices.Chunk(o.Pooled, 2) {
		for seed, number := range pair[1].Runs {
			healthy, struck, run := o.vertices[pair[0].Runs[seed]-1], o.vertices[number-1], o.Runs[number-1]
			without := gainAmong(healthy, func(v int) bool { return struck.States[v] == "alive" })
			if run.Status != "converged" || !(float64(run.Headline.GainLiving) > without-0.2) {
				t.Errorf("run %d is %s, with a gain of %v, and %v without deaths", number, run.Status, run.Headline.GainLiving, without)
			}
		}
	}
}

func gainAmong(v *results.Vertices, counts func(vertex int) bool) float64 {
	var before, after float64
	for i, clean := range v.Clean {
		if counts(i) {
			noise, left := v.Input[i]-clean, v.Output[i]-clean
			before, after = before+noise*noise, after+left*left
		}
	}
	return 10 * math.Log10(before/after)
}

func TestTheLivingAndTheRecoveredEachHaveTheirGain(t *testing.T) {
	t.Parallel()
	o := recoveryCase(t, "late-death", "sweep={faults.recovery: [none, erasure]}")
	for i, v := range o.vertices {
		h := o.Runs[i].Headline
		for state, got := range map[string]results.Number{"alive": h.GainLiving, "adopted": h.GainRecovered} {
			want := gainAmong(v, func(at int) bool { return v.States[at] == state })
			if math.IsNaN(want) != (i == 0 && state == "adopted") || got.Finite() == math.IsNaN(want) || math.Abs(float64(got)-want) > 1e-9 {
				t.Errorf("run %d: the gain of those %s is %v, want %v", i+1, state, got, want)
			}
		}
	}
	if pool, h := o.Pooled[1], o.Runs[1].Headline; pool.GainLiving.Mean != h.GainLiving || pool.GainRecovered.Mean != h.GainRecovered {
		t.Errorf("the pool has %+v and %+v", pool.GainLiving, pool.GainRecovered)
	}
	var table strings.Builder
	if err := scenario.WriteResults(&table, o.Results); err != nil {
		t.Fatal(err)
	}
	requireText(t, strings.Join(strings.Fields(table.String()), " "), "intact spoiled blank live gain dB")
}

// Each of these makes a restored subband depend on more than the readings.
func TestRestoredSubbandsAreTheDeadVertexsOwn(t *testing.T) {
	t.Parallel()
	const yaml = denoising + "graph: {kind: knn, k: 4, vertices: 80}\ntrials: 2\nnoise: {level: 0.3}\nsolver: {radius: 1}\n" +
		"faults: {recovery: erasure, crash: [{vertices: [5, 20, 41, 66]}]}\nsweep: {solver.kind: [local, async]}"
	for _, setting := range []string{
		"subband={highpass: {level: null, sigmas: 2}}", "subband={lowpass: {kind: soft, sigmas: 1}}",
		"graph.weights=gaussian", "faults.spike_level=0.5",
	} {
		t.Run(setting, func(t *testing.T) {
			o := folder(t.TempDir()).run(t, yaml, setting)
			for i, run := range o.Runs {
				if !run.MetTolerance || run.Faults.Recovered != 4 || run.Faults.Affected > 0 {
					t.Errorf("run %d is %q, with %+v", i+1, run.Verdict, run.Faults)
				}
			}
		})
	}
}

func TestAKeeperMayBreakATieEitherWay(t *testing.T) {
	t.Parallel()
	// At the edge of a block the high-pass values lie halfway between two steps.
	o := folder(t.TempDir()).run(t, `
trials: 8
graph: {kind: grid, vertices: 100}
signal: {kind: blocks}
subband: {highpass: {kind: quantize, level: 1}}
faults: {recovery: erasure, crash: [{fraction: 0.4, relays: false}]}
sweep: {bank.levels: [1, 2]}`)
	o.require(t, "converged/met, converged/met")
}

func TestAStudyOfFaultsWithoutAnOperatorGetsANote(t *testing.T) {
	t.Parallel()
	const crash = "faults: {crash: [{fraction: 0.1}]}"
	for yaml, noted := range map[string]bool{crash: true, "network: {loss: 0.1}": true, denoising + crash: false, "": false} {
		s := must(t)(scenario.Parse("s.yaml", []byte("graph: {vertices: 30}\n"+yaml), scenario.LoadOptions{}))
		if notes := fmt.Sprint(s.Notes()); strings.Contains(notes, "the bank only returns its input") != noted {
			t.Errorf("%q has the notes %s", yaml, notes)
		}
	}
}
