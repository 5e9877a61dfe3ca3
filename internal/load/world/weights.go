package world

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/network"
)

// leastGaussian keeps a long edge an edge.
const leastGaussian = 1e-12

// weighByDistance gives each edge the weight exp(−d²/2θ²) of its length d.
func (l *Loader) weighByDistance(w *World, p *spec.Point) error {
	if p.Graph.Weights != "gaussian" {
		return nil
	}
	if w.Points == nil {
		return p.At("graph.weights").Errorf("Gaussian weights need positions; give graph.coordinates")
	}
	width, metres := spec.Distance(p.Graph.WeightWidth)
	if p.Graph.WeightWidth != "" && metres != w.Geographic {
		return p.At("graph.weight_width").Errorf("graph.weight_width needs a unit, km or m, with longitude and latitude, " +
			"and none with other positions")
	}
	if width == 0 && w.EdgeCount() > 0 {
		for _, e := range w.Edges() {
			width += w.length(e[0], e[1]) / float64(w.EdgeCount())
		}
		size := fmt.Sprintf("%.4g", width)
		if w.Geographic {
			size += " m"
		}
		l.Note("the Gaussian weights have the width " + size + ", the mean length of an edge; graph.weight_width sets another")
	}
	w.Weigh(func(u, v int32) float64 {
		ratio := w.length(u, v) / max(width, math.SmallestNonzeroFloat64)
		return max(math.Exp(-ratio*ratio/2), leastGaussian)
	})
	return nil
}

func (w *World) length(u, v int32) float64 {
	a, b := w.Points[u], w.Points[v]
	if w.Geographic {
		return network.GreatCircle(a, b)
	}
	flat := math.Hypot(a.X-b.X, a.Y-b.Y)
	if w.heights == nil {
		return flat
	}
	return math.Hypot(flat, w.heights[u]-w.heights[v])
}

// MeanWeight returns the mean weight of an edge.
func (w *World) MeanWeight() float64 {
	if len(w.Weights) == 0 {
		return 1
	}
	return stat.Mean(w.Weights, nil)
}
