// Command arma denoises readings on a weighted graph with a first-order ARMA graph filter
// (Isufi, Loukas, Simonetto and Leus, 2017). The nodes solve (I + wL)x = y, where y holds
// the readings, L is the Laplacian, and w is the parameter "smoothing".
package main

import (
	"context"
	"log"
	"os"

	"github.com/sdnsim/sdnsim/agent/rounds"
	"github.com/sdnsim/sdnsim/scenario"
)

// node remembers the last value from each neighbour, so a lost message only delays it.
type node struct {
	rounds.Vertex
	x     float64
	heard []float64
}

// Round solves the node's own row of the system, given what it has heard.
func (n *node) Round(arrived []rounds.Message, send rounds.Sender) {
	for _, m := range arrived {
		n.heard[m.From] = m.Values[0]
	}
	sum, weights := n.Reading, 1.0
	for i, peer := range n.Peers {
		weight := n.Params["smoothing"] * peer.Weight
		sum += weight * n.heard[i]
		weights += weight
	}
	n.x = sum / weights
	send.Broadcast(n.x)
}

func (n *node) Value() float64 { return n.x }

var arma = rounds.Algorithm{
	Name:     "arma",
	Params:   map[string]float64{"smoothing": 1},
	New:      func(v rounds.Vertex) rounds.Node { return &node{Vertex: v, heard: make([]float64, len(v.Peers))} },
	Denoises: true,
}

const study = `
title: An ARMA denoiser
graph: {kind: knn, k: 6, vertices: 500, weights: gaussian}
signal: {kind: strips}
noise: {kind: gaussian, level: 0.5}
solver: {tolerance: 1e-6}
sweep:
  method.params.smoothing: [0.1, 0.3, 1, 3]
`

func main() {
	s, err := scenario.Parse("study", []byte(study), scenario.LoadOptions{Algorithms: []rounds.Algorithm{arma}})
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
