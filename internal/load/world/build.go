package world

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/network"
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
	read, err := l.openGraph(p)
	if err != nil {
		return err
	}
	w.Graph, w.Labels, w.Qualities, w.accounts.graph = read.Graph, read.Labels, read.Qualities, read.Account
	at := read.Positions
	if at == nil || g.Coordinates != "" {
		return nil
	}
	w.Points, w.Geographic, w.drawnOnly = at.Points, *cmp.Or(g.Geographic, &at.Geographic), true
	if slices.Contains(g.Axes, "z") {
		w.heights = at.Heights
	} else if g.Weights == "gaussian" && g.Axes == nil && at.Heights != nil && slices.Min(at.Heights) < slices.Max(at.Heights) {
		return input.Ask(text.Place{File: read.Account.Path}, nil, "the nodes have a third coordinate, which would change their distances",
			input.Answer{Key: "graph.axes", Value: "[x, y, z]", Meaning: "distances are in space"},
			input.Answer{Key: "graph.axes", Value: "[x, y]", Meaning: "they are flat"})
	}
	return nil
}

func (l *Loader) openGraph(p *spec.Point) (*graphs.Graph, error) {
	g := &p.Graph
	if l.Files.Supplied.Has(g.Path) {
		return l.Files.Supplied.graph(p)
	}
	file, err := l.Files.open(p, "graph.path", g.Path, g.Source)
	if err != nil && g.Fallback != "" {
		if other, absent := l.Files.open(p, "graph.fallback", g.Fallback, ""); absent == nil {
			file, err = other, nil
		}
	}
	if err != nil {
		return nil, err
	}
	opened, err := input.Open(file, l.graphSettings(p))
	if err != nil {
		return nil, err
	}
	return graphs.Read(opened, *g)
}

func (l *Loader) graphSettings(p *spec.Point) input.Settings {
	g := &p.Graph
	return input.Settings{
		Section: "graph", Encoding: p.DataEncoding(), Header: g.Header, Skip: g.Skip, Where: g.Where,
		Separator: g.Separator, Comments: g.Comments, Ragged: g.Ragged, Decimal: g.Decimal, Notes: &l.Notes,
	}
}

func (l *Loader) readPositions(w *World, p *spec.Point) error {
	keys, settings := p.Graph, l.graphSettings(p)
	if keys.Coordinates == "" {
		return nil
	} else if l.Files.Supplied.Has(keys.Coordinates) {
		return l.Files.Supplied.place(w, p)
	}
	if keys.Kind == "file" {
		settings.Second, settings.Header, settings.Skip, settings.Where = true, nil, 0, nil
	} else {
		keys.CoordinatesVariable = cmp.Or(keys.CoordinatesVariable, keys.Variable)
	}
	file, err := l.Files.open(p, "graph.coordinates", keys.Coordinates, keys.Source)
	if err != nil {
		return err
	}
	opened, err := input.Open(file, settings)
	if err != nil {
		return err
	}
	at, match, err := sensors.ReadPositions(opened, w.Labels, keys, p.Signal.Unmatched == "drop")
	if err != nil {
		return err
	}
	w.keep(match)
	w.Points, w.heights, w.Geographic, w.accounts.positions = at.Points, at.Heights, at.Geographic, match.Account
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
		w.Graph, err = network.Nearest(w.Points, w.heights, p.Graph.K)
	case metres && !w.Geographic:
		err = errors.New("a unit needs longitude and latitude; " +
			"head the columns lon and lat, set graph.geographic, or give a plain number in the positions' own unit")
	case metres:
		w.Graph, err = network.GeometricOnEarth(w.Points, radius)
	case w.Geographic:
		return input.Ask(p.At(key), nil, "graph.radius has no unit, and a degree of longitude is shorter than one of latitude",
			input.Answer{Key: key, Value: fmt.Sprint(radius, "km"), Meaning: "or in m: distances are on the earth"},
			input.Answer{Key: "graph.geographic", Value: "false", Meaning: "it is in degrees, as if they were on a plane"})
	default:
		w.Graph, err = network.Geometric(w.Points, w.heights, cmp.Or(radius, math.Sqrt(2/float64(max(p.Graph.Vertices, 1)))))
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
