package input

import (
	"math"

	"github.com/sdnsim/sdnsim/network"
)

// Positions has a point for each vertex.
type Positions struct {
	Points []network.Point
	// Geographic is true if X is the longitude and Y the latitude.
	Geographic bool
	// Heights is nil unless there is a third coordinate.
	Heights []float64
}

// OnEarth reports whether a point can be a longitude and a latitude.
func OnEarth(p network.Point) bool { return math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 90 }
