package graphs_test

import (
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/samples"
)

// In these tables a slash ends a line.
func edgeFile(t *testing.T, lines string) string {
	return samples.Folder(t, "e.txt", strings.ReplaceAll(lines, "/", "\n"))
}

func TestWhatLeavesNoChoiceNeedsNoKey(t *testing.T) {
	for name, c := range map[string]struct{ lines, want string }{
		"listed headings in any order and case": {"Weight,TARGET,source_id/0.5,a,b/2,b,c", "3/2"},
		"two columns under any headings":        {"left,right/1,2/2,3", "3/2"},
		"all other columns have roles":          {"km,here,there,weight/0.5,x,y,1/2.5,y,z,2", "3/2"},
		"a title":                               {"The roads of Kent/1 2/2 3/3 1", "3/3"},
		"a title with a comma and a number":     {"Roads, 2024//from,to/a,b/b,c", "3/2"},
		"units below the header":                {"from,to,weight/id,id,km/1,2,0.5/2,3,1.5", "3/2"},
		"words in a first edge, above numbers":  {"from,to/gw,sink/1,gw/2,1/3,2", "5/4"},
		"the header again, where files met":     {"from,to/a,b/from,to/b,c", "3/2"},
		"the index of pandas":                   {",0,1/0,7,8/1,8,9", "3/2"},
		"a table in Markdown":                   {"| from | to |/|---|---|/| a | b |/| b | c |", "3/2"},
		"bipartite":                             {"s1,g1/s2,g1/s3,g2/s1,g2", "5/4"},
		"bipartite, with weights":               {"ann 101 0.5/bob 101 2/ann 102 3", "4/3"},
		"a star with whole weights":             {"0 1 2/1 2 3/0 3 1/3 4 7", "5/4"},
		"a triangle with whole weights":         {"1 2 5/2 3 1/3 1 2", "3/3"},
		"addresses":                             {"aa:01 ff:01/aa:02 ff:01/aa:03 ff:02", "5/3"},
		"commas in quotes":                      {`"Li, A",p1/"Wu, B",p1/"Li, A",p2`, "4/3"},
		"semicolons in the last cell":           {"source,target,bands/1,2,11;15/2,3,11;20/3,1,15;26", "3/3"},
		"loops for vertices without edges":      {"1 2 0.5/2 3 0.5/3 1 0.5/7 7/8 8", "5/3"},
		"a word for a weight that is not read":  {"from,to,m/a,b,far/b,c,2/c,a,3", "3/3"},
		"a dictionary makes the first an edge":  {"x y {}/a b {}/b 7 {}", "5/3"},
		"a remark after an edge":                {"1 2 # the bridge/2 3", "3/2"},
		"a channel that splits no edge":         {"src,dst,channel/1,2,11/2,1,12/2,3,11", "3/2"},
	} {
		t.Run(name, func(t *testing.T) {
			if got := samples.Answer(t, edgeFile(t, c.lines), "graph: {path: e.txt}").Size(); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestEachQuestionIsSettledByItsAnswer(t *testing.T) {
	const byWeight = "/graph.min_weight: 2"
	for _, c := range []struct{ lines, keys, answers, want string }{
		{"mon 8:00 1 2/mon 8:00 2 3/tue 8:00 3 1", "", "graph.ends: [3, 4]", "3/3"},
		{"e1,a,b/e2,b,c/e3,c,a", "", "graph.ends: [2, 3]", "3/3"},
		{"1 1 2/2 2 3/3 3 4/4 4 1/5 1 3/6 2 4/7 1 5", "", "graph.ends: [2, 3]", "5/7"},
		{"source,target,from,to/1,2,a,b/2,3,b,c", "", "graph.ends: [from, to]", "3/2"},
		{"0 1 1 0 1/1 0 0 1 1/1 0 0 0 1/0 1 1 1 0", "", "graph.ends: [1, 2]; graph.min_weight: 0; graph.weight_column: 3", "2/1"},
		{"a,b,2024/mill,quay,1/quay,park,2/park,mill,3", "", "graph.header: true; graph.ends: [a, b]", "3/3"},
		{"id,name/1,mill/2,quay/3,park", "", "graph.ends: [id, name]", "6/3"},
		{"1 2 -60 11 100 7/2 3 -61 11 100 8/3 1 -62 11 100 9", "", "graph.format: edges; graph.ends: [1, 2]", "3/3"},
		{"My roads/made in May/a b/b c/c a", "", "graph.skip: 2", "3/3"},
		{"u v/v w", "", "graph.header: false", "3/2"},
		{"u v/v w", "", "graph.header: true", "2/1"},
		{"Network 2024/1 2/2 3", "", "graph.header: true", "3/2"},
		{"sink 1/1 2/2 3", "", "graph.header: false; graph.format: edges", "4/3"},
		{"0,1/11,12/12,13", "", "graph.header: true", "3/2"},
		{"0,1,2,3/0,1,0,1/1,0,1,0/0,1,0,1/1,0,1,0", "", "graph.header: true", "4/4"},
		{"a b/c d/u v/b c", "", "graph.header: false", "6/4"},
		{"Road network/from to/a b/b c", "", "graph.skip: 1", "3/2"},
		{"4 6/0 1/0 2/0 3/1 2/1 3/2 3", "", "graph.skip: 1", "4/6"},
		{"1 mill/2 quay/3 park/#/1 2/2 3", "", "graph.skip: 4", "3/2"},
		{"1 0.5 0.1/2 0.5 0.7/3 1.5 0.2/1 2 8/2 3 9", "", "graph.skip: 3", "3/2"},
		{"from,to/1,2/2,3//edges,2", "", "graph.format: edges", "4/3"},
		{"1.1 1.2/1.2 2.1", "", "graph.format: edges", "3/2"},
		{"from,to/1,2/2,NA", "", "graph.format: edges", "3/2"},
		{"1 2 3 4 5/2 3/3 4", "", "graph.format: adjlist", "5/6"},
		{"a/b/c", "", "graph.format: adjlist", "3/0"},
		{"3 4/1 2 0.5/2 3 0.5/4 5 0.5/5 1 0.5", "", "graph.ragged: pad", "5/5"},
		{"from,to/1,2/2,3,9/3,4/4,1", "", "graph.ragged: drop", "4/3"},
		{"p edge 3 2/e 1 2/e 2 3", "", "graph.ends: [2, 3]", "3/2"},
		{"1\t2/2 3/3\t1/3\t4", "", "graph.separator: space", "4/4"},
		{"1,2,11;15/2,3,11;20/3,1,15;26", "", "graph.separator: comma", "3/3"},
		{"1 2/#2 3/3 1", "", "graph.comments: data", "3/3"},
		{"1 2/# 2 3/3 1", "", "graph.comments: skip", "3/2"},
		{"a,b/#x,b/b,c", "", "graph.comments: data", "4/3"},
		{"0 1 2/1 0 3/4 2 0", "", "graph.format: matrix", "3/3"},
		{"1 2 3 4/2 3 4 1", "", "graph.format: edge-rows", "4/4"},
		{"0 5 7 9/5 0 2 4/7 2 0 6/9 4 6 0", "", "graph.max_weight: 5", "4/3"},
		{"from,to,km,cost/1,2,0.5,3/2,3,2.5,1", byWeight, "graph.weight_column: km", "3/1"},
		{"from,to,a,b/1,2,0.5,0.9/2,3,0.7,0.1", "/graph.min_quality: 0.6", "graph.quality: b", "3/1"},
		{"1\t2\t1,234/2\t3\t2,5", byWeight, "graph.decimal: comma", "3/1"},
		{"from,to,weight/1,2,0.5/2,3,NA", "/graph.weights: file", "graph.min_weight: 0", "3/1"},
		{"1 2 0/2 3 0.5/1 2 0", "", "graph.min_weight: 0", "3/2"},
		{"from,to,kind/1,2,road/1,2,rail/2,3,road/3,4,rail", "", `graph.where: {"kind": rail}`, "4/2"},
		{"from,to,kind/1,2,road/1,2,rail/2,3,road/3,4,rail", "", `graph.where: {"kind": "*"}`, "4/3"},
		{"from,to/\xe9,a/a,b", "", "encoding: windows-1252", "3/2"},
	} {
		t.Run(c.answers, func(t *testing.T) {
			yaml := "graph: {path: e.txt}" + strings.ReplaceAll(c.keys, "/", "\n")
			if got := samples.Answer(t, edgeFile(t, c.lines), yaml, strings.Split(c.answers, "; ")...).Size(); got != c.want {
				t.Errorf("%s has %s, want %s", c.lines, got, c.want)
			}
		})
	}
}

func TestAQuestionShowsTheRowsUnderNumberedColumns(t *testing.T) {
	_, err := samples.Load(t, edgeFile(t, "no,a,b/7,x,y/8,y,z"), "graph: {path: e.txt}")
	samples.RequireError(t, err, `e.txt:2: nothing says which two columns are the ends of the edges

  line  1   2  3
     1  no  a  b
     2  7   x  y
     3  8   y  z

Add the line that is right to the end of the scenario:

graph.ends: [a, b]   # `)
}

func TestAThirdCoordinateOfTheNodesIsAskedAboutWhereItCounts(t *testing.T) {
	dir := samples.Folder(t, "g.dot", `graph { 1 [pos="0,0,0"]; 2 [pos="3,0,4"]; 1 -- 2 }`)
	samples.Answer(t, dir, "graph: {path: g.dot}")
	for axes, width := range map[string]string{"[x, y, z]": "width 5,", "[x, y]": "width 3,"} {
		notes := samples.Answer(t, dir, "graph: {path: g.dot, weights: gaussian}", "graph.axes: "+axes).Notes
		if !strings.Contains(notes, width) {
			t.Errorf("with %s it says %s", axes, notes)
		}
	}
}
