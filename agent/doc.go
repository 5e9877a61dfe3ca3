// Package agent is one vertex of the network.
//
// An Agent runs the state machine of a method. In each Turn it reads the messages
// of the step before, finishes that step's work, and sends the messages of the
// new one. It knows its own reading, the method that all agents share, and its
// ball. It has no clock, and no view of the graph or of the faults. Spawn puts an
// agent in a Proto.Actor actor with a goroutine of its own.
//
// The paper's Algorithm 1 is in algorithm1.go. Package method is the contract
// that it and the methods in the other subpackages keep.
package agent
