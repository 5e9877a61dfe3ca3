package world

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/network"
)

// The names of the files that stand for a program's data.
const (
	suppliedGraph   = "supplied-graph.csv"
	suppliedPoints  = "supplied-points.csv"
	suppliedSignals = "supplied-signals.csv"
)

var suppliedPlace = text.Place{File: "scenario.Data"}

// Supplied is a program's data as files, and the overrides that name them. Going
// through the readers gives it a file's checks, results and stored copy.
type Supplied struct {
	Files     map[string][]byte
	Overrides []string
	labels    []int64
	weighted  bool
}

// Supply writes the data as files.
func Supply(g *network.Graph, gonum graph.Graph, points []network.Point, signals [][]float64) (s *Supplied, err error) {
	s = &Supplied{Files: map[string][]byte{}}
	switch {
	case g != nil && gonum != nil:
		return nil, suppliedPlace.Errorf("give Graph or Gonum, not both")
	case g != nil:
		err = s.writeGraph(g)
	case gonum != nil:
		s.writeGonum(gonum)
	}
	if err == nil && points != nil {
		xs, ys := make([]float64, len(points)), make([]float64, len(points))
		for v, p := range points {
			xs[v], ys[v] = p.X, p.Y
		}
		err = s.writeTable("graph.coordinates", suppliedPoints, []string{"x", "y"}, [][]float64{xs, ys})
	}
	if err == nil && len(signals) > 0 {
		var names []string
		for trial := range signals {
			names = append(names, fmt.Sprint("trial_", trial+1))
		}
		err = s.writeTable("signal.path", suppliedSignals, names, signals)
		s.Overrides = append(s.Overrides, "signal.layout=sensors-in-rows")
		if s.labels == nil {
			s.Overrides = append(s.Overrides, "signal.label="+sensors.NoLabels)
		}
	}
	return s, err
}

// CheckUsed refuses a point that would ignore the signals.
func (s *Supplied) CheckUsed(p *spec.Point) error {
	if s.Files[suppliedSignals] != nil && p.Signal.Kind != "file" && p.Signal.Kind != "readings" {
		return p.At("signal.kind").Errorf("signal.kind is %s, so the signals supplied would go unused; use file or readings", p.Signal.Kind)
	}
	return nil
}

func (s *Supplied) writeGraph(g *network.Graph) error {
	if g.Len() < 1 || g.Start[0] != 0 || int(g.Start[g.Len()]) != len(g.Adjacent) || !slices.IsSorted(g.Start) ||
		len(g.Weights) > 0 && len(g.Weights) != len(g.Adjacent) {
		return suppliedPlace.Errorf("the Graph is empty or malformed; make it with network.NewGraph")
	}
	s.beginGraph(len(g.Weights) > 0)
	for v := range int32(g.Len()) {
		s.labels = append(s.labels, int64(v)+1)
		if g.Degree(v) == 0 {
			s.writeEdge(int64(v)+1, int64(v)+1, 1)
		}
		for i, w := range g.Neighbours(v) {
			if w < 0 || int(w) >= g.Len() {
				return suppliedPlace.Errorf("the Graph joins vertex %d to %d, which it does not have", v, w)
			}
			if _, mutual := slices.BinarySearch(g.Neighbours(w), v); v <= w || !mutual {
				s.writeEdge(int64(v)+1, int64(w)+1, g.Weight(v, i))
			}
		}
	}
	return nil
}

func (s *Supplied) writeGonum(g graph.Graph) {
	ids := func(nodes graph.Nodes) (ids []int64) {
		for nodes.Next() {
			ids = append(ids, nodes.Node().ID())
		}
		slices.Sort(ids)
		return ids
	}
	weighted, hasWeights := g.(graph.Weighted)
	s.beginGraph(hasWeights)
	s.labels = ids(g.Nodes())
	for _, v := range s.labels {
		neighbours := ids(g.From(v))
		if len(neighbours) == 0 {
			s.writeEdge(v, v, 1)
		}
		for _, w := range neighbours {
			switch {
			case hasWeights:
				s.writeEdge(v, w, weighted.WeightedEdge(v, w).Weight())
			case v <= w || g.Edge(w, v) == nil:
				s.writeEdge(v, w, 1)
			}
		}
	}
}

func (s *Supplied) beginGraph(weighted bool) {
	s.weighted = weighted
	s.Files[suppliedGraph] = []byte("source,target\n")
	s.Overrides = append(s.Overrides, "graph=null", "graph.path="+suppliedGraph)
	if weighted {
		s.Files[suppliedGraph] = []byte("source,target,weight\n")
		s.Overrides = append(s.Overrides, "graph.weights=file")
	}
}

func (s *Supplied) writeEdge(v, w int64, weight float64) {
	file := fmt.Appendf(s.Files[suppliedGraph], "%d,%d", v, w)
	if s.weighted {
		file = fmt.Appendf(file, ",%g", weight)
	}
	s.Files[suppliedGraph] = append(file, '\n')
}

// writeTable writes columns of numbers. Without a supplied graph the rows have no
// labels, and follow the scenario's own vertices.
func (s *Supplied) writeTable(key, name string, header []string, columns [][]float64) error {
	rows := cmp.Or(len(s.labels), len(columns[0]))
	var table []byte
	if s.labels != nil {
		table = []byte("vertex,")
	}
	for i, column := range columns {
		if len(column) != rows {
			return suppliedPlace.Errorf("%s has %d values for %d vertices", header[i], len(column), rows)
		}
		table = append(append(table, header[i]...), ',')
	}
	for row := range rows {
		table[len(table)-1] = '\n'
		if s.labels != nil {
			table = append(strconv.AppendInt(table, s.labels[row], 10), ',')
		}
		for _, column := range columns {
			table = append(strconv.AppendFloat(table, column[row], 'g', -1, 64), ',')
		}
	}
	table[len(table)-1] = '\n'
	s.Files[name] = table
	s.Overrides = append(s.Overrides, key+"="+name)
	return nil
}
