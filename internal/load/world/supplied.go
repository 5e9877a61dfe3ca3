package world

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/network"
)

// A scenario names a program's data by the files in which a results folder keeps it.
const (
	suppliedGraph   = "supplied-graph.csv"
	suppliedPoints  = "supplied-points.csv"
	suppliedSignals = "supplied-signals.csv"
)

var suppliedPlace = text.Place{File: "scenario.Data"}

// Supplied is a copy of a program's data. The zero value holds no data.
type Supplied struct {
	// Overrides make a scenario name the data.
	Overrides []string
	// ids label the vertices in rising order. They are nil without a graph, and the rest then follows the scenario's own vertices.
	ids     []int64
	edges   []network.Edge
	weights []float64
	points  []network.Point
	signals [][]float64
}

// Supply checks the data, and copies it.
func Supply(g *network.Graph, gonum graph.Graph, points []network.Point, signals [][]float64) (s *Supplied, err error) {
	s = &Supplied{points: slices.Clone(points), signals: lists.Map(signals, slices.Clone)}
	weighted := false
	switch {
	case g != nil && gonum != nil:
		return nil, suppliedPlace.Errorf("give Graph or Gonum, not both")
	case g != nil:
		weighted, err = len(g.Weights) > 0, s.copyGraph(g)
	case gonum != nil:
		weighted = s.copyGonum(gonum)
	}
	override := func(given bool, settings ...string) {
		if given {
			s.Overrides = append(s.Overrides, settings...)
		}
	}
	override(g != nil || gonum != nil, "graph=null", "graph.path="+suppliedGraph)
	override(weighted, "graph.weights=file")
	override(points != nil, "graph.coordinates="+suppliedPoints)
	override(len(signals) > 0, "signal.path="+suppliedSignals, "signal.layout=sensors-in-rows")
	override(len(signals) > 0 && s.ids == nil, "signal.label="+sensors.NoLabels)
	return s, cmp.Or(err, s.checkValues())
}

func (s *Supplied) copyGraph(g *network.Graph) error {
	if g.Len() < 1 || g.Start[0] != 0 || int(g.Start[g.Len()]) != len(g.Adjacent) || !slices.IsSorted(g.Start) ||
		len(g.Weights) > 0 && len(g.Weights) != len(g.Adjacent) {
		return suppliedPlace.Errorf("the Graph is empty or malformed; make it with network.NewGraph")
	}
	for v := range int32(g.Len()) {
		s.ids = append(s.ids, int64(v)+1)
		for i, w := range g.Neighbours(v) {
			if w < 0 || int(w) >= g.Len() {
				return suppliedPlace.Errorf("the Graph joins vertex %d to %d, which it does not have", v, w)
			}
			if _, mutual := slices.BinarySearch(g.Neighbours(w), v); v <= w || !mutual {
				s.edges, s.weights = append(s.edges, network.Edge{v, w}), append(s.weights, g.Weight(v, i))
			}
		}
	}
	return nil
}

// copyGonum reports whether the graph has weights.
func (s *Supplied) copyGonum(g graph.Graph) bool {
	ids := func(nodes graph.Nodes) []int64 {
		return slices.Sorted(slices.Values(lists.Map(graph.NodesOf(nodes), graph.Node.ID)))
	}
	weighted, hasWeights := g.(graph.Weighted)
	s.ids = append([]int64{}, ids(g.Nodes())...)
	for v, from := range s.ids {
		for _, to := range ids(g.From(from)) {
			w, _ := slices.BinarySearch(s.ids, to)
			weight := 1.0
			if hasWeights {
				weight = weighted.WeightedEdge(from, to).Weight()
			}
			if hasWeights || v <= w || g.Edge(to, from) == nil {
				s.edges, s.weights = append(s.edges, network.Edge{int32(v), int32(w)}), append(s.weights, weight)
			}
		}
	}
	return hasWeights
}

func (s *Supplied) checkValues() error {
	for trial, signal := range s.signals {
		if v := slices.IndexFunc(signal, func(value float64) bool { return math.Abs(value) > input.MaxMagnitude }); v >= 0 {
			return suppliedPlace.Errorf("Signals[%d][%d] is %g, and the limit is %g in size", trial, v, signal[v], input.MaxMagnitude)
		}
	}
	if v := slices.IndexFunc(s.points, func(p network.Point) bool { return !(math.Hypot(p.X, p.Y) <= input.MaxMagnitude) }); v >= 0 {
		return suppliedPlace.Errorf("Points[%d] is %v, which is no position", v, s.points[v])
	}
	return nil
}

// Has reports whether a scenario's name for a file stands for the data.
func (s *Supplied) Has(name string) bool {
	return name == suppliedGraph && s.ids != nil || name == suppliedPoints && s.points != nil || name == suppliedSignals && s.signals != nil
}

// CheckUsed refuses a point that would ignore the signals, or that has keys which only a file of them could obey.
func (s *Supplied) CheckUsed(p *spec.Point) error {
	if s.signals != nil && !fromFiles(p) {
		return p.At("signal.kind").Errorf("signal.kind is %s, so the signals supplied would go unused; use file or readings", p.Signal.Kind)
	}
	if key, found := lists.Find([]string{"signal.columns", "signal.missing", "signal.where"}, p.Has); found && s.Has(p.Signal.Path) {
		return p.At(key).Errorf("%s is for a file; supply only the signals that you want, with NaN for a missing reading", key)
	}
	return nil
}

func (s *Supplied) graph(p *spec.Point) (*graphs.Graph, error) {
	named := &input.File{Path: suppliedPlace.File, Settings: input.Settings{Section: "graph"}}
	return graphs.FromEdges(named, p.Graph, s.ids, s.edges, s.weights)
}

// entries returns the entry of each vertex in a list that follows the order of the vertices.
func (s *Supplied) entries(labels *input.Labels, what string, count int) ([]int32, error) {
	if want := cmp.Or(len(s.ids), labels.Len()); count != want {
		return nil, suppliedPlace.Errorf("%s has %d values for %d vertices", what, count, want)
	}
	entries := lists.Indices(int32(labels.Len()))
	if s.ids != nil { // a file may have left out some of them
		for i, id := range s.ids {
			if v, kept := labels.Find(strconv.FormatInt(id, 10)); kept {
				entries[v] = int32(i)
			}
		}
		return entries, nil
	}
	order, certain := labels.RowOrder()
	if !certain {
		return nil, suppliedPlace.Errorf("the vertices of the scenario's graph have no single order, so supply the graph too")
	}
	for i, v := range order {
		entries[v] = int32(i)
	}
	return entries, nil
}

func (s *Supplied) place(w *World, p *spec.Point) error {
	w.Labels = cmp.Or(w.Labels, input.Numbered(len(s.points)))
	entries, err := s.entries(w.Labels, "Points", len(s.points))
	w.Points, w.Geographic = pick(s.points, entries), *cmp.Or(p.Graph.Geographic, new(slices.Contains(p.Graph.Axes, "lat")))
	if len(p.Graph.Axes) > 0 && (p.Graph.Axes[0] == "lat" || p.Graph.Axes[0] == "y") {
		w.Points = lists.Map(w.Points, func(at network.Point) network.Point { return network.Point{X: at.Y, Y: at.X} })
	}
	if w.Geographic && !lists.Every(w.Points, input.OnEarth) {
		return suppliedPlace.Errorf("some Points are not on earth, with X for the longitude and Y for the latitude")
	}
	return err
}

func (s *Supplied) readings(labels *input.Labels) (*sensors.Readings, error) {
	r := &sensors.Readings{Match: sensors.Match{Labels: labels}}
	var entries []int32
	for trial, signal := range s.signals {
		var err error
		if trial == 0 || len(signal) != len(s.signals[0]) {
			entries, err = s.entries(labels, fmt.Sprintf("Signals[%d]", trial), len(signal))
		}
		if err != nil {
			return nil, err
		}
		r.Signals = append(r.Signals, sensors.Signal{Name: trialName(trial), Values: pick(signal, entries)})
	}
	return r, nil
}

func trialName(trial int) string { return fmt.Sprint("trial_", trial+1) }
