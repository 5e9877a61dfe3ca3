// Package agent is one vertex of the network.
//
// An Agent runs the state machine of a method. In each Turn it reads the messages
// of the step before, finishes that step's work, and sends the messages of the
// new one. It knows its own reading, the method that all agents share, and its
// ball. It has no clock, and no view of the graph or of the faults. Spawn puts an
// agent in a Proto.Actor actor with a goroutine of its own.
//
// Package method is the contract that each method keeps. The paper's Algorithm 1 is in
// internal/algorithm1, and Protocol builds it. To run an algorithm of your own, see
// package rounds.
//
// This package is plumbing. It is exported so that sdnsim's own packages, and programs
// written against earlier releases, can reach it. Users need not read it.
package agent
