package input

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/sdnsim/sdnsim/internal/text"
)

// house is a square 1-2-3-4 with the diagonal 1-3, and the isolated vertex 5.
const house = "5 [[0 1] [0 2] [0 3] [1 2] [2 3]]"

var houses = map[string]string{
	"spaces.txt":   "1 2\n2  3\n3 4\n4 1\n1 3\n5 5\n",
	"snap.txt":     "# Nodes: 5\n# FromNodeId\tToNodeId\n0\t1\n1\t0\n1\t2\n2\t3\n3\t0\n0\t2\n4\t4",
	"out.konect":   "% sym unweighted\n% 6 5 5\n1 2\t1\t99\n2 3\t1\t99\n3 4\t1\t99\n4 1\t1\t99\n1 3\t1\t99\n5 5\t1\t99\n",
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
	"plain.graph":  "% comment\n5 5\n2 3 4\n1 3\n1 2 4\n1 3\n\n",
	"heavy.metis":  "5 5 011\n7 2 1 3 1 4 1\n7 1 1 3 1\n7 1 1 2 1 4 1\n7 1 1 3 1\n7\n",
	"g.graphml": `<?xml version="1.0" encoding="ISO-8859-1"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="undirected">
		<edge source="n1" target="n2"><data key="w">1</data></edge><node id="n5"/><node id="n1"/><node id="n2"/><node id="n3"/><node id="n4"/>
		<edge source="n2" target="n3"/><edge source="n3" target="n4"/><edge source="n4" target="n1"/><edge source="n1" target="n3"/></graph></graphml>`,
	"g.gml": `Creator "x"
		graph [ directed 0 node [ id 9 label "a" graphics [ id 3 ] ] node [ id 8 label "b" ] node [ id 7 label "c" ] # note
		node [ id 6 label "d" ] node [ id 5 label "e&amp;" ] edge [ source 9 target 8 ] edge [ source 8 target 7 ]
		edge [ source 7 target 6 ] edge [ source 6 target 9 value 2 ] edge [ source 9 target 7 ] ]`,
	"g.dot":     "// c\nstrict graph G {\n node [shape=box]\n 1 -- {2; \"3\"} [weight=2]; 2 -- 3 -- 4:p -- 1; subgraph s { 5 }\n}",
	"digraph.x": "digraph { 1 -> 2 -> 3 -> 4 -> 1 -> 3; 3 -> 1; 5 }",
}

// spellings returns the bytes of a text as different programs would save it.
func spellings(t *testing.T, content string) map[string][]byte {
	t.Helper()
	encoded := func(e encoding.Encoding) []byte {
		data, err := e.NewEncoder().Bytes([]byte(content))
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	var zipped bytes.Buffer
	writer := gzip.NewWriter(&zipped)
	if _, err := writer.Write([]byte(content)); errors.Join(err, writer.Close()) != nil {
		t.Fatal(err)
	}
	return map[string][]byte{
		"plain": []byte(content), "gzip": zipped.Bytes(), "BOM": encoded(unicode.UTF8BOM), "1252": encoded(charmap.Windows1252),
		"CRLF": []byte(strings.ReplaceAll(content, "\n", "\r\n")), "CR": []byte(strings.ReplaceAll(content, "\n", "\r")),
		"UTF-16LE": encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), "bare UTF-16BE": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
	}
}

func save(t *testing.T, name string, content []byte) text.File {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return text.File{Path: path}
}

func TestEveryFormatAndSpellingGivesTheSameGraph(t *testing.T) {
	for name, content := range houses {
		for spelling, data := range spellings(t, content) {
			g, err := ReadGraph(save(t, name, data), GraphOptions{})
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
	for name, want := range map[string]string{
		"snap.txt": "snap.txt: merged repeated or reversed edges (1); dropped self-loops (1)", "pattern.mtx": "", "array.mtx": "", "plain.graph": "",
		"g.gml": "g.gml: ignored edge weights and attributes", "unusual.tsv": "unusual.tsv: took the text up to line 1 for a header; dropped self-loops (1)",
	} {
		var notes text.Notes
		if _, err := parseGraph(name, houses[name], GraphOptions{Notes: &notes}); err != nil || strings.Join(notes, "") != want {
			t.Errorf("got %q and %v, want %q", notes, err, want)
		}
	}
	for want, content := range map[string]string{
		`"BERN" and "Bern" are taken for two`: "Bern a\nBERN b\n", `"NaN" is taken for a vertex`: "1 2\n2 NaN\n3 1\n", "read as Windows-1252": "\xe9 a\n",
	} {
		var notes text.Notes
		if _, err := ReadGraph(save(t, "e.txt", []byte(content)), GraphOptions{Notes: &notes}); err != nil || !strings.Contains(fmt.Sprint(notes), want) {
			t.Errorf("got %q and %v, want %q", notes, err, want)
		}
	}
}

func TestBadGraphsNameTheLineAndTheCause(t *testing.T) {
	const banner = "%%MatrixMarket matrix coordinate pattern general\n"
	for want, content := range map[string]string{
		"e.txt: the file holds no vertices":            "# nothing\n",
		"e.txt:2: expected two vertices":               "1 2\n3\n",
		"e.txt:1: this line could be an edge or a ti":  "Network 2024\n1 2\n2 3\n",
		"e.txt:1: this line could be a header or an e": "u v\nv w\n",
		"e.txt:1: this looks like an adjacency matrix": "0,1,1\n1,0,0\n1,0,0\n",
		"e.txt:2: the rows differ in length":           "1 2 3 4 5\n2 3\n",
		"e.txt:1: this line could be an edge or the n": "4 6\n0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n",
		`e.txt: the labels "01" and "1"`:               "01 2\n1 3\n",
		"e.txt:2: a quote opens":                       "a,b\n\"c,d\ne,f\n",
		"e.mtx:1: expected a banner":                   "3 3 1\n1 2\n",
		"e.mtx:1: a coordinate complex":                "%%MatrixMarket matrix coordinate complex general\n",
		"e.mtx:2: an adjacency matrix is square":       banner + "3 4 0\n",
		"e.mtx:2: the graph must have from 1 to":       banner + "99999999999 99999999999 0\n",
		"e.mtx:3: the edge 0–1 leaves":                 banner + "3 3 1\n0 1\n",
		"e.mtx:3: the file ends after 1 of its 2":      banner + "3 3 2\n2 1\n",
		"e.mtx:4: the file has more entries":           banner + "3 3 1\n2 1\n3 1\n",
		"e.graph:1: the header announces 2 edges":      "3 2\n2\n1\n",
		"e.graphml:2: the edge uses the node \"b\"":    "<graphml><graph><node id='a'/>\n<edge source='a' target='b'/></graph></graphml>",
		"e.graphml:2: this is not valid XML":           "<graphml>\n<graph>",
		"e.gml:2: the file ends inside":                "graph [\nnode [ id 1 ]",
		"e.dot:2: this is not valid DOT":               "graph {\n a -- ; }",
	} {
		name, _, _ := strings.Cut(want, ":")
		if _, err := parseGraph(name, content, GraphOptions{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s…", err, want)
		}
	}
}

func TestTheHeaderOptionSettlesAnAmbiguity(t *testing.T) {
	for header, edges := range map[bool]int{true: 1, false: 2} {
		if g, err := parseGraph("e.txt", "u v\nv w\n", GraphOptions{Header: &header}); err != nil || g.EdgeCount() != edges {
			t.Errorf("header %v: got %+v and %v", header, g, err)
		}
	}
}

func TestOversizedAndDamagedFilesAreRefused(t *testing.T) {
	zipped := spellings(t, strings.Repeat("1 2\n", 1<<19))["gzip"]
	for want, data := range map[string][]byte{
		"more than the limit": zipped, "gzip data is damaged": zipped[:100], "not text": {1, 2, 0, 0, 3, 4},
		":2: this line is not UTF-8": []byte("é a\n\xe9 b"),
	} {
		if _, err := save(t, "e.gz", data).Text(1<<20, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// checkFailure requires any error to be one that names its file.
func checkFailure(t *testing.T, err error) {
	t.Helper()
	if _, placed := errors.AsType[*text.Error](err); err != nil && !placed {
		t.Fatalf("the error has no place: %v", err)
	}
}

func FuzzGraph(f *testing.F) {
	for name, content := range houses {
		f.Add(filepath.Ext(name), content)
	}
	f.Fuzz(func(t *testing.T, extension, content string) {
		g, err := parseGraph("g"+extension, content, GraphOptions{})
		if checkFailure(t, err); err != nil {
			return
		}
		for v := range int32(min(g.Len(), 100)) {
			if found, ok := g.Labels.Find(g.Labels.Name(v)); !ok || found != v {
				t.Fatalf("the label %q does not lead back to its vertex", g.Labels.Name(v))
			}
		}
	})
}
