// Package phase numbers and names every kind of message that sdnsim's own methods send.
//
// The numbers enter the draws that decide which messages are lost, so they must never
// change. The first thirteen are declared in package fabric. Two methods may give one
// number different meanings, since a run has only one method.
package phase

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// These serve several methods.
const (
	Median      = fabric.Phases + iota // the readings, in the test for spikes
	RawSubbands                        // the first exchange of parity repair
	Parity                             // and the second
	Colouring                          // a vertex's colour
)

// These are Algorithm 1's, for an agent that has been away.
const (
	Rejoin         = method.FirstOwnPhase + iota // its total
	CatchUpRequest                               // "here are my subbands; send me yours"
	CatchUp                                      // the subbands, in answer to that
)

// Tick is a step of agents on their own timers. No message has it.
const Tick = CatchUp + 1

// These find the dead where there is no synchronizer.
const (
	Question = Tick + 1 + iota // "are you there?"
	Answer                     // "I am"
	Notice                     // that some vertex is taken for dead, or is alive after all
)

// Restore is for working out a dead vertex's subbands again. A message without values asks for a
// reading, one with a single value is that reading, and one with two is the subbands.
const Restore = Notice + 1

// Synthesis is that of graphBior and OSGFB.
const Synthesis = method.FirstOwnPhase

// These are for a user's own nodes.
const (
	Broadcast = method.FirstOwnPhase + iota
	Direct
)

// Shared returns the phases that any of the filter banks may use against faults.
func Shared() []method.Phase {
	return append(Named(method.Recovery, fabric.Hello, fabric.Degree, fabric.Request, fabric.Resend),
		method.Phase{Number: Median, Name: "median", Role: method.Recovery},
		method.Phase{Number: RawSubbands, Name: "parity_subbands", Role: method.Recovery},
		method.Phase{Number: Parity, Name: "parity", Role: method.Recovery})
}

// OfAlgorithm1 returns those that it adds against faults.
func OfAlgorithm1() []method.Phase {
	return append(Named(method.Recovery, fabric.Repeat, fabric.ProxyU, fabric.ProxyV),
		method.Phase{Number: Restore, Name: "restore", Role: method.Recovery},
		method.Phase{Number: Rejoin, Name: "rejoin", Role: method.Recovery},
		method.Phase{Number: CatchUpRequest, Name: "catch_up_request", Role: method.Recovery},
		method.Phase{Number: CatchUp, Name: "catch_up", Role: method.Recovery})
}

// OfAsync returns those that it adds with no synchronizer.
func OfAsync() []method.Phase {
	return append(Named(method.Recovery, fabric.ProxyU, fabric.ProxyV),
		method.Phase{Number: Restore, Name: "restore", Role: method.Recovery},
		method.Phase{Number: Rejoin, Name: "rejoin", Role: method.Recovery},
		method.Phase{Number: Question, Name: "question", Role: method.Recovery},
		method.Phase{Number: Answer, Name: "answer", Role: method.Recovery},
		method.Phase{Number: Notice, Name: "notice", Role: method.Recovery},
		method.Phase{Number: Tick, Name: "tick"})
}

// OfColouring returns those of a bank that colours the graph before its analysis.
func OfColouring() []method.Phase {
	return append(Named(method.Standing, fabric.Analysis), method.Phase{Number: Colouring, Name: "colouring"})
}

// OfBipartite returns those of graphBior and OSGFB.
func OfBipartite() []method.Phase {
	return append(OfColouring(), method.Phase{Number: Synthesis, Name: "synthesis"})
}

// OfNodes returns those of a user's own nodes.
func OfNodes() []method.Phase {
	return []method.Phase{{Number: Broadcast, Name: "broadcast"}, {Number: Direct, Name: "direct"}}
}

// Named describes phases that have names in package fabric.
func Named(role method.Role, numbers ...fabric.Phase) (phases []method.Phase) {
	for _, number := range numbers {
		phases = append(phases, method.Phase{Number: number, Name: number.String(), Role: role})
	}
	return phases
}
