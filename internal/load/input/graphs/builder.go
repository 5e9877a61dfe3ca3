package graphs

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// builder collects what a reader finds.
type builder struct {
	*input.File
	keys config.Graph
	// line is where the reader is, or 0. fault is the first that it has met, after which nothing more is collected.
	line  int
	fault error
	// A reader either names its vertices, or sets numbered for labels 1…n.
	names      []string
	index      map[string]int32
	numbered   int
	listed     bool // the file declares its vertices in an order of its own
	links      []link
	references []reference
	// bothWays is true for formats that give each edge from both ends.
	bothWays, isMatrix bool
	// mirror is 0 unless only the lower triangle of a matrix is given. The upper is then that times mirror.
	mirror float64
	// table is nil unless the file is a list of edges.
	table *input.Table
	// done says what was done to make the graph simple.
	done    []string
	account text.Account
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

// fail records a fault at the reader's line.
func (b *builder) fail(format string, args ...any) {
	if b.fault == nil {
		b.fault = b.Errorf(b.line, format, args...)
	}
}

// expect records a fault unless a condition holds.
func (b *builder) expect(holds bool, format string, args ...any) {
	if !holds {
		b.fail(format, args...)
	}
}

// declareNode adds a vertex that must be new.
func (b *builder) declareNode(label string) int32 {
	count, v := int32(len(b.names)), b.vertex(label)
	if b.listed = true; v != count {
		b.fail("the node %s is declared twice", text.Excerpt(label))
	}
	return v
}

// declare gives the graph the vertices 1…n.
func (b *builder) declare(n int) {
	b.expect(n >= 1 && n <= input.MaxVertices, "the graph must have from 1 to %d vertices, not %d", input.MaxVertices, n)
	b.numbered = n
}

func (b *builder) join(v, w int32, weight float64) {
	switch {
	case len(b.links) >= network.MaxEdges || len(b.names) > input.MaxVertices:
		b.fail("the graph has more than the limit of %d vertices or %d edges", input.MaxVertices, network.MaxEdges)
	case b.numbered > 0 && (min(v, w) < 0 || int(max(v, w)) >= b.numbered):
		b.fail("the edge %d–%d leaves the vertices 1 to %d", v+1, w+1, b.numbered)
	default:
		b.links = append(b.links, link{network.Edge{v, w}, weight, weight, int32(b.line)})
	}
}

var groupedThousands = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)

// weight reads the weight of an edge as the file spells it. Without one, an edge weighs 1, as in networkx.
func (b *builder) weight(spelled string) float64 {
	spelled = strings.TrimSpace(spelled)
	value, ok := entry(spelled)
	switch ok = ok && !input.IsMissing(spelled); {
	case ok && (b.Decimal == "comma" || !strings.Contains(spelled, ",") || !groupedThousands.MatchString(spelled)):
		return value
	case spelled == "" || !b.readsWeights():
	case ok:
		b.fault = cmp.Or(b.fault, input.Ask(b.At(b.line), nil, "the comma in the weight "+spelled+" could separate decimals or thousands",
			b.Answer("decimal", "comma", "it is the decimal mark")))
	default:
		b.fail("the weight %s is not a finite number", text.Excerpt(spelled))
	}
	return 1
}

// entry reads a weight, or a cell of a matrix. One that is missing is 0.
func entry(cell string) (float64, bool) {
	if value, isTruth := input.Truth(cell); isTruth || input.IsMissing(cell) {
		return value, true
	}
	return input.ParseFinite(strings.Replace(input.Ungroup(cell), ",", ".", 1))
}

// enter records an entry of a matrix. A zero is no edge.
func (b *builder) enter(v, w int32, value float64) {
	if b.isMatrix = true; value != 0 {
		b.join(v, w, value)
	}
}

// finish numbers the vertices in the order of their labels, and makes the graph simple.
func (b *builder) finish() (*Graph, error) {
	b.applyLabelKey()
	_, blank := b.index[""]
	b.expect(!blank, "a vertex has an empty label")
	b.expect(b.numbered+len(b.names) > 0, "the file holds no vertices")
	if b.fault != nil {
		return nil, b.fault
	}
	labels, vertexOf := input.Numbered(b.numbered), lists.Indices(int32(b.numbered))
	if b.numbered == 0 {
		if labels, vertexOf, b.fault = input.SortedLabels(b.File, b.names, b.listed); b.fault != nil {
			return nil, b.fault
		}
	}
	for i, l := range b.links {
		b.links[i].Edge = network.Edge{vertexOf[l.Edge[0]], vertexOf[l.Edge[1]]}
	}
	g := &Graph{Labels: labels, Account: b.account}
	b.describeNodes(g, vertexOf)
	return g, b.simplify(g)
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
