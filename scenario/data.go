package scenario

import (
	"gonum.org/v1/gonum/graph"

	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/network"
)

// Data is a graph and signals that a program holds. A results folder keeps it
// as files. Any part may be nil.
type Data struct {
	// Graph replaces the scenario's section "graph". Its vertices get the labels 1…N.
	// Its weights, like those of a weighted Gonum, are used unless graph.weights is set to ignore.
	Graph *network.Graph
	// Gonum is in place of Graph. Its vertices are labelled, and ordered, by node ID.
	Gonum graph.Graph
	// Points has each vertex's position. Without a graph, the scenario joins them.
	Points []network.Point
	// Signals has a value for each vertex in each trial, or NaN for none. They are
	// clean signals, unless signal.kind is readings.
	Signals [][]float64
}

func (d *Data) supplied() (*world.Supplied, error) {
	if d == nil {
		return new(world.Supplied), nil
	}
	return world.Supply(d.Graph, d.Gonum, d.Points, d.Signals)
}
