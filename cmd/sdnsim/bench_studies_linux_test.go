package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// The studies use only keys and layouts that the last release has, so that it can run them too.
const (
	minnesota = `
trials: 50
graph: {path: minnesota.mtx, add_edges: [[349, 355]]}
bank: {scaling: none}
`
	// Recovery has nothing to do without an operator.
	denoising     = "noise: {level: 1/8}\nsubband: {highpass: {noise_multiple: 3}}\n"
	tenIterations = minnesota + "solver: {radius: 2, stop: fixed, max_iterations: 10}\n"
	tableI        = minnesota + `
solver: {stop: fixed, max_iterations: 14}
sweep: {bank.order: [1, 2], solver.radius: [0, 1, 2, 3, 4, 6]}
`
	ownClocks = `
trials: 16
graph: {path: minnesota.mtx, add_edges: [[349, 355]]}
solver: {kind: async, radius: 2, tolerance: 1e-6}
`
	toTolerance = `
graph: {path: minnesota.mtx, add_edges: [[349, 355]]}
solver: {radius: 2, tolerance: 1e-6}
`
	failureSweep = denoising + `
repeats: 8
trials: 3
graph: {kind: rgg, vertices: 200}
signal: {kind: strips}
solver: {tolerance: 1e-6}
faults: {recovery: erasure, crash: [{at: synthesis, relays: false}]}
sweep: {solver.radius: [1, 2, 3], faults.crash.0.fraction: [0.02, 0.1, 0.2, 0.3]}
`
	molene = `
graph: {kind: knn, k: 5, coordinates: stations.csv}
signal: {kind: readings, path: hours.csv}
bank: {levels: 3}
subband: {highpass: {kind: hard, level: 1.5}}
faults: {recovery: erasure}
`
	series = `
graph: {kind: knn, k: 6, coordinates: positions.csv}
signal: {kind: readings, path: series.csv, noise_sd: 0.4}
bank: {kind: pyramid}
subband: {highpass: {kind: garrote, level: 0.3}, level_decay: 0.4}
faults: {recovery: erasure}
`
)

// BenchmarkStudies times each study beside the programs that the environment names.
// See docs/performance.md.
func BenchmarkStudies(b *testing.B) {
	// The test binary would not be a fair rival, since it samples its allocations.
	program := filepath.Join(b.TempDir(), "sdnsim")
	if output, err := exec.CommandContext(b.Context(), "go", "build", "-o", program).CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	for _, study := range []struct{ name, yaml, peer string }{
		{"clean", tenIterations, ""},
		{"dead", tenIterations + "faults: {crash: [{fraction: 0.05}]}", "SDNSIM_FAILURE_PEER"},
		{"erasure", tenIterations + denoising + "faults: {crash: [{fraction: 0.05}], recovery: erasure}", ""},
		{"not-relaying", tenIterations + "faults: {crash: [{fraction: 0.05, relays: false}]}", ""},
		{"not-relaying-erasure", tenIterations + denoising + "faults: {crash: [{fraction: 0.05, relays: false}], recovery: erasure}", ""},
		{"cuts", tenIterations + "network: {cut_fraction: 0.02}", ""},
		{"dead-at-start", tenIterations + denoising + "faults: {crash: [{fraction: 0.05, at: start}], recovery: erasure}", ""},
		{"loss", tenIterations + "network: {loss: 0.05}", ""},
		{"recovery", toTolerance + denoising + "trials: 50\nfaults: {crash: [{fraction: 0.05}], recovery: erasure}", ""},
		{"retrials", toTolerance + denoising + "trials: 6\nfaults: {crash: [{fraction: 0.2, relays: false}], recovery: erasure}", ""},
		{"failure-sweep", failureSweep, ""},
		{"async", ownClocks, ""},
		{"TableI", tableI, "SDNSIM_PEER"},
	} {
		b.Run(study.name, func(b *testing.B) {
			data := dataWith(b, "SDNSIM_DATA", "minnesota.mtx")
			takeTurns(b, program, withScenario(b, study.yaml), os.Getenv(study.peer), "--data", data)
		})
	}
	b.Run("Molene", func(b *testing.B) {
		dir := withScenario(b, molene)
		reshapeMolene(b, dataWith(b, "SDNSIM_MOLENE", "weather_stations.csv"), dir)
		takeTurns(b, program, dir, "")
	})
	for _, hours := range []int{2000, 20_000} {
		b.Run(fmt.Sprint("hours=", hours), func(b *testing.B) {
			dir := withScenario(b, series)
			writeSeries(b, dir, hours)
			takeTurns(b, program, dir, os.Getenv("SDNSIM_SERIES_PEER"), "--out", "out", "--overwrite")
		})
	}
	for _, vertices := range []int{10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint("N=", vertices), func(b *testing.B) { takeTurns(b, program, large(b, vertices), "") })
	}
}

// writeSeries writes noisy readings of 200 sensors, of which 2% are missing.
func writeSeries(b *testing.B, dir string, hours int) {
	b.Helper()
	random, eastings := rand.New(rand.NewPCG(1, 25)), make([]float64, 200)
	var positions, table strings.Builder
	positions.WriteString("id,x,y\n")
	table.WriteString("time")
	for i := range eastings {
		eastings[i] = random.Float64()
		fmt.Fprintf(&positions, "s%d,%v,%v\n", i, eastings[i], random.Float64())
		fmt.Fprintf(&table, ",s%d", i)
	}
	for hour := range hours {
		table.WriteString("\n" + time.Date(2024, 1, 1, hour, 0, 0, 0, time.UTC).Format(time.DateTime))
		for _, x := range eastings {
			if table.WriteByte(','); random.Float64() >= 0.02 {
				fmt.Fprintf(&table, "%.2f", 15+3*math.Sin(float64(hour)/4+3*x)+0.4*random.NormFloat64())
			}
		}
	}
	writeFile(b, dir, "positions.csv", positions.String())
	writeFile(b, dir, "series.csv", table.String())
}

// dataWith returns the folder in an environment variable, and skips if it lacks a file.
func dataWith(b *testing.B, variable, file string) string {
	b.Helper()
	data := os.Getenv(variable)
	if _, err := os.Stat(filepath.Join(data, file)); err != nil {
		b.Skipf("set %s to the absolute path of the folder that holds %s", variable, file)
	}
	return data
}

// contender is a program, and the sums of what its turns have cost.
type contender struct {
	name    string
	command []string
	took    time.Duration
	peakMiB float64
}

func (c *contender) takeTurn(b *testing.B, dir string) {
	b.Helper()
	command := exec.CommandContext(b.Context(), c.command[0], c.command[1:]...)
	command.Dir = dir
	started := time.Now()
	if output, err := command.CombinedOutput(); err != nil {
		b.Fatalf("%v: %v\n%s", c.command, err, output)
	}
	c.took += time.Since(started)
	c.peakMiB += peakMiB(command.ProcessState)
}

func peakMiB(ended *os.ProcessState) float64 {
	usage, _ := ended.SysUsage().(*syscall.Rusage)
	return float64(usage.Maxrss) / 1024
}

// takeTurns runs s.yaml and its rivals in turn, so that a busy host slows them all alike.
func takeTurns(b *testing.B, program, dir, peer string, flags ...string) {
	b.Helper()
	args := append([]string{"run", "s.yaml"}, flags...)
	own := &contender{command: append([]string{program}, args...)}
	var rivals []*contender
	if release := os.Getenv("SDNSIM_RELEASE"); release != "" {
		rivals = append(rivals, &contender{name: "release", command: append([]string{release}, args...)})
	}
	if peer != "" {
		rivals = append(rivals, &contender{name: "peer", command: []string{peer}})
	}
	order := append([]*contender{own}, rivals...)
	// On a virtual machine, memory that another process has just freed is quicker to get. So the
	// first turn does not count, and the order alternates.
	(&contender{command: own.command}).takeTurn(b, dir)
	for b.Loop() {
		for _, c := range order {
			c.takeTurn(b, dir)
		}
		slices.Reverse(order)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(own.took.Seconds()/float64(b.N), "s/op")
	b.ReportMetric(own.peakMiB/float64(b.N), "peak-MiB")
	for _, rival := range rivals {
		b.ReportMetric(rival.took.Seconds()/float64(b.N), rival.name+"-s/op")
		b.ReportMetric(rival.took.Seconds()/own.took.Seconds(), "times-"+rival.name)
		b.ReportMetric(rival.peakMiB/float64(b.N), rival.name+"-MiB")
	}
}

// reshapeMolene writes the published data to dir as two tables with a row for each station.
func reshapeMolene(b *testing.B, data, dir string) {
	b.Helper()
	sdnsim(b, dir, 0, "init", "molene")
	sdnsim(b, dir, 0, "run", "molene.yaml", "--data", data, "--out", "out")
	read := func(name string) [][]string {
		table, err := csv.NewReader(strings.NewReader(readFile(b, dir, "out", "runs", "1", name))).ReadAll()
		if err != nil {
			b.Fatal(err)
		}
		return table
	}
	const x, y, firstStation = 12, 13, 3 // columns of vertices.csv and of series.csv
	var stations, hours strings.Builder
	for _, row := range read("vertices.csv") {
		fmt.Fprintf(&stations, "%s,%s,%s\n", row[0], row[x], row[y])
	}
	series := read("series.csv")
	hours.WriteString("vertex")
	for input := 1; input < len(series); input += 2 {
		hours.WriteString(",hour" + series[input][0])
	}
	for column := firstStation; column < len(series[0]); column++ {
		hours.WriteString("\n" + series[0][column])
		for input := 1; input < len(series); input += 2 {
			hours.WriteString("," + series[input][column])
		}
	}
	writeFile(b, dir, "stations.csv", stations.String())
	writeFile(b, dir, "hours.csv", hours.String())
}
