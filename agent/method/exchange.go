package method

import (
	"slices"

	"github.com/sdnsim/sdnsim/network/fabric"
)

// A phase says what a message is for. The numbers enter the draws that decide which messages
// are lost, so they must never change.
const (
	PhaseClose       fabric.Phase = iota // a step in which agents only listen
	PhaseHello                           // "I am here", to find the agents dead at the start
	PhaseDegree                          // an agent's degree in the graph that is left
	PhaseAnalysis                        // the signal
	PhaseGather                          // the two subbands
	PhaseU                               // u_k(i), step 2 of Algorithm 1
	PhaseV                               // v(k) or the total x(k), step 4
	PhaseChebyshev                       // a term of the Chebyshev recurrence
	PhaseRequest                         // "send that again"
	PhaseResend                          // the answer to a request
	PhaseRepeat                          // the total of an agent that is asleep
	PhaseProxyU                          // u for a dead vertex, sent to its keeper
	PhaseProxyV                          // a dead vertex's total, sent by its keeper
	PhaseMedian                          // the readings, in the test for spikes
	PhaseRawSubbands                     // the first exchange of parity repair
	PhaseParity                          // and the second
	PhaseColouring                       // a vertex's colour
)

// These are Algorithm 1's alone.
const (
	PhaseRejoin         fabric.Phase = 24 + iota // the total of an agent that has been away
	PhaseCatchUpRequest                          // "here are my subbands; send me yours"
	PhaseCatchUp                                 // the subbands, in answer to that
	PhaseTick                                    // a step of agents on their own timers, which no message has
	PhaseQuestion                                // "are you there?"
	PhaseAnswer                                  // "I am"
	PhaseNotice                                  // that some vertex is taken for dead, or is alive after all
	// PhaseRestore works out a dead vertex's subbands again. A message without values asks for a reading, one
	// with a single value is that reading, and one with two is the subbands.
	PhaseRestore
)

// A run has only one method, so others use those numbers again.
const (
	PhaseSynthesis = PhaseRejoin         // of graphBior and OSGFB
	PhaseBroadcast = PhaseRejoin         // of a user's own nodes
	PhaseDirect    = PhaseCatchUpRequest // likewise
)

// Exchange is a kind of message that all agents send in the same step. A method declares its exchanges in its
// Traits. The schedule, the clocks and the forecasts of cost all read them there.
type Exchange struct {
	Phase fabric.Phase
	// Name is the phase's in results.
	Name string
	// Radius is the hops that the messages cover, and Values the most that one holds in a trial.
	Radius, Values int
	// Scattered is true if each receiver gets a value of its own.
	Scattered bool
	// Iterated is true if the exchange is part of every iteration.
	Iterated bool
	// Recovery is true if it only makes up for faults.
	Recovery bool
}

// Bytes returns the size of the longest message.
func (e Exchange) Bytes() int { return fabric.HeaderBytes + e.Values*fabric.ValueBytes }

// occasional names the messages that agents send only when they have cause, with at most fabric.MaxParts values
// or in place of a message that was lost. No method need declare them.
var occasional = [fabric.MaxPhases]string{
	PhaseClose: "close", PhaseTick: "tick", PhaseRequest: "request", PhaseResend: "resend", PhaseRepeat: "repeat",
	PhaseProxyU: "proxy_u", PhaseProxyV: "proxy_v", PhaseRestore: "restore",
	PhaseRejoin: "rejoin", PhaseCatchUpRequest: "catch_up_request", PhaseCatchUp: "catch_up",
	PhaseQuestion: "question", PhaseAnswer: "answer", PhaseNotice: "notice",
}

// Exchange returns the exchange that the method declares for a phase. For any other phase it has only a name, and counts as recovery.
func (t *Traits) Exchange(phase fabric.Phase) Exchange {
	if i := slices.IndexFunc(t.Exchanges, func(e Exchange) bool { return e.Phase == phase }); i >= 0 {
		return t.Exchanges[i]
	}
	return Exchange{Phase: phase, Name: occasional[phase], Recovery: true}
}

// MostValues returns the most that any message may hold in one trial.
func (t *Traits) MostValues() int {
	most := fabric.MaxParts
	for _, e := range t.Exchanges {
		most = max(most, e.Values)
	}
	return most
}

// ScatterRadius returns the radius of an agent's outbox.
func (t *Traits) ScatterRadius() (radius int) {
	for _, e := range t.Exchanges {
		if e.Scattered {
			radius = max(radius, e.Radius)
		}
	}
	return radius
}

// HopsInIteration returns how far the messages of one iteration go, one after another.
func (t *Traits) HopsInIteration() (hops int) {
	for _, e := range t.Exchanges {
		if e.Iterated {
			hops += e.Radius
		}
	}
	return hops
}
