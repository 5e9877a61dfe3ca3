package main

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/sdnsim/sdnsim/agent/rounds"
	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func TestTheFilterEndsAtTheDenseSolution(t *testing.T) {
	const smoothing = 0.7
	readings := []float64{3, -1, 4, 1, -5}
	g, system := simple.NewWeightedUndirectedGraph(0, 0), mat.NewDense(5, 5, nil)
	add := func(i, j int, value float64) { system.Set(i, j, system.At(i, j)+value) }
	for ends, weight := range map[[2]int]float64{{0, 1}: 2, {1, 2}: 0.5, {0, 2}: 1, {2, 3}: 3, {3, 4}: 0.25} {
		i, j := ends[0], ends[1]
		g.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(i), T: simple.Node(j), W: weight})
		add(i, i, smoothing*weight)
		add(j, j, smoothing*weight)
		add(i, j, -smoothing*weight)
		add(j, i, -smoothing*weight)
	}
	for i := range readings {
		add(i, i, 1)
	}
	var want mat.VecDense
	if err := want.SolveVec(system, mat.NewVecDense(5, readings)); err != nil {
		t.Fatal(err)
	}

	const yaml = `
graph: {weights: file}
method: {params: {smoothing: 0.7}}
solver: {stop: fixed, max_iterations: 300}
network: {clocks: {spread: 0.3}}
sweep: {network.loss: [0, 0.2], solver.kind: [local, async]}`
	s, err := scenario.Parse("five", []byte(yaml), scenario.LoadOptions{
		Algorithms: []rounds.Algorithm{arma}, Data: &scenario.Data{Gonum: g, Signals: [][]float64{readings}},
	})
	if err != nil {
		t.Fatal(err)
	}
	all, err := s.Run(t.Context(), scenario.RunOptions{Finished: func(run *results.Run, v *results.Vertices) {
		for i, got := range v.Output {
			if !(math.Abs(got-want.AtVec(i)) < 1e-9) {
				t.Errorf("with %s, vertex %d ends at %v, want %v", run.Params, i, got, want.AtVec(i))
			}
		}
	}})
	if err != nil || len(all.Runs) != 4 {
		t.Fatal(err)
	}
}
