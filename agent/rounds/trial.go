package rounds

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/draw"
)

// This file holds what package rounds must know of a trial, and its users need not.

// Trial is one run of a user's nodes.
type Trial struct {
	// Key is that of the nodes' random numbers.
	Key draw.Key
	// Unit is the signal's order of magnitude.
	Unit float64
	// Clocks has a Tick if each node runs on its own timer.
	Clocks method.Clocks
	// Lag is the most further rounds that it takes for a message to be read.
	Lag int
	// Problem is for the solution, against which a guess that the run is over is checked.
	Problem method.Problem
}
