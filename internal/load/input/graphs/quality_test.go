package graphs_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
	"github.com/sdnsim/sdnsim/internal/testkit/samples"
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
		g, err := graphFrom("l.csv", c.content, graphs.Options{Quality: "pdr", MinQuality: c.least})
		if err != nil || fmt.Sprintf("%v %.6g", g.Edges(), g.Qualities) != c.want {
			t.Errorf("%s: got %+v and %v", name, g, err)
		}
	}
}

func TestABadQualityNamesItsLine(t *testing.T) {
	for want, content := range map[string]string{
		`l.csv:3: the quality "95" is above 1; if the column holds percentages`: "src,dst,pdr\n1,2,1\n2,1,95\n",
		`l.csv:2: the quality "-70" is not a share`:                             "src,dst,pdr\n1,2,-70\n",
		`l.csv:3: the quality "good" is not a share`:                            "src,dst,pdr\n1,2,1\n2,1,good\n",
		`l.csv: there is no column "pdr" for graph.quality`:                     "src,dst,prr\n1,2,1\n",
		"l.dot: graph.quality names a column of a list of edges":                "graph { 1 -- 2 }",
	} {
		name, _, _ := strings.Cut(want, ":")
		_, err := graphFrom(name, content, graphs.Options{Quality: "pdr"})
		samples.RequireError(t, err, want)
	}
}

func TestOneLuckyRowGetsAWarning(t *testing.T) {
	const content = "src,dst,pdr\n1,2,0.9\n2,1,0.9\n1,3,0.85\n1,3,0.05\n3,1,0.9\n"
	var notes text.Notes
	lucky, err := graphFrom("l.csv", content, graphs.Options{MinWeight: new(0.8), Notes: &notes})
	if err != nil || lucky.EdgeCount() != 2 || !strings.Contains(fmt.Sprint(notes), "even where others fail (1); graph.quality") {
		t.Errorf("got %+v, %v and %v", lucky, notes, err)
	}
	if g, err := graphFrom("l.csv", content, graphs.Options{Quality: "3", MinQuality: 0.8}); err != nil || g.EdgeCount() != 1 {
		t.Errorf("got %+v and %v", g, err)
	}
}
