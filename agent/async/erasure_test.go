package async

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/testkit/byhand"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// With erasure the messages are of the correction. The threshold here removes all that is high-pass, so the pair's
// correction is (−2, 2). A question holds the standing that the asker knows of, which is odd for the dead, and its
// tick. An answer repeats the tick.

func withErasure(m *Method) {
	m.Bank.Links.Discover, m.Clocks.Hop, m.Bank.Highpass[0] = true, m.Clocks.Tick/2, bank.Operator{Rule: bank.Hard, Level: 5}
}

// smoothed returns the solution with that threshold, if some die.
func smoothed(g *network.Graph, radius int, signal []float64, dead ...int) *dense.Recovery {
	return &dense.Recovery{
		Graph: g, Order: 1, Radius: radius, Levels: 1, Reading: signal, High: dense.Hard(5), Part: dense.OnePart(g.Len(), dead...),
	}
}

// The agent of the pair has heard its peer in tick 5. An answer from a neighbour may take four ticks.
const (
	greets = `
		tick 1 |  | hello to 1
	`
	awaitsSubbands = greets + `
		tick 2 | hello from 1      | degree 1 to 1
		tick 3 | degree 1 from 1   | analysis 6 to 1
		tick 4 | analysis 2 from 1 | gather 0 -2 to 1
	`
	watches = awaitsSubbands + `
		tick 5 | gather 0 2 from 1; u -2 from 1; v 2 from 1 | u 2 to 1; v -2 to 1
		tick 6
	`
	givesUp = watches + `
		tick 7  |  | question 0 7 to 1
		tick 8  |  | question 0 8 to 1
		tick 9  |  | question 0 9 to 1
		tick 10 |  | question 0 10 to 1 | suspects=none
		tick 11 |  |                    | suspects=1 # the notice has nobody else to go to
		tick 12 |  |                    | keeps=1:4
	`
)

func TestWatching(t *testing.T) {
	play(t, []script{
		{"it asks after two periods, and gives up after a round trip", usual(withErasure), givesUp + `
			tick 13
			tick 14 |  |  | suspects=1 # the dead are asked no more`},
		{"an answer starts the count again", usual(withErasure), watches + `
			tick 7  |  | question 0 7 to 1
			tick 8  | answer 7 from 1
			tick 9
			tick 10 |  | question 0 10 to 1`},
		{"so does any other message of the peer's", usual(withErasure), watches + `
			tick 7 | v 2 from 1 of 5
			tick 8
			tick 9 |  | question 0 9 to 1`},
		{"on lossy links the round trip counts from the last question", usual(withErasure, func(m *Method) { m.Questions = 2 }), watches + `
			tick 7  |  | question 0 7 to 1
			tick 8  |  | question 0 8 to 1
			tick 9  |  | question 0 9 to 1
			tick 10 |  | question 0 10 to 1
			tick 11 |  | question 0 11 to 1 | suspects=none
			tick 12 |  |                    | suspects=1`},
		{"a slow agent answers at once", usual(withErasure, func(m *Method) { m.Clocks.Nominal = 1000 }), greets + `
			tick 2 | question 0 77 from 1 | answer 77 to 1`},
		{"one who is taken for dead says that it is alive", usual(withErasure), watches + `
			tick 7 | question 1 6 from 1 | answer 6 to 1; notice 2 to 1 1
			tick 8 | question 1 7 from 1 | answer 7 to 1; notice 2 to 1
			tick 9 | question 2 8 from 1 | answer 8 to 1`},
		{"a suspect that is heard is asked, and its notice clears it", usual(withErasure), givesUp + `
			tick 13 | answer 7 from 1       | question 1 13 to 1 | suspects=1
			tick 14 | notice 2 from 1       |                    | suspects=none keeps=none
			tick 15 | notice 1 from 1 of 11 |                    | suspects=none`},
		{"after a late answer it allows twice as long", usual(withErasure), givesUp + `
			tick 13 | answer 9 from 1; notice 2 from 1
			tick 14
			tick 15 |  | question 2 15 to 1
			tick 16 |  | question 2 16 to 1
			tick 17 |  | question 2 17 to 1
			tick 18 |  | question 2 18 to 1
			tick 19 |  | question 2 19 to 1
			tick 20 |  | question 2 20 to 1 | suspects=none
			tick 21 |  |                    | suspects=1`},
		{"it gives up only three times on a peer that others say is alive", usual(withErasure), givesUp + `
			tick 13 | notice 2 from 1
			tick 14
			tick 15 |                 | question 2 15 to 1
			tick 19 |                 |                    | suspects=1
			tick 20 | notice 4 from 1
			tick 21
			tick 22 |                 | question 4 22 to 1
			tick 26 |                 |                    | suspects=1
			tick 27 | notice 6 from 1
			tick 28
			tick 29 |                 | question 6 29 to 1
			tick 33 |                 |                    | suspects=none`},
		{"one dead at the start is left out, and a greeting that comes after all brings it back", usual(withErasure), greets + `
			tick 2 | notice 1 from 1                                     | degree 0 to 1
			tick 3 |                                                     |  | x=6 keeps=none
			tick 4 | hello from 1 of 1; degree 1 from 1; notice 2 from 1 | degree 1 to 1; gather 0 -3 to 1 # as yet without its reading
			tick 5 | analysis 2 from 1                                   | gather 0 -2 to 1
			tick 6 | gather 0 2 from 1                                  | analysis 6 to 1; u 2 to 1; v -2 to 1`},
	})
}

// The triangle reads (8, 0, 4), and its correction is (−3.6, 3.6, 0). Vertex 1 dies with its subbands. Vertex 0 has
// the lowest ID, so it is the keeper.
const lacksOne = `
	tick 1 |                                      | hello to 1 2
	tick 2 | hello from 1; hello from 2           | degree 2 to 1 2
	tick 3 | degree 2 from 1; degree 2 from 2     | analysis 8 to 1 2
	tick 4 | analysis 0 from 1; analysis 4 from 2 | gather 0 -3 to 1 2
`

const (
	takesCharge = "restore 0 3 to 2 for 1; u 0 to 2; proxy_v 3.6 to 2 for 1; v -3.6 to 1 2"
	keeps       = lacksOne + `
		tick 5 | gather 0 0 from 2; notice 1 from 2 for 1 | ` + takesCharge + ` | keeps=1:3.6
	`
)

func TestAKeeper(t *testing.T) {
	for _, s := range []script{
		{"waits for subbands until it knows of the death", usual(withErasure), lacksOne + `
			tick 5 | gather 0 0 from 2     |  | busy
			tick 6 | notice 1 from 2 for 1 | ` + takesCharge},
		{"gives notice of a death that it has found itself", usual(withErasure, func(m *Method) { m.Clocks.Hop = 0 }), lacksOne + `
			tick 5 | gather 0 0 from 2
			tick 6
			tick 7 | u 8 from 2 | question 0 7 to 1
			tick 8 |            | question 0 8 to 1
			tick 9 | u 8 from 2 | notice 1 to 2 for 1`},
		{"acts on a proposal at its next firing, and then rests", usual(withErasure), keeps + `
			tick 6 | proxy_u 2.4 from 2 for 1; v 0 from 2 | proxy_v 3 to 2 for 1 | keeps=1:3 busy
			tick 7 | v 0 from 2
			tick 8 | v 0 from 2
			tick 9 | v 0 from 2                           |                      | idle`},
		{"drops the proposals of the dead", usual(withErasure), keeps + `
			tick 6 | u 0 from 1; v 0 from 2 | question 1 6 to 1 | x=4.4`},
		{"hands back one who returns", usual(withErasure), keeps + `
			tick 6 | notice 2 from 1; gather 0 3 from 1; v 0 from 2 | u 3.6 to 1 | keeps=none suspects=none`},
		{"repeats its word to a peer that it wrongly took for dead", usual(withErasure), keeps + `
			tick 6 | notice 1 from 2 | restore 0 0 to 1 for 2; proxy_v 0 to 1 for 2 | suspects=1,2
			tick 7 | notice 2 from 2 | restore 0 3 to 2 for 1; proxy_v 3.6 to 2 for 1`},
		{"answers a request for a reading at once", usual(withErasure, func(m *Method) { m.Clocks.Nominal = 1000 }), lacksOne + `
			tick 5 | restore from 2 for 1 | restore 0 to 2 for 1`},
	} {
		t.Run(s.name, func(t *testing.T) {
			byhand.Script{Method: s.method, Graph: triangle, Input: method.Input{Reading: []float64{8}}}.Play(t, s.text)
		})
	}
}

// On the path 0–1–2, vertex 2 dies with its subbands. Vertex 1 is its keeper, and the agent only proposes.
const proposes = `
	tick 1 |                                  | hello to 1
	tick 2 | hello from 1                     | degree 1 to 1 2
	tick 3 | degree 2 from 1; degree 1 from 2 | analysis 8 to 1
	tick 4 | analysis 0 from 1                | gather 0 -4 to 1 2
	tick 5 | gather 0 4 from 1; notice 1 from 1 for 2 | u _ to 1; proxy_u _ to 1 for 2; v _ to 1 2
`

func TestAnAgentThatIsNotTheKeeper(t *testing.T) {
	path, _ := network.Grid(1, 3)
	m := usual(withErasure, func(m *Method) { m.Problem.Radius = 2 })
	for name, text := range map[string]string{
		"does not repeat its proposal for a change that leaves the keeper as it is": proposes + `
			tick 6 | notice 2 from 1; v 0 from 1 | | suspects=2 keeps=none`,
		"proposes anew when the restored subbands come": proposes + `
			tick 6 | restore 0 -1 from 1 for 2; v 0 from 1 | u _ to 1; proxy_u _ to 1 for 2; v _ to 1 2`,
		"watches behind the dead, but not behind the living": proposes + `
			tick 6 | v 0 from 1
			tick 7 | v 0 from 1
			tick 8 | v 0 from 1`,
	} {
		t.Run(name, func(t *testing.T) {
			byhand.Script{Method: m, Graph: path, Input: method.Input{Reading: []float64{8}}}.Play(t, text)
		})
	}
}

func TestAnAgentCountsWhatWatchingCosts(t *testing.T) {
	a := byhand.Script{Method: usual(withErasure), Graph: pair, Input: method.Input{Reading: []float64{6}}}.Play(t, givesUp+`
		tick 13 | question 1 12 from 1 | answer 12 to 1; notice 2 to 1 1; question 1 13 to 1`)
	// The notices are that of the peer's death, the answer's, and that of its own life.
	if got, want := a.View().Watch, (method.Watch{Questions: 5, Answers: 1, Notices: 3}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestWithErasureAnAgentAsksForWhatItLacksOnlyAfterLong(t *testing.T) {
	// The peer shows that it is alive, but its subbands were lost. The agent's patience is three firings.
	text := awaitsSubbands
	for tick := 5; tick <= 28; tick++ {
		text += fmt.Sprintf("tick %d | v 2 from 1\n", tick)
	}
	play(t, []script{{"for eight patiences", usual(withErasure), text + `
		tick 29 | v 2 from 1   | request 3 to 1
		tick 30 | gather 0 2 from 1 | u 2 to 1; v -2 to 1`}})
}

func TestOnLossyLinksEveryWatcherRepeatsANotice(t *testing.T) {
	byhand.Script{Method: usual(withErasure, twice), Graph: triangle, Input: method.Input{Reading: []float64{8}}}.Play(t, `
		tick 1 |                       | hello to 1 2
		tick 2 | notice 1 from 2 for 1; hello from 2 | degree 1 to 1 2
		tick 3 | degree 1 from 2 of 2 | analysis 8 to 2
		tick 4 | analysis 0 from 2 | gather 0 -4 to 2
		tick 5 | hello from 2 of 1 | hello to 1 2; degree 1 to 1 2; analysis 8 to 2; gather 0 -4 to 2; notice 1 to 2 for 1`)
}

func TestTheObserverWaitsAsLongAsADeathCanTakeToFind(t *testing.T) {
	// A period is 4 ticks, and a hop half a tick. The reach is 4 hops.
	m := usual(withErasure, func(m *Method) { m.Clocks.Nominal, m.Questions = 4, 3 })
	const asking, longWayRound = (trustedFirings + 3 + 1) * 4, 2 * (2*4/2 + 1)
	for longestJourney, want := range map[float64]int32{0: asking + longWayRound, 10: asking + 2*roundTripMargin*10} {
		if got := (&observer{Method: m, step: fabric.Step{Radius: 4}, longest: longestJourney}).detection(); got != want {
			t.Errorf("after a journey of %g it waits %d ticks, want %d", longestJourney, got, want)
		}
	}
}

func TestPeriodsOfMereWatchingDoNotCountTowardsTheLimit(t *testing.T) {
	run := func(absences ...byhand.Absence) *byhand.Outcome {
		n := byhand.Network{Graph: triangle, Inputs: byhand.Readings([]float64{8, 4, 0}), Absences: absences}
		return n.Run(t, usual(withErasure, func(m *Method) { m.Limit.Iterations, m.Questions = 12, 20 }))[0]
	}
	healthy, struck := run(), run(byhand.Absence{Vertex: 1, Lanes: 1, From: 2})
	if healthy.Status != method.Converged || healthy.Iterations > 12 || struck.Status != method.Converged || struck.Iterations < 2*20 {
		t.Errorf("it is %s after %d periods, and with a death %s after %d", healthy.Status, healthy.Iterations, struck.Status, struck.Iterations)
	}
}

func TestReturnsWithErasure(t *testing.T) {
	play(t, []script{
		{"one who is back raises its standing, and repeats all", usual(withErasure), watches + `
			away
			tick 9 |  | rejoin 9 to 1; gather 0 -2 to 1; notice 2 to 1; u 2 to 1; v -2 to 1`},
		{"the news is passed on once, and far from any fault nothing is repeated", usual(withErasure), watches + `
			tick 7 | rejoin 4 from 1 | rejoin 4 to 1
			tick 8 | rejoin 4 from 1`},
		{"but it is as soon as the agent learns of one nearby", usual(withErasure), watches + `
			tick 7 | rejoin 4 from 1 | rejoin 4 to 1
			tick 8 | notice 2 from 1 | gather 0 -2 to 1; u 2 to 1; v -2 to 1`},
	})
}

func TestRepairs(t *testing.T) {
	withParity := func(m *Method) { m.Bank.Parity = true }
	play(t, []script{
		{"it sends its parity value even if that is 0", usual(withParity), `
			tick 1 |                               | analysis 6 to 1
			tick 2 | analysis 2 from 1             | parity_subbands 4 2 8 to 1
			tick 3 | parity_subbands 4 -2 8 from 1 | parity 0 0 0 to 1
			tick 4 | parity 0 0 0 from 1           | gather 4 2 to 1`},
		{"it judges its reading anew when a neighbour's comes late", usual(func(m *Method) { m.Bank.Links.SpikeLevel = 1 }), `
			tick 1 |                 | median 6 to 1
			tick 2
			tick 3
			tick 4 |                 | request 0 to 1
			tick 5 |                 | analysis 6 to 1
			tick 6 | median 2 from 1 | analysis 4 to 1`},
	})
}

func TestTheNetworkSolvesWhatTheDeadLeave(t *testing.T) {
	ring, _ := network.Circulant(16, 1)
	signal, random := dense.Wave(ring.Len()), rand.New(rand.NewPCG(1, 2))
	rough := func(l *byhand.Letter) int {
		l.Lanes &^= fabric.Lanes(random.Uint64() & random.Uint64() & random.Uint64())
		return random.IntN(3)
	}
	for _, dead := range [][]int{{}, {3}, {3, 4}, {3, 4, 5}, {0, 9}} {
		for _, fate := range []func(*byhand.Letter) int{nil, rough} {
			n := byhand.Network{Graph: ring, Inputs: byhand.Readings(signal), Fate: fate}
			m := usual(ownClocks, withErasure, func(m *Method) { m.Problem.Radius, m.Sends, m.Questions, m.Limit.Iterations = 2, 8, 12, 2000 })
			for _, v := range dead {
				n.Absences, m.Failing = append(n.Absences, byhand.Absence{Vertex: int32(v), Lanes: 1}), append(m.Failing, int32(v))
			}
			n.Run(t, m)[0].Require(t, smoothed(ring, 2, signal, dead...).Solve())
		}
	}
}

func TestAKeeperThatDiesAfterAllIsSilentIsSucceeded(t *testing.T) {
	signal := dense.Wave(ladder.Len())
	n := byhand.Network{Graph: ladder, Inputs: byhand.Readings(signal)}
	n.Absences = []byhand.Absence{{Vertex: 4, Lanes: 1, From: 80}, {Vertex: 3, Lanes: 1, From: 160}}
	n.Run(t, usual(ownClocks, withErasure))[0].Require(t, smoothed(ladder, 1, signal, 3, 4).Solve())
}

func TestNoSlowAgentIsEverSuspected(t *testing.T) {
	n := byhand.Network{Graph: ladder, Inputs: byhand.Readings(dense.Wave(ladder.Len()))}
	o := n.Run(t, usual(ownClocks, withErasure, func(m *Method) {
		m.Clocks.SlowBelow, m.Clocks.SlowFactor, m.Limit.Iterations = 1<<62, 30, 4000
	}))[0]
	o.Require(t, smoothed(ladder, 1, dense.Wave(ladder.Len())).Solve())
	if o.Sent[method.PhaseNotice] > 0 || o.Sent[method.PhaseQuestion] == 0 || o.Iterations < 100 {
		t.Errorf("in %d periods it sent %v", o.Iterations, o.Sent)
	}
}

func TestARunOwesNothingToTheOneBefore(t *testing.T) {
	short := func(m *Method) { m.Limit.Iterations, m.Reuse = 12, true }
	methods := []*Method{
		usual(ownClocks, short), usual(ownClocks, short, func(m *Method) { m.Problem.Radius = 2 }),
		usual(ownClocks, short, withErasure), usual(ownClocks, short, func(m *Method) { m.Bank.Parity = true }),
	}
	after := func(methods ...*Method) (last string) {
		n := byhand.Network{Graph: ladder, Inputs: byhand.Readings(dense.Wave(ladder.Len()))}
		n.Absences = []byhand.Absence{{Vertex: 4, Lanes: 1, From: 1}}
		for _, m := range methods {
			last = fmt.Sprint(*n.Run(t, m)[0])
		}
		return last
	}
	for j, second := range methods {
		for i, first := range methods {
			if after(first, second) != after(second) {
				t.Errorf("run %d differs after run %d", j, i)
			}
		}
	}
}
