package scenario_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// drawSettings returns overrides from every section of a scenario. Some do not go together.
func drawSettings(random *rand.Rand) []string {
	one := func(key string, values ...string) string { return key + "=" + pick(random, values...) }
	// rarely leaves a key at its default three times in four.
	rarely := func(key string, values ...string) string {
		return one(key, "null", "null", "null", pick(random, values...))
	}
	return []string{
		fmt.Sprint("seed=", random.IntN(1000)),
		one("graph", "{vertices: 30}", "{kind: grid, vertices: 25}", "{kind: ring, vertices: 16}",
			"{kind: knn, k: 3, vertices: 24, weights: gaussian}"),
		one("signal.kind", "uniform", "blocks", "impulse"),
		rarely("noise", "{level: 0.1}", "{kind: gaussian, level: 0.3}"),
		one("bank", "{order: 1}", "{order: 1}", "{order: 2}", "{levels: 2}", "{levels: 2}", "{scaling: none}", "{synthesis: bezout}",
			pick(random, "{kind: pyramid, levels: 2}", "{kind: graphbior}", "{kind: osgfb}", "{kind: prt}")),
		rarely("subband.highpass", "{level: 0.2}", "{kind: soft, level: 0.1}", "{kind: quantize, level: 0.1}"),
		rarely("solver.kind", "async", "chebyshev"),
		one("solver.radius", "0", "1", "1", "2"),
		rarely("solver.stop", "final", "fixed"),
		rarely("solver.damping", "0.7", "0.3"),
		rarely("solver.tolerance", "1e-3", "1e-6", "1e-11"),
		one("solver.updates", "null", "totals"),
		rarely("solver.patience", "2", "15"),
		rarely("network.loss", "0.01", "0.2"),
		rarely("network.link_loss", "0.02", "0.2"),
		rarely("network.burst", "3"),
		rarely("network.retries", "1", "3"),
		rarely("network.bitrate", "1000"),
		rarely("network.clocks", "{spread: 0.3}", "{slow_fraction: 0.1, slow_factor: 3}"),
		rarely("network", "{jitter: 1, deadline: 3}", "{deadline: 2}", "{cut_fraction: 0.1}",
			"{cut_fraction: 0.1, routing: fixed}", "{max_detour: 0}"),
		rarely("network.delivery", "multicast", "broadcast"),
		one("faults.crash", "null", "[{fraction: 0.1}]", "[{fraction: 0.1, at: start}]", "[{fraction: 0.1, at: 2, pick: degree}]",
			"[{fraction: 0.15, relays: false}]", "[{fraction: 0.1, at: 2, until: 4}]"),
		rarely("faults.shot", "[{fraction: 0.1}]", "[{fraction: 0.1, target: highpass}]", "[{fraction: 0.05, target: lowpass}]"),
		one("faults.recovery", "none", "erasure"),
		rarely("faults.repair", "parity"),
		rarely("faults.spike_level", "1"),
	}
}

func TestEachVerdictHoldsInARunTenTimesAsLong(t *testing.T) {
	t.Parallel()
	random, seen := rand.New(rand.NewPCG(19, 19)), map[results.Verdict]int{}
	for range effort.Of(10, 400) {
		settings, limit := drawSettings(random), pick(random, 5, 20, 60)
		run := func(limit int) *results.Run {
			s, err := scenario.Parse("s.yaml", nil, scenario.LoadOptions{Set: append(settings, fmt.Sprint("solver.max_iterations=", limit))})
			if scenario.IsBadInput(err) {
				return nil
			}
			return runLoaded(t, must(t)(s, err), scenario.RunOptions{}).Runs[0]
		}
		short := run(limit)
		if short == nil {
			continue
		}
		longer := run(10 * limit)
		seen[short.Verdict]++

		holds := true
		switch short.Verdict {
		case results.VerdictWrong:
			holds = !longer.MetTolerance && !(longer.SolutionError <= 1e-6)
		case results.VerdictMet, results.VerdictShotsLeft, results.VerdictStoppedShort, results.VerdictValuesMissing:
			holds = longer.Verdict == short.Verdict
		case results.VerdictDiverged:
			holds = !longer.MetTolerance
		default: // these promise nothing
		}
		if !holds {
			t.Errorf("%q after %d iterations, %g off, but %q and %g off after ten times as many:\n%q",
				short.Verdict, limit, short.SolutionError, longer.Verdict, longer.SolutionError, settings)
		}
	}
	for _, verdict := range []results.Verdict{
		results.VerdictMet, results.VerdictShotsLeft, results.VerdictOutOfIterations, results.VerdictWrong,
	} {
		if seen[verdict] == 0 && effort.IsLong {
			t.Errorf("no scenario had the verdict %q: %v", verdict, seen)
		}
	}
}
