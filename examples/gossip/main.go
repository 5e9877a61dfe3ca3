// Command gossip finds the mean of the readings by randomized gossip. It is the push-sum
// of Kempe, Dobra and Gehrke (2003).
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

// node holds a share of the sum of all readings, and the same share of their number.
type node struct {
	rounds.Vertex
	sum, count float64
}

// Round takes in what arrived. If the node wakes, it gives half of all that it has to a neighbour.
func (n *node) Round(arrived []rounds.Message, send rounds.Sender) {
	for _, m := range arrived {
		n.sum += m.Values[0]
		n.count += m.Values[1]
	}
	if len(n.Peers) > 0 && n.Rand.Float64() < n.Params["wake"] {
		n.sum, n.count = n.sum/2, n.count/2
		send.Send(n.Rand.IntN(len(n.Peers)), n.sum, n.count)
	}
}

func (n *node) Value() float64 { return n.sum / n.count }

var gossip = rounds.Algorithm{
	Name:   "gossip",
	Params: map[string]float64{"wake": 1},
	New:    func(v rounds.Vertex) rounds.Node { return &node{v, v.Reading, 1} },
	Solution: func(g *network.Graph, readings []float64, _ map[string]float64) []float64 {
		return slices.Repeat([]float64{stat.Mean(readings, nil)}, g.Len())
	},
}

const study = `
title: Randomized gossip
graph: {kind: grid, vertices: 25}
signal: {kind: strips}
solver: {tolerance: 1e-6, max_iterations: 3000}
sweep:
  method.params.wake: [0.1, 1]
  network.loss: [0, 0.1]
`

func main() {
	s, err := scenario.Parse("study", []byte(study), scenario.LoadOptions{Algorithms: []rounds.Algorithm{gossip}})
	if err != nil {
		log.Fatal(err)
	}
	all, err := s.Run(context.Background(), scenario.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if err := scenario.WriteResults(os.Stdout, all); err != nil {
		log.Fatal(err)
	}
}
