package main

import (
	"encoding/json"
	"fmt"
	"syscall"
	"testing"
	"time"

	"github.com/sdnsim/sdnsim/scenario/results"
)

// These benchmarks time whole processes, and read their peak memory.

// peakMiB waits for a process, and returns its largest resident size.
func (p *process) peakMiB(b *testing.B, code int) float64 {
	b.Helper()
	if got := exitCode(p.Wait()); got != code {
		b.Fatalf("%v exited with %d: %s", p.Args, got, <-p.lines)
	}
	return peakMiB(p.ProcessState)
}

func BenchmarkQuickStart(b *testing.B) {
	for b.Loop() {
		sdnsim(b, ".", 0, "run", "../../configs/quickstart.yaml")
	}
}

// BenchmarkIteration measures the simulated messages a second in the u and v
// phases of a single trial, from the difference between a long and a short run.
func BenchmarkIteration(b *testing.B) {
	for _, c := range []struct{ vertices, order, radius, iterations int }{
		{4096, 1, 1, 200}, {4096, 1, 2, 200}, {4096, 2, 3, 100}, {100_000, 1, 2, 30},
	} {
		b.Run(fmt.Sprintf("N=%d/n=%d/r=%d", c.vertices, c.order, c.radius), func(b *testing.B) {
			dir := withScenario(b,
				fmt.Sprintf("graph: {vertices: %d}\nbank: {order: %d}\nsolver: {radius: %d, stop: fixed}", c.vertices, c.order, c.radius))
			var messages, seconds float64
			for b.Loop() {
				for iterations, sign := range map[int]float64{c.iterations: 1, 1: -1} {
					started := time.Now()
					out, _ := sdnsim(b, dir, 0, "run", "s.yaml", "--json", "--set", fmt.Sprint("solver.max_iterations=", iterations))
					seconds += sign * time.Since(started).Seconds()
					var r results.Results
					if err := json.Unmarshal([]byte(out), &r); err != nil {
						b.Fatal(err)
					}
					messages += sign * float64(r.Runs[0].Traffic["total"].Messages)
				}
			}
			b.ReportMetric(messages/seconds/1e6, "Mmessages/s")
		})
	}
}

func large(b *testing.B, vertices int) string {
	b.Helper()
	return withScenario(b, fmt.Sprintf("graph: {kind: rgg, vertices: %d}\nsolver: {radius: 1, tolerance: 1e-6}", vertices))
}

func BenchmarkReport(b *testing.B) {
	dir := large(b, 100_000)
	sdnsim(b, dir, 0, "run", "s.yaml", "--out", "out", "--set", "sweep.noise.level=[0.1, 1]")
	for b.Loop() {
		sdnsim(b, dir, 0, "report", "out")
	}
	b.ReportMetric(float64(len(readFile(b, dir, "out", "report.html")))/1e6, "page-MB")
}

// BenchmarkWorkers runs 200,000 vertices alone and on four workers.
func BenchmarkWorkers(b *testing.B) {
	dir := large(b, 200_000)
	for b.Loop() {
		started := time.Now()
		alone := start(b, dir, "run", "s.yaml").peakMiB(b, 0)
		b.ReportMetric(time.Since(started).Seconds(), "alone-s")
		workers, addresses := startWorkers(b, 4)
		started = time.Now()
		runner := start(b, dir, "run", "s.yaml", list(addresses))
		b.Log(runner.await(b, "real traffic: "))
		b.ReportMetric(runner.peakMiB(b, 0), "runner-MiB")
		b.ReportMetric(time.Since(started).Seconds(), "spread-s")
		largest := 0.0
		for _, w := range workers {
			w.signal(b, syscall.SIGINT)
			largest = max(largest, w.peakMiB(b, exitInterrupted))
		}
		b.ReportMetric(alone, "alone-MiB")
		b.ReportMetric(largest, "worker-MiB")
		b.ReportMetric(100*largest/alone, "worker-%")
	}
}
