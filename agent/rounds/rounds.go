// Package rounds is the simple way to run an algorithm of your own.
//
// You write a Node: in each round it is told what arrived, and says what to send.
// Give the Algorithm to scenario.LoadOptions, and it gets the scenario's graph,
// noise, loss, crashes, traffic counts, sweeps and report. docs/library.md
// has an example.
package rounds

import "github.com/sdnsim/sdnsim/network"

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
	// Denoises is true if the nodes try to get the clean signal back. Otherwise, if
	// there is a Solution, errors are measured from that of the clean signal.
	Denoises bool
}

// Vertex is all that a node knows at the start. It must not change Params.
type Vertex struct {
	Peer
	Reading float64
	// Peers lists the other vertices within the radius, nearest first.
	Peers  []Peer
	Params map[string]float64
}

// Peer describes a vertex.
type Peer struct {
	// ID is its number in the network, from 0 in the order of the labels.
	ID           int
	Degree, Hops int
}

// Node is one vertex's part in an algorithm.
type Node interface {
	// Round is given what arrived since the last round, which in the first is
	// nothing. The messages are valid until it returns.
	Round(arrived []Message, send Sender)
	// Value returns the node's present output.
	Value() float64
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
