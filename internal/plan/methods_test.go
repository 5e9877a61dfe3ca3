package plan_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/testkit/plantest"
)

// On a ring of N vertices each ball of radius h has 2h others, h(h+1) hops away in all.
func TestEachMethodReconstructsARingAtItsKnownCost(t *testing.T) {
	const n = 40
	for name, c := range map[string]struct {
		yaml string
		// transmissions is for one vertex.
		transmissions int64
	}{
		"Bezout of order 2: two exchanges over 2 hops": {"bank: {synthesis: bezout, order: 2}", 2 * 6},
		"Algorithm 1: σ, 2r+σ, then r and 2r+2σ": {
			"solver: {radius: 1, stop: fixed, max_iterations: 20}", 2 + 12 + 20*(2+20),
		},
		"Chebyshev: two exchanges, then one a term":                          {"solver: {kind: chebyshev, tolerance: 1e-6}", 2 * (2 + 18)},
		"the pyramid: 1 + 2 + 4 exchanges":                                   {"bank: {kind: pyramid, levels: 3}", 2 * 7},
		"graphBior: a colour, and 40 exchanges of which each stage has half": {"bank: {kind: graphbior}", 2 + 2*20},
		"PRT: a colour, and 70 exchanges":                                    {"bank: {kind: prt}", 2 + 2*70},
	} {
		p := plantest.Plan(t, fmt.Sprintf("graph: {kind: ring, vertices: %d}\n%s", n, c.yaml))
		trial := p.Trial(0)
		outcome := plantest.Run(t, p, trial, plan.Faulty)
		off := floats.Distance(outcome.Output, trial.Faulty.Reading, math.Inf(1))
		if got := outcome.TotalTraffic().Transmissions; got != n*c.transmissions || !(off < 1e-6) {
			t.Errorf("%s: %d transmissions, and %g off", name, got, off)
		}
	}
}
