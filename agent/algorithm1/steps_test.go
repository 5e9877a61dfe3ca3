package algorithm1

import (
	"testing"

	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/testkit/byhand"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
)

// On these graphs an agent's ball is everything, so its u is the solution less its view of x.
// The pair reads (6, 2), and the triangle (8, 4, 0).
var (
	pairGraph, _ = network.Grid(1, 2)
	triangle, _  = network.Circulant(3, 1)
)

// These take vertex 0 as far as its first proposal.
const (
	pairSetup = `
		analysis |                   | analysis 6 to 1
		gather   | analysis 2 from 1 | gather 4 2 to 1
	`
	pairSolves = pairSetup + `
		u 1 | gather 4 -2 from 1 | u 2 to 1
	`
	triangleSetup = `
		analysis |                                      | analysis 8 to 1 2
		gather   | analysis 4 from 1; analysis 0 from 2 | gather 5 3 to 1 2
	`
	triangleSolves = triangleSetup + `
		u 1 | gather 4 0 from 1; gather 3 -3 from 2 | u 4 to 1; u 0 to 2
	`
)

// papers returns Algorithm 1 as the paper has it, but for sleep, after some changes.
func papers(changes ...func(*Method)) *Method {
	spline, _ := bank.Spline(1)
	m := &Method{
		Bank:    cascade.Bank{Pair: spline.Pair, Gram: spline.Gram, Highpass: make([]bank.Operator, 1)},
		Problem: localsolve.Problem{Pair: spline.Pair, Gram: spline.Gram, Radius: 1},
		Rule:    method.PaperRule, Tolerances: []float64{1e-9}, Limit: method.Limit{Iterations: 400},
	}
	for _, change := range changes {
		change(m)
	}
	return m
}

func withTotals(m *Method)  { m.Bank.Links.Reliable, m.Bank.Links.Repeats, m.Patience = true, 2, 2 }
func withErasure(m *Method) { withTotals(m); m.Bank.Links.Discover = true }
func final(m *Method)       { m.Final = true }
func coarse(m *Method)      { m.Tolerances = []float64{0.5} }

type script struct {
	name   string
	method *Method
	graph  *network.Graph
	text   string
}

func play(t *testing.T, scripts []script) {
	for _, s := range scripts {
		t.Run(s.name, func(t *testing.T) {
			reading := []float64{6}
			if s.graph == triangle {
				reading[0] = 8
			}
			byhand.Script{Method: s.method, Graph: s.graph, Input: method.Input{Reading: reading}}.Play(t, s.text)
		})
	}
}

func TestTheStepsOfThePaper(t *testing.T) {
	play(t, []script{
		{"it sleeps once nothing changes", papers(), pairGraph, pairSolves + `
			v 1 | u 6 from 1 | v 6 to 1 | x=6
			u 2 | v 2 from 1 | u 0 to 1 | busy
			v 2 | u 0 from 1 | v 0 to 1
			u 3 | v 0 from 1 |          | idle x=6
			v 3`},
		{"v is the mean of the proposals", papers(), triangle, triangleSolves + `
			v 1 | u 2 from 1; u 5 from 2 | v 5 to 1 2`},
		{"damping scales it", papers(func(m *Method) { m.Rule = method.Damped(0.5) }), triangle, triangleSolves + `
			v 1 | u 2 from 1; u 5 from 2 | v 2.5 to 1 2`},
		{"a missing u has no say", papers(), triangle, triangleSolves + `
			v 1 | u 2 from 1 | v 5 to 1 2`},
		{"nor has it with the final stop", papers(final), triangle, triangleSolves + `
			v 1 | u 2 from 1 | v 5 to 1 2`},
		{"a late u is dropped", papers(), pairGraph, pairSolves + `
			v 1 |                 | v 6 to 1
			u 2 | v 2 from 1      | u 0 to 1
			v 2 | u 4 from 1 of 1 | v 0 to 1
			u 3`},
		{"a late v counts when it comes, in either turn", papers(), pairGraph, pairSolves + `
			v 1 | u 6 from 1                     | v 6 to 1
			u 2 |                                | u 2 to 1
			v 2 | v 0.5 from 1 of 1              | v 0 to 1
			u 3 | v 1 from 1; v 0.25 from 1 of 1 | u 0.25 to 1`},
		{"a doubled v counts twice, which is why loss needs totals", papers(), pairGraph, pairSolves + `
			v 1 | u 6 from 1             | v 6 to 1
			u 2 | v 2 from 1; v 2 from 1 | u -2 to 1`},
	})
}

func TestSleep(t *testing.T) {
	const sleeps = pairSolves + `
		v 1 | u 6 from 1   | v 6 to 1
		u 2 | v 2 from 1   | u 0 to 1
		v 2 | u 0 from 1   | v 0 to 1
		u 3 | v 0.5 from 1 |  | idle # a change of exactly ε is none
	`
	play(t, []script{
		{"a change wakes it", papers(coarse), pairGraph, sleeps + `
			v 3
			u 4 | v 1 from 1 | u -1.5 to 1 | busy`},
		{"a proposal wakes it only if v would exceed ε", papers(coarse), pairGraph, sleeps + `
			v 3 | u 0.4 from 1 |            | x=6
			u 4
			v 4 | u 3 from 1   | v 1.5 to 1 | x=7.5 # its own last proposal, 0, stands in`},
		{"the final stop is for good", papers(coarse, final), pairGraph, sleeps + `
			v 3 | u 3 from 1
			u 4 | v 1 from 1 |  | idle x=6`},
		{"a fixed number of iterations has no stop", papers(coarse, func(m *Method) { m.Fixed = true }), pairGraph, pairSolves + `
			v 1 | u 6 from 1 | v 6 to 1
			u 2 | v 2 from 1 | u 0 to 1
			v 2 | u 0 from 1 | v 0 to 1
			u 3 | v 0 from 1 | u 0 to 1 | busy`},
		{"a sleeper's proposal stands until v exceeds ε", papers(coarse), triangle, triangleSolves + `
			v 1 | u 8 from 1; u 8 from 2    | v 8 to 1 2
			u 2 | v 4 from 1                | u 0 to 1 2
			v 2 | u 3 from 1; u -2.1 from 2 | v 0.3 to 1 2 # 2 proposes 5.9, and x is 8.3
			u 3 | v 1 from 1                | u -1 to 1; u 0 to 2
			v 3 | u 5.7 from 1              | v 1 to 1 2 # the mean of −0.3, 5.7 and −2.4
			u 4 |                           | u -1 to 1; u 0 to 2
			v 4 | u 3.3 from 1              | v 1 to 1 2 # that woke 2, so its silence is death`},
	})
}

func TestTotals(t *testing.T) {
	const moves = pairSolves + `
		v 1 | u 6 from 1 | v 6 to 1
	`
	play(t, []script{
		{"the next total makes up for a lost one", papers(withTotals), pairGraph, moves + `
			u 2 |              | u 2 to 1
			v 2 | u 2 from 1   | v 7 to 1
			u 3 | v 1.5 from 1 | u 0.5 to 1`},
		{"a doubled total counts once", papers(withTotals), pairGraph, moves + `
			u 2 | v 2 from 1; v 2 from 1 | u 0 to 1`},
		{"a late total counts if it is the newest", papers(withTotals), pairGraph, moves + `
			u 2 |                   | u 2 to 1
			v 2 | u 2 from 1        | v 7 to 1
			u 3 | v 1.5 from 1 of 1 | u 0.5 to 1`},
		{"an overtaken total is ignored", papers(withTotals), pairGraph, moves + `
			u 2 |                               | u 2 to 1
			v 2 | u 2 from 1                    | v 7 to 1
			u 3 | v 1.5 from 1; v 9 from 1 of 1 | u 0.5 to 1
			v 3 | u 3 from 1; v 9 from 1 of 1   | v 8 to 1
			u 4 |                               | u 0.5 to 1`},
		{"the last total is sent as often as its patience says", papers(withTotals), pairGraph, moves + `
			u 2 | v 2 from 1 | u 0 to 1
			v 2 | u 0 from 1 | v 6 to 1
			u 3 | v 2 from 1 |  | busy
			v 3 |            | repeat 6 to 1
			u 4 |            |  | idle
			v 4`},
	})
}

func TestReturns(t *testing.T) {
	play(t, []script{
		{"with increments it can only go on", papers(), pairGraph, pairSolves + `
			v 1 | u 6 from 1 | v 6 to 1
			away
			u 3 |            | u 2 to 1 | busy`},
		{"with totals it says so, and listens before it proposes", papers(withTotals), pairGraph, pairSolves + `
			v 1 | u 4 from 1   | v 5 to 1
			away
			u 5
			v 5 | u 9 from 1   | rejoin 5 to 1
			u 6
			v 6 | u 9 from 1   | rejoin 5 to 1
			u 7 | v 1.5 from 1 | u 0.5 to 1
			v 7 | u 1 from 1   | v 6 to 1`},
		{"if it missed the subbands it offers its own for them", papers(withTotals), pairGraph, `
			analysis  |              | analysis 6 to 1
			request 1 | analysis 2 from 1
			away
			u 3       |              | catch_up_request 4 2 to 1
			v 3       |              | rejoin 0 to 1
			u 4       | catch_up 4 -2 from 1 of 3
			v 4       |              | rejoin 0 to 1
			u 5       | v 1.5 from 1 | u 0.5 to 1`},
		{"a sleeper repeats its total for one who is back, and trades", papers(withTotals), pairGraph, pairSolves + `
			v 1 | u 6 from 1                        | v 6 to 1
			u 2 | v 2 from 1                        | u 0 to 1
			v 2 | u 0 from 1                        | v 6 to 1
			u 3
			v 3 |                                   | repeat 6 to 1
			u 4 |                                   |  | idle
			v 4 | catch_up_request 4 -2 from 1 of 4 | catch_up 4 2 to 1
			u 5 | rejoin 2 from 1                   |  | busy
			v 5 |                                   | repeat 6 to 1
			u 6
			v 6 |                                   | repeat 6 to 1
			u 7 |                                   |  | idle`},
	})
}

func TestASleeperRepeatsAProposalThatCouldBeMissed(t *testing.T) {
	// The peer's total stays at 1, as it would if it had lost this agent's u and held an older one.
	const sleeps = pairSolves + `
		v 1 | u 6 from 1 | v 6 to 1
		u 2 | v 1 from 1 | u 1 to 1
		v 2 |            | v 6 to 1
	`
	play(t, []script{
		{"for as long as it repeats its total", papers(withTotals), pairGraph, sleeps + `
			u 3 | v 1 from 1 | u 1 to 1
			v 3 |            | repeat 6 to 1
			u 4 | v 1 from 1 |               | idle`},
		{"but not where no message can be lost", papers(withTotals, func(m *Method) { m.Patience = 1 }), pairGraph, sleeps + `
			u 3 | v 1 from 1`},
	})
}
