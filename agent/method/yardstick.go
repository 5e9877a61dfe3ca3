package method

import "github.com/sdnsim/sdnsim/network"

// Problem is the data of one trial, for a central solution. Signals are by vertex.
type Problem struct {
	// Graph lacks the edges of any agents that the method finds dead at the start.
	Graph               *network.Graph
	Reading             []float64
	LowShots, HighShots map[int32]float64
	// Gains has the agents' Input.Gains by band. It is nil, or has nil for a band, if they are 1.
	Gains [][]float64
	// Undone lists what the agents subtracted from their coefficients, rightly or not.
	Undone []Repair
	// Alive, by vertex, says whose agent is alive at the end.
	Alive []bool
	// Parts is nil unless keepers stand in for agents that died after the start.
	Parts []Part
	// Restored lists the subbands that the keepers restored. Like Bands, it only breaks ties.
	Restored []Repair
	// Bands are the agents' coefficients. They only break ties: on the edge of a
	// threshold, either side is right.
	Bands [][]float64
	// Tied is for a problem without Bands. Solve sets it if they could have made a difference.
	Tied bool
	// Approximate keeps any error that the method has by design.
	Approximate bool
	// Halted, once true, ends the work early with a useless result.
	Halted func() bool
}

// Part is a set of survivors that can reach each other. Each part solves a problem of its own.
type Part struct {
	Survivors []int32
	// Wards are the other vertices that it keeps. They are dead, or in another part.
	Wards []Ward
}

// Ward is a vertex that a part keeps.
type Ward struct {
	Vertex int32
	// Restored is true if its own subbands never reached its keeper. Those of the finer levels never do.
	Restored bool
	// Shown is true if this part's value for it is the one in the output.
	Shown bool
}
