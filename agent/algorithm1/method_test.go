package algorithm1

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/testkit/byhand"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

var ladder, _ = network.Grid(2, 9)

// denoised returns the ladder's solution with a hard threshold of 0.5, which denoising sets.
func denoised(signal []float64) []float64 {
	return (&dense.Recovery{
		Graph: ladder, Order: 1, Radius: 1, Levels: 1, Reading: signal, High: dense.Hard(0.5), Part: dense.OnePart(ladder.Len()),
	}).Solve()
}

func denoising(m *Method) { m.Bank.Highpass[0] = bank.Operator{Rule: bank.Hard, Level: 0.5} }

func TestEveryIterateIsThatOfTheMatricesWithTheWholeRule(t *testing.T) {
	h, rule := dense.Spline(ladder, 1), dense.HeavyBall{Damping: 0.8, Last: 0.2, LastButOne: -0.1}
	signals := [][]float64{dense.Wave(ladder.Len()), dense.Wave(ladder.Len() + 1)[1:]}
	for name, change := range map[string]func(*Method){"increments": final, "totals": withTotals, "erasure": threshold(0.5)} {
		m := papers(change, func(m *Method) { m.Rule, m.Fixed, m.Limit.Iterations, m.Reuse = rule, true, 5, true })
		n := byhand.Network{Graph: ladder, Inputs: byhand.Readings(signals...)}
		for run := range 2 { // the second has the first one's machines
			for lane, o := range n.Run(t, m) {
				z, start := dense.Apply(h, signals[lane]), make([]float64, ladder.Len())
				if m.erasure() { // it starts from the readings, and solves for what the threshold has changed
					z, start = slices.Concat(start, lists.Map(z[ladder.Len():], func(t float64) float64 { return dense.Hard(0.5)(t) - t })), signals[lane]
				}
				want := lists.Map(rule.Iterates(ladder, h, 1, z, 5), func(x []float64) []float64 { return floats.AddTo(x, x, start) })
				same := slices.EqualFunc(o.Iterates, want, func(a, b []float64) bool { return dense.Near(a, b, 1e-12) })
				if !same || o.Status != method.Completed || o.Iterations != 5 {
					t.Errorf("%s, run %d, trial %d is %s with\n%.4f, want\n%.4f", name, run, lane, o.Status, o.Iterates, want)
				}
			}
		}
	}
}

func TestARunOwesNothingToTheOneBefore(t *testing.T) {
	type run struct {
		method   *Method
		absences []byhand.Absence
	}
	stopsShort := func(m *Method) { m.Limit.Iterations, m.Reuse, m.Rule = 5, true, dense.HeavyBall{Damping: 1, Last: 0.1} }
	runs := []run{
		{papers(stopsShort, coarse), nil},
		{papers(stopsShort, func(m *Method) { m.Problem.Radius = 2 }), nil},
		{papers(stopsShort, withTotals), []byhand.Absence{{Vertex: 4, Lanes: 1, Until: 5}}},
		{papers(stopsShort, withErasure, denoising), []byhand.Absence{{Vertex: 4, Lanes: 1}, {Vertex: 7, Lanes: 1, From: 4}}},
		{papers(stopsShort, withErasure, denoising), []byhand.Absence{{Vertex: 5, Lanes: 1, From: method.AtStart}}},
	}
	after := func(runs ...run) (last string) {
		n := byhand.Network{Graph: ladder, Inputs: byhand.Readings(dense.Wave(ladder.Len()))}
		for _, r := range runs {
			n.Absences = r.absences
			last = fmt.Sprint(*n.Run(t, r.method)[0])
		}
		return last
	}
	for j, second := range runs {
		alone := after(second)
		for i, first := range runs {
			if after(first, second) != alone {
				t.Errorf("run %d differs after run %d", j, i)
			}
		}
	}
}

func TestEachTrialStopsAtItsOwnTolerance(t *testing.T) {
	signal, tolerances := dense.Wave(ladder.Len()), []float64{1e-2, 1e-8}
	for _, change := range []func(*Method){final, withTotals, withErasure} {
		n := byhand.Network{Graph: ladder, Inputs: byhand.Readings(signal, signal)}
		together := n.Run(t, papers(change, denoising, func(m *Method) { m.Tolerances = tolerances }))
		for lane, tolerance := range tolerances {
			n := byhand.Network{Graph: ladder, Inputs: byhand.Readings(signal)}
			alone := n.Run(t, papers(change, denoising, func(m *Method) { m.Tolerances = []float64{tolerance} }))[0]
			o := together[lane]
			if o.Iterations != alone.Iterations || !dense.Near(o.Values, alone.Values, 1e-14) || !dense.Near(o.Values, denoised(signal), tolerance) {
				t.Errorf("at %g it takes %d iterations together and %d alone", tolerance, o.Iterations, alone.Iterations)
			}
		}
	}
}

func TestTotalsReachTheSolutionThroughLossAndDelay(t *testing.T) {
	signal, random := dense.Wave(ladder.Len()), rand.New(rand.NewPCG(1, 2))
	patient := func(m *Method) { m.Patience, m.Bank.Links.Repeats = 10, 10 }
	lose := func(l *byhand.Letter) int {
		l.Lanes &^= fabric.Lanes(random.Uint64() & random.Uint64() & random.Uint64())
		return 0
	}
	delay := func(*byhand.Letter) int { return max(0, random.IntN(10)-6) }
	for _, change := range []func(*Method){withTotals, withErasure} {
		for _, n := range []byhand.Network{
			{Graph: ladder, Inputs: byhand.Readings(signal, signal, signal), Fate: lose},
			{Graph: ladder, Inputs: byhand.Readings(signal), Fate: delay},
		} {
			for _, o := range n.Run(t, papers(change, denoising, patient)) {
				o.Require(t, denoised(signal))
			}
		}
	}
}

func TestTheNetworkTakesBackOneWhoReturns(t *testing.T) {
	signal := dense.Wave(ladder.Len())
	for _, change := range []func(*Method){withTotals, withErasure} {
		for _, from := range []int{method.AtSynthesis, 2} {
			n := byhand.Network{Graph: ladder, Inputs: byhand.Readings(signal)}
			n.Absences = []byhand.Absence{{Vertex: 4, Lanes: 1, From: from, Until: 40}}
			n.Run(t, papers(change, denoising))[0].Require(t, denoised(signal))
		}
	}
}

func TestHowAScheduleEnds(t *testing.T) {
	run := func(absences []byhand.Absence, changes ...func(*Method)) *byhand.Outcome {
		n := byhand.Network{Graph: pairGraph, Inputs: byhand.Readings([]float64{6, 2}), Absences: absences}
		return n.Run(t, papers(changes...))[0]
	}
	limit := func(most int) func(*Method) { return func(m *Method) { m.Limit.Iterations = most } }
	soft := func(rule method.Rule) func(*Method) {
		return func(m *Method) { m.Rule, m.Limit = rule, method.Limit{Iterations: 16, Soft: true} }
	}
	diesAt9 := []byhand.Absence{{Vertex: 1, Lanes: 1, From: 9}}
	for name, c := range map[string]struct {
		got        *byhand.Outcome
		status     method.Status
		iterations int
	}{
		"the second iteration shows that the first was exact": {run(nil), method.Converged, 2},
		"it may come to rest at the limit":                    {run(nil, limit(2)), method.Converged, 2},
		"or run out of iterations":                            {run(nil, limit(1)), method.MaxIterations, 1},
		"it waits for a death":                                {run(diesAt9), method.Converged, 9},
		"and with erasure for the death to be noticed":        {run(diesAt9, smoothing), method.Converged, 12},
		// Each step is twice the last, and 2²⁰ exceeds a million.
		"it ends when the steps explode": {run(nil, func(m *Method) { m.Rule = method.Damped(3) }), method.Diverged, 21},
		// The first step is 0.6, and 0.6 · 0.9¹⁹² is below the tolerance.
		"a soft limit lets it go on while it gets closer": {run(nil, soft(method.Damped(0.1))), method.Converged, 193},
		"and ends it if each step undoes the last":        {run(nil, soft(method.Damped(2))), method.Stalled, 16},
		"but only after the last fault":                   {run(diesAt9, soft(method.Damped(1e-7))), method.Stalled, 9 + 16},
	} {
		if c.got.Status != c.status || c.got.Iterations != c.iterations {
			t.Errorf("%s: it is %s after %d iterations", name, c.got.Status, c.got.Iterations)
		}
	}
}

func TestAnAgentsMemoryOnARing(t *testing.T) {
	// At r = σ = 1 the balls of radius 1, 2, 3 and 4 hold 3, 5, 7 and 9 vertices.
	const filters, subbands, matrix, u, v = 2 * 3, 2 * 7, 3 * 9, 3, 9
	for want, m := range map[int]*Method{
		filters + subbands + matrix + u + v:           papers(final),
		filters + subbands + matrix + 2*u + v:         papers(),
		filters + subbands + matrix + 2*u + v + 3 + 9: papers(withErasure),
		filters + subbands + matrix + 2*u + v + 1*2:   papers(func(m *Method) { m.Rule = dense.HeavyBall{} }),
	} {
		if got := m.Memory(func(hops int) int { return 2*hops + 1 }).Device; got != want {
			t.Errorf("got %d numbers, want %d", got, want)
		}
	}
}

func TestSettingsThatCannotRunAreRefused(t *testing.T) {
	for radius, refused := range map[int]bool{-1: true, 0: false, fabric.MaxRadius: false, fabric.MaxRadius + 1: true} {
		if err := papers(func(m *Method) { m.Problem.Radius = radius }).Check(); (err != nil) != refused {
			t.Errorf("radius %d: %v", radius, err)
		}
	}
	if papers(func(m *Method) { m.Rule = nil }).Check() == nil {
		t.Error("a method without a rule passes")
	}
}
