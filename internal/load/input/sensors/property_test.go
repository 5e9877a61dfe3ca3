package sensors_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/internal/testkit/samples"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// A fuzzer seldom finds its way from one sensible table to another, so this draws them from cells that readers care about.
var telling = [][]string{
	{"1", "2", "3"}, {"0", "1", "2", "3", "7", ""}, {"1.5", "2,5", "-9999", "NA", "0", "48°N", "50%"},
	{"8:00", "2024-03-01", "1/2/24", "noon"},
	{"", "id", "time", "value", "x", "y", "z", "lat", "lon", "from", "to", "weight", "pdr", "unit", "t", "index", "1", "2", "X3", "file"},
	{"a", "b", `"c"`, "#", "Total", "EOF", "--", ""},
}

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// seldom returns the zero value four times in five.
func seldom[T any](random *rand.Rand, choices ...T) (choice T) {
	if random.IntN(5) == 0 {
		return oneOf(random, choices...)
	}
	return choice
}

func randomTable(random *rand.Rand) string {
	var lines []string
	kinds, headings, separator := make([][]string, 1+random.IntN(5)), random.IntN(3), oneOf(random, ",", ",", " ", "\t", ";")
	for i := range kinds {
		kinds[i] = oneOf(random, telling...)
	}
	for row := range 1 + random.IntN(7) {
		var cells []string
		for _, kind := range kinds[:len(kinds)-seldom(random, 0, 0, 1)] {
			if row < headings {
				kind = telling[4]
			}
			cells = append(cells, oneOf(random, kind...))
		}
		lines = append(lines, strings.Join(cells, separator))
	}
	return strings.Join(lines, "\n")
}

func TestAnyTableIsReadWholeOrRefusedWithItsPlace(t *testing.T) {
	random, read := rand.New(rand.NewPCG(43, 1)), [3]int{}
	for range effort.Of(3_000, 30_000) {
		tables := []string{randomTable(random), randomTable(random)}
		settings := input.Settings{
			Header: seldom(random, new(true), new(false)), Ragged: seldom(random, "pad", "drop"), Comments: seldom(random, "data", "skip"),
			Decimal: seldom(random, "comma"), Where: seldom(random, map[string]config.Label{"1": "1"}, map[string]config.Label{"2": "*"}),
		}
		open := func(table string) *input.File {
			file, err := input.Open(samples.InMemory("x.csv", table), settings)
			if err != nil {
				t.Fatal(err)
			}
			return file
		}
		keys := config.Graph{
			Format: seldom(random, "edges", "matrix", "edge-rows", "adjlist"), Ends: seldom(random, []config.Label{"2", "1"}),
			Weights: seldom(random, "file"), MinQuality: seldom(random, 0.1), Label: seldom(random, "2", "none"),
			Axes: seldom(random, []string{"lat", "lon"}, []string{"z", "x", "y"}),
		}
		request := sensors.Request{Names: []string{"1", "2"}, Labels: input.Numbered(2 + random.IntN(2)), RoundTime: seldom(random, 60.0)}
		request.Keys = config.Signal{
			Columns: seldom(random, []string{"t"}, []string{"2", "3"}), Time: seldom(random, []string{"1"}), Label: keys.Label,
			Layout: seldom(random, "long", "time-in-rows", "sensors-in-rows"), Unmatched: seldom(random, "drop"),
			Duplicates: seldom(random, "mean", "separate"),
		}
		for _, table := range oneOf(random, tables[:1], tables[:1], tables, []string{tables[0], tables[0]}) {
			request.Files = append(request.Files, open(table))
		}
		for i, readWhole := range []func() (bool, error){
			func() (bool, error) {
				g, err := graphs.Read(open(tables[0]), keys)
				return err == nil && g.Len() == g.Labels.Len(), err
			},
			func() (bool, error) {
				at, m, err := sensors.ReadPositions(open(tables[0]), oneOf(random, nil, request.Labels), keys, request.Keys.Unmatched != "")
				return err == nil && len(at.Points) == m.Labels.Len(), err
			},
			func() (bool, error) {
				r, err := request.Read()
				return err == nil && len(r.Signals[0].Values) == r.Labels.Len(), err
			},
		} {
			whole, err := readWhole()
			if samples.CheckFailure(t, err); whole {
				read[i]++
			} else if err == nil {
				t.Errorf("reader %d lost track of the vertices in %q", i, tables)
			}
		}
	}
	if min(read[0], read[1], read[2]) < 20 {
		t.Errorf("too few tables were read: %v", read)
	}
}
