package edgetable_test

import (
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/edgetable"
)

// find lays out a table whose lines are parted by slashes.
func find(f edgetable.Finder, lines string) (edgetable.Layout, error) {
	table := &input.Table{File: "edges.csv", Text: strings.ReplaceAll(lines, "/", "\n")}
	table.DetectDelimiter("\t;|,")
	f.File, f.Notes, f.InDictionary = table.File, new(text.Notes), func() bool { return false }
	return f.Find(table)
}

func TestFindTellsWhereTheDataIs(t *testing.T) {
	weighted := edgetable.Finder{ReadsWeights: true}
	for _, c := range []struct {
		name, lines         string
		finder              edgetable.Finder
		headerLine, weights int
		ends                [2]int
	}{
		{"no header", "1,2/2,3/3,1", weighted, 0, -1, [2]int{0, 1}},
		{"familiar headings in any order", "weight,target,source/0.5,a,b/2,b,c", weighted, 1, 0, [2]int{2, 1}},
		{"headings that make a pair", "km,sensor_a,sensor_b/0.5,x,y/2,y,z", edgetable.Finder{}, 1, -1, [2]int{1, 2}},
		{"a title", "The roads/1,2/2,3/3,1", weighted, 1, -1, [2]int{0, 1}},
		{"a second line of headings", "from,to,weight/id,id,km/1,2,0.5/2,3,1.5", weighted, 2, 2, [2]int{0, 1}},
		{"the index of pandas", ",0,1/0,7,8/1,8,9", weighted, 1, -1, [2]int{1, 2}},
		{"the edges' own names", "e1,a,b/e2,b,c/e3,c,a", weighted, 0, -1, [2]int{1, 2}},
		{"a third column of fractions", "1,2,0.5/2,3,1.5/3,1,2.5", weighted, 0, 2, [2]int{0, 1}},
		{
			"columns that the scenario names", "cost,here,km,there/3,a,1,b/4,b,2,c",
			edgetable.Finder{ReadsWeights: true, Ends: []string{"here", "there"}, WeightColumn: "cost"}, 1, 0, [2]int{1, 3},
		},
	} {
		got, err := find(c.finder, c.lines)
		if err != nil || got.HeaderLine != c.headerLine || got.Ends != c.ends || got.Weights != c.weights {
			t.Errorf("%s: the header is on line %d, the ends in %v and the weights in %d, with the error %v; want %d, %v and %d",
				c.name, got.HeaderLine, got.Ends, got.Weights, err, c.headerLine, c.ends, c.weights)
		}
	}
}

func TestFindAsksWhereItCouldOnlyGuess(t *testing.T) {
	for lines, want := range map[string]string{
		"from,to/to,b/b,c":                     "edges.csv:1: this line could be a header or an edge",
		"from,to,km,cost/1,2,0.5,3/2,3,1.5,4":  "edges.csv:2: several columns could hold the weights",
		"a,feeds,b/b,feeds,c/c,feeds,a":        "edges.csv:1: the second column could be a vertex",
		"1,north/2,east/3,west/1,2/2,3/3,1":    "edges.csv:4: the rows before this line are unlike",
		"width=3,depth=4/colour=red,shape=box": "edges.csv:1: this is no list of edges",
	} {
		if _, err := find(edgetable.Finder{ReadsWeights: true}, lines); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", lines, err, want)
		}
	}
}
