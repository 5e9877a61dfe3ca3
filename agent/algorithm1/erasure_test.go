package algorithm1

import (
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/testkit/byhand"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
)

// With erasure the messages are of the correction. smoothing removes all that is high-pass, so the pair's
// correction is (−2, 2). The triangle reads (8, 0, 4) here, and its correction is (−3.6, 3.6, 0).

func threshold(level float64) func(*Method) {
	return func(m *Method) {
		withErasure(m)
		m.Bank.Highpass = slices.Repeat([]bank.Operator{{Rule: bank.Hard, Level: level}}, m.Bank.Levels())
	}
}

var smoothing = threshold(5)

const pairCorrects = `
	analysis |                   | analysis 6 to 1
	gather   | analysis 2 from 1 | gather 0 -2 to 1
`

func TestSuspicion(t *testing.T) {
	const fallsSilent = pairCorrects + `
		u 1 | gather 0 2 from 1 | u 2 to 1  | x=6
		v 1 | u -2 from 1       | v -2 to 1 | x=4
		u 2 | v 1 from 1        | u 1 to 1
		v 2 |                   | v -2 to 1
		u 3 |                   | u 1 to 1  | suspects=none
		v 3 |                   | repeat -2 to 1
	`
	play(t, []script{
		{"it takes as many silent iterations as its patience", papers(smoothing), pairGraph, fallsSilent + `
			u 4 |  |                | suspects=1 keeps=1:3 busy # it goes on from the last total, and has nothing to restore
			v 4 |  | repeat -2 to 1 | keeps=1:4`},
		{"a late total is a sign of life, and the count starts again", papers(smoothing), pairGraph, fallsSilent + `
			u 4 | v 1.5 from 1 of 2 | u 0.5 to 1 | suspects=none
			v 4 |                   | v -2 to 1
			u 5 |                   | u 0.5 to 1 | suspects=none
			v 5 |                   | repeat -2 to 1
			u 6 |                   |            | suspects=1`},
		{"it is taken back when the peer is heard again", papers(smoothing), pairGraph, fallsSilent + `
			u 4 |              |                | suspects=1
			v 4 |              | repeat -2 to 1
			u 5 | v 1.5 from 1 | u 0.5 to 1     | suspects=none keeps=none # the peer's own total stands, and not the keeper's`},
		{"one whose subbands never came is suspected at once", papers(smoothing), pairGraph, pairCorrects + `
			restore -2 |  |           | suspects=1 keeps=1:2
			u 1        |  | u 2 to 1
			v 1        |  | v -2 to 1 | keeps=1:4`},
		{"one that is heard after all is asked for its subbands", papers(smoothing), pairGraph, pairCorrects + `
			restore -2
			u 1 |            | u 2 to 1
			v 1 |            | v -2 to 1
			u 2 | v 2 from 1 | u 0 to 1; catch_up_request 0 -2 to 1 | suspects=none`},
	})
}

func TestTheKeepersTurns(t *testing.T) {
	const restores = `
		analysis   |                                      | analysis 8 to 1 2
		gather     | analysis 0 from 1; analysis 4 from 2 | gather 0 -3 to 1 2
		restore -4 | gather 0 0 from 2                    | restore 0 3 to 2 for 1 | busy suspects=1
		restore -3 |                                      |                        | busy # every second turn is for answers
		restore -2 |                                      | restore 0 3 to 2 for 1 | idle
		u 1        |                                      | u 3.6 to 1; u 0 to 2
	`
	play(t, []script{
		{"it speaks for the dead in step 4", papers(smoothing), triangle, restores + `
			v 1 | u -3.6 from 2; proxy_u 2.4 from 2 for 1 | v -3.6 to 1 2; proxy_v 3 to 2 for 1 | keeps=1:3
			u 2 | v 0 from 2                              | u 0.6 to 1; u 0 to 2`},
		{"asleep, it still does, and a proposal wakes it", papers(smoothing), triangle, restores + `
			v 1 |                          | v -3.6 to 1 2; proxy_v 3.6 to 2 for 1
			u 2 | v 0 from 2               | u 0 to 1 2
			v 2 |                          | v -3.6 to 1 2; proxy_v 3.6 to 2 for 1
			u 3 | v 0 from 2
			v 3 |                          | repeat -3.6 to 1 2; proxy_v 3.6 to 2 for 1
			u 4 | v 0 from 2               |                                            | idle
			v 4 | proxy_u 2.4 from 2 for 1 | repeat -3.6 to 1 2; proxy_v 3 to 2 for 1
			u 5 | v 0 from 2               | u 0.6 to 1; u 0 to 2                       | busy`},
	})
}

func TestTrialsTogetherSolveWhatTheirOwnDeadLeave(t *testing.T) {
	ring, _ := network.Circulant(16, 1)
	signal := dense.Wave(ring.Len())
	dead := [][]int{{}, {3}, {3}, {3, 4}, {3, 4, 5}, {0, 9}, {2, 3, 4, 5, 6, 7, 8}}
	for _, moment := range []int{method.AtSynthesis, 2, 40} {
		for _, levels := range []int{1, 2} {
			n := byhand.Network{Graph: ring, Inputs: byhand.Readings(slices.Repeat([][]float64{signal}, len(dead))...)}
			for lane, vertices := range dead {
				for _, v := range vertices {
					n.Absences = append(n.Absences, byhand.Absence{Vertex: int32(v), Lanes: 1 << lane, From: moment})
				}
			}
			m := papers(func(m *Method) { m.Bank.Highpass = make([]bank.Operator, levels) }, threshold(0.5))
			for lane, o := range n.Run(t, m) {
				o.Require(t, (&dense.Recovery{
					Graph: ring, Order: 1, Radius: 1, Levels: levels, Reading: signal, High: dense.Hard(0.5),
					Part: dense.OnePart(ring.Len(), dead[lane]...), Heard: func(int, int) bool { return moment > 0 },
				}).Solve())
				if restored, needed := o.Sent[method.PhaseRestore] > 0, lane > 0 && (moment == 0 || levels > 1); restored != needed {
					t.Errorf("%v dead at %d, with %d levels: %d messages restore", dead[lane], moment, levels, o.Sent[method.PhaseRestore])
				}
			}
		}
	}
}

// Only the proposals of the dead are lacking, so the iteration is nearly the healthy one.
func TestDeathsHardlySlowTheIterationWhereNobodyIsLost(t *testing.T) {
	run := func(absences ...byhand.Absence) *byhand.Outcome {
		n := byhand.Network{Graph: ladder, Inputs: byhand.Readings(dense.Wave(ladder.Len())), Absences: absences}
		return n.Run(t, papers(threshold(0.5), func(m *Method) { m.Problem.Radius = 2 }))[0]
	}
	healthy := run()
	struck := run(byhand.Absence{Vertex: 4, Lanes: 1}, byhand.Absence{Vertex: 5, Lanes: 1}, byhand.Absence{Vertex: 11, Lanes: 1})
	if struck.Require(t, healthy.Values); struck.Iterations > healthy.Iterations+1 {
		t.Errorf("it takes %d iterations, and %d without deaths", struck.Iterations, healthy.Iterations)
	}
}

func TestThoseDeadAtTheStartAreLeftOutOfTheGraph(t *testing.T) {
	grid, _ := network.Grid(3, 4)
	signal := dense.Wave(grid.Len())
	n := byhand.Network{Graph: grid, Inputs: byhand.Readings(signal, signal)}
	n.Absences = []byhand.Absence{{Vertex: 5, Lanes: 2, From: method.AtStart}, {Vertex: 6, Lanes: 3, From: method.AtSynthesis}}
	outcomes := n.Run(t, papers(threshold(0.5), func(m *Method) { m.Bank.Scaled = true }))
	whole := dense.Recovery{
		Graph: grid, Order: 1, Radius: 1, Levels: 1, Scaled: true, Reading: signal, High: dense.Hard(0.5), Part: dense.OnePart(grid.Len(), 6),
	}
	without := whole
	without.Graph, without.Part = grid.Filter(func(v, w int32) bool { return v != 5 && w != 5 }), dense.OnePart(grid.Len(), 5, 6)
	outcomes[0].Require(t, whole.Solve())
	outcomes[1].Require(t, without.Solve())
}
