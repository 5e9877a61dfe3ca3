// Package world builds the graph and the signals of a scenario.
package world

import (
	"cmp"
	"fmt"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/config"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// World is a graph and what is known of its vertices.
type World struct {
	*network.Graph
	// Key is equal for points of a sweep that have the same graph.
	Key    string
	Labels *input.Labels
	// Qualities is nil, or by link; see graphs.Graph.
	Qualities []float64
	// Points is nil without coordinates. Generated ones lie in the unit square.
	Points []network.Point
	// heights is nil unless they have a third coordinate, which maps leave out.
	heights []float64
	// Geographic is true if they are longitudes and latitudes.
	Geographic bool
	// drawnOnly is true if they came with the graph's file, unasked.
	drawnOnly bool
	// readings is nil unless the signal comes from files.
	readings *Source
	// Each of these is empty unless such a file was read.
	accounts struct{ graph, positions, readings text.Account }
	// Centre, Growth and Drawing are costly, and so are made on first use.
	Centre    func() Centre
	Growth    func() network.Growth
	Drawing   func() []network.Point
	dimension int
	samples   map[int]*Sample // by radius
}

// Size returns the numbers of vertices and edges.
func (w *World) Size() results.Graph { return results.Graph{Vertices: w.Len(), Edges: w.EdgeCount()} }

// Bounds returns the paper's bounds for a bank on this graph. Dimension 0 asks
// for the scenario's, or else the estimated one.
func (w *World) Bounds(analysis *bank.Analysis, dimension int) bank.Bounds {
	dimension = cmp.Or(dimension, w.dimension, w.Growth().Dimension())
	return bank.Bounds{Bank: analysis, Dimension: dimension, Density: w.Growth().Density(dimension)}
}

// Vertex returns the vertex with a label that was given for a key.
func (w *World) Vertex(p *spec.Point, key string, label config.Label) (int32, error) {
	v, ok := w.Labels.Find(string(label))
	if !ok {
		return 0, p.At(key).Errorf("%s: the graph has no vertex %s; its labels run from %s to %s", key,
			text.Excerpt(string(label)), text.Excerpt(w.Labels.Name(0)), text.Excerpt(w.Labels.Name(int32(w.Labels.Len()-1))))
	}
	return v, nil
}

// Pairs returns the links between pairs of labels that were given for a key.
func (w *World) Pairs(p *spec.Point, key string, pairs [][2]config.Label) ([]network.Edge, error) {
	edges := make([]network.Edge, len(pairs))
	for i, pair := range pairs {
		for end, label := range pair {
			var err error
			if edges[i][end], err = w.Vertex(p, fmt.Sprintf("%s.%d", key, i), label); err != nil {
				return nil, err
			}
		}
		if edges[i][0] == edges[i][1] {
			return nil, p.At(fmt.Sprintf("%s.%d", key, i)).Errorf("%s: a link needs two different vertices", key)
		}
	}
	return edges, nil
}
