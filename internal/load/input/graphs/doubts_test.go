package graphs_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
	"github.com/sdnsim/sdnsim/internal/testkit/samples"
)

func sizeOf(t *testing.T, content string, options graphs.Options) string {
	t.Helper()
	g, err := graphFrom("e.txt", content, options)
	if err != nil {
		t.Errorf("%q: %v", content, err)
		return ""
	}
	return fmt.Sprintf("%d/%d", g.Len(), g.EdgeCount())
}

func TestWhatOnlyResemblesADoubtIsRead(t *testing.T) {
	for name, c := range map[string]struct{ content, want string }{
		"bipartite":                        {"s1,g1\ns2,g1\ns3,g2\ns1,g2\n", "5/4"},
		"bipartite, with ratings":          {"ann 101 1\nbob 101 2\nann 102 3\ncat 103 1\n", "6/4"},
		"weights like the second ends":     {"1 4 5\n2 5 6\n3 6 4\n1 5 4\n", "6/4"},
		"a star with such weights":         {"0 1 2\n0 2 3\n0 3 1\n", "4/3"},
		"addresses":                        {"aa:01 ff:01\naa:02 ff:01\naa:03 ff:02\n", "5/3"},
		"base64":                           {"QQ== WA==\nQg== WA==\nQw== WQ==\n", "5/3"},
		"signs in labels that are shared":  {"k=1 k=2\nk=2 k=3\nk=3 k=1\n", "3/3"},
		"commas in quotes":                 {"\"Li, A\",p1\n\"Wu, B\",p1\n\"Li, A\",p2\n", "4/3"},
		"spaces in bipartite labels":       {"room 1,mote 2\nroom 2,mote 3\nroom 3,mote 1\nroom 1,mote 1\n", "6/4"},
		"everyone is joined to a gateway":  {"1 2\n2 3\n3 1\n1 sink\n2 sink\n3 sink\n", "4/6"},
		"or to a gateway of its own":       {"1 2\n2 3\n3 1\n1 gwa\n2 gwb\n3 gwc\n", "6/6"},
		"two like measures":                {"s1 g1 -60 -61\ns2 g1 -61 -62\ns1 g2 -62 -60\n", "4/3"},
		"the first edge has no weight":     {"3 4\n1 2 0.5\n2 3 0.5\n4 5 0.5\n5 1 0.5\n", "5/5"},
		"loops for vertices without edges": {"1 2 0.5\n2 3 0.5\n7 7\n8 8\n9 9\n", "6/2"},
		"a word for the first weight":      {"from,to,m\na,b,far\nb,c,2\nc,a,3\n", "3/3"},
		"semicolons in the last cell":      {"1,2,11;15\n2,3,11;20\n3,1,15;26\n", "3/3"},
		"whole numbers and a blank cell":   {"line,bus0,bus1,km,limit\n1,a,b,45,130\n2,b,c,72,\n3,c,a,31,260\n", "3/3"},
	} {
		if got := sizeOf(t, c.content, graphs.Options{}); got != c.want {
			t.Errorf("%s has %s, want %s", name, got, c.want)
		}
	}
}

func TestADoubtIsSettledAsItSays(t *testing.T) {
	const nodesThenEdges = "1 0.5 0.1\n2 0.5 0.7\n3 1.5 0.2\n1 2 8\n2 3 9\n"
	for _, c := range []struct {
		content, doubt string
		settled        graphs.Options
		want           string
	}{
		{"mon 8:00 1 2\nmon 8:00 2 3\ntue 8:00 3 1\n", "graph.ends to [3, 4] or [1, 2]", graphs.Options{Ends: []string{"3", "4"}}, "3/3"},
		{"time,a,b\n1,1,2\n1,2,3\n2,3,1\n", "graph.ends to [2, 3]", graphs.Options{Ends: []string{"2", "3"}}, "3/3"},
		{"x 1 2\nx 2 3\ny 3 1\n", "graph.ends to [2, 3] or [1, 2]", graphs.Options{Ends: []string{"1", "2"}}, "5/3"},
		{nodesThenEdges, "e.txt:4: the rows before this line are unlike those from it on", graphs.Options{Skip: 3}, "3/2"},
		{nodesThenEdges, "graph.format: edges takes every row", graphs.Options{Format: "edges"}, "5/5"},
		{"1 mill\n2 quay\n3 park\n#\n1 2\n2 3\n", "graph.skip: 4", graphs.Options{Skip: 4}, "3/2"},
		{"id=1 gw=7\nid=2 gw=7\nid=3 gw=8\n", "set graph.format to edges", graphs.Options{Format: "edges"}, "5/3"},
		{"node,n1,n2,n3\n1,2,3,4\n2,3,4\n3,4,1\n4,1,2\n", "as in an adjacency list", graphs.Options{Format: "edges"}, "4/4"},
	} {
		_, err := graphFrom("e.txt", c.content, graphs.Options{})
		samples.RequireError(t, err, c.doubt)
		if got := sizeOf(t, c.content, c.settled); got != c.want {
			t.Errorf("%q has %s, want %s", c.content, got, c.want)
		}
	}
}

func TestAColumnWithFewValuesGetsAWarningOnlyIfItTellsRowsOfOneEdgeApart(t *testing.T) {
	for content, warns := range map[string]bool{
		"src,dst,pdr,channel\n1,2,0.5,11\n1,2,0.9,12\n2,3,0.5,11\n2,3,0.7,12\n": true,
		"src,dst,pdr,channel\n1,2,0.5,11\n2,1,0.9,12\n2,3,0.5,11\n3,4,0.7,12\n": false,
	} {
		var notes text.Notes
		if sizeOf(t, content, graphs.Options{Notes: &notes}); strings.Contains(fmt.Sprint(notes), "graph.where") != warns {
			t.Errorf("%q has the notes %q", content, notes)
		}
	}
}
