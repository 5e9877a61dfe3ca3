// Package graphs reads graph files. Each format is a function that fills a builder, which
// sorts the labels and makes the graph simple.
package graphs

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/account"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/network"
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

// Options settles what a graph file leaves open. Each field is a key of the
// section "graph", and is detected if it is zero.
type Options struct {
	Format   string
	Header   *bool
	Ends     []string
	Variable string
	Label    string
	// Placed is true if a table of positions follows, which may be what Label is for.
	Placed bool
	// Weights reads the edges' weights, which are otherwise ignored.
	Weights bool
	// MinWeight, if not nil, is the least weight of an edge.
	MinWeight *float64
	// WeightColumn names the column or the attribute that has the weights.
	WeightColumn string
	// Quality, if not empty, is the column with the links' qualities.
	Quality    string
	MinQuality float64
	Skip       int
	Where      map[string]string
	// Notes is told what was taken for what, and changed to make the graph simple.
	Notes *text.Notes
}

// Read reads a graph file.
func Read(file text.File, options Options) (*Graph, error) {
	s, err := input.Open(file, "graph", options.Skip, options.Notes)
	if err != nil {
		return nil, err
	}
	return Parse(s, options)
}

// Parse is Read for a file that is open.
func Parse(s *input.File, options Options) (*Graph, error) {
	b := newBuilder(s.Path, options)
	if err := read(b, s); err != nil {
		return nil, err
	}
	if len(options.Where) > 0 && !b.filtered {
		return nil, s.Errorf("graph.where keeps rows of a list of edges, but this file is not one")
	}
	if options.WeightColumn != "" && !b.filtered && !slices.Contains([]string{"graphml", "gml", "dot"}, b.options.Format) {
		return nil, s.Errorf("graph.weight_column names a column or an attribute of the edges, but this file has neither")
	}
	g, err := b.finish()
	if size := octaveSparse.FindStringSubmatch(s.Text); err == nil && size != nil && size[1] != strconv.Itoa(g.Len()) {
		return nil, s.Errorf("this is a sparse matrix in Octave's text format, and some of its rows are empty; save it again with save -v7")
	}
	if err == nil && s.Binary != nil && !options.Placed {
		g.Positions = positionsBeside(s, b.array, g.Labels)
	}
	return g, err
}

// octaveSparse matches the comments above a list of entries, which alone would lose the vertices without edges.
var octaveSparse = regexp.MustCompile(`^(?:#.*\n){0,2}# type: sparse.*\n# nnz: .*\n# rows: (\d+)`)

// ownFormats are those that are no table.
var ownFormats = map[string]struct {
	name string
	read func(b *builder, source string) error
}{
	"matrix-market": {"Matrix Market", readMatrixMarket}, "metis": {"METIS", readMETIS}, "graphml": {"GraphML", readGraphML},
	"gml": {"GML", readGML}, "dot": {"DOT", readDOT}, "pajek": {"Pajek", readPajek},
}

// maxNested limits the formats that are parsed whole, into up to 60 times their size.
const maxNested = 128 << 20

func read(b *builder, s *input.File) error {
	if s.Binary != nil {
		return readBinary(b, s)
	}
	if err := s.RefuseForeign(false); err != nil && b.options.Format == "" {
		return err
	}
	b.options.Format = cmp.Or(b.options.Format, DetectFormat(s.Path, s.Text))
	if f := b.options.Format; (f == "dot" || f == "gml") && len(s.Text) > maxNested {
		return s.Errorf("the limit for a %s file is %d MiB; save the graph as a list of edges", ownFormats[f].name, maxNested>>20)
	}
	if format, own := ownFormats[b.options.Format]; own {
		b.account = account.File{Path: s.Path, Format: format.name}
		return format.read(b, s.Text)
	}
	return readTable(b, s.TextTable())
}

// readTable reads any of the forms that a table can take.
func readTable(b *builder, t *input.Table) error {
	t.Prepare = b.fromPython
	t.DetectDelimiter("\t;|,")
	o := &b.options
	namesColumns := o.Header != nil || o.Ends != nil || len(o.Where) > 0 || o.Quality != "" || o.WeightColumn != ""
	switch {
	case b.options.Format == "adjlist":
		return readAdjacencyList(b, t)
	case b.options.Format == "edge-rows":
		return readEdgeRows(b, t)
	case b.options.Format == "matrix" || b.options.Format == "" && !namesColumns:
		if done, err := readByShape(b, t); done || err != nil {
			return err
		}
	}
	return readEdgeList(b, t)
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
