package rounds

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/draw"
)

// Trial is one run of a user's nodes.
type Trial struct {
	// Key is the source of the nodes' random numbers.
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
