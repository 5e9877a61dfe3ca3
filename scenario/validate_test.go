package scenario_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/scenario"
)

// shown returns what validate says of a scenario in testdata/files: its error, or its notes and its files.
func shown(t *testing.T, name string, set ...string) string {
	t.Helper()
	if filepath.Ext(name) == "" {
		name += "/scenario.yaml"
	}
	s, err := scenario.Load(filepath.Join("testdata", "files", name), scenario.LoadOptions{Set: set})
	if err != nil {
		return "refused: " + err.Error()
	}
	var files strings.Builder
	if err := s.WriteFiles(&files); err != nil {
		t.Fatal(err)
	}
	return strings.Join(append(s.Notes(), files.String()), "\n")
}

func TestValidateShowsHowEachFileWasRead(t *testing.T) {
	t.Parallel()
	f := folder(t.TempDir())
	f.write(t, "links.csv", "Our site\nfrom;to;km;rssi\nmill;quay;1,5;-60\nquay;park;2,5;-70\nford;ford;0;0\n")
	f.write(t, "sites.txt", "quay 2 48.5\nmill 1 48\npark 3 49\nford 4 47\n")
	f.write(t, "log.tsv", "time\tmill\tquay\tpark\tford\n08:00\t1.5\t\t3.5\t4.5\n09:00\t2\t3\t4\t-5\n")
	path := f.write(t, "s.yaml", `
graph: {path: links.csv, weights: file, weight_column: km, coordinates: sites.txt, axes: [lon, lat]}
signal: {path: log.tsv}
sweep: {solver.radius: [1, 2]}`)
	var got strings.Builder
	const want = `links.csv: a list of edges, separated by semicolons, with a header on line 2
  columns  the ends: 1 "from", 2 "to"
           the weight: 3 "km"
           unused: 4 "rssi"
  first    "mill"–"quay" weight 1.5, "quay"–"park" weight 2.5
  graph    4 vertices, 2 edges, 2 components; degrees from 0 to 2, mean 1
  labels   from "ford" to "quay"

sites.txt: a position in each row, separated by spaces, with no header
  columns  the sensor: 1
           x: 2
           y: 3
  first    "ford" at (4, 47), "mill" at (1, 48), "park" at (3, 49)
  extent   longitude (x) from 1 to 4, latitude (y) from 47 to 49

log.tsv: a time in each row, separated by tabs, with a header on line 1
  columns  the time: 1 "time"
           readings: 2 "mill", 3 "quay", 4 "park", 5 "ford"
  first    for "08:00", "ford" reads 4.5, "mill" reads 1.5, "park" reads 3.5
  in all   4 sensors, 2 times up to "09:00", 1 gap; values from -5 to 4.5

`
	if err := loadFile(t, path).WriteFiles(&got); err != nil || got.String() != want {
		t.Errorf("got %v and\n%s", err, got.String())
	}
}

func TestFilesFromManySources(t *testing.T) {
	t.Parallel()
	const square, five = "4 vertices, 4 edges", "5 vertices, 5 edges"
	for nameAndSettings, wanted := range map[string][]string{
		"link-log-time-first graph.path=bare.txt": {"refused", "graph.ends: [2, 3]"},
		"semicolon-in-cell":                       {square},
		"semicolon-in-cell/positions.yaml":        {square, `"a" at (0.5, 0.1)`},
		"ini-as-graph/ned.yaml":                   {"refused"},
		"two-row-header":                          {square},
		"two-row-header/readings.yaml":            {"4 sensors, 2 times", "values from 20.1 to 21.4"},
		"empty-column":                            {`no reading at all: "spare"`},
		"first-edge-as-header":                    {"6 vertices, 6 edges"},
		"tagged-preamble":                         {"5 vertices, 6 edges"},
		"times-2000":                              {"2 times", "0 gaps"},
		"times-2000 signal.path=r2.csv":           {"2 times", "0 gaps"},
		"directed-no-note":                        {square, "dropped the direction of links that go one way (4)"},
		"names-above-types":                       {square},
		"row-end-marker":                          {square, `"1" at (10.5, 20.5)`},
		"mote-without-position":                   {"3 vertices, 3 edges", `without a position: "1"`},
		"sheets-timestamps":                       {"4 sensors, 2 times", `"2024-03-14 09:00:00"`},
		"quality-matrix":                          {"4 vertices, 3 edges", `"a"–"b" quality 0.9`},
		"gephi-nodes":                             {`labels   from "m101"`},
		"positions-among-readings graph.coordinate_columns=[5,6]":                        {square, `"501" at (-100.1, 40.1)`, "3 trials"},
		"positions-among-readings graph.coordinate_columns=[5,5]":                        {"refused", "two or three different columns"},
		"positions-among-readings graph.coordinate_columns=[5,9]":                        {"refused", `there is no column "9"`},
		"one-lucky-sample graph.quality=pdr graph.min_quality=0.8 graph.min_weight=null": {"4 vertices, 3 edges"},
		"one-lucky-sample":                        {"4 vertices, 3 edges"},
		"radius-equals-spacing":                   {"6 vertices, 5 edges"},
		"r-write-table-time":                      {"4 sensors, 2 times", `for "2024-03-01 08:00:00", "1" reads 12.75`},
		"xlsx-escape":                             {square},
		"xlsx-unit-in-brackets":                   {`readings: 2 "may", 3 "june"`},
		"xlsx-iso-format":                         {`for "2024-01-01 12:00:00.000"`},
		"xlsx-formula-zero":                       {`"mill" reads 11.111111`},
		"xlsx-merged-times":                       {"3 sensors, 3 times", "0 gaps"},
		"xlsx-boolean":                            {`unused: 3 "ok"`, "1 trial"},
		"xlsx-boolean signal.columns=ok":          {`"mill" reads 1, "park" reads 1, "quay" reads 0`},
		"yaml-tab":                                {"refused", `not "1 2"`},
		"yaml-empty-document":                     {"refused", "scenario.yaml:5: a second YAML document"},
		"drawing-over-positions":                  {`"c" at (9, 2)`, "not from the drawing"},
		"drawing-over-positions graph.path=g.gml": {`"3" at (9, 2)`, "not from the drawing"},
		"graphml-node-default":                    {`"a" at (0, 0), "b" at (10, 0), "c" at (10, 5)`},
		"graphml-graph-weight":                    {"3 vertices, 2 edges"},
		"metis-min-weight":                        {"3 vertices, 2 edges"},
		"pajek-two-mode":                          {"5 vertices, 4 edges", `"a"–"c"`},
		"pajek-relations":                         {"all 2 relations"},
		"npy-headers graph.path=uni.npz":          {five},
		"mat-open-stream":                         {five},
		"split-warnings":                          {"12 vertices, 12 edges"},
		"tiny-matrices":                           {"refused", "too small to compute with"},
	} {
		t.Run(nameAndSettings, func(t *testing.T) {
			words := strings.Split(nameAndSettings, " ")
			requireText(t, shown(t, words[0], words[1:]...), wanted...)
		})
	}
}

func TestAParentFolderIsTheOneThatTheSystemWouldOpen(t *testing.T) {
	t.Parallel()
	f := folder(t.TempDir())
	if err := errors.Join(os.MkdirAll(f.path("real/study"), 0o777), os.Symlink(f.path("real/study"), f.path("link"))); err != nil {
		t.Skip("this system has no links:", err)
	}
	f.write(t, "g.csv", "1,2\n")
	f.write(t, "real/g.csv", "1,2\n2,3\n")
	f.write(t, "real/r1.csv", "id,value\n1,5.5\n2,6.5\n3,7.5\n")
	f.write(t, "beside-the-link.csv", "1,2\n2,3\n3,4\n")
	f.write(t, "real/study/s.yaml", "graph: {path: ../g.csv}\nsignal: {path: '../r*.csv'}")
	for _, path := range []string{f.path("real/study/s.yaml"), f.path("link/s.yaml"), f.path("link") + "/../study/s.yaml"} {
		requireText(t, runFile(t, path, scenario.RunOptions{}).describe(), "3/2, 1 trials, [5.5 6.5 7.5]")
	}
	// Earlier releases looked there.
	other := runFile(t, f.path("link/s.yaml"), scenario.RunOptions{}, "graph.path=../beside-the-link.csv", "signal=null")
	requireText(t, other.describe(), "4/3")
}
