package scenario

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"sync"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/input"
	"github.com/sdnsim/sdnsim/internal/layout"
	"github.com/sdnsim/sdnsim/internal/spec"
	"github.com/sdnsim/sdnsim/internal/text"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// world is a graph and what is known of its vertices.
type world struct {
	*network.Graph
	key    string
	labels *input.Labels
	// points is nil without coordinates. Generated ones lie in the unit square.
	points []network.Point
	// growth and drawing are costly, and so are made on first use.
	growth  func() network.Growth
	drawing func() []network.Point
	samples map[int]*sample // by radius
}

func (w *world) size() results.Graph { return results.Graph{Vertices: w.Len(), Edges: w.EdgeCount()} }

// bounds returns the paper's bounds for a bank on this graph. Dimension 0 asks
// for the estimated one.
func (w *world) bounds(analysis *bank.Analysis, dimension int) bank.Bounds {
	dimension = cmp.Or(dimension, w.growth().Dimension())
	return bank.Bounds{Bank: analysis, Dimension: dimension, Density: w.growth().Density(dimension)}
}

// vertex returns the vertex with a label that was given for a key.
func (w *world) vertex(p *spec.Point, key string, label spec.Label) (int32, error) {
	v, ok := w.labels.Find(string(label))
	if !ok {
		return 0, p.At(key).Errorf("%s: the graph has no vertex %s; its labels run from %s to %s", key,
			text.Excerpt(string(label)), text.Excerpt(w.labels.Name(0)), text.Excerpt(w.labels.Name(int32(w.labels.Len()-1))))
	}
	return v, nil
}

func (w *world) pairs(p *spec.Point, key string, pairs [][2]spec.Label) ([]network.Edge, error) {
	edges := make([]network.Edge, len(pairs))
	for i, pair := range pairs {
		for end, label := range pair {
			var err error
			if edges[i][end], err = w.vertex(p, fmt.Sprintf("%s.%d", key, i), label); err != nil {
				return nil, err
			}
		}
		if edges[i][0] == edges[i][1] {
			return nil, p.At(fmt.Sprintf("%s.%d", key, i)).Errorf("%s: a link needs two different vertices", key)
		}
	}
	return edges, nil
}

// keyOf identifies a section of a scenario by its contents.
func keyOf[Section spec.Graph | spec.Signal | spec.Bank](section Section) string {
	encoded, _ := json.Marshal(section) // plain data with finite numbers
	return string(encoded)
}

func (s *Scenario) worldOf(p *spec.Point) (*world, error) {
	key := keyOf(p.Graph)
	if g := p.Graph; (g.Kind == "rgg" || g.Kind == "knn") && g.Coordinates == "" {
		key += fmt.Sprint(p.Seed)
	}
	return s.world.get(key, func() (*world, error) {
		w := &world{key: key, samples: map[int]*sample{}}
		w.growth = sync.OnceValue(func() network.Growth { return w.Growth() })
		w.drawing = sync.OnceValue(func() []network.Point { return layout.Draw(w.Graph) })
		return w, s.build(w, p)
	})
}

func (s *Scenario) build(w *world, p *spec.Point) (err error) {
	g := &p.Graph
	switch g.Kind {
	case "file":
		err = s.readGraph(w, p)
	case "grid", "ring", "circulant":
		err = w.generateLattice(p)
	}
	if err == nil && g.Coordinates != "" {
		var path string
		if path, err = s.file(p, "graph.coordinates", g.Coordinates, g.Source); err == nil {
			w.points, w.labels, err = input.ReadPositions(path, w.labels, input.TableOptions{Section: "graph", Decimal: g.Decimal, Notes: &s.notes})
		}
	}
	if err == nil && w.Graph == nil {
		err = w.joinPoints(p)
	}
	if err != nil {
		return err
	}
	added, err := w.pairs(p, "graph.add_edges", g.AddEdges)
	if err == nil && len(added) > 0 {
		w.Graph, err = network.NewGraph(w.Len(), append(w.Edges(), added...))
	}
	if err == nil && w.EdgeCount() == 0 && w.Len() > 1 {
		s.note("the graph has no edges, so no agent can hear another")
	}
	return err
}

func (s *Scenario) readGraph(w *world, p *spec.Point) error {
	path, err := s.file(p, "graph.path", p.Graph.Path, p.Graph.Source)
	if err != nil {
		return err
	}
	read, err := input.ReadGraph(path, input.GraphOptions{Format: p.Graph.Format, Header: p.Graph.Header, Notes: &s.notes})
	if err != nil {
		return err
	}
	w.Graph, w.labels = read.Graph, read.Labels
	return nil
}

func (w *world) generateLattice(p *spec.Point) (err error) {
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
	w.labels, w.points = input.Numbered(w.Len()), make([]network.Point, w.Len())
	for v := range w.points {
		if g.Kind == "grid" {
			w.points[v] = network.Point{X: (float64(v%columns) + 0.5) / float64(columns), Y: (float64(v/columns) + 0.5) / float64(rows)}
		} else {
			sin, cos := math.Sincos(2 * math.Pi * float64(v) / float64(w.Len()))
			w.points[v] = network.Point{X: (1 + cos) / 2, Y: (1 + sin) / 2}
		}
	}
	return nil
}

func (w *world) joinPoints(p *spec.Point) (err error) {
	g, key := &p.Graph, "graph.k"
	if w.points == nil {
		w.points, w.labels = network.RandomPoints(g.Vertices, p.Seed), input.Numbered(g.Vertices)
	}
	if g.Kind == "knn" {
		w.Graph, err = network.Nearest(w.points, g.K)
	} else {
		key = "graph.radius"
		w.Graph, err = network.Geometric(w.points, cmp.Or(g.Radius, math.Sqrt(2/float64(len(w.points)))))
	}
	if err != nil {
		return p.At(key).Errorf("%s: %w", key, err)
	}
	return nil
}
