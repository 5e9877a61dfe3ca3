package algorithm1

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/testkit/byhand"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
)

// With erasure the second value of each u and v is the probe's.

func TestSuspicion(t *testing.T) {
	const fallsSilent = pairSetup + `
		u 1 | gather 4 -2 from 1 | u 2 _ to 1
		v 1 | u 6 0 from 1       | v 6 _ to 1
		u 2 | v 1 0 from 1       | u 1 0 to 1
		v 2 |                    | v 6 0 to 1
		u 3 |                    | u 1 0 to 1 | suspects=none
	`
	play(t, []script{
		{"it takes as many silent iterations as its patience", papers(withErasure), pairGraph, fallsSilent + `
			v 3 |  | v 6 0 to 1
			u 4 |  | u 1 0 to 1 | suspects=1 keeps=1:1
			v 4 |  | v 6 0 to 1 | keeps=1:2`},
		{"a late total is a sign of life, and the count starts again", papers(withErasure), pairGraph, fallsSilent + `
			v 3 | v 1.5 0 from 1 of 2 | v 6 0 to 1
			u 4 |                     | u 0.5 0 to 1 | suspects=none
			v 4 |                     | v 6 0 to 1
			u 5 |                     |              | suspects=none
			v 5 |                     | repeat 6 0 to 1
			u 6 |                     | u 0.5 0 to 1 | suspects=1`},
		{"it is taken back when the peer is heard again", papers(withErasure), pairGraph, fallsSilent + `
			v 3 |                | v 6 0 to 1
			u 4 |                | u 1 0 to 1 | suspects=1
			v 4 |                | v 6 0 to 1
			u 5 | v 1 0 from 1   | u 0 0 to 1 | suspects=none keeps=none # the keeper's total is as new, and stands
			v 5 |                | v 6 0 to 1
			u 6 | v 1.5 0 from 1 | u 0.5 0 to 1`},
		{"one whose subbands never came is suspected at once", papers(withErasure), pairGraph, pairSetup + `
			u 1 |  | u 2 _ to 1 | suspects=1
			v 1 |  | v 6 _ to 1 | keeps=1:2`},
	})
}

func TestAKeeper(t *testing.T) {
	const keeps = triangleSetup + `
		u 1 | gather 3 -3 from 2 | u 4 _ to 1; u 0 _ to 2 | suspects=1
	`
	play(t, []script{
		{"takes steps 3 and 4 for the dead", papers(withErasure), triangle, keeps + `
			v 1 | u 8 0 from 2; proxy_u 2 0 from 2 for 1 | v 8 _ to 1 2; proxy_v 3 _ to 2 for 1 | keeps=1:3
			u 2 | v 0 0 from 2                           | u 1 _ to 1; u 0 0 to 2`},
		{"counts a doubled proposal once", papers(withErasure), triangle, keeps + `
			v 1 | proxy_u 2 0 from 2 for 1; proxy_u 2 0 from 2 for 1 | v 8 _ to 1 2; proxy_v 3 _ to 2 for 1`},
		{"drops a late proposal", papers(withErasure), triangle, keeps + `
			v 1 | proxy_u 2 0 from 2 for 1 of 0 | v 8 _ to 1 2; proxy_v 4 _ to 2 for 1`},
		{"uses the rule", papers(withErasure, func(m *Method) { m.Rule = dense.HeavyBall{Damping: 0.5, Last: 0.25} }), triangle, keeps + `
			v 1 |              | v 4 _ to 1 2; proxy_v 2 _ to 2 for 1
			u 2 | v 0 0 from 2 | u 2 _ to 1; u 0 0 to 2
			v 2 |              | v 7 _ to 1 2; proxy_v 3.5 _ to 2 for 1`},
		{"holds a sleeper's proposal", papers(withErasure, coarse, func(m *Method) { m.ProbeTolerance = 9 }), triangle, keeps + `
			v 1 | proxy_u -3.2 0 from 2 for 1 | v 8 _ to 1 2; proxy_v 0.4 _ to 2 for 1
			u 2 | v 0 0 from 2                | u 3.6 _ to 1; u 0 0 to 2
			v 2 |                             | v 8 _ to 1 2; proxy_v 0.4 _ to 2 for 1`},
	})
}

func TestTrialsTogetherSolveWhatTheirOwnDeadLeave(t *testing.T) {
	ring, _ := network.Circulant(16, 1)
	signal := dense.Wave(ring.Len())
	dead := [][]int{{}, {3}, {3}, {3, 4}, {3, 4, 5}, {0, 9}}
	for _, moment := range []int{method.AtSynthesis, 2} {
		n := byhand.Network{Graph: ring, Inputs: byhand.Readings(slices.Repeat([][]float64{signal}, len(dead))...)}
		for lane, vertices := range dead {
			for _, v := range vertices {
				n.Absences = append(n.Absences, byhand.Absence{Vertex: int32(v), Lanes: 1 << lane, From: moment})
			}
		}
		for lane, o := range n.Run(t, papers(withErasure, func(m *Method) { m.Problem.Radius = 2 })) {
			o.Require(t, dense.Recoverable(ring, signal, dead[lane]))
		}
	}
}

func TestAValueThatTheLivingCannotFixIsLeftBlank(t *testing.T) {
	// The hub sees only the sum of the two dead leaves.
	star, _ := network.NewGraph(5, []network.Edge{{0, 1}, {0, 2}, {0, 3}, {3, 4}})
	signal := dense.Wave(star.Len())
	n := byhand.Network{Graph: star, Inputs: byhand.Readings(signal), Absences: []byhand.Absence{{Vertex: 1, Lanes: 1}, {Vertex: 2, Lanes: 1}}}
	want := dense.Recoverable(star, signal, []int{1, 2})
	if n.Run(t, papers(withErasure))[0].Require(t, want); !math.IsNaN(want[1]) {
		t.Errorf("the dense solution %v is not free", want)
	}
}

func TestThoseDeadAtTheStartAreLeftOutOfTheGraph(t *testing.T) {
	grid, _ := network.Grid(3, 4)
	signal := dense.Wave(grid.Len())
	n := byhand.Network{Graph: grid, Inputs: byhand.Readings(signal, signal)}
	n.Absences = []byhand.Absence{{Vertex: 5, Lanes: 2, From: method.AtStart}, {Vertex: 3, Lanes: 3, From: method.AtSynthesis}}
	outcomes := n.Run(t, papers(withErasure, func(m *Method) { m.Bank.Scaled = true }))
	outcomes[0].Require(t, signal)
	signal[5] = math.NaN()
	outcomes[1].Require(t, signal)
}

func TestARunMayEndWhileOnlyFreeValuesMove(t *testing.T) {
	// The peer's value keeps moving. Its probe is given for each of four iterations.
	drifts := func(end string, probes ...float64) string {
		text := pairSetup + "u 1 | gather 4 -2 from 1 | u 2 _ to 1\n"
		for i, probe := range probes {
			text += fmt.Sprintf("v %d | | v 6 _ to 1\nu %d | v 1.%d %v from 1 | u _ _ to 1 | busy\n", i+1, i+2, i, probe)
		}
		return strings.TrimSuffix(text, "busy\n") + end
	}
	ignoreFree := func(m *Method) { m.IgnoreFree = true }
	play(t, []script{
		{"a probe at rest far from 0 shows a free value", papers(withErasure, ignoreFree), pairGraph, drifts("idle", 0.5, 0.5, 0.5, 0.5)},
		{"the paper's rule goes on", papers(withErasure), pairGraph, drifts("busy", 0.5, 0.5, 0.5, 0.5)},
		{"a value that is determined matters", papers(withErasure, ignoreFree), pairGraph, drifts("busy", 0, 0, 0, 0)},
		{"so does a probe that moves", papers(withErasure, ignoreFree), pairGraph, drifts("busy", 0.5, 0.5000001, 0.5000002, 0.5000003)},
	})
}
