package scenario_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/scenario"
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

// Each piece of advice is taken from the message itself, and followed.
func TestAdviceWorksWhenFollowed(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ advice, want string }{
		"z-dropped":                {`warning: .*(graph.axes): (\[.*?\])`, "6/4,"},
		"latlon-swapped":           {`warning: .*(graph.axes): (\[.*?\])`, "5/4,"},
		"zero-probability-links":   {`warning: .*(graph.min_weight): (\S+)`, "5/4,"},
		"mixed-quantities":         {`warning: .*(signal.where): (\{.*?\})`, "3/3, 2 trials, [12.5 13.5 14.5]"},
		"zero-is-gap":              {`warning: (0) is taken .*(signal.missing)`, "[NaN 10.7 13.4 NaN]"},
		"k7-json-line":             {`error: .*(graph.skip) to (1)`, "3/2,"},
		"repeated-hour":            {`error: .*(signal.duplicates) to (mean)`, "3 trials"},
		"value-comma-flag":         {`error: .*(signal.decimal) to (comma)`, "[120.1 "},
		"unread-array-substituted": {`error: .*data has the shape.*(signal.variable) to (elevation)`, "[0 100.5 "},
	} {
		t.Run(name, func(t *testing.T) {
			said, _ := try(t, name)
			found := regexp.MustCompile(c.advice).FindStringSubmatch(said)
			if found == nil {
				t.Fatalf("no advice in %q", said)
			}
			setting := found[1:]
			if !strings.Contains(setting[0], ".") {
				slices.Reverse(setting)
			}
			if said, o := try(t, name, strings.Join(setting, "=")); o.Results == nil || strings.Contains(said, "warning") {
				t.Errorf("with %q: %s", setting, said)
			} else {
				requireText(t, o.describe(), c.want)
			}
		})
	}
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
		{"logger-header", "signal.skip=1", "4/5, 3 trials, [12.5 13.1 12.9 10.4]"},
		{"whole-number-array", "", "7 trials"},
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

func TestDamageAndForeignFormatsAreRefusedByName(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ name, set, want string }{
		{"xlsx-damage-accepted", "signal.path=cut.xlsx", "the workbook is damaged"},
		{"xlsx-damage-accepted", "signal.path=crc.xlsx", "the workbook is damaged"},
		{"xlsx-times", "signal.path=formula.xlsx", `the formula "=B3+1" without its value`},
		{"coo-duplicates", "graph.path=complex.npz", "does not hold real numbers"},
		{"unread-array-substituted", "signal.path=complex.mat", "x is complex"},
		{"inp-as-adjlist", "graph.format=adjlist", "EPANET"},
		{"text-pickle", "seed=1", "pickle"},
		{"geojson", "seed=1", "ogr2ogr"},
		{"logger-header", "seed=1", "signal.skip"},
		{"mixed-quantities", "signal.where={parameter: o3}", `the file has "pm25", "co"`},
		{"positions-in-long-table", "graph.axes=[lon, lat]", "in the other order"},
	} {
		said, _ := try(t, c.name, c.set)
		requireText(t, said, "error: ", c.want)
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
	requireText(t, strings.Join(loadFile(t, path).Notes(), "\n"), `graph.where: {"channel": "11"}`)
	requireText(t, runFile(t, path, scenario.RunOptions{}, "graph={where: {channel: 11}, min_weight: 0.5}").describe(), "4/2,")
}

func TestTheReportShowsTheRunThatItCallsTheBest(t *testing.T) {
	t.Parallel()
	dir := folder(t.TempDir())
	o := runFile(t, fileCase("report-skips-best"), scenario.RunOptions{Out: dir.path("out")})
	requireText(t, dir.read(t, "out/report.html"), fmt.Sprintf("figures/map-%d-output.svg", o.Recommended[0]))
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
