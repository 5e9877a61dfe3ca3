package spec

import (
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/sdnsim/sdnsim/scenario/config"

	"cmp"
	"math"
	"slices"
)

const fixedIterations, usualSlowFactor = 100, 10

// inferDefaults fills in the defaults that depend on other keys.
func (p *Point) inferDefaults() {
	choose := func(condition bool, yes, no string) string {
		if condition {
			return yes
		}
		return no
	}
	p.Graph.Kind = cmp.Or(p.Graph.Kind, choose(p.Has("graph.path"), "file", "rgg"))
	p.Signal.Kind = cmp.Or(p.Signal.Kind, choose(p.Has("signal.path"), "file", "uniform"))
	p.Noise.Kind = cmp.Or(p.Noise.Kind, choose(p.Has("noise.level"), "uniform", "none"))
	needsTotals := p.Faults.Recovery == "erasure" || p.Faults.Repair == "parity" && p.lossy()
	p.Solver.Updates = cmp.Or(p.Solver.Updates, choose(needsTotals, "totals", "increments"))
	if clocks := &p.Network.Clocks; clocks.SlowFraction > 0 {
		clocks.SlowFactor = cmp.Or(clocks.SlowFactor, usualSlowFactor)
	}
	if p.Solver.Stop == "fixed" {
		p.Solver.MaxIterations = cmp.Or(p.Solver.MaxIterations, fixedIterations)
	}
	p.Bank.Kind = cmp.Or(p.Bank.Kind, "nsgfb")
	p.Bank.Order = cmp.Or(p.Bank.Order, 1)
	p.Bank.Levels = cmp.Or(p.Bank.Levels, map[string]int{"pyramid": 4}[p.Bank.Kind], 1)
	if p.Noise.Kind == "none" {
		p.Noise.Level = 0
	}
	for key, o := range p.operators() {
		o.Kind = cmp.Or(o.Kind, choose(p.thresholds(key) > 0, "hard", "none"))
	}
}

func (p *Point) operators() map[string]*config.Operator {
	return map[string]*config.Operator{"subband.lowpass": &p.Subband.Lowpass, "subband.highpass": &p.Subband.Highpass}
}

// rule is a reason to refuse a scenario, and the key to blame.
type rule struct {
	broken      bool
	key, reason string
}

// check refuses the combinations of keys that make no sense.
func (p *Point) check() error {
	return p.firstBroken(slices.Concat(p.graphRules(), p.tableRules(), p.signalRules(), p.bankRules(), p.faultRules(),
		p.combinationRules(p.MethodKind())))
}

func (p *Point) firstBroken(rules []rule) error {
	for _, r := range rules {
		if r.broken {
			return p.At(r.key).Errorf("%s", r.reason)
		}
	}
	return nil
}

func (p *Point) graphRules() []rule {
	g := &p.Graph
	points, placed := g.Kind == "rgg" || g.Kind == "knn", g.Coordinates != ""
	side := int(math.Round(math.Sqrt(float64(g.Vertices))))
	sides := g.Rows > 0 || g.Columns > 0
	return []rule{
		{!p.Has("graph"), "graph", `the key graph is missing; try "graph: {kind: rgg, vertices: 1000}"`},
		{g.Kind == "file" && g.Path == "", "graph", "a graph of kind file needs graph.path"},
		{points && !placed && g.Vertices == 0, "graph", "a graph of kind " + g.Kind + " needs graph.vertices, or graph.coordinates"},
		{points && placed && g.Vertices > 0, "graph.vertices", "graph.coordinates already gives the vertices; remove graph.vertices"},
		{g.Kind == "rgg" && placed && g.Radius == "", "graph", "joining the positions in a file needs graph.radius, or kind knn and graph.k"},
		{g.Ends != nil && (len(g.Ends) != 2 || g.Ends[0] == g.Ends[1]), "graph.ends", "graph.ends must name two different columns"},
		{
			g.Weights == "file" && g.Kind != "file", "graph.weights",
			"a graph of kind " + g.Kind + " has no file to give weights; gaussian takes them from the distances",
		},
		{g.Kind == "knn" && g.K == 0, "graph", "a graph of kind knn needs graph.k"},
		{(g.Kind == "ring" || g.Kind == "circulant") && g.Vertices == 0, "graph", "a graph of kind " + g.Kind + " needs graph.vertices"},
		{g.Kind == "circulant" && len(g.Offsets) == 0, "graph", "a circulant graph needs graph.offsets, such as [1, 2]"},
		{
			g.Kind == "circulant" && slices.ContainsFunc(g.Offsets, func(s int) bool { return s >= g.Vertices }),
			"graph.offsets", "each of graph.offsets must be less than graph.vertices",
		},
		{
			g.Kind == "grid" && g.Rows*g.Columns == 0 && (sides || g.Vertices == 0 || side*side != g.Vertices),
			"graph", "a grid needs graph.rows and graph.columns, or a square number of graph.vertices",
		},
		{g.Kind == "grid" && sides && g.Vertices > 0 && g.Vertices != g.Rows*g.Columns, "graph.vertices", "graph.vertices is not rows × columns"},
		{g.Kind == "grid" && g.Rows*g.Columns > 50_000_000, "graph.rows", "the grid has more than the limit of 50000000 vertices"},
	}
}

func (p *Point) signalRules() []rule {
	s := &p.Signal
	return []rule{
		{(s.Kind == "file" || s.Kind == "readings") && s.Path == "", "signal", "a signal of kind " + s.Kind + " needs signal.path"},
		{p.Noise.Kind != "none" && !p.Has("noise.level"), "noise", p.Noise.Kind + " noise needs noise.level"},
		{
			s.Kind == "readings" && p.Noise.Kind != "none", "noise",
			"readings hold their own noise; to add some to a clean signal, use signal.kind: file",
		},
	}
}

func (p *Point) tableRules() []rule {
	g := &p.Graph
	axes := strings.Join(slices.Sorted(slices.Values(g.Axes)), " ")
	columns := len(slices.Compact(slices.Sorted(slices.Values(g.CoordinateColumns))))
	const noTable = "this setting is for a file, and there is neither graph.path nor graph.coordinates"
	return []rule{
		{
			!slices.Contains([]string{"", "x y", "x y z", "lat lon"}, axes), "graph.axes",
			"graph.axes must list lat and lon, or x and y, or x, y and z, in any order",
		},
		{
			axes != "" && g.Geographic != nil && *g.Geographic != (axes == "lat lon"), "graph.axes",
			"graph.axes and graph.geographic contradict each other",
		},
		{
			columns != len(g.CoordinateColumns) || columns == 1 || columns > 3 || axes != "" && columns > 0 && columns != len(g.Axes),
			"graph.coordinate_columns", "graph.coordinate_columns must name two or three different columns, one for each of any graph.axes",
		},
		{columns > 0 && g.Coordinates == "", "graph.coordinate_columns", "these columns are of the file in graph.coordinates; name one"},
		{axes != "" && g.Path+g.Coordinates == "", "graph.axes", noTable},
		{g.Skip > 0 && g.Path+g.Coordinates == "", "graph.skip", noTable},
		{len(g.Where) > 0 && g.Path+g.Coordinates == "", "graph.where", noTable},
		{p.Encoding != "" && p.DataEncoding() == nil, "encoding", "this encoding is not known; use a name such as windows-1252 or utf-16le"},
	}
}

// DataEncoding returns the encoding of the data files, or nil for UTF-8 by default.
func (p *Point) DataEncoding() encoding.Encoding {
	known, _ := htmlindex.Get(p.Encoding)
	return known
}
