package async

import (
	"testing"

	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/testkit/byhand"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
)

// The pair reads (6, 2), and the triangle (8, 4, 0). An agent's ball is everything, so it proposes the solution.
var (
	pair, _     = network.Grid(1, 2)
	triangle, _ = network.Circulant(3, 1)
)

const (
	analyses = `
		tick 1 |                   | analysis 6 to 1
		tick 2 | analysis 2 from 1 | gather 4 2 to 1
	`
	solves = analyses + `
		tick 3 | gather 4 -2 from 1 | u 2 to 1; v 3 to 1 | x=3 # until a peer proposes, it counts as 0
	`
	rests = solves + `
		tick 4 | u 6 from 1; v 1 from 1 | v 6 to 1 | x=6 idle
	`
)

// usual returns a method whose timers fire at every tick, after some changes.
func usual(changes ...func(*Method)) *Method {
	spline, _ := bank.Spline(1)
	m := &Method{
		Bank:    cascade.Bank{Pair: spline.Pair, Gram: spline.Gram, Highpass: make([]bank.Operator, 1), Links: method.Links{Reliable: true}},
		Problem: localsolve.Problem{Pair: spline.Pair, Gram: spline.Gram, Radius: 1},
		Clocks:  method.Clocks{Nominal: 1, Tick: 1},
		Rule:    method.PaperRule, Tolerance: 1e-9, Sends: 1, Questions: 1, Limit: method.Limit{Iterations: 400},
	}
	for _, change := range changes {
		change(m)
	}
	return m
}

func twice(m *Method)  { m.Sends = 2 }
func coarse(m *Method) { m.Tolerance = 0.5 }

type script struct {
	name   string
	method *Method
	text   string
}

func play(t *testing.T, scripts []script) {
	for _, s := range scripts {
		t.Run(s.name, func(t *testing.T) {
			byhand.Script{Method: s.method, Graph: pair, Input: method.Input{Reading: []float64{6}}}.Play(t, s.text)
		})
	}
}

func TestTheIteration(t *testing.T) {
	play(t, []script{
		{"it falls silent, and a new proposal moves it again", usual(), rests + `
			tick 5 |            |  | idle
			tick 6 | u 8 from 1 | v 7 to 1`},
		{"a doubled message changes nothing", usual(), rests + `
			tick 5 | u 8 from 1; u 8 from 1 | v 7 to 1
			tick 6 | u 8 from 1 of 4        |  | idle`},
		{"a late proposal counts if it is the newest", usual(), rests + `
			tick 5
			tick 6 | u 8 from 1 of 4 | v 7 to 1`},
		{"an overtaken proposal is ignored", usual(), rests + `
			tick 5
			tick 6 | u 8 from 1; u 0 from 1 of 4 | v 7 to 1
			tick 7 | u 0 from 1 of 4             |  | x=7 idle`},
		{"overtaken subbands are ignored", usual(), rests + `
			tick 5 | gather 0 0 from 1 of 1 |  | x=6 idle`},
		{"a move of exactly ε is not sent, but two add up", usual(coarse), rests + `
			tick 5 | u 6.99 from 1 |  | x=6.495 idle
			tick 6 | u 7.5 from 1  | v 6.75 to 1`},
		{"on lossy links it sends each value at several firings", usual(twice), solves + `
			tick 4 | u 6 from 1 | u 2 to 1; v 6 to 1 | busy
			tick 5 |            | v 6 to 1           | idle
			tick 6`},
		{"a damped agent goes on until it is within ε", usual(coarse, func(m *Method) { m.Rule = method.Damped(0.5) }), analyses + `
			tick 3 | gather 4 -2 from 1; u 6 from 1 | u 2 to 1; v 3 to 1 | busy
			tick 4 |                                | v 4.5 to 1
			tick 5 |                                | v 5.25 to 1        | busy
			tick 6 |                                |                    | x=5.625 idle`},
		{"a rule has its past steps", usual(func(m *Method) { m.Rule = dense.HeavyBall{Damping: 1, Last: 0.5, LastButOne: 0.25} }), analyses + `
			tick 3 | gather 4 -2 from 1; u 6 from 1 | u 2 to 1; v 6 to 1 | busy
			tick 4 |                                | v 9 to 1
			tick 5 |                                |                    | x=9 busy # the step is −3 + 1.5 + 1.5
			tick 6 |                                | v 6.75 to 1`},
		{"it reads its mail at once, but acts on its timer", usual(func(m *Method) { m.Clocks.Nominal = 3 }), analyses + `
			tick 3 | gather 4 -2 from 1 | u 2 to 1; v 3 to 1
			tick 4 | u 6 from 1         |          | x=3 busy
			tick 5
			tick 6 |                    | v 6 to 1 | idle`},
	})
}

// In a request, 0 asks for the reading and 1 for the subbands.
func TestTheSetup(t *testing.T) {
	const lacksTheReading = `
		tick 1 |  | analysis 6 to 1
		tick 2
		tick 3
		tick 4 |  | request 0 to 1
		tick 5 |  | gather 3 3 to 1
	`
	play(t, []script{
		{"it waits three firings for a reading, and six for subbands", usual(), lacksTheReading + `
			tick 6 |  | request 0 to 1
			tick 7 |  | request 0 to 1
			tick 8 |  | request 0 to 1 | x=0 busy
			tick 9 |  | v 3 to 1       | idle # a peer that it has given up on has no say`},
		{"it asks for subbands", usual(), analyses + `
			tick 3
			tick 4
			tick 5 |                    | request 1 to 1
			tick 6 | gather 4 -2 from 1 | u 2 to 1; v 3 to 1`},
		{"a reading that comes after all makes it analyse anew", usual(), lacksTheReading + `
			tick 6 | analysis 2 from 1 of 1 | gather 4 2 to 1`},
		{"and on lossy links repeat what nobody would ask for", usual(twice), solves + `
			tick 4 | analysis 4 from 1 | gather 5 1 to 1
			tick 5 |                   | gather 5 1 to 1; u 3 to 1; v 3 to 1
			tick 6 |                   | u 3 to 1 | idle`},
		{"new subbands make it solve anew", usual(), rests + `
			tick 5 | gather 6 -2 from 1 | u 3 to 1; v 6.5 to 1`},
		{"a request for the reading is one for the subbands too", usual(), rests + `
			tick 5 | request 0 from 1 | analysis 6 to 1; gather 4 2 to 1 | idle
			tick 6 | request 1 from 1 | gather 4 2 to 1`},
		{"it owes the subbands until it has them", usual(), `
			tick 1 |                   | analysis 6 to 1
			tick 2 | request 1 from 1
			tick 3 | analysis 2 from 1 | gather 4 2 to 1
			tick 4 |                   | gather 4 2 to 1`},
	})
}

func TestReturns(t *testing.T) {
	play(t, []script{
		{"one who has been away says so", usual(twice), solves + `
			tick 4 | u 6 from 1 | u 2 to 1; v 6 to 1
			tick 5 |            | v 6 to 1
			away
			tick 7 |            | rejoin to 1 | busy
			tick 8 |            | rejoin to 1 | idle
			tick 9`},
		{"its peers repeat what it has missed", usual(), rests + `
			tick 5 | rejoin from 1 | u 2 to 1; v 6 to 1 | idle`},
	})
}

func TestThoseBeyondTheRadiusGetOnlyTotals(t *testing.T) {
	m := usual(func(m *Method) { m.Problem.Radius = 0 })
	byhand.Script{Method: m, Graph: triangle, Input: method.Input{Reading: []float64{8}}}.Play(t, `
		tick 1 |                                       | analysis 8 to 1 2
		tick 2 | analysis 4 from 1; analysis 0 from 2  | gather 5 3 to 1 2
		tick 3 | gather 4 0 from 1; gather 3 -3 from 2 | v _ to 1 2
		tick 4 | v 4 from 1                            | v 8 to 1 2 | idle
		tick 5 | rejoin from 1                         | v 8 to 1 2`)
}
