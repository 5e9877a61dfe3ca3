package graphs_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
	"github.com/sdnsim/sdnsim/internal/testkit/samples"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// house is a square 1-2-3-4 with the diagonal 1-3, and the isolated vertex 5.
const house = "5 [[0 1] [0 2] [0 3] [1 2] [2 3]]"

var houses = map[string]string{
	"spaces.txt":   "1 2\n2  3\n3 4\n4 1\n1 3\n5 5\n",
	"snap.txt":     "# Nodes: 5\n# FromNodeId\tToNodeId\n0\t1\n1\t0\n1\t2\n2\t3\n3\t0\n0\t2\n4\t4",
	"out.konect":   "% sym unweighted\n% 6 5 5\n1 2 1 99\n2 3 1 99\n3 4 1 99\n4 1 1 99\n1 3 1 99\n5 5 1 99\n",
	"networkx.txt": "a b {'weight': 1, 'c': \"x\"}\nb c {}\nc d {'w': 2, 'x': 1}\nd a {'w': 2, 'x': 1}\na c {'w': 2, 'x': 1}\ne e {}\n",
	"gaps.csv":     "Our network\n\nSource,Target,Weight\n10,20,1\n20,35,0.5\n\n35,400,1\n400,10,1\n10,35,1\n9000,9000,1\n,,\n",
	"quoted.csv":   "\"from\";\"to\"\n\"a, b\";\"b\"\n\"b\";\"c\"\n\"c\";\"d é\"\n\"d é\";\"a, b\"\n\"a, b\";\"c\"\n\"e\";\"e\"\n",
	"pandas.csv":   ",source,target\n0,1,2.0\n1,2,3\n2,3,4\n3,4,1\n4,1,3\n5,5,5\n",
	"numpy.txt":    "1.0e+00 2.0e+00\n2.0e+00 3.0e+00\n3.0e+00 4.0e+00\n4.0e+00 1.0e+00\n1.0e+00 3.0e+00\n5.0e+00 5.0e+00\n",
	"unusual.tsv":  "left\tright\n1\t2\n2\t3\n3\t4\n4\t1\n1\t3\n5\t5\n",
	"pattern.mtx":  "%%MatrixMarket matrix coordinate pattern symmetric\n%\n\n5 5 5\n2 1\n3 2\n4 3\n4 1\n3 1\n",
	"real.mtx":     "%MatrixMarket MATRIX Coordinate Real General\n5 5 7\n1 2 0.5\n2 1 0.5\n2 3 1e0\n3 4 -1\n4 1 1D0\n1 3 2\n5 1 0.0\n",
	"array.mtx":    "%%MatrixMarket matrix array integer general\n5 5\n0 1 1 1 0\n1 0 1 0 0\n1 1 0 1 0\n1 0 1 0 0\n0 0 0 0 0\n",
	"lower.mtx":    "%%MatrixMarket matrix array real symmetric\n5 5\n" + strings.Join(strings.Split("011100100010000", ""), "\n"),
	"skew.mtx":     "%%MatrixMarket matrix array real skew-symmetric\n5 5\n1 1 1 0\n1 0 0\n1 0\n0\n",
	"plain.graph":  "% comment\n5 5\n2 3 4\n1 3\n1 2 4\n1 3\n\n",
	"heavy.metis":  "5 5 011\n7 2 1 3 1 4 1\n7 1 1 3 1\n7 1 1 2 1 4 1\n7 1 1 3 1\n7\n",
	"g.graphml": `<?xml version="1.0" encoding="ISO-8859-1"?>
		<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="undirected">
		<edge source="n1" target="n2"><data key="w">1</data></edge><node id="n5"/><node id="n1"/><node id="n2"/><node id="n3"/><node id="n4"/>
		<edge source="n2" target="n3"/><edge source="n3" target="n4"/><edge source="n4" target="n1"/>
		<edge source="n1" target="n3"/></graph></graphml>`,
	"g.gml": `Creator "x"
		graph [ directed 0 node [ id 9 label "a" graphics [ id 3 ] ] node [ id 8 label "b" ] node [ id 7 label "c" ] # note
		node [ id 6 label "d" ] node [ id 5 label "e&amp;" ] edge [ source 9 target 8 ] edge [ source 8 target 7 ]
		edge [ source 7 target 6 ] edge [ source 6 target 9 value 2 ] edge [ source 9 target 7 ] ]`,
	"g.dot":        "// c\nstrict graph G {\n node [shape=box]\n 1 -- {2; \"3\"} [weight=2]; 2 -- 3 -- 4:p -- 1; subgraph s { 5 }\n}",
	"matrix.txt":   "0 .5 .25 .75 0\n.5 0 2 0 0\n.25 2 0 1 0\n.75 0 1 0 0\n0 0 0 0 0\n",
	"shuffled.csv": ",e,d,c,b,a\na,0,1,1,1,0\nb,0,0,1,0,1\nc,0,1,0,1,1\nd,0,0,1,0,1\ne,0,0,0,0,0\n",
	"r-matrix.txt": "\"V1\" \"V2\" \"V3\" \"V4\" \"V5\"\n\"1\" 0 1 1 1 0\n\"2\" 1 0 1 0 0\n\"3\" 1 1 0 1 0\n\"4\" 1 0 1 0 0\n" +
		"\"5\" 0 0 0 0 0\n",
	"r-edges.txt": "\"a\" \"b\"\n\"1\" 11 12\n\"2\" 12 13\n\"3\" 13 14\n\"4\" 14 11\n\"5\" 11 13\n\"6\" 15 15\n",
	"pipes.csv":   "pipe,from,to,metres\nP1,a,b,120\nP2,b,c,85\nP3,c,d,40\nP4,d,a,77\nP5,a,c,90\nP6,e,e,0\n",
	"columns.txt": "0 1 2 3 0 4\n1 2 3 0 2 4\n",
	"tuples.txt":  "(0, 0) (0, 1)\n(0, 1) (1, 0)\n(1, 0) (1, 1)\n(1, 1) (0, 0)\n(0, 0) (1, 0)\n(2, 2) (2, 2)\n",
	"g.adjlist":   "a b c d\nb c\nc d\nd\ne\n",
	"list.txt":    "(1, 2)\n(2, 3)\n(3, 4)\n(4, 1)\n(1, 3)\n(5, 5)\n",
	"g.net": "*Network house\n*Vertices 5\n1 \"a a\" 0.1 0.2\n2 b 0.3 0.4\n3 c 0 1\n4 d 1 1\n5 e 1 0\n*Arcs\n1 2 0.5\n2 3\n" +
		"*Edgeslist\n1 3 4\n4 3\n",
	"square.net": "*Vertices 5\n*Matrix\n0 1 1 1 0\n1 0 1 0 0\n1 1 0 1 0\n1 0 1 0 0\n0 0 0 0 0\n",
	"digraph.x":  "digraph { 1 -> 2 -> 3 -> 4 -> 1 -> 3; 3 -> 1; 5 }",
}

func TestEveryFormatAndSpellingGivesTheSameGraph(t *testing.T) {
	for name, content := range houses {
		for spelling, data := range samples.Spellings(t, content) {
			g, err := read(text.File{Path: name, Data: data}, config.Graph{})
			if err != nil {
				t.Errorf("%s as %s: %v", name, spelling, err)
			} else if got := fmt.Sprint(g.Len(), g.Edges()); got != house {
				t.Errorf("%s as %s: got %s", name, spelling, got)
			} else if name == "quoted.csv" && g.Labels.Name(3) != "d é" {
				t.Errorf("%s as %s has the label %q", name, spelling, g.Labels.Name(3))
			}
		}
	}
}

func TestChangesAreReported(t *testing.T) {
	for content, want := range map[string]string{
		houses["snap.txt"]: "g: dropped self-loops (1); merged repeated or reversed edges (1)", houses["pattern.mtx"]: "",
		houses["array.mtx"]: "", houses["g.gml"]: "g: ignored the edges' weights",
		"0 1 0 0\n0 0 1 0\n0 1 0 1\n1 0 0 0": "g: dropped the direction of links that go one way (3)",
		"Bern a\nBERN a\n":                   `g: the labels "BERN" and "Bern" are two vertices`,
	} {
		if got := samples.Answer(t, samples.Folder(t, "g", content), "graph: {path: g}").Notes; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestBadGraphsNameTheLineAndTheCause(t *testing.T) {
	const banner = "%%MatrixMarket matrix coordinate pattern general\n"
	for want, content := range map[string]string{
		"e.txt: the file has no rows":                  "# nothing\n",
		"e.txt: the file has no rows below its header": ",a,b,c\n",
		"e.txt:3: this row lacks an end":               "from,to\n1,2\n3,\n",
		`e.txt:3: the entry "x" of the matrix`:         ",a,b,c,d\na,0,1,0,1\nb,1,0,x,0\nc,0,1,0,0\nd,1,0,0,0\n",
		"e.net:3: ":                                    "*Vertices 2\n*Edges\n1 3\n",
		`e.txt: the labels "01" and "1"`:               "01 2\n1 3\n",
		"e.txt:2: the quotes on this":                  "a,b\n\"c,d\ne,f\n",
		"e.mtx:1: expected the banner":                 "3 3 1\n1 2\n",
		"e.mtx:1: expected the banner of a real":       "%%MatrixMarket matrix coordinate complex general\n",
		"e.mtx:2: an adjacency matrix is square":       banner + "3 4 0\n",
		"e.mtx:2: the graph must have from 1 to":       banner + "999999999 999999999 0\n",
		"e.mtx:3: the edge 0–1 leaves":                 banner + "3 3 1\n0 1\n",
		"e.mtx:3: the file ends with 1 of its entries": banner + "3 3 2\n2 1\n",
		"e.mtx:4: the file has more entries":           banner + "3 3 1\n2 1\n3 1\n",
		"e.graph:1: the header announces 2 edges":      "3 2\n2\n1\n",
		"e.graphml:2: the edge uses the node \"b\"":    "<graphml><graph><node id='a'/>\n<edge source='a' target='b'/></graph></graphml>",
		"e.graphml:2: this is not valid XML":           "<graphml>\n<graph>",
		"e.gml:2: the file ends inside":                "graph [\nnode [ id 1 ]",
		"e.dot:2: this is not valid DOT":               "graph {\n a -- ; }",
	} {
		name, _, _ := strings.Cut(want, ":")
		if _, err := graphFrom(name, content, config.Graph{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s…", err, want)
		}
	}
}

func TestAMatrixOfWeightsDoesNotLoseItsFirstRowToLabels(t *testing.T) {
	for content, want := range map[string]string{
		"0 .1 .2 .3\n.1 0 0 0\n.2 0 0 0\n.3 0 0 0\n":       "4 3",
		"NaN .5 .2 0\n.5 NaN 1 0\n.2 1 NaN 3\n0 0 3 NaN\n": "4 4",
		"0 5 7 9\n5 0 1 0\n7 1 0 1\n9 0 1 0\n":             "4 5",
	} {
		if g, err := graphFrom("m.txt", content, config.Graph{}); err != nil || fmt.Sprint(g.Len(), g.EdgeCount()) != want {
			t.Errorf("%q: got %+v and %v, want %s", content, g, err, want)
		}
	}
}

func TestNodesGiveTheirPositionsAndNames(t *testing.T) {
	for name, content := range map[string]string{
		"g.gml": `graph [ node [ id 0 name "mill" graphics [ x 1 y 2 ] ] node [ id 1 name "quay" graphics [ x 3 y 4 ] ] edge [ source 0 ` +
			`target 1 ] ]`,
		"g.dot": `graph { 0 [label="mill", pos="1,2!"]; 1 [label="quay", pos="3,4"]; 0 -- 1 }`,
		"g.graphml": `<graphml><key id="a" for="node" attr.name="x"/><key id="b" for="node" attr.name="y"/>
			<key id="c" for="node" attr.name="name"/><graph>
			<node id="n0"><data key="a">1</data><data key="b">2</data><data key="c">mill</data></node>
			<node id="n1"><data key="a">3</data><data key="b">4</data><data key="c">quay</data></node>
			<edge source="n0" target="n1"/></graph></graphml>`,
	} {
		g, err := graphFrom(name, content, config.Graph{})
		if err != nil {
			t.Fatal(err)
		}
		quay, found := g.Labels.Find("quay")
		if got := fmt.Sprint(g.Positions, quay, found); got != "&{[{1 2} {3 4}] false []} 1 true" {
			t.Errorf("%s: got %s and %v", name, got, err)
		}
	}
}

func TestOversizedAndDamagedFilesAreRefused(t *testing.T) {
	zipped := samples.Spellings(t, strings.Repeat("1 2\n", 1<<19))["gzip"]
	for want, data := range map[string][]byte{
		"more than the limit": zipped, "gzip data is damaged": zipped[:100], "not text": {1, 2, 0, 0, 3, 4},
		":2: this line is not UTF-8": []byte("é a\n\xe9 b"),
	} {
		if _, err := (text.File{Path: "e.gz", Data: data}).Text(1 << 20); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzGraph(f *testing.F) {
	for name, content := range houses {
		f.Add(filepath.Ext(name), content)
	}
	f.Add(".txt", "3 2\n0 5 5\n1 6 7\n2 8 9\n0 1 4\n1 2 4\n")
	f.Add(".net", "*Vertices 3 1\n*Matrix :1\n1 1\n*Edges :2\n2 3\n")
	f.Fuzz(func(t *testing.T, extension, content string) {
		options := config.Graph{Weights: []string{"file", "ignore"}[len(content)%2], MinQuality: float64(len(content)%7/6) / 2}
		if len(content)%5 == 0 {
			options.Format = []string{"edges", "matrix", "edge-rows", "adjlist"}[len(content)/5%4]
		}
		if len(content)%3 == 1 {
			options.MinWeight = new(1.0)
		}
		g, err := graphFrom("g"+extension, content, options)
		if samples.CheckFailure(t, err); err != nil {
			return
		}
		for v := range int32(min(g.Len(), 100)) {
			if found, ok := g.Labels.Find(g.Labels.Name(v)); !ok || found != v {
				t.Fatalf("the label %q does not lead back to its vertex", g.Labels.Name(v))
			}
		}
	})
}

func read(file text.File, keys config.Graph) (*graphs.Graph, error) {
	opened, err := input.Open(file, input.Settings{Section: "graph"})
	if err != nil {
		return nil, err
	}
	return graphs.Read(opened, keys)
}

func graphFrom(name, content string, options config.Graph) (*graphs.Graph, error) {
	return read(samples.InMemory(name, content), options)
}

func TestAHugeFileOfFewLinesIsRefusedBeforeItIsParsed(t *testing.T) {
	long := strings.Repeat("1--2;", 9<<20)
	_, err := graphFrom("g.dot", "graph {\n"+long+long+"}", config.Graph{})
	samples.RequireError(t, err, "g.dot:2: a text has the limit of 67108864 lines, each of at most 64 MiB")
	_, err = graphFrom("g.dot", "graph {\n"+strings.Repeat(long+"\n", 3)+"}", config.Graph{})
	samples.RequireError(t, err, "the limit for a DOT file is 128 MiB")
}
