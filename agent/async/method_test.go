package async

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/testkit/byhand"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

var ladder, _ = network.Grid(2, 9)

func ownClocks(m *Method) { m.Clocks = method.Clocks{Nominal: 1, Spread: 0.2, Tick: 0.25, Key: 7} }

func TestItReachesTheDenseSolutionThroughLossDelayAndAbsence(t *testing.T) {
	signal, random := dense.Wave(ladder.Len()), rand.New(rand.NewPCG(1, 2))
	h, roots := dense.Spline(ladder, 1), dense.Roots(ladder)
	z := dense.Apply(h, floats.MulTo(make([]float64, len(signal)), signal, roots))
	z[3]++
	for i, value := range z[ladder.Len():] {
		if math.Abs(value) <= 0.5 {
			z[ladder.Len()+i] = 0
		}
	}
	want := dense.Apply(dense.PseudoInverse(h), z)
	floats.Div(want, roots)

	lose := func(l *byhand.Letter) int {
		l.Lanes &^= fabric.Lanes(random.Uint64() & random.Uint64() & random.Uint64())
		return 0
	}
	for _, n := range []byhand.Network{
		{},
		{Fate: lose},
		{Fate: func(*byhand.Letter) int { return random.IntN(12) }},
		{Absences: []byhand.Absence{{Vertex: 4, Lanes: 1, From: method.AtSynthesis, Until: 90}}},
		{Absences: []byhand.Absence{{Vertex: 4, Lanes: 1, From: 5, Until: 90}}},
	} {
		n.Graph, n.Inputs = ladder, byhand.Readings(signal)
		n.Inputs[3].LowShot = []float64{1}
		m := usual(ownClocks, func(m *Method) {
			m.Sends, m.Bank.Scaled, m.Bank.Highpass[0] = 8, true, bank.Operator{Rule: bank.Hard, Level: 0.5}
		})
		n.Run(t, m)[0].Require(t, want)
	}
}

func TestHowAScheduleEnds(t *testing.T) {
	run := func(absences []byhand.Absence, changes ...func(*Method)) *byhand.Outcome {
		n := byhand.Network{Graph: pair, Inputs: byhand.Readings([]float64{6, 2}), Absences: absences}
		return n.Run(t, usual(changes...))[0]
	}
	limit := func(most int) func(*Method) { return func(m *Method) { m.Limit.Iterations = most } }
	soft := func(rule method.Rule) func(*Method) {
		return func(m *Method) { m.Rule, m.Limit = rule, method.Limit{Iterations: 16, Soft: true} }
	}
	for name, c := range map[string]struct {
		got        *byhand.Outcome
		status     method.Status
		iterations int
	}{
		// A period each has the subbands, the proposals, the totals and silence.
		"in silence":                {run(nil), method.Converged, 4},
		"which may be at the limit": {run(nil, limit(4)), method.Converged, 4},
		"at the limit":              {run(nil, limit(3)), method.MaxIterations, 3},
		"after a fixed time":        {run(nil, limit(9), func(m *Method) { m.Fixed = true }), method.Completed, 9},
		"not before the last fault": {run([]byhand.Absence{{Vertex: 1, Lanes: 1, From: 9}}), method.Converged, 9},
		// they double from the third period
		"when the steps explode": {run(nil, func(m *Method) { m.Rule = method.Damped(3) }), method.Diverged, 23},
		"when it gets no closer": {run(nil, soft(method.Damped(1e-7))), method.Stalled, 16},
	} {
		if c.got.Status != c.status || c.got.Iterations != c.iterations {
			t.Errorf("%s: it is %s after %d periods", name, c.got.Status, c.got.Iterations)
		}
	}
	if o := run(nil, soft(method.Damped(0.1))); o.Status != method.Converged || !dense.Near(o.Values, []float64{6, 2}, 1e-7) {
		t.Errorf("while it got closer it was ended as %s, at %v", o.Status, o.Values)
	}
}

func TestAnAgentsMemoryOnARing(t *testing.T) {
	// At r = σ = 1 the balls of radius 1, 2, 3 and 4 hold 3, 5, 7 and 9 vertices.
	const filters, readings, subbands, matrix, proposals, totals, past = 2 * 3, 3, 2 * 7, 3 * 9, 3 * 3, 9, 2
	got := usual(func(m *Method) { m.Rule = dense.HeavyBall{} }).Memory(func(hops int) int { return 2*hops + 1 })
	if want := filters + readings + subbands + matrix + proposals + totals + past; got.Device != want || got.Held <= want {
		t.Errorf("got %+v, want %d numbers on the device", got, want)
	}
	// Erasure adds five numbers for each peer, and always keeps the matrices.
	more := usual(withErasure, func(m *Method) { m.Rule = dense.HeavyBall{} }).Memory(func(hops int) int { return 2*hops + 1 })
	if more.Device-got.Device != 5*9 || more.Held-got.Held != 5*9+got.Kept || got.Kept != 5*(3+3*3) {
		t.Errorf("with erasure it is %+v", more)
	}
}

func TestSettingsThatCannotRunAreRefused(t *testing.T) {
	for radius, refused := range map[int]bool{-1: true, 0: false, fabric.MaxRadius: false, fabric.MaxRadius + 1: true} {
		if err := usual(func(m *Method) { m.Problem.Radius = radius }).Check(); (err != nil) != refused {
			t.Errorf("radius %d: %v", radius, err)
		}
	}
	if usual(func(m *Method) { m.Bank.Highpass = make([]bank.Operator, 2) }).Check() == nil {
		t.Error("two levels pass")
	}
}
