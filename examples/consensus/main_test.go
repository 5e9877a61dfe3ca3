package main

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/agent/rounds"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/scenario"
)

// On a ring every weight is a third, so a wave shrinks by a known factor in each round.
func TestAWaveOnARingDecaysAsItsEigenvalue(t *testing.T) {
	const n = 12
	wave := make([]float64, n)
	for v := range wave {
		wave[v] = 1 + math.Cos(2*math.Pi*float64(v)/n)
	}
	s, err := scenario.Parse("ring", []byte("graph: {kind: ring, vertices: 12}\nsolver: {stop: fixed, max_iterations: 20}"),
		scenario.LoadOptions{Algorithms: []rounds.Algorithm{consensus}, Data: &scenario.Data{Signals: [][]float64{wave}}})
	if err != nil {
		t.Fatal(err)
	}
	all, err := s.Run(t.Context(), scenario.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	run, factor := all.Runs[0], (1+2*math.Cos(2*math.Pi/n))/3
	for exchanges, got := range run.Error {
		if want := math.Pow(factor, float64(exchanges)); math.Abs(float64(got)-want) > 1e-12 {
			t.Errorf("after %d exchanges the error is %v, want %v", exchanges, got, want)
		}
	}
	if total := run.Traffic["total"]; len(run.Error) != 20 || total.Messages != 20*2*n || total.Delivered != total.Messages {
		t.Errorf("%d rounds had the traffic %+v", len(run.Error), total)
	}
}

// A workspace makes this folder's program part of another module, which cannot
// import sdnsim's internal packages.
func TestTheExampleRunsFromAnotherModule(t *testing.T) {
	effort.Long(t)
	dir := t.TempDir()
	root, err := filepath.Abs(filepath.Join("..", ".."))
	if err != nil {
		t.Fatal(err)
	}
	source, err := os.ReadFile("main.go")
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, "main.go"), source, 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
	var out []byte
	for _, args := range [][]string{{"mod", "init", "example.org/study"}, {"work", "init", ".", root}, {"run", "."}} {
		command := exec.CommandContext(t.Context(), "go", args...)
		command.Dir = dir
		if out, err = command.CombinedOutput(); err != nil {
			t.Fatalf("go %v: %v\n%s", args, err, out)
		}
	}
	// A message lost one way moves the mean, so the nodes agree on the wrong value.
	if strings.Count(string(out), " met ") != 2 || strings.Count(string(out), " WRONG ANSWER ") != 2 ||
		!strings.Contains(string(out), "lost messages") {
		t.Errorf("got\n%s", out)
	}
	if _, err := os.Stat(filepath.Join(dir, "results", "figures", "convergence.svg")); err != nil {
		t.Error(err)
	}
}
