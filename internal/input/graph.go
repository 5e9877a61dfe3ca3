package input

import (
	"path/filepath"
	"regexp"
	"strings"

	"github.com/sdnsim/sdnsim/internal/text"
	"github.com/sdnsim/sdnsim/network"
)

// Graph is a graph from a file.
type Graph struct {
	*network.Graph
	Labels *Labels
	// Positions is nil unless the file gives one for every vertex.
	Positions *Positions
}

// GraphOptions settles what a graph file leaves open. Each field is a key of the
// section "graph", and is detected if it is zero.
type GraphOptions struct {
	Format   string
	Header   *bool
	Ends     []string
	Variable string
	Label    string
	// Placed is true if a table of positions follows, which may be what Label is for.
	Placed bool
	// Weights reads the edges' weights, which are otherwise ignored.
	Weights bool
	// Notes is told what was taken for what, and changed to make the graph simple.
	Notes *text.Notes
}

// ReadGraph reads a graph file.
func ReadGraph(file text.File, options GraphOptions) (*Graph, error) {
	s, err := open(file, options.Notes)
	if err != nil {
		return nil, err
	}
	return parseGraph(s, options)
}

func parseGraph(s *source, options GraphOptions) (*Graph, error) {
	b := newBuilder(s.path, options)
	if err := b.read(s); err != nil {
		return nil, err
	}
	g, err := b.finish()
	if err == nil && s.binary != nil && !options.Placed {
		g.Positions = s.positionsBeside(b.array, g.Labels)
	}
	return g, err
}

func (b *builder) read(s *source) error {
	if s.binary != nil {
		return b.readBinary(s)
	}
	if b.Format == "" {
		for _, f := range unsupported {
			if f.start.MatchString(s.text[:min(len(s.text), 1<<14)]) {
				return s.errorf("this is %s, which sdnsim does not read; %s", f.name, f.remedy)
			}
		}
		b.Format = detectFormat(s.path, s.text)
	}
	switch b.Format {
	case "matrix-market":
		return b.readMatrixMarket(s.text)
	case "metis":
		return b.readMETIS(s.text)
	case "graphml":
		return b.readGraphML(s.text)
	case "gml":
		return b.readGML(s.text)
	case "dot":
		return b.readDOT(s.text)
	case "pajek":
		return b.readPajek(s.text)
	}
	return b.readTable(&table{file: s.path, source: s.text})
}

// readTable reads any of the forms that a table can take.
func (b *builder) readTable(t *table) error {
	t.prepare = b.fromPython
	t.detectDelimiter("\t;|,")
	switch {
	case b.Format == "adjlist":
		return b.readAdjacencyList(t)
	case b.Format == "edge-rows":
		return b.readEdgeRows(t)
	case b.Format == "matrix" || b.Format == "" && b.Header == nil && b.Ends == nil:
		if done, err := b.readByShape(t); done || err != nil {
			return err
		}
	}
	return b.readEdgeList(t)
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

const saveAsGraphML = "save it as GraphML or as a list of edges"

// unsupported lists text formats that could pass for a list of edges.
var unsupported = []struct {
	name, remedy string
	start        *regexp.Regexp
}{
	{"JSON, or a list on one line", "write one edge a line, or use networkx.write_graphml", regexp.MustCompile(`^\s*(\{\s*["']|\[\s*[\[{(])`)},
	{"a DIMACS graph", `keep the lines that begin with "e" or "a", and set graph.ends to [2, 3]`, regexp.MustCompile(`^(c\b.*\n|\n)*p\s+(edge|col|sp|max|min)\s+\d+\s+\d`)},
	{"a GUESS (GDF) file", saveAsGraphML, regexp.MustCompile(`(?i)^\s*nodedef>`)},
	{"a UCINET DL file", saveAsGraphML, regexp.MustCompile(`(?i)^\s*dl[\s,]+n\s*=`)},
	{"a Netdraw VNA file", saveAsGraphML, regexp.MustCompile(`(?i)^\s*\*(node|tie) data`)},
	{"a LEDA or Tulip file", saveAsGraphML, regexp.MustCompile(`^\s*(LEDA\.GRAPH|\(tlp )`)},
}

func detectFormat(path, source string) string {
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
