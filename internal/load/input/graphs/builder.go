package graphs

import (
	"fmt"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/account"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
	"github.com/sdnsim/sdnsim/network"
)

// builder collects what a reader finds.
type builder struct {
	options Options
	file    string
	// A reader either names its vertices, or sets numbered for labels 1…n.
	names    []string
	index    map[string]int32
	numbered int
	listed   bool // the file declares its vertices in an order of its own
	// namedByFile is true if the labels are names that the format has beside its IDs.
	namedByFile bool
	edges       []network.Edge
	weights     []weight // of each edge, if they are used
	// weighed counts the edges that have been given a weight. Of those, so many were left out
	// as too light, and so many others have the weight 0.
	weighed, light, zeros int
	leastPositive         float64
	// tooLight has the pairs with a row below graph.min_weight.
	tooLight map[network.Edge]bool
	// measured is nil unless the links have qualities.
	measured map[network.Edge]measurement
	// unmeasured has the lines that were left out for lack of a weight or a quality.
	unmeasured []int
	filtered   bool // whether graph.where has been applied
	// inDictionary is the weight that networkx wrote after the line being read.
	inDictionary string
	// usualWeight is the one that the file declares for edges without their own.
	usualWeight string
	// bothWays is true for formats that give each edge from both ends.
	bothWays, weighted bool
	// taken says what was taken for what.
	taken   []string
	account account.File
	nodes   attributes
	array   *container.Array // the one read, from a binary file
}

func newBuilder(file string, options Options) *builder {
	return &builder{options: options, file: file, index: map[string]int32{}, nodes: attributes{}, tooLight: map[network.Edge]bool{}}
}

func (b *builder) take(format string, args ...any) {
	b.taken = append(b.taken, "took "+fmt.Sprintf(format, args...))
}

// count says how often something was done, if at all.
func (b *builder) count(times int, done string) {
	if times > 0 {
		b.taken = append(b.taken, fmt.Sprintf("%s (%d)", done, times))
	}
}

func (b *builder) note(format string, args ...any) { b.options.Notes.Add(b.file, format, args...) }

func (b *builder) errorf(line int, format string, args ...any) error {
	return text.Place{File: b.file, Line: line}.Errorf(format, args...)
}

// vertex returns the number of a label, which it adds if it is new.
func (b *builder) vertex(label string) int32 {
	label = input.Tidy(label)
	v, known := b.index[label]
	if !known {
		v = int32(len(b.names))
		b.names, b.index[label] = append(b.names, label), v
	}
	return v
}

func (b *builder) join(line int, v, w int32) error {
	if len(b.edges) >= network.MaxEdges || len(b.names) > input.MaxVertices {
		return b.errorf(line, "the graph has more than the limit of %d vertices or %d edges", input.MaxVertices, network.MaxEdges)
	}
	b.edges = append(b.edges, network.Edge{v, w})
	return nil
}

func (b *builder) finish() (*Graph, error) {
	if err := b.applyLabelKey(); err != nil {
		return nil, err
	}
	b.warnOfLuckyRows()
	qualities, err := b.keepGoodLinks()
	if err != nil {
		return nil, err
	}
	labels, vertexOf, err := b.sortLabels()
	if err != nil {
		return nil, err
	}
	g, err := b.assemble(labels)
	if err != nil {
		return nil, err
	}
	b.noteChanges(g)
	labels.WarnOfSlips(b.file, b.options.Notes)
	nodes := b.nodes.complete(labels.Len(), vertexOf)
	nodes.addAliases(labels, b.options.Label == "" && !b.namedByFile)
	first := b.edges[:min(len(b.edges), account.Examples)]
	b.account.Edges = lists.Map(first, func(e network.Edge) [2]string { return [2]string{labels.Name(e[0]), labels.Name(e[1])} })
	return &Graph{g, labels, nodes.positions(b), byLink(g, qualities, vertexOf), b.account}, nil
}

func (b *builder) assemble(labels *input.Labels) (g *network.Graph, err error) {
	weights, conflict := b.mergeWeights(labels)
	if g, err = network.NewGraph(labels.Len(), b.edges); err != nil {
		return nil, b.errorf(0, "%w", err)
	} else if weights != nil {
		g.Weigh(func(v, w int32) float64 { return weights[network.Edge{v, w}].value })
	}
	return g, conflict
}

// sortLabels numbers the vertices in the order of their labels. vertexOf is nil if
// that changes nothing.
func (b *builder) sortLabels() (labels *input.Labels, vertexOf []int32, err error) {
	if b.numbered > 0 {
		return input.Numbered(b.numbered), nil, nil
	}
	if len(b.names) == 0 {
		return nil, nil, b.errorf(0, "the file holds no vertices")
	}
	if _, blank := b.index[""]; blank {
		return nil, nil, b.errorf(0, "a vertex has an empty label")
	}
	if labels, vertexOf, err = input.SortedLabels(b.file, b.names, b.listed); err != nil {
		return nil, nil, err
	}
	for i, e := range b.edges {
		b.edges[i] = network.Edge{vertexOf[e[0]], vertexOf[e[1]]}
	}
	return labels, vertexOf, nil
}

func (b *builder) noteChanges(g *network.Graph) {
	loops := lists.Count(b.edges, func(e network.Edge) bool { return e[0] == e[1] })
	merged := len(b.edges) - loops - g.EdgeCount()
	if b.bothWays {
		merged -= g.EdgeCount()
	}
	if b.measured == nil {
		b.count(merged, "merged repeated or reversed edges")
	}
	b.count(loops, "dropped self-loops")
	b.count(b.light, "left out edges below graph.min_weight")
	if b.weighted && !b.readsWeights() && b.measured == nil {
		b.taken = append(b.taken, "ignored edge weights and attributes")
	}
	if b.taken != nil {
		b.note("%s", strings.Join(b.taken, "; "))
	}
	b.warnOfWeights()
}
