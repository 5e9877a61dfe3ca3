package world

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// build finds the vertices, reads any readings, and then finds the edges that are
// still to come. A file may leave out vertices, or give them other labels.
func (l *Loader) build(w *World, p *spec.Point) error {
	for _, step := range []func(*World, *spec.Point) error{
		l.findVertices, l.readPositions, l.readSignals, l.joinPoints, l.addEdges, l.weighByDistance,
	} {
		if err := step(w, p); err != nil {
			return err
		}
	}
	if w.EdgeCount() == 0 && w.Len() > 1 {
		l.Note("the graph has no edges, so no agent can hear another")
	}
	return nil
}

func (l *Loader) findVertices(w *World, p *spec.Point) error {
	switch g := &p.Graph; {
	case g.Kind == "file":
		return l.readGraph(w, p)
	case g.Kind != "rgg" && g.Kind != "knn":
		return w.generateLattice(p)
	case g.Coordinates == "":
		w.Points, w.Labels = network.RandomPoints(g.Vertices, *p.Seed), input.Numbered(g.Vertices)
	}
	return nil
}

func (l *Loader) readGraph(w *World, p *spec.Point) error {
	g := &p.Graph
	file, err := l.Files.open(p, "graph.path", g.Path, g.Source)
	if err != nil && g.Fallback != "" {
		if other, absent := l.Files.open(p, "graph.fallback", g.Fallback, ""); absent == nil {
			file, err = other, nil
		}
	}
	if err != nil {
		return err
	}
	options := graphs.Options{
		Format: g.Format, Header: g.Header, Ends: asStrings(g.Ends), Variable: g.Variable, Label: g.Label, Placed: g.Coordinates != "",
		Weights: g.Weights == "file", MinWeight: g.MinWeight, Skip: g.Skip, Where: cells(g.Where), Notes: l.notesOn(file),
		Quality: string(g.Quality), MinQuality: g.MinQuality, WeightColumn: string(g.WeightColumn),
	}
	read, err := graphs.Read(file, options)
	if err != nil {
		return err
	}
	w.Graph, w.Labels, w.Qualities = read.Graph, read.Labels, read.Qualities
	w.accounts.graph = read.Account
	if at := read.Positions; at != nil {
		w.Points, w.Geographic, w.drawnOnly = at.Points, *cmp.Or(g.Geographic, &at.Geographic), true
		if at.Heights != nil && g.Weights == "gaussian" && g.Coordinates == "" {
			l.Notes.Add(file.Path, "warning: left out the third coordinate; name this file in graph.coordinates too, with graph.axes: [x, y, z]")
		}
	}
	return nil
}

func asStrings[Word ~string](list []Word) []string {
	return lists.Map(list, func(word Word) string { return string(word) })
}

func cells(where map[string]config.Label) map[string]string {
	plain := map[string]string{}
	for heading, cell := range where {
		plain[heading] = string(cell)
	}
	return plain
}

func (l *Loader) readPositions(w *World, p *spec.Point) error {
	g := &p.Graph
	if g.Coordinates == "" {
		return nil
	}
	file, err := l.Files.open(p, "graph.coordinates", g.Coordinates, g.Source)
	if err != nil {
		return err
	}
	options := sensors.Options{
		Section: "graph", Variable: g.CoordinatesVariable, Decimal: g.Decimal, Label: g.Label, Geographic: g.Geographic, Axes: g.Axes,
		CoordinateColumns: asStrings(g.CoordinateColumns), Drop: p.Signal.Unmatched == "drop", Notes: l.notesOn(file),
	}
	if g.Kind != "file" {
		options.Variable, options.Skip, options.Where = cmp.Or(options.Variable, g.Variable), g.Skip, cells(g.Where)
	}
	at, match, err := sensors.ReadPositions(file, w.Labels, options)
	if err != nil {
		return err
	}
	w.Points, w.accounts.positions = nil, match.Account
	w.keep(match)
	w.Points, w.heights, w.Geographic, w.drawnOnly = at.Points, at.Heights, at.Geographic, false
	return nil
}

// keep takes over a table's labels, and leaves out the vertices that it lacks.
func (w *World) keep(m sensors.Match) {
	w.Labels = m.Labels
	if m.Kept == nil {
		return
	}
	if w.Graph != nil {
		left := w.Induced(m.Kept)
		w.Graph, w.Qualities = left, route.Carried(w.Qualities, w.Graph, left, m.Kept)
	}
	w.Points, w.heights = pick(w.Points, m.Kept), pick(w.heights, m.Kept)
}

func pick[T network.Point | float64](all []T, kept []int32) (some []T) {
	for i := 0; all != nil && i < len(kept); i++ {
		some = append(some, all[kept[i]])
	}
	return some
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

func (l *Loader) joinPoints(w *World, p *spec.Point) (err error) {
	if w.Graph != nil {
		return nil
	}
	key := "graph.radius"
	radius, metres := spec.Distance(p.Graph.Radius)
	switch {
	case p.Graph.Kind == "knn" && w.Geographic:
		key = "graph.k"
		w.Graph, err = network.NearestOnEarth(w.Points, p.Graph.K)
	case p.Graph.Kind == "knn":
		key = "graph.k"
		w.Graph, err = network.NearestInSpace(w.Points, w.heights, p.Graph.K)
	case metres && !w.Geographic:
		err = errors.New("a unit needs longitude and latitude; " +
			"head the columns lon and lat, set graph.geographic, or give a plain number in the positions' own unit")
	case metres:
		w.Graph, err = network.GeometricOnEarth(w.Points, radius)
	default:
		if w.Geographic {
			l.Note(fmt.Sprintf("%s: graph.radius has no unit, so it is %g degrees of longitude or latitude; for a distance write %[2]gkm or %[2]gm",
				p.At(key), radius))
		}
		w.Graph, err = network.GeometricInSpace(w.Points, w.heights, cmp.Or(radius, math.Sqrt(2/float64(max(p.Graph.Vertices, 1)))))
	}
	if err != nil {
		return p.At(key).Errorf("%s: %w", key, err)
	}
	return nil
}

func (l *Loader) addEdges(w *World, p *spec.Point) error {
	added, err := w.Pairs(p, "graph.add_edges", p.Graph.AddEdges)
	if err != nil || len(added) == 0 {
		return err
	}
	before := w.Graph
	if w.Graph, err = network.NewGraph(w.Len(), append(w.Edges(), added...)); err == nil && len(before.Weights) > 0 {
		w.Weigh(func(u, v int32) float64 {
			if i, had := slices.BinarySearch(before.Neighbours(u), v); had {
				return before.Weight(u, i)
			}
			return 1
		})
	}
	return err
}
