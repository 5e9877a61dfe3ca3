package scenario_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/sdnsim/sdnsim/internal/study"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Many seeds stand for all there are. Studies of a few of them are drawn, and each interval that those
// report must hold the mean over all in nine cases of ten.
func TestEachIntervalCoversTheTruth(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	for name, yaml := range map[string]string{
		"a healthy network": "graph: {vertices: 40}\nsolver: {radius: 1, tolerance: 1e-6}\naccuracy: 1e-3\nnetwork: {bitrate: 1000}",
		"a fixed graph":     "graph: {kind: grid, vertices: 36}\nsolver: {radius: 1, tolerance: 3e-6}\naccuracy: 1e-3",
		"loss":              "graph: {kind: grid, vertices: 25}\nsolver: {radius: 1, updates: totals}\naccuracy: 1e-3\nnetwork: {loss: 0.05}",
		"denoising": "graph: {vertices: 200}\nsignal: {kind: strips, noise_sd: 0.3}\nnoise: {kind: gaussian, level: 0.3}\n" +
			"subband: {highpass: {kind: soft, level: 0.2}}\nbank: {synthesis: bezout}",
		"hubs that die": "graph: {vertices: 40}\ntrials: 2\nsolver: {radius: 1, tolerance: 1e-6, max_iterations: 30}\n" +
			"subband: {highpass: {level: 0.3}}\nfaults: {recovery: erasure, crash: [{fraction: 0.2, pick: degree, relays: false}]}",
		"shots": "graph: {vertices: 40}\nbank: {synthesis: bezout}\nfaults: {repair: parity, shot: [{fraction: 0.15, target: highpass}]}",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			all := folder(t.TempDir()).run(t, yaml, fmt.Sprint("repeats=", effort.Of(100, 400))).Results
			for _, seeds := range []int{3, 5, 10} {
				for field, count := range coverage(all, seeds, effort.Of(400, 2000)) {
					if 10*count.held < 9*count.shown {
						t.Errorf("with %d seeds, %s holds the truth in %d of %d", seeds, field, count.held, count.shown)
					}
				}
			}
		})
	}
}

type tally struct{ held, shown int }

func coverage(all *results.Results, seeds, studies int) map[string]tally {
	random, truths, counts := rand.New(rand.NewPCG(29, 2)), estimatesOf(all.Pooled[0]), map[string]tally{}
	for range studies {
		few := *all
		few.Runs = nil
		for _, i := range random.Perm(len(all.Runs))[:seeds] {
			few.Runs = append(few.Runs, all.Runs[i])
		}
		for field, e := range estimatesOf(study.New(&few).Pooled[0]) {
			truth, count := truths[field].Mean, counts[field]
			if !e.Low.Finite() || !truth.Finite() {
				continue
			}
			// An interval of decibels may have no upper end.
			if count.shown++; e.Low <= truth+1e-9 && !(truth > e.High+1e-9) {
				count.held++
			}
			counts[field] = count
		}
	}
	return counts
}

func estimatesOf(pool results.Pool) map[string]results.Estimate {
	estimates := map[string]results.Estimate{}
	for prefix, fields := range map[string]reflect.Value{
		"": reflect.ValueOf(pool), "to_accuracy.": reflect.ValueOf(*cmp.Or(pool.ToAccuracy, &results.Costs{})),
	} {
		for field, value := range fields.Fields() {
			if e, ok := reflect.TypeAssert[results.Estimate](value); ok && (prefix == "" || pool.ToAccuracy != nil) {
				estimates[prefix+field.Name] = e
			}
		}
	}
	return estimates
}

// On a ring the neighbours' terms are far from independent.
func TestSteinsIntervalForOneRunCoversTheTruth(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	o := folder(t.TempDir()).run(t, `
graph: {kind: ring, vertices: 100}
signal: {kind: strips, noise_sd: 0.3}
noise: {kind: gaussian, level: 0.3}
subband: {highpass: {kind: soft, level: 0.2}}
bank: {synthesis: bezout}`, fmt.Sprint("repeats=", effort.Of(150, 600)))
	if count := coverage(o.Results, 1, 1000)["EstimatedGain"]; count.shown == 0 || 10*count.held < 9*count.shown {
		t.Errorf("it holds the truth in %d of %d", count.held, count.shown)
	}
}
