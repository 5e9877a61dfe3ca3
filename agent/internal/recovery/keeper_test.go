package recovery_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/agent/async"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/testkit/byhand"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

func TestEachKeptVertexHasOneKeeperInEachPart(t *testing.T) {
	random, shared := rand.New(rand.NewPCG(4, 1)), 0
	for trial := range 24 {
		// Labels in no order keep the lowest ID from being the first place of every ball.
		grid, _ := network.Grid(4, 6)
		labels, edges := random.Perm(grid.Len()), grid.Edges()
		for i, e := range edges {
			edges[i] = network.Edge{int32(labels[e[0]]), int32(labels[e[1]])}
		}
		g, _ := network.NewGraph(grid.Len(), edges)
		dead := func(v int32) bool { return v%5 < 2 }
		part, _ := g.Filter(func(v, w int32) bool { return !dead(v) && !dead(w) }).Components()

		n := byhand.Network{Graph: g, Inputs: byhand.Readings(dense.Wave(g.Len())), Fate: func(l *byhand.Letter) int {
			if part[l.From] != part[l.To] && !slices.Contains([]fabric.Phase{method.PhaseHello, method.PhaseDegree, method.PhaseAnalysis}, l.Phase) {
				l.Lanes = 0
			}
			return 0
		}}
		order, inStep := 1+trial%2, smoothing(1+trial%2, 2)
		onOwnClocks := &async.Method{
			Bank: inStep.Bank, Problem: inStep.Problem, Rule: inStep.Rule, Tolerance: 1e-9, Sends: 1, Questions: 1, Limit: inStep.Limit,
			Clocks: method.Clocks{Nominal: 1, Spread: 0.2, Tick: 0.25, Hop: 0.125, Key: 7},
		}
		for v := range int32(g.Len()) {
			if dead(v) {
				n.Absences, onOwnClocks.Failing = append(n.Absences, byhand.Absence{Vertex: v, Lanes: 1}), append(onOwnClocks.Failing, v)
			}
		}
		n.Run(t, []method.Method{inStep, onOwnClocks}[trial/2%2])

		hops, keepers := dense.Hops(g), map[[2]int32][]int32{}
		for k, a := range n.Agents {
			for _, ward := range a.Wards() {
				key := [2]int32{ward.Vertex, part[k]}
				keepers[key] = append(keepers[key], int32(k))
			}
		}
		for v := range int32(g.Len()) {
			want, nearest := map[int32][]int32{}, map[int32]float64{}
			for k := range int32(g.Len()) {
				if d := hops.At(int(v), int(k)); !dead(k) && part[k] != part[v] && d <= float64(order) && d < cmp.Or(nearest[part[k]], math.Inf(1)) {
					want[part[k]], nearest[part[k]] = []int32{k}, d
				}
			}
			for _, p := range part {
				if got := keepers[[2]int32{v, p}]; !slices.Equal(got, want[p]) {
					t.Fatalf("trial %d: in part %d, vertex %d has the keepers %v, want %v", trial, p, v, got, want[p])
				}
			}
			shared += max(0, len(want)-1)
		}
	}
	if shared == 0 {
		t.Error("no vertex was kept by two parts")
	}
}
