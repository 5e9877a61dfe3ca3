// Package agent is one vertex of the network.
//
// An Agent is a deterministic state machine. In each Turn it reads the messages
// of the step before, finishes that step's work, and sends the messages of the
// new one. It knows its own reading, the Protocol that all agents share, and
// its ball. It has no clock, and no view of the graph or of the faults.
//
// The paper's Algorithm 1 is in algorithm1.go. Spawn puts an agent in a
// Proto.Actor actor with a goroutine of its own.
package agent
