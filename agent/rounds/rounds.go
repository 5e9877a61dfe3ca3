// Package rounds is the simple way to run an algorithm of your own.
//
// You write a Node: in each round it is told what arrived, and says what to send.
// Give the Algorithm to scenario.LoadOptions, and it gets the scenario's graph,
// noise, loss, crashes, traffic counts, sweeps and report. docs/library.md
// has an example.
package rounds

import (
	"math/rand/v2"

	"github.com/sdnsim/sdnsim/network"
)

// Algorithm describes a distributed algorithm.
type Algorithm struct {
	// Name is the value of method.name that picks it, and its name in results.
	Name string
	// New returns the node of one vertex. Nodes run at the same time, so they must
	// share nothing that changes.
	New func(Vertex) Node
	// Params holds the defaults of the numbers that a scenario may set, or sweep,
	// under method.params.
	Params map[string]float64
	// Radius is how many hops a node's messages go. It is 1 if 0.
	Radius int
	// Values is the most values in a message, up to 255. It is 2 if less.
	Values int

	// Solution, if not nil, computes centrally what the nodes should end with.
	// Runs are judged by it. It may be called for several trials at once.
	Solution func(g *network.Graph, readings []float64, params map[string]float64) []float64
	// SurvivorSolution, if not nil, takes the place of Solution. It is for an answer that
	// depends on who is alive at the end, as a leader does.
	SurvivorSolution func(g *network.Graph, readings []float64, alive []bool, params map[string]float64) []float64
	// Denoises is true if the nodes try to get the clean signal back. Otherwise, if
	// there is a Solution, errors are measured from the solution for the clean signal.
	Denoises bool
}

// Vertex is all that a node knows at the start. It must not change Params.
type Vertex struct {
	Peer
	Reading float64
	// Peers lists the other vertices within the radius, nearest first.
	Peers  []Peer
	Params map[string]float64
	// Rand is the node's own source of random numbers. It depends only on the seed, the
	// trial and the vertex, so results repeat.
	Rand *rand.Rand
	// RoundNumber returns the number of the round which the node is in, from 1. With solver.kind
	// async it counts the node's own rounds.
	RoundNumber func() int
}

// Peer describes a vertex.
type Peer struct {
	// ID is its number in the network, from 0 in the order of the labels.
	ID           int
	Degree, Hops int
	// Weight is the weight of the edge to a neighbour, which is 1 on a graph without weights. It
	// is 0 for a farther peer.
	Weight float64
}

// Node is one vertex's part in an algorithm. It may also be a Finisher.
type Node interface {
	// Round is given what arrived since the last round, which in the first is
	// nothing. The messages are valid until it returns.
	Round(arrived []Message, send Sender)
	// Value returns the node's present output. NaN or an infinity says that it has none yet.
	Value() float64
}

// Finisher is a Node that knows when it is done. The run then ends when all the living are,
// and no other rule ends it early. A node that is done still has its rounds until then.
type Finisher interface {
	Done() bool
}

// Message is some values from a peer.
type Message struct {
	// From is the sender's index in Vertex.Peers.
	From   int
	Values []float64
	// Round is when it was sent, from 1. A late message is from before the last round.
	Round int
}

// Sender sends a node's messages. In one round a node may broadcast once, and send
// to each peer once.
type Sender interface {
	// Broadcast sends the same values to all peers.
	Broadcast(values ...float64)
	// Send sends values to the peer with the given index.
	Send(peer int, values ...float64)
}
