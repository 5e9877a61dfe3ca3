// Package graphs reads graph files. Each format is a function that fills a builder, which
// sorts the labels and makes the graph simple.
package graphs

import (
	"cmp"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/sdnsim/sdnsim/internal/load/account"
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
	Account   account.File
}

// ownFormats are those that are no table.
var ownFormats = map[string]struct {
	name string
	read func(b *builder) error
}{
	"matrix-market": {"Matrix Market", readMatrixMarket}, "metis": {"METIS", readMETIS}, "graphml": {"GraphML", readGraphML},
	"gml": {"GML", readGML}, "dot": {"DOT", readDOT}, "pajek": {"Pajek", readPajek},
}

// maxNested limits the formats that are parsed whole, into up to 60 times their size.
const maxNested = 128 << 20

// Read reads a graph file, by the keys of the section "graph".
func Read(file *input.File, keys config.Graph) (g *Graph, err error) {
	b := newBuilder(file, keys)
	b.keys.Format = cmp.Or(keys.Format, DetectFormat(file.Path, file.Text))
	format, own := ownFormats[b.keys.Format]
	nested := b.keys.Format == "dot" || b.keys.Format == "gml"
	switch {
	case file.Binary != nil && file.Binary.Sheets == nil:
		err = readArrays(b)
	case !own || file.Binary != nil:
		err = readTable(b)
	case nested && len(file.Text) > maxNested:
		err = file.Errorf(0, "the limit for a %s file is %d MiB; save the graph as a list of edges", format.name, maxNested>>20)
	default:
		b.account = account.File{Path: file.Path, Format: format.name}
		b.hasAttributes = nested || b.keys.Format == "graphml"
		err = format.read(b)
	}
	switch {
	case err != nil:
		return nil, err
	case len(keys.Where) > 0 && b.table == nil:
		return nil, file.Errorf(0, "graph.where keeps rows of a list of edges, but this file is not one")
	case keys.WeightColumn != "" && b.table == nil && !b.hasAttributes:
		return nil, file.Errorf(0, "graph.weight_column names a column or an attribute of the edges, but this file has neither")
	case b.measured() && b.table == nil && !b.isMatrix:
		return nil, file.Errorf(0, "qualities need a list of edges or a matrix, but this file is neither")
	}
	return b.finish()
}

// signatures tell formats apart by how their files begin.
var signatures = []struct {
	format string
	start  *regexp.Regexp
}{
	{"matrix-market", regexp.MustCompile(`(?i)^\s*%+\s*MatrixMarket`)},
	{"graphml", regexp.MustCompile(`(?i)^\s*<(\?xml|graphml|gexf|!--|!DOCTYPE)`)},
	{"gml", regexp.MustCompile(`(?i)^(\s*(#|creator|version).*\n)*\s*graph\s*\[`)},
	{"dot", regexp.MustCompile(`(?i)^(\s*(#|//).*\n|\s*/\*(?s:.*?)\*/)*\s*(strict\s+)?(di)?graph\b[^\n{]*\s*\{`)},
	{"pajek", regexp.MustCompile(`(?i)^(\s*(%|\*network).*\n)*\s*\*vertices\b`)},
	{"adjlist", regexp.MustCompile(`^#.*\n# GMT .*\n#`)}, // networkx's write_adjlist
}

// DetectFormat goes by how a file begins, and then by its name. It returns "" for a table.
func DetectFormat(path, source string) string {
	for _, s := range signatures {
		if s.start.MatchString(source[:min(len(source), 1<<14)]) {
			return s.format
		}
	}
	return map[string]string{
		".mtx": "matrix-market", ".mm": "matrix-market", ".graph": "metis", ".metis": "metis",
		".graphml": "graphml", ".gml": "gml", ".dot": "dot", ".gv": "dot", ".adjlist": "adjlist",
	}[filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))]
}
