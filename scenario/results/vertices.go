package results

import "github.com/sdnsim/sdnsim/network"

// Vertices holds the first trial of a run, with an entry for each vertex in the
// order of the labels. A value that does not exist is NaN.
type Vertices struct {
	Labels []string
	// Lowpass and Highpass are the processed subbands of the coarsest and the
	// finest level.
	Clean, Input, Output, Lowpass, Highpass []float64
	// States are "alive", "undetermined", "adopted" (dead, but a keeper has a
	// value for it) or "dead".
	States []string
	// Faults are "", or what struck the vertex: "crash", "away", "missing", "shot" or "cut".
	Faults []string
	// Repairs are "", or what was done about shots: "undone", "replaced" (a measured
	// reading), "false alarm", "wrong size" or "suspect".
	Repairs []string
	// Replacements lists the readings replaced in every trial.
	Replacements []Replacement
	// Sent and Received count messages. Transmissions and Bytes are those of
	// the messages sent.
	Sent, Received, Transmissions, Bytes []int64
	// RadioSent and RadioReceived count the transmissions of the vertex's own radio,
	// relaying included. Energy is in microjoules.
	RadioSent, RadioReceived []int64
	Energy                   []float64
	// Columns holds the output of every trial, if the signal's file has
	// several columns or real readings.
	Columns []Column

	// Points and Edges are for maps. Points is nil for a graph without
	// coordinates, unless the run is being stored. Edges is nil for a large graph.
	Points []network.Point
	Edges  []network.Edge
	// Qualities, with graph.quality, has the quality of each edge from its first end and from its second.
	Qualities [][2]float64
	// LaidOut is true if the points are a drawing and not positions.
	LaidOut bool
}

// Column is one trial of a signal's file: a column, or a time.
type Column struct {
	Name string
	// Values is the output, and Input what the sensors read.
	Values, Input []float64
}

// Replacement is a reading that the test for spikes replaced.
type Replacement struct {
	// Trial and Vertex count from 0.
	Trial, Vertex   int
	Reading, Median float64
}
