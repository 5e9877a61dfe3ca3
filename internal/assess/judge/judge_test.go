package judge_test

import (
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/internal/assess/judge"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/testkit/plantest"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestEachVerdictAndTheRetrialsThatItTakes(t *testing.T) {
	const grid = "graph: {kind: grid, vertices: 36}\n"
	const death = "faults: {crash: [{vertices: [15]}]}\n"
	for name, c := range map[string]struct {
		yaml     string
		verdict  results.Verdict
		cause    results.Cause
		retrials []plan.Variant
	}{
		"a healthy network":       {yaml: grid, verdict: results.VerdictMet},
		"too few iterations":      {yaml: grid + "solver: {max_iterations: 2}", verdict: results.VerdictOutOfIterations},
		"a fixed number, too few": {yaml: grid + "solver: {max_iterations: 2, stop: fixed}", verdict: results.VerdictFixed},
		"Jacobi at order 2":       {yaml: grid + "bank: {order: 2}\nsolver: {radius: 0}", verdict: results.VerdictDiverged},
		"a death that erasure works round": {
			yaml: grid + "subband: {highpass: {level: 0.3}}\nfaults: {recovery: erasure, crash: [{vertices: [15]}]}", verdict: results.VerdictMet,
		},
		"a death, with the network at rest": {yaml: grid + death, verdict: results.VerdictWrong, cause: results.CauseDead},
		"a death, with no iteration to go on": {
			yaml: grid + death + "bank: {synthesis: bezout}", verdict: results.VerdictWrong, cause: results.CauseDead,
		},
		"a death, cut off early": {
			yaml: grid + death + "solver: {max_iterations: 1}", verdict: results.VerdictWrong, cause: results.CauseDead,
			retrials: []plan.Variant{plan.Finer},
		},
		"a death, at a loose tolerance": {
			yaml: grid + death + "solver: {tolerance: 1e-2}", verdict: results.VerdictWrong, cause: results.CauseDead,
			retrials: []plan.Variant{plan.Finer},
		},
		"a death is not why Jacobi diverges": {
			yaml: grid + death + "bank: {order: 2}\nsolver: {radius: 0}", verdict: results.VerdictDiverged, retrials: []plan.Variant{plan.Clean},
		},
		"nor where it is cut off before that shows": {
			yaml: grid + death + "bank: {order: 2}\nsolver: {radius: 0, max_iterations: 2}", verdict: results.VerdictOutOfIterations,
			retrials: []plan.Variant{plan.Finer, plan.Clean},
		},
		"lost increments": {
			yaml: grid + "network: {loss: 0.1}", verdict: results.VerdictWrong, cause: results.CauseLoss, retrials: []plan.Variant{plan.Clean},
		},
		"lost totals": {yaml: grid + "network: {loss: 0.1}\nsolver: {updates: totals}", verdict: results.VerdictMet},
	} {
		t.Run(name, func(t *testing.T) {
			p := plantest.Plan(t, c.yaml)
			trial := p.Trial(0)
			evidence := judge.Evidence{Plan: p, Trial: trial, Outcome: plantest.Run(t, p, trial, plan.Faulty)}
			ruling := evidence.Judge(t.Context())
			var retrials []plan.Variant
			for _, variant := range judge.Retrials {
				if ruling.Needs(variant) {
					retrials = append(retrials, variant)
					ruling.Consider(plantest.Run(t, p, trial, variant))
				}
			}
			if ruling.Verdict != c.verdict || ruling.Cause != c.cause || !slices.Equal(retrials, c.retrials) {
				t.Errorf("got %q from %q, after the retrials %v", ruling.Verdict, ruling.Cause, retrials)
			}
		})
	}
}
