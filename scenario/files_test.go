package scenario_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/internal/testkit/samples"
	"github.com/sdnsim/sdnsim/scenario"
)

func fileCase(name string) string { return filepath.Join("testdata", "files", name, "scenario.yaml") }

// describe gives the first run's vertices, edges and trials, and its first input.
func (o outcome) describe() string {
	run := o.Runs[0]
	return fmt.Sprintf("%d/%d, %d trials, %v", run.Graph.Vertices, run.Graph.Edges, run.Trials, o.vertices[0].Input)
}

func TestFilesAsProgramsWriteThem(t *testing.T) {
	t.Parallel()
	const six = "1 trials, [20.1 19.8 20.3 20 19.7 20.2]"
	for name, want := range map[string]string{
		"dense-weighted": "5/5,", "dense-labelled": "5/5,", "pandas-index-edges": "5/5,", "matlab-endnodes": "5/5,",
		"nx-tuple-labels": "9/12,", "nx-adjlist": "6/10,", "pajek-isolated": "6/3,", "mtx-unsigned": "5/5,", "mtx-nan": "3/2,",
		"gephi-nodes": six, "empty-column": six,
		"gephi-nodes-edges":      "3/2, 1 trials, [20.1 19.8 20.3]",
		"r-write-table-readings": "1 trials, [20.1 19.8 20.3 20]",
		"numeric-header":         "4/4, 2 trials, [20.1 19.8 20.3 20]",
		"time-in-rows":           "4/4, 2 trials, [20.1 19.8 20.3 20]",
		"long-format":            "4/4, 2 trials, [20.1 20.2 20.3 20.4]",
	} {
		t.Run(name, func(t *testing.T) {
			o := runFile(t, fileCase(name), scenario.RunOptions{})
			requireText(t, o.describe(), want)
			if strings.Contains(o.table(t), "WRONG") {
				t.Error(o.table(t))
			}
		})
	}
}

// Each answer is pasted from the message that asks for it.
func TestAdviceWorksWhenFollowed(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ answers, want string }{
		"blank-last-cell":           {"graph.ends: [bus0, bus1]", "4/4"},
		"blank-slot-shifts":         {"signal.ragged: drop", "[[18.1 18.2 NaN 18.4] [18.5"},
		"blank-weight":              {"graph.ragged: pad", "4/4"},
		"channels":                  {`graph.where: {"channel": 11}; graph.min_weight: 0.1`, "3/2"},
		"commas-in-labels":          {"graph.separator: space", "5/5"},
		"distances":                 {"graph.max_weight: 4", "4/3"},
		"edges-named-mtx":           {"graph.format: edges", "4/4"},
		"ends-after-attributes":     {"graph.ends: [origin, dest]", "4/5"},
		"fill-value":                {"signal.missing: [9.96921e+36]", "[[NaN 20.8"},
		"flagged-rows-as-comments":  {"signal.comments: data", "[39.7 39.5 39.1 39.9] [38.7 38.5 38.1 38.9]]"},
		"graphml-encoding":          {"encoding: iso-8859-2", "Łódź"},
		"header-words":              {"graph.header: true", "5/4"},
		"id-and-name-as-ends":       {"graph.ends: [origin, dest]", "4/5"},
		"igraph-names-gml":          {"graph.label: name", "5/4"},
		"inet-topology":             {"graph.skip: 5", "4/3"},
		"k7-json-line":              {"graph.skip: 1", "3/2"},
		"latlon":                    {"graph.axes: [lat, lon]", "5/7"},
		"latlon-swapped":            {"graph.axes: [lat, lon]", "5/4"},
		"link-log-time-first":       {"graph.ends: [sender, receiver]", "4/4"},
		"lonlat-radius":             {"graph.radius: 30km", "4/1"},
		"missing-word":              {"signal.missing: [mq]", "[[NaN 19.8 20.3"},
		"mixed-quantities":          {`signal.where: {"parameter": pm25}`, "[[12.5 13.5 14.5] [13.5"},
		"mixed-quantity":            {`signal.where: {"parameter": temp}; signal.round_time: 1ms`, "[[20 21 NaN NaN] [NaN NaN 20 22]]"},
		"paired-attribute-headings": {"graph.ends: [fNode, tNode]", "5/5"},
		"pandas-01-header":          {"graph.header: true", "5/5"},
		"positions-among-readings":  {"graph.coordinate_columns: [5, 6]", "4/4"},
		"ragged-tabs-positions":     {"graph.separator: space", "4/4"},
		"repeated-hour":             {"signal.duplicates: mean", "[[12.5 13.5 14.5 15.5] [14 15"},
		"row-without-sensor":        {"signal.ragged: drop", "[[18.1 18.2 18.3 18.4] [18.5 18.6 18.7 18.8]]"},
		"sentinel":                  {"signal.missing: [-9999]", "[[NaN 19.8"},
		"sentinel-in-a-row":         {"signal.missing: [-9999]", "[[20.1 20.2 NaN 20.3]"},
		"short-csv":                 {"signal.ragged: drop", "[[10 20 30 40] [12 22 32 42]]"},
		"short-row":                 {"signal.ragged: drop", "[[10 20 30 40] [12 22 32 42]]"},
		"tossim-gain":               {`graph.where: {"1": gain}`, "3/2"},
		"unread-array-substituted":  {"signal.variable: elevation", "[[0 100.5 "},
		"value-comma-flag":          {"signal.decimal: comma", "[[120.1 "},
		"weight-column-unnamed":     {"graph.weight_column: mean_rssi", "4/3"},
		"xlsx-footer-formula":       {"signal.unmatched: drop", "5/5"},
		"year-dot-month":            {"signal.time_format: text", "[[1.5 3.5 2.5] [4.5 6.5 5.5] [7.5"},
		"z-dropped":                 {"graph.coordinate_columns: [x, y, z]", "6/4"},
		"zero-is-gap":               {"signal.missing: [0]", "[[NaN 10.7 13.4 NaN]"},
		"zero-probability-links":    {"graph.min_weight: 0.01", "5/4"},
		"zero-weight":               {"graph.min_weight: 0.1", "4/3"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := filepath.Dir(fileCase(name))
			read := samples.Answer(t, dir, folder(dir).read(t, "scenario.yaml"), strings.Split(c.answers, "; ")...)
			requireText(t, fmt.Sprintln(read.Size(), read.Readings(), read.Labels.Name(int32(read.Len()-1))), c.want)
		})
	}
}

func TestFewerTrialsTakeTheFirstTimes(t *testing.T) {
	t.Parallel()
	f := folder(t.TempDir())
	f.write(t, "x.csv", "time,id,value\n3,1,7\n3,2,8\n1,1,1\n1,2,2\n2,1,4\n2,2,5\n")
	f.write(t, "g.csv", "1,2")
	path := f.write(t, "s.yaml", "trials: 2\ngraph: {path: g.csv}\nsignal: {kind: readings, path: x.csv}")
	requireText(t, runFile(t, path, scenario.RunOptions{Out: f.path("out")}).describe(), "2 trials, [1 2]")
	if denoised := f.read(t, "out/runs/1/denoised.csv"); strings.Count(denoised, "\n") != 5 || strings.Contains(denoised, "\n3,") {
		t.Errorf("the denoised values are\n%s", denoised)
	}
	_, err := scenario.Load(path, scenario.LoadOptions{Set: []string{"trials=4"}})
	requireText(t, fmt.Sprint(err), "has only 3")
}

func TestAPastedKeyIsStoredInItsSection(t *testing.T) {
	t.Parallel()
	f := folder(t.TempDir())
	f.write(t, "g.csv", "no,a,b\n7,x,y\n8,y,z\n")
	runFile(t, f.write(t, "s.yaml", "graph:\n  path: g.csv\ngraph.ends: [a, b]  # pasted"), scenario.RunOptions{Out: f.path("out")})
	requireText(t, f.read(t, "out/scenario.yaml"), "\n  ends: [a, b]\n")
	requireText(t, runFile(t, f.path("out/scenario.yaml"), scenario.RunOptions{}).describe(), "3/2")
}

func TestEdgesFollowNamesAndGreatCircles(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ name, set, want string }{
		{"igraph-names-gml", "graph.label=name", "[[0 2] [0 3] [1 2] [1 4]]"},
		{"lonlat-knn", "graph.k=1", "[[0 1] [1 3] [2 4]]"},
		{"lonlat-radius", "graph.radius=30km", "[[0 1]]"},
		{"lonlat-radius", "graph.radius=34000m", "[[0 1] [0 2]]"},
	} {
		if got := fmt.Sprint(runFile(t, fileCase(c.name), scenario.RunOptions{}, c.set).vertices[0].Edges); got != c.want {
			t.Errorf("%s with %s has the edges %s, want %s", c.name, c.set, got, c.want)
		}
	}
}

// Without subband processing the output is the input, so the file must come back.
func TestDenoisedValuesKeepTheirLayout(t *testing.T) {
	t.Parallel()
	for _, content := range []string{
		"time,3,1,2\n2024-05-01 00:00,0.25,1.5,-2\n2024-05-01 01:00,6,4,8\n",
		"id,value,date\n2,-2,May 1\n1,1.5,May 1\n3,0.25,May 1\n3,6,May 2\n1,4,May 2\n2,8,May 2\n",
	} {
		f := folder(t.TempDir())
		f.write(t, "x.csv", content)
		path := f.write(t, "s.yaml", "graph: {kind: ring, vertices: 3}\nsignal: {kind: readings, path: x.csv}")
		runFile(t, path, scenario.RunOptions{Out: f.path("out")})
		cells := func(table string) []string { return strings.Split(strings.ReplaceAll(table, "\n", ","), ",") }
		got, want := cells(f.read(t, "out/runs/1/denoised.csv")), cells(content)
		if len(got) != len(want) {
			t.Fatalf("got %q", got)
		}
		for i := range want {
			a, errA := strconv.ParseFloat(got[i], 64)
			b, errB := strconv.ParseFloat(want[i], 64)
			if got[i] != want[i] && (errA != nil || errB != nil || math.Abs(a-b) > 1e-9) {
				t.Errorf("cell %d is %q, want %q", i, got[i], want[i])
			}
		}
	}
}

func TestAStoredPatternRunsAgainAndDrawsAnyTime(t *testing.T) {
	t.Parallel()
	f := folder(t.TempDir())
	for sensor := 1; sensor <= 4; sensor++ {
		f.write(t, fmt.Sprintf("mote_%d.txt", sensor), fmt.Sprintf("time,t\n08:00,%d.5\n09:00,2%[1]d.5\n", sensor))
	}
	path := f.write(t, "s.yaml", "graph: {kind: ring, vertices: 4}\nsignal: {kind: readings, path: mote_*.txt}")
	first := runFile(t, path, scenario.RunOptions{Out: f.path("out")})
	requireText(t, first.describe(), "2 trials, [1.5 2.5 3.5 4.5]")
	if err := os.Remove(f.path("mote_1.txt")); err != nil {
		t.Fatal(err)
	}
	requireText(t, runFile(t, f.path("out/scenario.yaml"), scenario.RunOptions{}).describe(), first.describe())
	err := scenario.Redraw(context.Background(), f.path("out"), scenario.ReportOptions{Times: []string{"09:00"}, Sensors: []string{"3"}})
	if err != nil {
		t.Fatal(err)
	}
	requireText(t, f.read(t, "out/report.html"), "09:00")
	err = scenario.Redraw(context.Background(), f.path("out"), scenario.ReportOptions{Times: []string{"10:00"}})
	requireText(t, fmt.Sprint(err), "10:00")
}

func TestMinnesotaFromItsMATLABFile(t *testing.T) {
	effort.Long(t)
	t.Parallel()
	needMinnesota(t)
	f := folder(t.TempDir())
	fromText, fromMATLAB := f.run(t, minnesota), f.run(t, strings.Replace(minnesota, ".mtx", ".mat", 1))
	if got, want := fromMATLAB.vertices[0], fromText.vertices[0]; len(got.Points) != 2642 || !slices.Equal(got.Output, want.Output) {
		t.Errorf("the two files give different results: %s", fromMATLAB.table(t))
	}
}

func needMolene(t *testing.T) (data string) {
	t.Helper()
	slow(t)
	data = cmp.Or(os.Getenv("SDNSIM_MOLENE"), dataDir())
	if _, err := os.Stat(filepath.Join(data, "RADOMEH_HACKATON_22016001.txt")); err != nil {
		t.Skip("the Molène files are third-party data; set SDNSIM_MOLENE to the unpacked archive")
	}
	return data
}

func TestMoleneAsPublished(t *testing.T) {
	t.Parallel()
	data := needMolene(t)
	s := must(t)(scenario.Load(filepath.Join("..", "configs", "molene.yaml"), scenario.LoadOptions{DataDir: data}))
	o := runLoaded(t, s, scenario.RunOptions{})
	read := 0
	for _, hour := range o.vertices[0].Columns {
		read += len(slices.DeleteFunc(hour.Input, math.IsNaN))
	}
	if read != 31875 || o.Runs[0].Trials != 744 || strings.Contains(o.table(t), "WRONG") {
		t.Errorf("read %d values:\n%s", read, o.table(t))
	}
}
