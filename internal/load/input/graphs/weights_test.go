package graphs_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/samples"
	"github.com/sdnsim/sdnsim/scenario/config"
)

func TestEveryFormatGivesTheSameWeights(t *testing.T) {
	for name, content := range map[string]string{
		"e.txt":  "1 2 0.5\n2 3 2\n2 1 0.5\n1 3 0\n",
		"e.csv":  "Source;Target;Id;Weight\n1;2;0;0,5\n2;3;1;2\n",
		"nx.txt": "1 2 {'colour': 3, 'weight': np.float64(0.5)}\n2 3 {'weight': 2}\n",
		"m.csv":  ",a,b,c\na,0,0.5,0\nb,0.5,0,2\nc,0,2,0\n",
		"g.mtx":  "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 -4\n2 1 0.5\n3 2 2\n",
		"g.net":  "*Vertices 3\n*Edges\n1 2 0.5 c Red\n2 3 2\n",
		"g.dot":  "graph { 1 -- 2 [weight=0.5]; edge [weight=2]; 2 -- 3 }",
		"g.gml":  "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 weight 0.5 ] edge [ source 2 target 3 value 2 ] ]",
		"g.graphml": `<graphml><key id="d" for="edge" attr.name="weight"><default>2</default></key>
			<graph><node id="1"/><node id="2"/><node id="3"/>
			<edge source="1" target="2"><data key="d">0.5</data></edge><edge source="2" target="3"/></graph></graphml>`,
	} {
		if g, err := graphFrom(name, content, config.Graph{Weights: "file"}); err != nil || fmt.Sprint(g.Weights) != "[0.5 0.5 2 2]" {
			t.Errorf("%s: got %+v and %v", name, g, err)
		}
	}
	g, err := graphFrom("g.graph", "3 2 1\n2 5\n1 5 3 2\n2 2\n", config.Graph{Weights: "file"})
	if err != nil || fmt.Sprint(g.Weights) != "[5 5 2 2]" {
		t.Errorf("METIS: got %+v and %v", g, err)
	}
}

func TestABadWeightNamesItsLine(t *testing.T) {
	for want, content := range map[string]string{
		"e.txt:2: the weight -0.5 of the edge":                               "1 2 0.5\n2 3 -0.5\n",
		`e.txt:2: the weight "inf" is not a finite`:                          "1 2 0.5\n2 3 inf\n",
		`e.txt:1: the edge "1"–"2" has the weight 0.5 here, but 3 on line 3`: "1 2 0.5\n2 3 1\n2 1 3\n",
		"e.mtx:3: the weight -1 of the edge \"2\"–\"1\"":                     "%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 -1\n",
	} {
		name, _, _ := strings.Cut(want, ":")
		_, err := graphFrom(name, content, config.Graph{Weights: "file"})
		samples.RequireError(t, err, want)
	}
}

func TestTheWeightColumnMayBeAnAttribute(t *testing.T) {
	for name, content := range map[string]string{
		"e.csv": "a,b,weight,rssi\n1,2,9,0.5\n2,3,9,2\n",
		"e.txt": "1 2 {'weight': 9, 'rssi': 0.5}\n2 3 {'rssi': 2, 'weight': 9}\n",
		"e.dot": "graph { 1 -- 2 [weight=9, rssi=0.5]; 2 -- 3 [rssi=2] }",
		"e.gml": "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] " +
			"edge [ source 1 target 2 value 9 rssi 0.5 ] edge [ source 2 target 3 rssi 2 ] ]",
		"e.graphml": `<graphml><key id="k" for="edge" attr.name="rssi"><default>2</default></key><graph><node id="1"/><node id="2"/>
			<node id="3"/><edge source="1" target="2"><data key="k">0.5</data></edge><edge source="2" target="3"/></graph></graphml>`,
	} {
		if g, err := graphFrom(name, content, config.Graph{Weights: "file", WeightColumn: "rssi"}); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := fmt.Sprint(g.Weights); got != "[0.5 0.5 2 2]" {
			t.Errorf("%s has the weights %s", name, got)
		}
	}
	_, err := graphFrom("e.graph", "2 1\n2\n1\n", config.Graph{Weights: "file", WeightColumn: "rssi"})
	samples.RequireError(t, err, "this file has neither")
}
