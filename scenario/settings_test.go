package scenario_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/scenario"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// try returns what a case has to say, its error or its notes, and what was read if it ran.
func try(t *testing.T, name string, set ...string) (said string, o outcome) {
	t.Helper()
	s, err := scenario.Load(fileCase(name), scenario.LoadOptions{Set: set})
	if err != nil {
		if !scenario.IsBadInput(err) {
			t.Error(err)
		}
		return "error: " + err.Error(), o
	}
	return strings.Join(s.Notes(), "\n"), runLoaded(t, s, scenario.RunOptions{})
}

func TestPublishedLayoutsAreRead(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ name, set, want string }{
		{"latlon-refused", "", "4/2,"},
		{"int64-ids", "", "12/12,"},
		{"two-time-spellings", "", "4/5, 3 trials, [12.5 13.5 14.5 15.5]"},
		{"positions-in-long-table", "", "4/5, 2 trials"},
		{"blank-corner", "", "5/5, 3 trials, [7.1 6.8"},
		{"notes-sheet", "", "4/5, 3 trials"},
		{"logger-header", "", "4/5, 3 trials, [12.5 13.1 12.9 10.4]"},
		{"whole-number-array", "", "7 trials"},
		{"xlsx-times", "signal.path=formula.xlsx", "3 trials"},
		{"gephi-empty-label", "", "3/2,"},
		{"unread-array-substituted", "signal={path: half.npz, variable: readings}", "3 trials, [20.5 20.5"},
		{"xlsx-times", "signal.path=hidden.xlsx", "3 trials, [20.5 21.5"},
		{"xlsx-times", "signal.path=octas.xlsx", "3 trials, [20.5 21.5"},
		{"xlsx-times", "signal.path=tenhz-long.xlsx", "20 trials"},
		{"xlsx-times", "signal={path: tenhz.xlsx, round_time: 1s, duplicates: first}", "3 trials, [20.5 21.5"},
	} {
		if said, o := try(t, c.name, strings.Split(strings.TrimSuffix("seed=1;"+c.set, ";"), ";")...); o.Results == nil {
			t.Errorf("%s: %s", c.name, said)
		} else {
			requireText(t, c.name+": "+o.describe(), c.want)
		}
	}
}

func TestWhatNoKeyCanMendIsRefusedWithItsCause(t *testing.T) {
	t.Parallel()
	const unknown, resave = "sdnsim reads tables of text", "save it again"
	for _, c := range []struct{ name, set, want string }{
		{"xlsx-damage-accepted", "signal.path=cut.xlsx", "XML syntax error"},
		{"xlsx-damage-accepted", "signal.path=crc.xlsx", "checksum error"},
		{"xlsx-part-names", "seed=1", "keeps its text in an unusual place"},
		{"xlsx-part-names", "signal.path=utf16.xlsx", "XML syntax error"},
		{"coo-duplicates", "graph.path=complex.npz", "does not hold real numbers"},
		{"unread-array-substituted", "signal.path=complex.mat", "x (it is complex"},
		{"npy-headers", "seed=1", resave},
		{"npy-headers", "graph.path=order.npy", resave},
		{"npy-headers", "graph.path=py2.npy", resave},
		{"npy-headers", "graph.path=tight.npy", resave},
		{"npy-headers", "graph.path=v3.npy", resave},
		{"inp-as-adjlist", "graph.format=adjlist", unknown},
		{"geojson", "seed=1", unknown},
		{"ini-as-graph", "seed=1", unknown},
		{"octave-text-variables", "seed=1", unknown},
		{"octave-text-variables", "graph.path=sparse.mat", unknown},
		{"text-pickle", "seed=1", "needs two columns of vertices"},
		{"path-loss-map", "seed=1", "nothing says which two columns"},
		{"ruled-link-matrix", "seed=1", "but this row has"},
		{"ruled-link-matrix", "graph.separator=space", "but this row has"},
		{"cooja-csc", "seed=1", "has no <graph>"},
		{"lat-long-one-cell", "seed=1", "each needs a column of numbers"},
		{"total-row-edges", "seed=1", "e.csv:5: this is a row of totals"},
		{"total-row-long", "seed=1", "t.csv:6: this is a row of totals"},
		{"yaml-nbsp", "seed=1", "scenario.yaml:1: this line has a no-break space"},
		{"short-csv", "seed=1", "r.csv:3: the table has 5 columns, but this row has 4"},
		{"mixed-quantities", "signal.where={parameter: o3}", `the file has "pm25", "co"`},
		{"positions-in-long-table", "graph.axes=[lon, lat]", "in the other order"},
		{"sentinel-in-a-row", "encoding=klingon", "this encoding is not known"},
	} {
		said, _ := try(t, c.name, c.set)
		requireText(t, c.name+" "+c.set+": "+said, "error: ", c.want)
	}
}

func TestRepeatedEntriesOfASparseMatrixAreSummed(t *testing.T) {
	t.Parallel()
	_, repeated := try(t, "coo-duplicates")
	if _, summed := try(t, "coo-duplicates", "graph.path=csr.npz"); !slices.Equal(repeated.vertices[0].Highpass, summed.vertices[0].Highpass) {
		t.Error("the two files give different graphs")
	}
}

func TestAWorkbooksTimesComeOutAsTheyWentIn(t *testing.T) {
	t.Parallel()
	for file, want := range map[string]string{"tenhz": "2024-03-01 08:00:00.200", "duration": "24:00:00", "month": "2024-05"} {
		if _, o := try(t, "xlsx-times", "signal.path="+file+".xlsx"); o.vertices[0].Columns[2].Name != want {
			t.Errorf("the third time of %s is %q, want %q", file, o.vertices[0].Columns[2].Name, want)
		}
	}
}

func TestCloseTimesAreJoinedAndKeepTheirSpelling(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	dir.write(t, "r.csv", "time,id,value\n2024-03-01T09:01+01:00,1,4\n2024-03-01 07:58,2,5\n2024-03-01 08:10,1,8\n2024-03-01 08:00,3,7\n")
	path := dir.write(t, "s.yaml", "graph: {kind: ring, vertices: 3}\nsignal: {path: r.csv, kind: readings, round_time: 1h, duplicates: mean}")
	requireText(t, runFile(t, path, scenario.RunOptions{Out: dir.path("out")}).describe(), "1 trials, [6 5 7]")
	requireText(t, dir.read(t, "out/runs/1/denoised.csv"), "2024-03-01T09:01+01:00,1,", "2024-03-01 07:58,2,")
}

func TestWhereAndMinWeightPickEdges(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	dir.write(t, "g.csv", "src,dst,channel,pdr\na,b,11,0.9\nb,c,11,0.2\nc,d,11,0.8\na,b,12,0.9\na,c,12,0.9\na,d,12,0.9\n")
	path := dir.write(t, "s.yaml", "graph: {path: g.csv}")
	requireText(t, runFile(t, path, scenario.RunOptions{}, "graph={where: {channel: 11}, min_weight: 0.5}").describe(), "4/2,")
}

func TestTheReportShowsTheRunThatItCallsTheBest(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	o := runFile(t, fileCase("report-skips-best"), scenario.RunOptions{Out: dir.path("out")})
	requireText(t, dir.read(t, "out/report.html"), fmt.Sprintf(`id="map-%d-output"`, slices.Index(o.Runs, o.winners(results.GoalRisk)[0])+1))
}

// The manual's advice: the median size of the second differences in time, times 0.605.
func TestTheAdviceOnNoiseSDFindsKnownNoiseOnMolene(t *testing.T) {
	t.Parallel()
	s := must(t)(scenario.Load(filepath.Join("..", "configs", "molene.yaml"), scenario.LoadOptions{DataDir: needMolene(t)}))
	hours, random := runLoaded(t, s, scenario.RunOptions{}).vertices[0].Columns, rand.New(rand.NewPCG(25, 1))
	for _, added := range []float64{0, 0.5, 1, 2} {
		var sizes []float64
		for sensor := range hours[0].Input {
			var x []float64
			for hour := range hours {
				if x = append(x, hours[hour].Input[sensor]+added*random.NormFloat64()); hour > 1 {
					sizes = append(sizes, math.Abs(x[hour-2]-2*x[hour-1]+x[hour]))
				}
			}
		}
		sizes = slices.DeleteFunc(sizes, math.IsNaN)
		slices.Sort(sizes)
		got := 0.605 * sizes[len(sizes)/2]
		if t.Logf("%.1f K added, %.2f K found", added, got); added > 0 && (got < 0.98*added || got > 1.25*added) {
			t.Errorf("with %v K of noise the estimate is %.2f K", added, got)
		}
	}
}
