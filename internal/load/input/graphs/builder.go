package graphs

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/load/account"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// builder collects what a reader finds.
type builder struct {
	*input.File
	keys config.Graph
	// A reader either names its vertices, or sets numbered for labels 1…n.
	names    []string
	index    map[string]int32
	numbered int
	listed   bool // the file declares its vertices in an order of its own
	// namedByFile is true if the labels are names that the format has beside its IDs.
	namedByFile bool
	links       []link
	// bothWays is true for formats that give each edge from both ends.
	bothWays, isMatrix, hasAttributes bool
	// table is nil unless the file is a list of edges.
	table *input.Table
	// done says what was done to make the graph simple.
	done    []string
	account account.File
	nodes   attributes
}

// link is one row or entry of a file.
type link struct {
	network.Edge
	weight, quality float64
	line            int32
}

func newBuilder(file *input.File, keys config.Graph) *builder {
	return &builder{File: file, keys: keys, index: map[string]int32{}, nodes: attributes{}}
}

func (b *builder) limitsWeights() bool { return b.keys.MinWeight != nil || b.keys.MaxWeight != nil }
func (b *builder) readsWeights() bool  { return b.keys.Weights == "file" || b.limitsWeights() }
func (b *builder) measured() bool      { return b.keys.Quality != "" || b.keys.MinQuality > 0 }

// weightKey is the attribute of an edge that has its weight.
func (b *builder) weightKey() string { return cmp.Or(string(b.keys.WeightColumn), "weight") }

// count says how often something was done, if at all.
func (b *builder) count(times int, done string) {
	if times > 0 {
		b.done = append(b.done, fmt.Sprintf("%s (%d)", done, times))
	}
}

// vertex returns the number of a label, which it adds if it is new.
func (b *builder) vertex(label string) int32 {
	v, known := b.index[label]
	if known {
		return v
	}
	if tidy := input.Tidy(label); tidy != label {
		return b.vertex(tidy)
	}
	b.names, b.index[label] = append(b.names, label), int32(len(b.names))
	return b.index[label]
}

// declareNode adds a vertex that must be new.
func (b *builder) declareNode(line int, label string) error {
	if count := len(b.names); int(b.vertex(label)) != count {
		return b.Errorf(line, "the node %s is declared twice", text.Excerpt(label))
	}
	b.listed = true
	return nil
}

// declare gives the graph the vertices 1…n.
func (b *builder) declare(line, n int) error {
	if n < 1 || n > input.MaxVertices {
		return b.Errorf(line, "the graph must have from 1 to %d vertices, not %d", input.MaxVertices, n)
	}
	b.numbered = n
	return nil
}

func (b *builder) join(line int, v, w int32, weight float64) error {
	switch {
	case len(b.links) >= network.MaxEdges || len(b.names) > input.MaxVertices:
		return b.Errorf(line, "the graph has more than the limit of %d vertices or %d edges", input.MaxVertices, network.MaxEdges)
	case b.numbered > 0 && (min(v, w) < 0 || int(max(v, w)) >= b.numbered):
		return b.Errorf(line, "the edge %d–%d leaves the vertices 1 to %d", v+1, w+1, b.numbered)
	}
	b.links = append(b.links, link{network.Edge{v, w}, weight, weight, int32(line)})
	return nil
}

var groupedThousands = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)

// joinSpelled is join for a weight as the file spells it. Without one, an edge weighs 1, as in networkx.
func (b *builder) joinSpelled(line int, v, w int32, spelled string) error {
	spelled = strings.TrimSpace(spelled)
	value, ok := entry(spelled)
	ok = ok && !input.IsMissing(spelled)
	switch {
	case ok && (b.Decimal == "comma" || !strings.Contains(spelled, ",") || !groupedThousands.MatchString(spelled)):
		return b.join(line, v, w, value)
	case spelled == "" || !b.readsWeights() || v == w:
		return b.join(line, v, w, 1)
	case ok:
		return input.Ask(b.At(line), nil, "the comma in the weight "+spelled+" could separate decimals or thousands",
			b.Answer("decimal", "comma", "it is the decimal mark"))
	}
	return b.Errorf(line, "the weight %s is not a finite number", text.Excerpt(spelled))
}

// entry reads a weight, or a cell of a matrix. One that is missing is 0.
func entry(cell string) (float64, bool) {
	if value, isTruth := input.Truth(cell); isTruth || input.IsMissing(cell) {
		return value, true
	}
	return input.ParseFinite(strings.Replace(input.Ungroup(cell), ",", ".", 1))
}

// enter records an entry of a matrix. A zero is no edge.
func (b *builder) enter(line int, v, w int32, value float64) error {
	if b.isMatrix = true; value == 0 {
		return nil
	}
	return b.join(line, v, w, value)
}

func (b *builder) finish() (*Graph, error) {
	if err := b.applyLabelKey(); err != nil {
		return nil, err
	}
	labels, vertexOf, err := b.sortLabels()
	if err != nil {
		return nil, err
	}
	g, err := b.simplify(labels)
	if err != nil {
		return nil, err
	}
	labels.NoteSlips(b.File)
	b.describeNodes(g, vertexOf)
	return g, nil
}

// sortLabels numbers the vertices in the order of their labels.
func (b *builder) sortLabels() (labels *input.Labels, vertexOf []int32, err error) {
	switch _, blank := b.index[""]; {
	case b.numbered > 0:
		return input.Numbered(b.numbered), kernel.Indices(b.numbered), nil
	case len(b.names) == 0:
		return nil, nil, b.Errorf(0, "the file holds no vertices")
	case blank:
		return nil, nil, b.Errorf(0, "a vertex has an empty label")
	}
	labels, vertexOf, err = input.SortedLabels(b.Path, b.names, b.listed)
	for i := 0; i < len(b.links) && err == nil; i++ {
		b.links[i].Edge = network.Edge{vertexOf[b.links[i].Edge[0]], vertexOf[b.links[i].Edge[1]]}
	}
	return labels, vertexOf, err
}

// FromEdges makes a graph of a program's own edges, with the checks that a file's get. Its vertices have the IDs for labels.
func FromEdges(file *input.File, keys config.Graph, ids []int64, edges []network.Edge, weights []float64) (*Graph, error) {
	b := newBuilder(file, keys)
	for _, id := range ids {
		b.vertex(strconv.FormatInt(id, 10))
	}
	for i, e := range edges {
		b.links = append(b.links, link{Edge: e, weight: weights[i]})
	}
	return b.finish()
}
