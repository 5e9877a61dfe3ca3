package world

import (
	"cmp"
	"math"

	"github.com/sdnsim/sdnsim/internal/input"
	"github.com/sdnsim/sdnsim/internal/spec"
	"github.com/sdnsim/sdnsim/internal/text"
	"github.com/sdnsim/sdnsim/network"
)

func (l *Loader) build(w *World, p *spec.Point) (err error) {
	g := &p.Graph
	switch g.Kind {
	case "file":
		err = l.readGraph(w, p)
	case "grid", "ring", "circulant":
		err = w.generateLattice(p)
	}
	if err == nil && g.Coordinates != "" {
		var file text.File
		if file, err = l.Files.open(p, "graph.coordinates", g.Coordinates, g.Source); err == nil {
			w.Points, w.Labels, err = input.ReadPositions(file, w.Labels, input.TableOptions{Section: "graph", Decimal: g.Decimal, Notes: &l.Notes})
		}
	}
	if err == nil && w.Graph == nil {
		err = w.joinPoints(p)
	}
	if err != nil {
		return err
	}
	added, err := w.Pairs(p, "graph.add_edges", g.AddEdges)
	if err == nil && len(added) > 0 {
		w.Graph, err = network.NewGraph(w.Len(), append(w.Edges(), added...))
	}
	if err == nil && w.EdgeCount() == 0 && w.Len() > 1 {
		l.Note("the graph has no edges, so no agent can hear another")
	}
	return err
}

func (l *Loader) readGraph(w *World, p *spec.Point) error {
	file, err := l.Files.open(p, "graph.path", p.Graph.Path, p.Graph.Source)
	if err != nil {
		return err
	}
	options := input.GraphOptions{Format: p.Graph.Format, Header: p.Graph.Header, Notes: &l.Notes}
	if file.Data != nil {
		options.Notes = nil // how a supplied graph was written is nothing to its user
	}
	read, err := input.ReadGraph(file, options)
	if err != nil {
		return err
	}
	w.Graph, w.Labels = read.Graph, read.Labels
	return nil
}

func (w *World) generateLattice(p *spec.Point) (err error) {
	g := &p.Graph
	side := int(math.Round(math.Sqrt(float64(g.Vertices))))
	rows, columns := cmp.Or(g.Rows, side), cmp.Or(g.Columns, side)
	switch g.Kind {
	case "grid":
		w.Graph, err = network.Grid(rows, columns)
	case "ring":
		w.Graph, err = network.Circulant(g.Vertices, 1)
	default:
		w.Graph, err = network.Circulant(g.Vertices, g.Offsets...)
	}
	if err != nil {
		return p.At("graph").Errorf("%w", err)
	}
	w.Labels, w.Points = input.Numbered(w.Len()), make([]network.Point, w.Len())
	for v := range w.Points {
		if g.Kind == "grid" {
			w.Points[v] = network.Point{X: (float64(v%columns) + 0.5) / float64(columns), Y: (float64(v/columns) + 0.5) / float64(rows)}
		} else {
			sin, cos := math.Sincos(2 * math.Pi * float64(v) / float64(w.Len()))
			w.Points[v] = network.Point{X: (1 + cos) / 2, Y: (1 + sin) / 2}
		}
	}
	return nil
}

func (w *World) joinPoints(p *spec.Point) (err error) {
	g, key := &p.Graph, "graph.k"
	if w.Points == nil {
		w.Points, w.Labels = network.RandomPoints(g.Vertices, *p.Seed), input.Numbered(g.Vertices)
	}
	if g.Kind == "knn" {
		w.Graph, err = network.Nearest(w.Points, g.K)
	} else {
		key = "graph.radius"
		w.Graph, err = network.Geometric(w.Points, cmp.Or(g.Radius, math.Sqrt(2/float64(len(w.Points)))))
	}
	if err != nil {
		return p.At(key).Errorf("%s: %w", key, err)
	}
	return nil
}
