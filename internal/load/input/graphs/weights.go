package graphs

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/network"
)

// Weights within these limits have roots and products that a float64 holds.
const leastWeight, mostWeight = 1e-100, 1e100

// weight is that of one entry of builder.edges.
type weight struct {
	value float64
	line  int
}

// weigh gives the edges added since the last call a weight, as the file spells it.
// Without one, an edge weighs 1, as in networkx.
func (b *builder) weigh(line int, spelled string) error {
	spelled = strings.TrimSpace(spelled)
	b.weighted = b.weighted || spelled != ""
	value, ok := entry(spelled)
	switch {
	case ok && !input.IsMissing(spelled) && !groupedThousands.MatchString(spelled):
		return b.weighAt(line, value)
	case spelled == "" || !b.readsWeights():
		return b.weighAt(line, 1)
	}
	return b.errorf(line, "the weight %s is not a finite number with a clear decimal mark", text.Excerpt(spelled))
}

var groupedThousands = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)

func (b *builder) readsWeights() bool { return b.options.Weights || b.options.MinWeight != nil }

func (b *builder) weighAt(line int, value float64) error {
	b.weighted = b.weighted || value != 1
	if least := b.options.MinWeight; least != nil && value < *least {
		b.light += len(b.edges) - b.weighed
		for _, e := range b.edges[b.weighed:] {
			b.tooLight[undirected(e)] = true
		}
		b.edges = b.edges[:b.weighed]
	}
	if value > 0 && (b.leastPositive == 0 || value < b.leastPositive) {
		b.leastPositive = value
	}
	for _, e := range b.edges[b.weighed:] {
		// Loops are dropped, and a Laplacian's diagonal may be anything.
		switch {
		case e[0] == e[1]:
		case value == 0:
			b.zeros++
		case b.options.Weights && !(value >= leastWeight && value <= mostWeight):
			return b.errorf(line, "the weight %g of the edge %s–%s is negative, or not between %g and %g",
				value, b.name(e[0]), b.name(e[1]), leastWeight, mostWeight)
		}
		if b.options.Weights {
			b.weights = append(b.weights, weight{value, line})
		}
	}
	b.weighed = len(b.edges)
	return nil
}

func (b *builder) warnOfWeights() {
	if lines := b.unmeasured; lines != nil {
		b.note("warning: left out rows without a weight or a quality (%d, the first on line %d)", len(lines), lines[0])
	}
	switch {
	case b.options.WeightColumn != "" && !b.readsWeights():
		b.note("graph.weight_column has no effect without graph.weights: file or graph.min_weight")
	case b.options.MinWeight != nil && !b.weighted:
		b.note("warning: graph.min_weight is set, but the file has no weights, so each is 1")
	case !b.readsWeights() && b.measured == nil && b.zeros > 0 && b.leastPositive > 0:
		b.note("warning: edges of weight 0 count as edges (%d); graph.min_weight: %g leaves them out", b.zeros, b.leastPositive)
	}
}

// warnOfLuckyRows is for links that were measured several times, of which one good row is enough to keep each.
func (b *builder) warnOfLuckyRows() {
	lucky := map[network.Edge]bool{}
	for i := 0; i < len(b.edges) && len(b.tooLight) > 0; i++ {
		if e := undirected(b.edges[i]); e[0] != e[1] && b.tooLight[e] {
			lucky[e] = true
		}
	}
	if len(lucky) > 0 {
		b.note("warning: graph.min_weight keeps an edge if any one of its rows passes, even where others fail (%d); "+
			"graph.quality and graph.min_quality go by the mean, in both directions", len(lucky))
	}
}

// undirected puts the smaller end first.
func undirected(e network.Edge) network.Edge { return network.Edge{min(e[0], e[1]), max(e[0], e[1])} }

func (b *builder) name(v int32) string {
	if int(v) < len(b.names) {
		return text.Excerpt(b.names[v])
	}
	return strconv.Itoa(int(v) + 1)
}

// mergeWeights checks that an edge given twice has one weight, and takes out those of
// weight 0. It returns the rest by their ends, the smaller first.
func (b *builder) mergeWeights(labels *input.Labels) (map[network.Edge]weight, error) {
	if !b.options.Weights {
		return nil, nil
	} else if !slices.ContainsFunc(b.weights, func(w weight) bool { return w.value != 1 }) {
		b.note("warning: graph.weights is file, but the file has no weights other than 1")
	}
	merged, kept := map[network.Edge]weight{}, b.edges[:0]
	for i, e := range b.edges {
		given, ends := weight{value: 1}, undirected(e)
		if i < len(b.weights) {
			given = b.weights[i]
		}
		before, repeated := merged[ends]
		if repeated && e[0] != e[1] && math.Abs(before.value-given.value) > 1e-9*before.value {
			return nil, b.errorf(given.line,
				"the edge %s–%s has the weight %g here, but %g on line %d; make the weights symmetric, and give each edge once",
				text.Excerpt(labels.Name(e[0])), text.Excerpt(labels.Name(e[1])), given.value, before.value, before.line)
		}
		if !repeated || given.value > before.value { // so that the order of the lines has no effect
			merged[ends] = given
		}
		if given.value != 0 {
			kept = append(kept, e)
		}
	}
	b.count(len(b.edges)-len(kept), "took a weight of 0 for no edge")
	b.edges = kept
	return merged, nil
}

// dictionaryEntry matches a key and its value in a dictionary of networkx, also as NumPy prints it.
var dictionaryEntry = regexp.MustCompile(`['"]+([^'"]*)['"]+\s*:\s*(?:np\.\w+\()?([^,})]*)`)

// weightKey is the attribute of an edge that has its weight.
func (b *builder) weightKey() string { return cmp.Or(b.options.WeightColumn, "weight") }
