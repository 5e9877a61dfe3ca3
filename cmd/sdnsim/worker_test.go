//go:build unix

package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
)

// process is a running sdnsim whose standard error is being read.
type process struct {
	*exec.Cmd
	lines chan string
}

func start(t testing.TB, dir string, args ...string) *process {
	t.Helper()
	p := &process{exec.CommandContext(t.Context(), "sdnsim", args...), make(chan string, 10_000)}
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	p.Dir, p.Stderr = dir, writer
	if err := errors.Join(p.Start(), writer.Close()); err != nil {
		t.Fatal(err)
	}
	go func() {
		for scanner := bufio.NewScanner(reader); scanner.Scan(); {
			p.lines <- scanner.Text()
		}
		close(p.lines)
	}()
	t.Cleanup(func() { _ = p.Wait() }) // the test's context has killed it by now
	return p
}

// await returns what follows the words, in the next line that has them.
func (p *process) await(t testing.TB, words string) string {
	t.Helper()
	var seen bytes.Buffer
	for line := range p.lines {
		if _, rest, found := strings.Cut(line, words); found {
			return rest
		}
		seen.WriteString(line + "\n")
	}
	t.Fatalf("%v ended without saying %q:\n%s", p.Args, words, &seen)
	return ""
}

func (p *process) signal(t testing.TB, signal syscall.Signal) {
	t.Helper()
	if err := p.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
}

// startWorkers starts workers on loopback, in a folder with no files.
func startWorkers(t testing.TB, n int, args ...string) (workers []*process, addresses []string) {
	t.Helper()
	for range n {
		w := start(t, t.TempDir(), append([]string{"worker", "--listen", "127.0.0.1:0"}, args...)...)
		workers, addresses = append(workers, w), append(addresses, w.await(t, "listening on "))
	}
	return workers, addresses
}

func list(addresses []string) string { return "--workers=" + strings.Join(addresses, ",") }

// measuredRing joins each vertex to the next two, by links of many qualities.
func measuredRing(n int) []byte {
	rows := []byte("src,dst,pdr\n")
	for i := range 2 * n {
		v, w := i/2, (i/2+1+i%2)%n
		rows = fmt.Appendf(rows, "%d,%d,0.%d\n%d,%d,0.%d\n", v, w, 3+i%7, w, v, 5+i%5)
	}
	return rows
}

func TestWorkersGiveTheBytesOfOneProcess(t *testing.T) {
	t.Parallel()
	_, addresses := startWorkers(t, 3)
	counts := []int{2, 3, 1}[:effort.Of(1, 3)]
	quickest := []string{"clocks", "repairs", "matrices"}
	for name, yaml := range map[string]string{
		"solvers": `
trials: 3
graph: {kind: rgg}
noise: {level: 0.2}
subband: {highpass: {noise_multiple: 3}}
faults: {shot: [{fraction: 0.02, target: highpass}]}
sweep:
  graph.vertices: [2, 300]
  bank.levels: [1, 2]
  solver: [{radius: 0, max_iterations: 9}, {radius: 2}, {kind: chebyshev}]`,
		"faults": `
subband: {highpass: {level: 0.3}}
graph: {kind: knn, vertices: 200, k: 3}
solver: {radius: 1, max_iterations: 15, patience: 4}
sweep:
  faults.recovery: [none, erasure]
  faults.crash: [[{fraction: 0.1}], [{fraction: 0.05, at: start, relays: false}, {region: {center: 5}, at: 3, relays: false}]]
  network: [{loss: 0.1}, {link_loss: 0.05, cut_fraction: 0.05, max_detour: 3, jitter: 2, deadline: 4, delivery: multicast}]`,
		"faulty trials together": `
subband: {highpass: {level: 0.3}}
trials: 4
graph: {vertices: 80}
solver: {radius: 1, max_iterations: 8, patience: 4}
faults: {crash: [{fraction: 0.08}]}
sweep:
  case: [{name: plain}, {name: totals, solver: {updates: totals}}, {name: erasure, faults: {recovery: erasure}}]
  network: [{loss: 0.05}, {link_loss: 0.2, retries: 1, bitrate: 500, delivery: multicast}]`,
		"radios": `
subband: {highpass: {level: 0.3}}
graph: {kind: knn, vertices: 200, k: 3}
solver: {radius: 1, updates: totals, max_iterations: 15, patience: 4}
faults: {crash: [{fraction: 0.1, until: 4, relays: false}]}
sweep:
  faults.recovery: [none, erasure]
  network: [{delivery: broadcast}, {delivery: broadcast, link_loss: 0.1, routing: fixed}, {loss: 0.1, link_loss: 0.05, burst: 3}]`,
		"clocks": `
graph: {vertices: 40}
solver: {kind: async, radius: 1, tolerance: 1e-2, patience: 3, max_iterations: 20}
network: {loss: 0.05, jitter: 2, clocks: {spread: 0.3}}
faults: {crash: [{fraction: 0.05, at: 2, until: 4}]}`,
		"recovery on own clocks": `
subband: {highpass: {level: 0.3}}
graph: {vertices: 40}
solver: {kind: async, radius: 1, tolerance: 1e-2, patience: 3, max_iterations: 15}
network: {loss: 0.05, jitter: 1, clocks: {spread: 0.3}}
faults: {recovery: erasure, repair: parity, shot: [{fraction: 0.05, target: lowpass}],
  crash: [{fraction: 0.05, at: start}, {fraction: 0.1, relays: false}, {fraction: 0.05, at: 2, until: 9}]}`,
		"repairs": `
trials: 3
graph: {vertices: 200}
faults: {repair: parity, crash: [{fraction: 0.05}], spike_level: 1.5,
  shot: [{fraction: 0.05, target: highpass, amplitude: [-3, 3]}, {fraction: 0.05, amplitude: 5}]}
sweep: {solver: [{kind: chebyshev}, {radius: 1, updates: totals}]}`,
		"banks": `
trials: 2
graph: {vertices: 150, weights: gaussian}
noise: {level: 0.2}
subband: {highpass: {kind: garrote, sigmas: 1.5}}
sweep:
  bank.kind: [nsgfb, pyramid, graphbior, osgfb]
  faults: [{}, {recovery: erasure, crash: [{fraction: 0.1, at: start}]}]`,
		"matrices": `
subband: {highpass: {level: 0.3}}
graph: {kind: ring, vertices: 4}
bank: {matrices: [h0.mtx, h1.mtx]}
sweep: {faults: [{}, {recovery: erasure, crash: [{vertices: [2]}]}]}`,
		"real radios": `
subband: {highpass: {level: 0.3}}
graph: {path: links.csv, quality: pdr}
solver: {radius: 1, max_iterations: 6, patience: 3}
faults: {recovery: erasure, crash: [{fraction: 0.1, at: 2, relays: false}]}
network: {bitrate: 1000, channel: shared, overhead: 31, gap: 0.013, retries: 2, energy: {idle: 5, battery: 1}}
sweep:
  network: [{routing: least-tries, max_detour: 1}, {frame: 60, routing: least-tries, jitter: 1}, {frame: 127, delivery: broadcast}]`,
		"frames on perfect links": "graph: {vertices: 200}\nnetwork: {frame: 127}\nsweep: {network.delivery: [unicast, multicast, broadcast]}",
		"large messages":          "trials: 64\ngraph: {kind: grid, vertices: 8100}\nbank: {order: 2, synthesis: bezout}",
	} {
		if !slices.Contains(quickest, name) && !effort.IsLong {
			continue
		}
		dir := withScenario(t, yaml)
		for file, columns := range map[string]string{
			"h0.mtx": "2 1 0 0 0 2 1 0 0 0 2 1 1 0 0 3", "h1.mtx": "1 0 0 -1 -1 1 0 0 0 -2 1 0 0 0 -1 1",
		} {
			if err := os.WriteFile(filepath.Join(dir, file), []byte("%%MatrixMarket matrix array real general\n4 4\n"+columns), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if err := os.WriteFile(filepath.Join(dir, "links.csv"), measuredRing(60), 0o666); err != nil {
			t.Fatal(err)
		}
		want, _ := sdnsim(t, dir, 0, "run", "s.yaml", "--json")
		for _, n := range counts {
			got, log := sdnsim(t, dir, 0, "run", "s.yaml", "--json", list(addresses[:n]))
			if got != want || !strings.Contains(log, "real traffic") || strings.Contains(log, " 0 bytes between") != (n == 1) {
				t.Errorf("%s on %d workers differs, or logs %s", name, n, log)
			}
		}
	}
}

func TestWorkersStoreTheReplayOfOneProcess(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	_, addresses := startWorkers(t, 2)
	dir := withScenario(t,
		"trials: 3\ngraph: {vertices: 60}\nsubband: {highpass: {level: 0.3}}\nsolver: {radius: 1}\n"+
			"faults: {recovery: erasure, crash: [{fraction: 0.1, at: 2}]}")
	unrecorded, _ := sdnsim(t, dir, 0, "run", "s.yaml", "--json")
	sdnsim(t, dir, 0, "run", "s.yaml", "--out", "here")
	sdnsim(t, dir, 0, "run", "s.yaml", "--out", "there", list(addresses))
	sdnsim(t, dir, 0, "run", "s.yaml", "--out", "alone", "--set", "trials=1")
	for _, other := range []string{"there", "alone"} {
		if readFile(t, dir, other, "runs/1/replay.json") != readFile(t, dir, "here/runs/1/replay.json") {
			t.Errorf("the replay in %q differs", other)
		}
	}
	if readFile(t, dir, "here/results.json") != unrecorded {
		t.Error("recording changed the results")
	}
}

// endless has a quick first point, and a second that lasts until it is stopped.
const endless = "graph: {kind: ring, vertices: 300}\nsolver: {radius: 1, stop: fixed}\nsweep: {solver.max_iterations: [2, 1000000]}"

func TestALostWorkerEndsTheRunWithItsAddress(t *testing.T) {
	t.Parallel()
	for name, signal := range map[string]syscall.Signal{"killed": syscall.SIGKILL, "frozen": syscall.SIGSTOP} {
		t.Run(name, func(t *testing.T) {
			if t.Parallel(); name == "frozen" {
				effort.Long(t) // it waits for a timeout
			}
			dir := withScenario(t, strings.Replace(endless, "1000000", "1500", 1))
			workers, addresses := startWorkers(t, 2)
			runner := start(t, dir, "run", "s.yaml", "--out", "out", "--verbose", list(addresses))
			runner.await(t, "run finished")
			workers[1].signal(t, signal)
			runner.await(t, "1 of 2 runs are finished")
			if runner.await(t, "worker "+addresses[1]); exitCode(runner.Wait()) != 1 {
				t.Errorf("the runner ended with %v", runner.ProcessState)
			}
			sdnsim(t, dir, 0, "run", "s.yaml", "--out", "out", "--resume", list(addresses[:1]))
			if want, _ := sdnsim(t, dir, 0, "run", "s.yaml", "--json"); readFile(t, dir, "out", "results.json") != want {
				t.Error("the resumed results differ")
			}
		})
	}
}

func TestWorkersAreFreedWhenTheirRunnerGoes(t *testing.T) {
	t.Parallel()
	dir := withScenario(t, endless)
	_, addresses := startWorkers(t, 2)
	for signal, code := range map[syscall.Signal]int{syscall.SIGKILL: -1, syscall.SIGINT: 130} {
		runner := start(t, dir, "run", "s.yaml", "--verbose", list(addresses))
		runner.await(t, "run finished")
		if runner.signal(t, signal); exitCode(runner.Wait()) != code {
			t.Errorf("on %v the runner ended with %v", signal, runner.ProcessState)
		}
		sdnsim(t, dir, 0, "run", "s.yaml", "--set", "solver.max_iterations=2", list(addresses))
	}
}

func TestAnInterruptKeepsTheFinishedRuns(t *testing.T) {
	t.Parallel()
	dir := withScenario(t, endless)
	runner := start(t, dir, "run", "s.yaml", "--verbose", "--out", "out")
	runner.await(t, "run finished")
	runner.signal(t, syscall.SIGINT)
	if code := exitCode(runner.Wait()); code != 130 || !strings.Contains(readFile(t, dir, "out", "results.json"), `"complete": false`) {
		t.Errorf("the exit code is %d", code)
	}
}

func TestATakenPortAndAnAbsentWorkerAreErrors(t *testing.T) {
	t.Parallel()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	dir, address := withScenario(t, endless), listener.Addr().String()
	_, log := sdnsim(t, dir, 1, "worker", "--listen", address)
	if !strings.Contains(log, "cannot listen on "+address) || strings.Contains(log, "goroutine") {
		t.Error(log)
	}
	if err := listener.Close(); err != nil {
		t.Fatal(err)
	}
	if _, log := sdnsim(t, dir, 1, "run", "s.yaml", "--workers", address); !strings.Contains(log, "worker "+address+" cannot be reached") {
		t.Error(log)
	}
}

func TestByDefaultAWorkerServesOnlyItsOwnUser(t *testing.T) {
	dir, user := withScenario(t, "graph: {kind: ring, vertices: 30}"), t.TempDir()
	t.Setenv(configurationVariable, user)
	var workers []*process
	for range 4 { // all at once, so that they race to make the certificates
		workers = append(workers, start(t, dir, "worker", "--listen", "127.0.0.1:0"))
	}
	addresses := lists.Map(workers, func(w *process) string { return w.await(t, "listening on ") })
	sdnsim(t, dir, 0, "run", "s.yaml", list(addresses))

	configuration, _ := os.UserConfigDir()
	made, _ := filepath.Glob(filepath.Join(configuration, "sdnsim", "*", "*"))
	for _, path := range made {
		if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
			t.Errorf("%s is not private: %v", path, err)
		}
	}
	if len(made) != 3 {
		t.Errorf("the configuration holds %q", made)
	}

	t.Setenv(configurationVariable, t.TempDir())
	if _, log := sdnsim(t, dir, 1, "run", "s.yaml", list(addresses[:1])); !strings.Contains(log, addresses[0]+" refused the connection") {
		t.Errorf("another user was told: %s", log)
	}
	workers[0].await(t, "refused a peer in the TLS handshake")
}

func TestMutualTLS(t *testing.T) {
	t.Parallel()
	dir := withScenario(t, "graph: {kind: ring, vertices: 30}")
	sdnsim(t, dir, 0, "certs", "ours", "runner", "worker")
	sdnsim(t, dir, 0, "certs", "theirs", "runner")
	sdnsim(t, dir, 2, "certs", "ours", "runner")
	// The stranger trusts our workers, so it is they who must refuse its certificate.
	err := os.WriteFile(filepath.Join(dir, "theirs", "runner", "ca.pem"), []byte(readFile(t, dir, "ours", "runner", "ca.pem")), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	workers, addresses := startWorkers(t, 2, "--tls", filepath.Join(dir, "ours", "worker"))
	for _, tls := range []string{"", "theirs/runner"} {
		_, log := sdnsim(t, dir, 1, "run", "s.yaml", "--tls", tls, list(addresses[:1]))
		if !strings.Contains(log, addresses[0]+" refused the connection") {
			t.Error(log)
		}
		workers[0].await(t, "refused a peer in the TLS handshake")
	}
	want, _ := sdnsim(t, dir, 0, "run", "s.yaml", "--json")
	if got, _ := sdnsim(t, dir, 0, "run", "s.yaml", "--json", "--tls", "ours/runner", list(addresses)); got != want {
		t.Error("the results differ over TLS")
	}
}

func TestASecondRunCannotShareAFolderAndAKilledOneFreesIt(t *testing.T) {
	t.Parallel()
	dir := withScenario(t, endless)
	first := start(t, dir, "run", "s.yaml", "--verbose", "--out", "out")
	first.await(t, "run finished")
	for _, args := range [][]string{
		{"run", "s.yaml", "--out", "out", "--resume"}, {"run", "s.yaml", "--out", "out", "--overwrite"}, {"report", "out"},
	} {
		if _, log := sdnsim(t, dir, 2, args...); !strings.Contains(log, "another sdnsim is writing") {
			t.Error(log)
		}
	}
	first.signal(t, syscall.SIGKILL)
	_ = first.Wait() // it was killed
	sdnsim(t, dir, 0, "run", "s.yaml", "--out", "out", "--overwrite", "--set", "solver.max_iterations=2")
}

func TestTheListOfWorkersMayHaveSpacesButNoWorkerTwice(t *testing.T) {
	t.Parallel()
	dir := withScenario(t, "graph: {kind: ring, vertices: 30}")
	_, addresses := startWorkers(t, 2)
	alias := strings.Replace(addresses[0], "127.0.0.1", "localhost", 1)
	if _, log := sdnsim(t, dir, 2, "run", "s.yaml", list([]string{addresses[0], alias})); !strings.Contains(log, "are the same worker") {
		t.Error(log)
	}
	sdnsim(t, dir, 0, "run", "s.yaml", "--workers", strings.Join(addresses, ", "))
}

func TestAPausedRunnerBlamesItself(t *testing.T) {
	t.Parallel()
	effort.Long(t) // it waits for a timeout
	workers, addresses := startWorkers(t, 1)
	runner := start(t, withScenario(t, endless), "run", "s.yaml", "--verbose", list(addresses))
	runner.await(t, "run finished")
	runner.signal(t, syscall.SIGSTOP)
	workers[0].await(t, "has been silent")
	runner.signal(t, syscall.SIGCONT)
	runner.await(t, "this runner was paused")
}
