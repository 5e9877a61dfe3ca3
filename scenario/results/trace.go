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
	// Event is "sent", "received", "lost" or "state". A lost message is from or to the agent.
	Event string `json:"event"`
	// Step counts the turns of the run from 1, and Turn names the phase of this one.
	Step int    `json:"step"`
	Turn string `json:"turn"`
	// Phase and Iteration are those in which a message was sent. Iteration is 0 before the first.
	Phase     string `json:"phase"`
	Iteration int    `json:"iteration"`
	From      string `json:"from,omitempty"`
	To        string `json:"to,omitempty"`
	// About is the dead vertex that a keeper's message is for, or the peer that a state concerns.
	About  string   `json:"about,omitempty"`
	Values []Number `json:"values"`
	// State says what changed; see the manual.
	State string `json:"state,omitempty"`
}
