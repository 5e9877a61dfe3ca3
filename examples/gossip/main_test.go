package main

import (
	"fmt"
	"math"
	"testing"

	"github.com/sdnsim/sdnsim/agent/rounds"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestGossipEndsAtTheMeanHoweverRarelyItWakes(t *testing.T) {
	readings := []float64{1, 2, 3, 4, 5, 9}
	const mean = 4
	for _, c := range []struct {
		wake   float64
		solver string
	}{{1, "local"}, {0.01, "local"}, {0.5, "async"}} {
		yaml := fmt.Sprintf("graph: {kind: ring, vertices: 6}\nmethod: {params: {wake: %v}}\n"+
			"solver: {kind: %s, tolerance: 1e-6, max_iterations: 50000}", c.wake, c.solver)
		s, err := scenario.Parse("ring", []byte(yaml), scenario.LoadOptions{
			Algorithms: []rounds.Algorithm{gossip}, Data: &scenario.Data{Signals: [][]float64{readings}},
		})
		if err != nil {
			t.Fatal(err)
		}
		var outputs []float64
		all, err := s.Run(t.Context(), scenario.RunOptions{Finished: func(_ *results.Run, v *results.Vertices) { outputs = v.Output }})
		if err != nil {
			t.Fatal(err)
		}
		for v, got := range outputs {
			if !(math.Abs(got-mean) < 1e-4) {
				t.Errorf("%+v: vertex %d ends at %v", c, v, got)
			}
		}
		// Each wake is one message.
		run := all.Runs[0]
		wakes := float64(run.Traffic["total"].Messages) / float64(run.Iterations) / float64(len(readings))
		if !run.MetTolerance || math.Abs(wakes/c.wake-1) > 0.25 {
			t.Errorf("%+v: the verdict is %q, and nodes woke in %.3f of their rounds", c, run.Verdict, wakes)
		}
	}
}

// A lost message takes its share with it, until the shares are too small for a float64.
func TestLossIsBlamedWhetherOrNotAnyShareIsLeft(t *testing.T) {
	const yaml = "graph: {kind: ring, vertices: 6}\nnetwork: {loss: 0.5}\nsolver: {tolerance: 1e-6}\n" +
		"sweep: {solver.max_iterations: [500, 3000]}"
	s, err := scenario.Parse("ring", []byte(yaml), scenario.LoadOptions{Algorithms: []rounds.Algorithm{gossip}})
	if err != nil {
		t.Fatal(err)
	}
	all, err := s.Run(t.Context(), scenario.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []results.Verdict{results.VerdictWrong, results.VerdictValuesMissing} {
		if run := all.Runs[i]; run.Verdict != want || run.Causes[run.Verdict][results.CauseLoss] == 0 {
			t.Errorf("after %v rounds the verdict is %q, for %v", run.Iterations, run.Verdict, run.Causes)
		}
	}
}
