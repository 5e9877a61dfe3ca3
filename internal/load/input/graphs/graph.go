// Package graphs reads graph files. Each format is a function that fills a builder, which
// sorts the labels and makes the graph simple.
package graphs

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// Graph is a graph from a file.
type Graph struct {
	*network.Graph
	Labels *input.Labels
	// Positions is nil unless the file gives one for every vertex.
	Positions *input.Positions
	// Qualities, if they were asked for, has for each entry of Adjacent the share of transmissions that get there.
	Qualities []float64
	Account   text.Account
}

// format is one that a file can show itself to be in, by how it starts or by its name. read is nil for a table.
type format struct {
	key, name  string
	extensions []string
	read       func(b *builder)
	start      *regexp.Regexp
}

var formats = []format{
	{"matrix-market", "Matrix Market", []string{".mtx", ".mm"}, readMatrixMarket, marketStart},
	{"graphml", "GraphML", []string{".graphml"}, readGraphML, regexp.MustCompile(`(?i)^\s*<(\?xml|graphml|gexf|!--|!DOCTYPE)`)},
	{"gml", "GML", []string{".gml"}, readGML, regexp.MustCompile(`(?i)^(\s*(#|creator|version).*\n)*\s*graph\s*\[`)},
	{"dot", "DOT", []string{".dot", ".gv"}, readDOT, dotStart},
	{"pajek", "Pajek", nil, readPajek, regexp.MustCompile(`(?i)^(\s*(%|\*network).*\n)*\s*\*vertices\b`)},
	{"metis", "METIS", []string{".graph", ".metis"}, readMETIS, nil},
	{"adjlist", "", []string{".adjlist"}, nil, regexp.MustCompile(`^#.*\n# GMT .*\n#`)}, // as networkx writes it
}

// maxNested limits the formats that are parsed whole, into up to 60 times their size.
const maxNested = 128 << 20

// Read reads a graph file, by the keys of the section "graph".
func Read(file *input.File, keys config.Graph) (*Graph, error) {
	b := newBuilder(file, keys)
	b.keys.Format = cmp.Or(keys.Format, DetectFormat(file.Path, file.Text))
	format, _ := lists.Find(formats, func(f format) bool { return f.key == b.keys.Format })
	nested := b.keys.Format == "dot" || b.keys.Format == "gml"
	switch {
	case format.read == nil || file.Parts != nil:
		err := readTable(b)
		b.fault = cmp.Or(b.fault, err)
	case nested && len(file.Text) > maxNested:
		b.fail("the limit for a %s file is %d MiB; save the graph as a list of edges", format.name, maxNested>>20)
	default:
		b.account = text.Account{Path: file.Path, Format: format.name}
		format.read(b)
	}
	b.line = 0
	b.expect(len(keys.Where) == 0 || b.table != nil, "graph.where keeps rows of a list of edges, but this file is not one")
	b.expect(keys.WeightColumn == "" || b.table != nil || nested || b.keys.Format == "graphml",
		"graph.weight_column names a column or an attribute of the edges, but this file has neither")
	b.expect(!b.measured() || b.table != nil || b.isMatrix, "qualities need a list of edges or a matrix, but this file is neither")
	return b.finish()
}

// DetectFormat goes by how a file begins, and then by its name. It returns "" for a table.
func DetectFormat(path, source string) string {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	byStart, _ := lists.Find(formats, func(f format) bool { return f.start != nil && f.start.MatchString(beginning(source)) })
	byName, _ := lists.Find(formats, func(f format) bool { return slices.Contains(f.extensions, extension) })
	return cmp.Or(byStart.key, byName.key)
}

// beginning returns enough of a text to tell its format.
func beginning(source string) string { return source[:min(len(source), 1<<14)] }
