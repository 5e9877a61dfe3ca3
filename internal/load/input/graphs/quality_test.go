package graphs_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/samples"
	"github.com/sdnsim/sdnsim/scenario/config"
)

func TestQualitiesAreMeansInEachDirection(t *testing.T) {
	const head = "src,dst,pdr\n"
	for name, c := range map[string]struct {
		content string
		least   float64
		want    string
	}{
		"each direction has its own":       {head + "2,1,0.5\n1,2,1\n1,2,0.5\n", 0, "[[0 1]] [0.75 0.5]"},
		"one direction serves both":        {head + "1,2,0.5\n3,2,0.25\n", 0, "[[0 1] [1 2]] [0.5 0.5 0.25 0.25]"},
		"unless any pair has both":         {head + "1,2,0.5\n2,1,1\n3,2,0.25\n", 0, "[[0 1]] [0.5 1]"},
		"a direction of quality 0":         {head + "1,2,0.5\n2,1,1\n3,2,1\n2,3,0\n", 0, "[[0 1]] [0.5 1]"},
		"the limit holds in both":          {head + "1,2,0.5\n2,1,1\n3,2,1\n2,3,0.4\n", 0.5, "[[0 1]] [0.5 1]"},
		"a mean at the limit":              {head + "1,2,0.1\n1,2,0.7\n", 0.4, "[[0 1]] [0.4 0.4]"},
		"percent signs and decimal commas": {"src;dst;pdr\n1;2;50 %\n2;1;0,25\n3;3;\n", 0, "[[0 1]] [0.5 0.25]"},
	} {
		g, err := graphFrom("l.csv", c.content, config.Graph{Quality: "pdr", MinQuality: c.least})
		if err != nil || fmt.Sprintf("%v %.6g", g.Edges(), g.Qualities) != c.want {
			t.Errorf("%s: got %+v and %v", name, g, err)
		}
	}
}

func TestABadQualityNamesItsLine(t *testing.T) {
	for want, content := range map[string]string{
		"l.csv:3: the quality 95 is not a share from 0 to 1; write a percentage": "src,dst,pdr\n1,2,1\n2,1,95\n",
		`l.csv:2: the quality -70 is not a share`:                                "src,dst,pdr\n1,2,-70\n",
		`l.csv:3: the quality "good" is not a share`:                             "src,dst,pdr\n1,2,1\n2,1,good\n",
		`l.csv:1: there is no column "pdr" for graph.quality`:                    "src,dst,prr\n1,2,1\n",
		"l.dot: qualities need a list of edges or a matrix":                      "graph { 1 -- 2 }",
	} {
		name, _, _ := strings.Cut(want, ":")
		_, err := graphFrom(name, content, config.Graph{Quality: "pdr"})
		samples.RequireError(t, err, want)
	}
}

func TestOneLuckyRowMakesNoEdge(t *testing.T) {
	const content = "src,dst,pdr\n1,2,0.9\n2,1,0.9\n1,3,0.85\n1,3,0.05\n3,1,0.9\n"
	for _, keys := range []config.Graph{{MinWeight: new(0.8)}, {MinQuality: 0.8}} {
		if g, err := graphFrom("l.csv", content, keys); err != nil || g.EdgeCount() != 1 {
			t.Errorf("got %+v and %v", g, err)
		}
	}
}

func TestVeryUnequalNumbersOfRowsAreRemarkedOn(t *testing.T) {
	for rows, want := range map[int]string{3: "", 4: "links have from 1 to 4 rows"} {
		g, err := graphFrom("l.csv", "src,dst,pdr\n2,3,1\n"+strings.Repeat("1,2,0.5\n", rows), config.Graph{Quality: "pdr"})
		if err != nil {
			t.Fatal(err)
		}
		if got, _, _ := strings.Cut(g.Account.Remark, ";"); got != want {
			t.Errorf("with %d rows it says %q", rows, got)
		}
	}
}
