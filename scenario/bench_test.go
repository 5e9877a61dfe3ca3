package scenario_test

import (
	"testing"
	"time"

	"github.com/sdnsim/sdnsim/scenario"
)

// BenchmarkIteration measures the simulated messages a second in the u and v
// phases of a single trial.
func BenchmarkIteration(b *testing.B) {
	for name, set := range map[string][]string{
		"N=4096/n=1/r=1": {"solver.radius=1"}, "N=4096/n=1/r=2": nil, "N=4096/n=2/r=3": {"bank.order=2", "solver.radius=3"},
		"N=100000/n=1/r=2": {"graph.vertices=100000"},
	} {
		b.Run(name, func(b *testing.B) {
			const iterations = 21
			path := folder(b.TempDir()).write(b, "s.yaml", "graph: {vertices: 4096}\nsolver: {stop: fixed, max_iterations: 21}")
			var messages float64
			var took time.Duration
			for b.Loop() {
				// The first iteration also builds the matrices, so time the others.
				var at [iterations + 1]time.Time
				run := runFile(b, path, scenario.RunOptions{Progress: func(p scenario.Progress) { at[p.Iteration] = time.Now() }}, set...).Runs[0]
				messages += float64(run.Traffic["u"].Messages+run.Traffic["v"].Messages) * (iterations - 1) / iterations
				took += at[iterations].Sub(at[1])
			}
			b.ReportMetric(messages/took.Seconds()/1e6, "Mmessages/s")
		})
	}
}
