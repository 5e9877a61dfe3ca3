// Command consensus runs an algorithm of its own in sdnsim: the sensors agree on
// the mean of their readings. It uses only sdnsim's public packages.
package main

import (
	"context"
	"log"
	"os"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/sdnsim/sdnsim/agent/rounds"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario"
)

type node struct {
	rounds.Vertex
	x float64
}

// Round moves towards each neighbour by its Metropolis weight, which keeps the mean.
func (n *node) Round(arrived []rounds.Message, send rounds.Sender) {
	pull := 0.0
	for _, m := range arrived {
		pull += (m.Values[0] - n.x) / float64(1+max(n.Degree, n.Peers[m.From].Degree))
	}
	n.x += n.Params["step"] * pull
	send.Broadcast(n.x)
}

func (n *node) Value() float64 { return n.x }

var consensus = rounds.Algorithm{
	Name:   "consensus",
	Params: map[string]float64{"step": 1},
	New:    func(v rounds.Vertex) rounds.Node { return &node{v, v.Reading} },
	Solution: func(g *network.Graph, readings []float64, _ map[string]float64) []float64 {
		return slices.Repeat([]float64{stat.Mean(readings, nil)}, g.Len())
	},
}

const study = `
title: Average consensus
graph: {kind: grid, vertices: 64}
signal: {kind: strips}
solver: {max_iterations: 2000}
sweep:
  method.params.step: [0.5, 1]
  network.loss: [0, 0.1]
`

func main() {
	s, err := scenario.Parse("study", []byte(study), scenario.LoadOptions{Algorithms: []rounds.Algorithm{consensus}})
	if err != nil {
		log.Fatal(err)
	}
	all, err := s.Run(context.Background(), scenario.RunOptions{Out: "results", Overwrite: true})
	if err != nil {
		log.Fatal(err)
	}
	if err := scenario.WriteResults(os.Stdout, all); err != nil {
		log.Fatal(err)
	}
}
