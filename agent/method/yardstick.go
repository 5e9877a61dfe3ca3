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
	// Erased lists the vertices whose coefficients take no part in the synthesis.
	Erased []int32
	// Bands are the agents' coefficients. They only break ties: on the edge of a
	// threshold, either side is right.
	Bands [][]float64
	// Tied is for a problem without Bands. Solve sets it if they could have made a difference.
	Tied bool
	// Approximate keeps any error that the method has by design.
	Approximate bool
	// FindFree asks for Solution.Free.
	FindFree bool
	// Halted, once true, ends the work early with a useless result.
	Halted func() bool
}

// Solution is what a method computes in exact arithmetic, with no message lost.
type Solution struct {
	// Values is nil if the method has no yardstick.
	Values []float64
	// Free lists the vertices whose values the erasures leave undetermined.
	Free []int32
}
