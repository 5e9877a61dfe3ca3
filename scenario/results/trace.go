package results

// Trace is the first trial of a run, as one agent lives it.
type Trace struct {
	// Vertex is the agent's label, and Run counts from 1.
	Vertex string
	Run    int
	// Method and Radius are as in a Run.
	Method  string
	Radius  *int
	Reading Number
	// Balls describes those that the agent works with, from the smallest.
	Balls []Ball
	// Memory is the bytes of its working numbers.
	Memory int
	Events []Event
	// Transmissions is what its messages cost, on all their hops.
	Transmissions int64
}

// Ball is the vertices within a radius of an agent.
type Ball struct {
	Radius, Vertices int
}

// Event is one thing that happened to an agent. "sdnsim trace --json" prints one a line.
type Event struct {
	// Event is sent, received, lost or state.
	Event string `json:"event"`
	// Step counts the turns of the run from 1, and Turn names the phase of this one.
	Step int    `json:"step"`
	Turn string `json:"turn"`
	// A message was sent in this Phase and Iteration, which is 0 before the first.
	Phase     string `json:"phase"`
	Iteration int    `json:"iteration"`
	// From and To are labels.
	From string `json:"from,omitempty"`
	To   string `json:"to,omitempty"`
	// About is the dead vertex that a keeper's message is for, or the peer that a state concerns.
	About string `json:"about,omitempty"`
	// Values is the message's content.
	Values []Number `json:"values"`
	// State is died, returned, slept, woke, value, presumed dead, heard again, left out, took
	// charge, restored, gave up charge, suspected a shot, subtracted a shot, or replaced its reading.
	State string `json:"state,omitempty"`
}
