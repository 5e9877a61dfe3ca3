package scenario

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/scenario/results"
)

// The points differ much in their cost, so they do not end in the order in which they start.
const unevenSweep = `
trials: 2
graph: {vertices: 40}
subband: {highpass: {level: 0.3}}
solver: {max_iterations: 5}
faults: {recovery: erasure, crash: [{relays: false}]}
network: {routing: fixed}
sweep: {solver.radius: [2, 1], faults.crash.0.fraction: [0.4, 0.02, 0.3, 0.05, 0.1]}`

// runUneven sets the number of cores, so no test that calls it may be parallel.
func runUneven(ctx context.Context, t *testing.T, cores int, options RunOptions) (*results.Results, error) {
	t.Helper()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
	s, err := Parse("s.yaml", []byte(unevenSweep), LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return s.Run(ctx, options)
}

func TestPointsAtOnceGiveWhatTheyDoInTurn(t *testing.T) {
	record := func(cores int) (text string) {
		all, err := runUneven(t.Context(), t, cores, RunOptions{Finished: func(_ *results.Run, v *results.Vertices) { text += fmt.Sprint(*v) }})
		encoded, errEncoding := json.Marshal(all)
		if err = errors.Join(err, errEncoding); err != nil {
			t.Fatal(err)
		}
		return text + string(encoded)
	}
	if record(3) != record(1) {
		t.Error("the results, or the order in which they were told, differ")
	}
}

func TestAnInterruptKeepsThePointsBeforeIt(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	finished := 0
	all, err := runUneven(ctx, t, 3, RunOptions{Finished: func(*results.Run, *results.Vertices) {
		if finished++; finished == 2 {
			interrupt()
		}
	}})
	if !errors.Is(err, context.Canceled) || len(all.Runs) != 2 || all.Complete {
		t.Errorf("got %d runs and %v", len(all.Runs), err)
	}
}

func TestProgressGoesForwardThoughPointsRunAtOnce(t *testing.T) {
	var runs []int
	_, err := runUneven(t.Context(), t, 3, RunOptions{Progress: func(p Progress) { runs = append(runs, p.Run) }})
	if err != nil || !slices.IsSorted(runs) || !slices.Contains(runs, 0) || !slices.Contains(runs, 9) {
		t.Errorf("the runs were %v; error: %v", slices.Compact(runs), err)
	}
}

// On one core every point is reported, whatever the timing.
func TestProgressNamesRetrials(t *testing.T) {
	retrials := map[string]bool{}
	_, err := runUneven(t.Context(), t, 1, RunOptions{Progress: func(p Progress) { retrials[p.Retrial] = true }})
	if err != nil || !retrials[""] || !retrials["to a finer tolerance"] {
		t.Errorf("the retrials were %v; error: %v", retrials, err)
	}
}

func TestASweepOverFaultsRunsOnceWithoutThem(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // so that every point is reported
	play := func(levels, fractions string) (figures []string, jobs int) {
		s, err := Parse("s.yaml", fmt.Appendf(nil, `
trials: 2
graph: {vertices: 40}
noise: {kind: gaussian}
faults: {crash: [{}]}
sweep: {noise.level: [%s], faults.crash.0.fraction: [%s]}`, levels, fractions), LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		all, err := s.Run(t.Context(), RunOptions{Progress: func(p Progress) {
			if p.Iteration == 1 && p.Retrial == "" {
				jobs++
			}
		}})
		if err != nil {
			t.Fatal(err)
		}
		for _, run := range all.Runs {
			encoded, _ := json.Marshal(run.Figures)
			figures = append(figures, string(encoded))
		}
		return figures, jobs
	}
	together, jobs := play("0.1, 0.2", "0.05, 0.1, 0.2")
	if jobs != 6+2 {
		t.Errorf("%d jobs ran, want one for each point and one for each level of noise", jobs)
	}
	if alone, _ := play("0.2", "0.2"); alone[0] != together[5] {
		t.Errorf("the last point gave %s, and alone %s", together[5], alone[0])
	}
}
