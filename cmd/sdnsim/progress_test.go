package main

import (
	"testing"

	"github.com/sdnsim/sdnsim/scenario"
)

func TestTheProgressBarNamesARetrial(t *testing.T) {
	for retrial, want := range map[string]string{
		"":           "run 2/3, trial 5/6, iteration 70",
		"for longer": "run 2/3, retrial for longer, iteration 70",
	} {
		if got := describeProgress(scenario.Progress{Run: 1, Runs: 3, Trial: 4, Trials: 6, Iteration: 70, Retrial: retrial}); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
