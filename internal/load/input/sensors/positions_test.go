package sensors_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
	"github.com/sdnsim/sdnsim/internal/testkit/samples"
	"github.com/sdnsim/sdnsim/scenario/config"
)

const fromPoints = "graph: {kind: knn, k: 1, coordinates: x1.csv}\n"

func TestPositions(t *testing.T) {
	const brittany, plane = "true [{-3.5 48.855} {-3 48}]", "false [{1.5 2} {3 4}]"
	for _, c := range []struct{ lines, keys, answers, want string }{
		{"id,lat,lon|a,48°51'18N,3°30'00W|b,48N,3W", "", "", brittany},
		{`a;48°51'18"N;3°30′W|b;48°N;3°W`, "", "", brittany},
		{"Name;Longitude;Latitude (°)|a;-3,5;48,855|b;-3;48", "", "", brittany},
		{"id,lat,lon,day|a,48.855,-3.5,1|a,48.855,-3.5,2|b,48,-3,1", "", "", brittany},
		{`graph { a [pos="1.5,2"]; b [pos="3,4"]; a -- b }`, "", "", plane},
		{"id,lat_deg,LON_WGS84|a,48.855,-3.5|b,48,-3", "", "", brittany},
		{"1.5 2|3 4", "", "", plane},
		{"b 3 4|a 1.5 2", "", "", plane},
		{"7 1.5 2|8 3 4", "", "", plane},
		{",east,north|0,1.5,2|1,3,4", "", "", plane},
		{"1.5 3 5 7|2 4 6 8", "", "", "false [{1.5 2} {3 4} {5 6} {7 8}]"},
		{"48 -120|47 -121", "graph.geographic: true", "", "true [{-120 48} {-121 47}]"},

		{"a 48.855 -3.5|b 48 -3", "graph.geographic: true", "graph.axes: [lat, lon]", brittany},
		{"id,x,y,lon,lat|a,7,7,-3.5,48.855|b,9,9,-3,48", "", "graph.coordinate_columns: [lon, lat]", brittany},
		{"id,load,e,n|a,9.5,1.5,2|b,7,3,4", "", "graph.coordinate_columns: [e, n]", plane},
		{"id,lon,lat|a,1.5,2|b,3,400", "", "graph.geographic: false", "false [{1.5 2} {3 400}]"},
		{"id,x,y|a,1.5,2|a,3,4", "", "graph.label: none", plane},
		{"id,x,y|a,1.5,2|c,,|d,-9999,-9999|b,3,4", "", "signal.unmatched: drop", plane},
	} {
		t.Run(c.lines, func(t *testing.T) {
			answers := slices.DeleteFunc([]string{c.answers}, func(answer string) bool { return answer == "" })
			w := samples.Answer(t, files(t, c.lines), fromPoints+c.keys, answers...)
			if got := fmt.Sprintf("%v %.6g", w.Geographic, w.Points); got != c.want {
				t.Errorf("got %s", got)
			}
		})
	}
	_, err := samples.Load(t, files(t, "id,lon,lat|a,48°51'18N,3°30'00W"), fromPoints)
	samples.RequireError(t, err, `x1.csv:2: the column "lon" holds`)
}

func TestABareColumnFollowsTheOrderOfThePositions(t *testing.T) {
	const yaml = fromPoints + "signal: {path: x2.csv}"
	for _, lines := range []string{"7|8", "ADA 8|zoe\u0308 7"} {
		if got := samples.Answer(t, files(t, "name,x,y|Zoë,1,2|Ada,3,4", lines), yaml).Readings(); got != "[[8 7]]" {
			t.Errorf("%q: got %s", lines, got)
		}
	}
	// With numbers for labels, it could follow them or the rows.
	_, err := samples.Load(t, files(t, "2 0 0|1 1 1", "7|8"), yaml)
	samples.RequireError(t, err, "no single order")
}

func TestReadingsMayUseAnyColumnThatNamesThePositions(t *testing.T) {
	dir := files(t, "code,town,x,y|7,Brest,1,2|8,Vannes,3,4|9,Rennes,5,6", "id,t|Vannes,2.5|Brest,1.5")
	w := samples.Answer(t, dir, fromPoints+"signal: {path: x2.csv}", "signal.unmatched: drop")
	if got := fmt.Sprint(w.Readings(), w.Points, w.Labels.Has("8")); got != "[[1.5 2.5]][{1 2} {3 4}] true" {
		t.Errorf("got %s", got)
	}
}

func FuzzSheet(f *testing.F) {
	for i, lines := range slices.Concat(spellings, slices.Concat(slices.Collect(maps.Values(layouts))...)) {
		f.Add(strings.ReplaceAll(lines, "|", "\n"), uint16(i%2*i*i*i))
	}
	f.Add(",1,,2,,3,\ntime,t,h,t,h,t,h\n10,1.5,41,2.5,42,3.5,43\n", uint16(1))
	f.Add("id,lat,lon,z\na,48°51'18N,3°30'00W,1\nb,48,3,2\n", uint16(0))
	f.Fuzz(func(t *testing.T, content string, flags uint16) {
		pick := func(choices ...string) string {
			defer func() { flags /= uint16(len(choices)) }()
			return choices[int(flags)%len(choices)]
		}
		signal := config.Signal{Columns: strings.Fields(pick("", "t")), Unmatched: pick("", "drop"), Layout: pick("", "long", "time-in-rows")}
		signal.Label, signal.Time = pick("", "2", "none"), strings.Fields(pick("", "1"))
		graph := config.Graph{Label: signal.Label, Axes: strings.Fields(pick("", "lat lon", "x y z"))}
		graph.Axes, signal.Columns, signal.Time = nilIfEmpty(graph.Axes), nilIfEmpty(signal.Columns), nilIfEmpty(signal.Time)
		settings := input.Settings{Section: "signal", Decimal: pick("", "comma"), Ragged: pick("", "pad", "drop"), Comments: pick("", "data")}
		file, err := input.Open(samples.InMemory("x.csv", content), settings)
		if err != nil {
			return
		}
		request := sensors.Request{Files: []*input.File{file}, Names: []string{"1", "2"}, Labels: input.Numbered(3), Keys: signal}
		if request.RoundTime = float64(len(pick("", "1"))); pick("", "twice") != "" {
			request.Files = append(request.Files, file)
		}
		read, err := request.Read()
		if samples.CheckFailure(t, err); err == nil && len(read.Signals[0].Values) != read.Labels.Len() {
			t.Fatalf("got %v", read.Signals)
		}
		for _, labels := range []*input.Labels{nil, input.Numbered(3)} {
			at, m, err := sensors.ReadPositions(file, labels, graph, signal.Unmatched != "")
			if samples.CheckFailure(t, err); err == nil && len(at.Points) != m.Labels.Len() {
				t.Fatalf("%d points for %d labels", len(at.Points), m.Labels.Len())
			}
		}
	})
}

func nilIfEmpty(words []string) []string { return append([]string(nil), words...) }
