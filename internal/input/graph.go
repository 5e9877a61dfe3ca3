package input

import (
	"fmt"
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
}

// GraphOptions settles what a graph file leaves open.
type GraphOptions struct {
	// Format is a value of the key graph.format, or "" to detect it.
	Format string
	// Header says whether an edge list has a header. If nil, it is detected.
	Header *bool
	// Notes is told what was changed to make the graph simple.
	Notes *text.Notes
}

// ReadGraph reads a graph file.
func ReadGraph(file text.File, options GraphOptions) (*Graph, error) {
	source, err := file.Text(MaxFileSize, options.Notes)
	if err != nil {
		return nil, err
	}
	return parseGraph(file.Path, source, options)
}

func parseGraph(path, source string, options GraphOptions) (*Graph, error) {
	b := &builder{file: path, notes: options.Notes, index: map[string]int32{}}
	if options.Format == "" {
		options.Format = detectFormat(path, source)
	}
	var err error
	switch options.Format {
	case "matrix-market":
		err = b.readMatrixMarket(source)
	case "metis":
		err = b.readMETIS(source)
	case "graphml":
		err = b.readGraphML(source)
	case "gml":
		err = b.readGML(source)
	case "dot":
		err = b.readDOT(source)
	default:
		err = b.readEdgeList(source, options.Header)
	}
	if err != nil {
		return nil, err
	}
	return b.finish()
}

// signatures tell formats apart by how their files begin.
var signatures = []struct {
	format string
	start  *regexp.Regexp
}{
	{"matrix-market", regexp.MustCompile(`(?i)^\s*%+\s*MatrixMarket`)},
	{"graphml", regexp.MustCompile(`(?i)^\s*<(\?xml|graphml|!--|!DOCTYPE)`)},
	{"gml", regexp.MustCompile(`(?i)^(\s*(#|creator|version).*\n)*\s*graph\s*\[`)},
	{"dot", regexp.MustCompile(`(?i)^(\s*(#|//).*\n|\s*/\*(?s:.*?)\*/)*\s*(strict\s+)?(di)?graph\b[^\n{]*\s*\{`)},
}

func detectFormat(path, source string) string {
	for _, s := range signatures {
		if s.start.MatchString(source[:min(len(source), 1<<14)]) {
			return s.format
		}
	}
	return map[string]string{
		".mtx": "matrix-market", ".mm": "matrix-market", ".graph": "metis", ".metis": "metis",
		".graphml": "graphml", ".gml": "gml", ".dot": "dot", ".gv": "dot",
	}[filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))]
}

// builder collects what a reader finds.
type builder struct {
	file  string
	notes *text.Notes
	// A reader either names its vertices, or sets numbered for labels 1…n.
	names    []string
	index    map[string]int32
	numbered int
	listed   bool // the file declares its vertices in an order of its own
	edges    []network.Edge
	// bothWays is true for formats that give each edge from both ends.
	bothWays, weighted bool
	skipped            int // the line of an unfamiliar header or title
}

func (b *builder) errorf(line int, format string, args ...any) error {
	return text.Place{File: b.file, Line: line}.Errorf(format, args...)
}

// vertex returns the number of a label, which it adds if it is new.
func (b *builder) vertex(label string) int32 {
	label = tidy(label)
	v, known := b.index[label]
	if !known {
		v = int32(len(b.names))
		b.names, b.index[label] = append(b.names, label), v
	}
	return v
}

func (b *builder) join(line int, v, w int32) error {
	if len(b.edges) >= network.MaxEdges || len(b.names) > MaxVertices {
		return b.errorf(line, "the graph has more than the limit of %d vertices or %d edges", MaxVertices, network.MaxEdges)
	}
	b.edges = append(b.edges, network.Edge{v, w})
	return nil
}

func (b *builder) finish() (*Graph, error) {
	labels := Numbered(b.numbered)
	if b.numbered == 0 {
		if _, blank := b.index[""]; blank {
			return nil, b.errorf(0, "a vertex has an empty label")
		}
		var vertexOf []int32
		var clash []string
		if labels, vertexOf, clash = newLabels(b.names, b.listed); clash != nil {
			return nil, b.errorf(0, "the labels %q and %q are the same number; spell each vertex one way", clash[0], clash[1])
		}
		for i, e := range b.edges {
			b.edges[i] = network.Edge{vertexOf[e[0]], vertexOf[e[1]]}
		}
	}
	if labels.Len() == 0 {
		return nil, b.errorf(0, "the file holds no vertices")
	}
	g, err := network.NewGraph(labels.Len(), b.edges)
	if err != nil {
		return nil, b.errorf(0, "%w", err)
	}
	b.noteChanges(g)
	if doubt := labels.doubt(); doubt != "" {
		b.notes.Add(b.file, "warning: %s", doubt)
	}
	return &Graph{g, labels}, nil
}

func (b *builder) noteChanges(g *network.Graph) {
	loops := 0
	for _, e := range b.edges {
		if e[0] == e[1] {
			loops++
		}
	}
	merged := len(b.edges) - loops - g.EdgeCount()
	if b.bothWays {
		merged -= g.EdgeCount()
	}
	var changes []string
	if b.skipped > 0 {
		changes = append(changes, fmt.Sprintf("took the text up to line %d for a header", b.skipped))
	}
	if merged > 0 {
		changes = append(changes, fmt.Sprintf("merged repeated or reversed edges (%d)", merged))
	}
	if loops > 0 {
		changes = append(changes, fmt.Sprintf("dropped self-loops (%d)", loops))
	}
	if b.weighted {
		changes = append(changes, "ignored edge weights and attributes")
	}
	if changes != nil {
		b.notes.Add(b.file, "%s", strings.Join(changes, "; "))
	}
}
