package sensors_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
	"github.com/sdnsim/sdnsim/internal/testkit/samples"
)

func values(signals []sensors.Signal) (all [][]float64) {
	for _, s := range signals {
		all = append(all, s.Values)
	}
	return all
}

var readings = []string{
	"1.5\n-2\n0.25\n",
	"temperature\n\n1.5\n-2\n\n0.25\n\n",
	"vertex,value\n3,0.25\n1,1.5\n2,-2\n",
	"3 .25\n1 +1.5\n2 -2e0\n",
	"Survey of May 2024\n\nID;Wert (°C)\n1;1,5\n;\n2;-2\n3;0,25\n",
	"sep=;\nvalue;NODE\n1.5;1\n-2;2\n0.25;3\n",
	"\"vertex\",\"value\"\n\"1\",\"1,5\"\n\"2\",\"-2\"\n\"3\",\"0,25\"\n",
	"id\tx\ty\tt\n01\t0\t0\t1.5\n02\t1\t0\t-2\n03\t0\t1\t0.25\n",
	",vertex,value\n0,1.0,1.5\n1,2.0,-2\n2,3.0,0.25\n",
	"vertex,1\n1,1.5\n2,-2\n3,0.25\n",
	"vertex, value,\n1, 1.5,\n2, -2,\n3, 0.25,\n",
}

func TestEverySpellingGivesTheSameReadings(t *testing.T) {
	for _, content := range readings {
		for spelling, data := range samples.Spellings(t, content) {
			signals, err := signalsIn(samples.Save(t, "x.csv", data), input.Numbered(3))
			if got := fmt.Sprint(values(signals)); err != nil || got != "[[1.5 -2 0.25]]" {
				t.Errorf("%q as %s: got %s and %v", content, spelling, got, err)
			}
		}
	}
}

func TestColumnsGapsAndOptions(t *testing.T) {
	for _, c := range []struct {
		content string
		options sensors.Options
		want    string
	}{
		{"vertex,a,b\n1,1,NA\n2,,nan\n3,3\n", sensors.Options{}, "[[1 NaN 3]]"},
		{"0.5,1\n0.25,2\n3,3\n", sensors.Options{}, "[[0.5 0.25 3] [1 2 3]]"},
		{"id,t,remark\n1,\"1,234.5\",ok\n2,1 000,\n3,3.5,ok\n", sensors.Options{}, "[[1234.5 1000 3.5]]"},
		{"1;1.234,5\n2;2\n3;3\n", sensors.Options{}, "[[1234.5 2 3]]"},
		{"1\n\n3\n", sensors.Options{}, "[[1 NaN 3]]"},
		{"NA\n2\n3\n", sensors.Options{}, "[[NaN 2 3]]"},
		{"id,a,note,B\n1,1,\"two\nlines\",4\n2,2,12\" pipe,5\n3,3,,6\n", sensors.Options{Columns: []string{"b", "a"}}, "[[4 5 6] [1 2 3]]"},
		{"1,5\n2\n0,25\n", sensors.Options{Decimal: "comma"}, "[[1.5 2 0.25]]"},
	} {
		signals, err := signalsFrom(c.content, input.Numbered(3), c.options)
		if got := fmt.Sprint(values(signals)); err != nil || got != c.want {
			t.Errorf("%q: got %s and %v, want %s", c.content, got, err, c.want)
		}
	}
}

func TestBadReadingsNameTheLineAndTheCause(t *testing.T) {
	for want, content := range map[string]string{
		`x.csv:3: the graph has no vertex "4"`:            "vertex,value\n1,1\n4,1\n",
		`x.csv:3: the vertex "1" is repeated; it is als`:  "1,0.5\n2,0.5\n1,0.5\n",
		`x.csv:2: the file has nothing for the vertex "3`: "1,0.5\n2,0.5\n",
		"x.csv:2: the file has 2 rows and no column of":   "0.5\n0.5\n",
		`x.csv:3: column "value" holds "warm"`:            "vertex,value\n1,1\n2,warm\n3,1\n",
		`x.csv:2: column 1 holds "inf"`:                   "1\ninf\n3\n",
		"x.csv:1: the mark in 1,234 could separate":       "1\t1,234\n2\t5\n3\t6\n",
		"x.csv:1: the mark in 1.234 could separate":       "1;1.234\n2;5\n3;6\n",
		`x.csv:2: column 2 holds "2.5"`:                   "1;1,5\n2;2.5\n3;6\n",
		"x.csv:2: the row has 3 cells, but the header h":  "vertex,value\n1,1,5\n2,2,5\n3,0,5\n",
		"x.csv:2: the row has 2 cells, but the header h":  "value\n1,5\n2,5\n3,5\n",
		"x.csv: the file has no rows of numbers":          "vertex,value\n",
	} {
		if _, err := signalsFrom(content, input.Numbered(3), sensors.Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s…", err, want)
		}
	}
}

func TestPositionsGiveTheVerticesAndTheOrderOfABareColumn(t *testing.T) {
	points, labels, err := positionsFrom("Name;Latitude;Longitude\nZoë;1,5;2\nAda;3;4,5\n", sensors.Options{})
	if got := fmt.Sprint(points); err != nil || got != "&{[{4.5 3} {2 1.5}] true []}" || labels.Name(0) != "Ada" {
		t.Fatalf("got %s and %v", got, err)
	}
	for _, content := range []string{"7\n8\n", "ADA 8\nzoe\u0308 7\n"} {
		if signals, err := signalsFrom(content, labels, sensors.Options{}); err != nil || fmt.Sprint(values(signals)) != "[[8 7]]" {
			t.Errorf("%q: got %v and %v", content, signals, err)
		}
	}
	// With numbers for labels, a bare column could follow them or the rows.
	if _, labels, err = positionsFrom("2 0 0\n1 1 1\n", sensors.Options{}); err != nil {
		t.Fatal(err)
	}
	if _, err := signalsFrom("7\n8\n", labels, sensors.Options{}); err == nil || !strings.Contains(err.Error(), "no single order") {
		t.Errorf("got %v", err)
	}
}

func TestAnglesInDegreesMinutesAndSeconds(t *testing.T) {
	for _, content := range []string{
		"id,lat,lon\na,48°51'18N,3°30'00W\n", "a;48°51′18″N;3°30′W\n", "id;Longitude;Latitude\na;-3.5;48.855\n", "id,lat,lon\na,48.855 N,3.5 W\n",
	} {
		p, _, err := positionsFrom(content, sensors.Options{})
		if err != nil || !p.Geographic || math.Hypot(p.Points[0].X+3.5, p.Points[0].Y-48.855) > 1e-12 {
			t.Errorf("%q: got %v and %v", content, p, err)
		}
	}
	_, _, err := positionsFrom("id,lon,lat\na,48°51'18N,3°30'00W\n", sensors.Options{})
	samples.RequireError(t, err, "p.csv:2: column \"lon\" holds")
}

func FuzzSheet(f *testing.F) {
	for _, content := range slices.Concat(readings, slices.Collect(maps.Values(layouts))) {
		f.Add(content, false)
	}
	f.Add(",1,,2,,3,\ntime,t,h,t,h,t,h\n10,1.5,41,2.5,42,3.5,43\n", false)
	f.Add("time id t\n2024-03-01 08:00 1 1.5\n2024-03-01 08:00 2 2.5\n2024-03-01 08:00  3.5\n", false)
	f.Fuzz(func(t *testing.T, content string, comma bool) {
		options := sensors.Options{Drop: len(content)%5 == 0}
		if len(content)%3 == 0 {
			options.Columns, options.CoordinateColumns = []string{"t"}, []string{"3", "2"}
		}
		if comma {
			options.Decimal = "comma"
		}
		signals, err := signalsFrom(content, input.Numbered(3), options)
		if samples.CheckFailure(t, err); err == nil && (len(signals) == 0 || len(signals[0].Values) != 3 && !options.Drop) {
			t.Fatalf("got %v", signals)
		}
		points, labels, err := positionsFrom(content, options)
		if samples.CheckFailure(t, err); err == nil && len(points.Points) != labels.Len() {
			t.Fatalf("%d points for %d labels", len(points.Points), labels.Len())
		}
	})
}

func TestEveryBinaryFileGivesTheSameReadings(t *testing.T) {
	for _, name := range []string{"readings.mat", "readings.npy", "survey.xlsx"} {
		signals, err := signalsIn(samples.Fixture(name), input.Numbered(3))
		if got := fmt.Sprint(values(signals)); err != nil || got != twoTrials {
			t.Errorf("%s: got %s and %v", name, got, err)
		} else if name == "survey.xlsx" && signals[1].Name != "2024-05-01 01:00:00" {
			t.Errorf("the second time is %q", signals[1].Name)
		}
	}
}
