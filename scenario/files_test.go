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

func TestFilesThatLeaveADoubt(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ key, value, want string }{
		"pandas-01-header": {"graph.header", "true", "5/5,"},
		"edges-named-mtx":  {"graph.format", "edges", "4/4,"},
		"igraph-names-gml": {"graph.label", "name", "5/4,"},
		"missing-word":     {"signal.missing", "mq", "[NaN 19.8 20.3"},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := scenario.Load(fileCase(name), scenario.LoadOptions{})
			if err == nil {
				_, err = s.Run(context.Background(), scenario.RunOptions{})
			}
			requireText(t, fmt.Sprint(err), c.key)
			requireText(t, runFile(t, fileCase(name), scenario.RunOptions{}, c.key+"="+c.value).describe(), c.want)
		})
	}
}

func TestFilesThatDeserveANote(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]string{"sentinel": "signal.missing", "lonlat-radius": "degrees", "empty-column": `"spare"`} {
		requireText(t, strings.Join(loadFile(t, fileCase(name)).Notes(), "\n"), want)
	}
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
