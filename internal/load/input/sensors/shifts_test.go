package sensors_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/sensors"
	"github.com/sdnsim/sdnsim/internal/testkit/samples"
)

func TestAShortRowOfASpacedTableGivesNoReadingToAnotherColumn(t *testing.T) {
	for _, c := range []struct{ content, want, warning string }{
		{"1 1.5 2.5\n2  4.5\n", "[[1.5 NaN] [2.5 NaN]]", "follows a wide gap"},
		{"1    1.5    2.5\n2           4.5\n", "[[1.5 NaN] [2.5 NaN]]", "follows a wide gap"},
		{"1  101.5    2.5\n2    3.5\n", "[[101.5 3.5] [2.5 NaN]]", "taken to lack their last cells (1, the first on line 2)"},
		{"1 1.5 2.5\n2 3.5\n", "[[1.5 3.5] [2.5 NaN]]", "taken to lack their last cells"},
		{"1 1.5 2.5\n2 3.5 \n", "[[1.5 3.5] [2.5 NaN]]", ""},
		{"1,1.5,2.5\n2,,4.5\n", "[[1.5 NaN] [2.5 4.5]]", ""},
	} {
		var notes text.Notes
		signals, err := signalsFrom(c.content, input.Numbered(2), sensors.Options{Notes: &notes})
		said := fmt.Sprint(notes)
		if got := fmt.Sprint(values(signals)); got != c.want || !strings.Contains(said, c.warning) || c.warning == "" && notes != nil {
			t.Errorf("%q gives %s, with %s and %v", c.content, got, said, err)
		}
	}
}

func TestSoDoesOneFarDownALongTable(t *testing.T) {
	const times = 12_000
	var table strings.Builder
	for i := range 2 * times {
		table.WriteString(strings.Repeat("x", 200) + " ") // so that the table is only sampled
		if i == times {
			fmt.Fprintf(&table, "%d %d  2.75\n", i/2, 1+i%2)
		} else {
			fmt.Fprintf(&table, "%d %d 18.5 2.75\n", i/2, 1+i%2)
		}
	}
	var notes text.Notes
	options := sensors.Options{Label: "3", Time: []string{"2"}, Columns: []string{"4"}, Notes: &notes}
	signals, err := signalsFrom(table.String(), input.Numbered(2), options)
	if err != nil || fmt.Sprint(signals[times/2].Values) != "[NaN 18.5]" || !strings.Contains(fmt.Sprint(notes), "on line 12001)") {
		t.Errorf("%v, with the notes %q", err, notes)
	}
}

func TestAHeaderOfSensorsAboveTheirQuantities(t *testing.T) {
	for _, content := range []string{
		",1,,2,\ntime,temp,hum,temp,hum\n\n10,1.5,41,2.5,42\n20,3.5,43,4.5,44\n",
		"sensor,2,2,1,1\nquantity,hum,temp,hum,temp\n08:00,42,2.5,41,1.5\n09:00,44,4.5,43,3.5\n",
	} {
		_, err := signalsFrom(content, input.Numbered(2), sensors.Options{})
		samples.RequireError(t, err, "in signal.columns")
		signals, err := signalsFrom(content, input.Numbered(2), sensors.Options{Columns: []string{"temp"}})
		if got := fmt.Sprint(values(signals)); got != "[[1.5 2.5] [3.5 4.5]]" {
			t.Errorf("%q gives %s and %v", content, got, err)
		}
	}
}
