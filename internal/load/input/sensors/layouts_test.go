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

// twoTrials is what each of the layouts holds, for the vertices 1 to 3.
const twoTrials = "[[1.5 -2 0.25] [4 NaN 6]]"

var layouts = map[string]string{
	"years for headings": "mote,2019,2020\n1,1.5,4\n2,-2,\n3,0.25,6\n",
	"pandas index":       ",mote,a,b\n0,3,0.25,6\n1,1,1.5,4\n2,2,-2,\n",
	"R row names":        "\"id\" \"a\" \"b\"\n\"1\" 3 0.25 6\n\"2\" 1 1.5 4\n\"3\" 2 -2 NA\n",
	"time in rows":       "time,3,1,2\n2024-05-01,0.25,1.5,-2\n2024-05-02,6,4,\n",
	"unnamed time":       ",3,1,2\n2024-05-01,0.25,1.5,-2\n2024-05-02,6,4,\n",
	"time called index":  ",index,3,1,2\n0,2024-05-01,0.25,1.5,-2\n1,2024-05-02,6,4,\n",
	"no time":            "3,1,2\n0.25,1.5,-2\n6,4,NA\n",
	"R headings":         "date,X3,X1,X2\n2024-05-01,0.25,1.5,-2\n2024-05-02,6,4,NA\n",
	"bare array":         "1.5 -2 0.25\n4.0 nan 6.0\n",
	"long":               "time,id,value\n2,1,4\n1,1,1.5\n1,2,-2\n1,3,0.25\n2,3,6\n",
	"long, two times": "station;date;hour;t\n1;2024-05-01;0;1,5\n2;2024-05-01;0;-2\n3;2024-05-01;0;0,25\n1;2024-05-01;1;4\n" +
		"3;2024-05-01;1;6\n",
	"long, no header": "2024-05-01 1 1.5\n2024-05-01 2 -2\n2024-05-01 3 0.25\n2024-05-02 1 4\n2024-05-02 2 NA\n2024-05-02 3 6\n",
}

func TestEveryLayoutGivesTheSameTrials(t *testing.T) {
	for name, content := range layouts {
		signals, err := signalsFrom(content, input.Numbered(3), sensors.Options{})
		if got := fmt.Sprint(values(signals)); err != nil || got != twoTrials {
			t.Errorf("%s: got %s and %v", name, got, err)
		}
	}
}

func TestSeveralFilesAreOneTable(t *testing.T) {
	for kind, contents := range map[string][]string{
		"a sensor each": {"time,t\n1,1.5\n2,4\n", "time,t\n1,-2\n", "t,time\n6,2\n0.25,1\n"},
		"a sensor each, headed": {
			",3\n2024-05-01,0.25\n2024-05-02,6\n", ",2\n2024-05-01,-2\n2024-05-02,\n", ",1\n2024-05-01,1.5\n2024-05-02,4\n",
		},
		"a time each":            {"id,t\n1,1.5\n2,-2\n3,0.25\n", "id,t\n3,6\n2,NA\n1,4\n"},
		"consecutive, reordered": {"time,1,2,3\n1,1.5,-2,0.25\n", "time,3,1\n2,6,4\n"},
	} {
		var parts []sensors.Part
		for i, content := range contents {
			parts = append(parts, sensors.Part{File: samples.Save(t, "x.csv", []byte(content)), Name: fmt.Sprint(i + 1)})
		}
		if r, err := sensors.ReadSignals("*.csv", parts, input.Numbered(3), sensors.Options{}); err != nil {
			t.Errorf("%s: %v", kind, err)
		} else if got := fmt.Sprint(values(r.Signals)); got != twoTrials {
			t.Errorf("%s: got %s", kind, got)
		}
	}
}

func TestADoubtNamesTheSettingThatSettlesIt(t *testing.T) {
	for _, c := range []struct {
		content, asks string
		settled       sensors.Options
		want          string
	}{
		{
			",1,2,3\n1,.1,.2,.3\n2,.4,.5,.6\n3,.7,.8,.9\n", "signal.layout", sensors.Options{Layout: "time-in-rows"},
			"[[0.1 0.2 0.3] [0.4 0.5 0.6] [0.7 0.8 0.9]]",
		},
		{
			"time,id,t,rh\n1,1,.1,7\n1,2,.2,8\n1,3,.3,9\n2,1,.4,7\n", "signal.columns",
			sensors.Options{Columns: []string{"t"}}, "[[0.1 0.2 0.3] [0.4 NaN NaN]]",
		},
		{
			"k,m,t\n1,1,.1\n1,2,.2\n1,3,.3\n2,1,.4\n2,2,.5\n2,3,.6\n3,1,.7\n3,2,.8\n3,3,.9\n", "signal.label", sensors.Options{Label: "m"},
			"[[0.1 0.2 0.3] [0.4 0.5 0.6] [0.7 0.8 0.9]]",
		},
		{"id,t\n1,mq\n2,-9999.0\n3,5\n", "signal.missing", sensors.Options{Missing: []string{"mq", "-9999"}}, "[[NaN NaN 5]]"},
		{
			"id,t\n1,4\n3,5\n8,6\n9,7\n", `no vertex "8", "9"; the file has nothing for the vertex "2"; set signal.unmatched`,
			sensors.Options{Drop: true}, "[[4 5]]",
		},
		{"20 21\n22 23\n24 25\n", "signal.label", sensors.Options{Label: sensors.NoLabels}, "[[20 22 24] [21 23 25]]"},
	} {
		_, err := signalsFrom(c.content, input.Numbered(3), sensors.Options{})
		samples.RequireError(t, err, c.asks)
		signals, err := signalsFrom(c.content, input.Numbered(3), c.settled)
		if got := fmt.Sprint(values(signals)); err != nil || got != c.want {
			t.Errorf("%q: got %s and %v, want %s", c.content, got, err, c.want)
		}
	}
}

func TestTwoReadingsAtOneTimeAreRefused(t *testing.T) {
	_, err := signalsFrom(layouts["long"]+"1,2,7\n", input.Numbered(3), sensors.Options{})
	samples.RequireError(t, err, `x.csv:7: the sensor "2" has another reading at "1" on line 4`)
}

func TestAZeroAtTheEndOfATimeCountsOnlyAfterAYear(t *testing.T) {
	for rows, want := range map[string]string{
		"2024.1,a,1\n2024.1,b,2\n2024.10,a,3\n2024.10,b,4\n": "[{2024.1 [1 2]} {2024.10 [3 4]}]",
		"0.5,a,1\n0.50,b,2\n2024.1,a,3\n2024.10,b,4\n":       "[{0.5 [1 2]} {2024.1 [3 4]}]",
	} {
		labels, _, _ := input.SortedLabels("", []string{"a", "b"}, true)
		if got, err := signalsFrom("time,id,value\n"+rows, labels, sensors.Options{}); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%q gives %v and %v", rows, got, err)
		}
	}
}

func TestStrayRowsAreNeitherReadNorSkipped(t *testing.T) {
	for want, content := range map[string]string{
		`x.csv:2: column "value" holds "warm"`:       "time,id,value\n2024-05-01,a,warm\n2024-05-01,b,2\n2024-05-02,a,1\n2024-05-02,b,2\n",
		"x.csv:4: the last row looks like a summary": "time,a,b\n08:00,1,2\n09:00,3,4\nTotal,4,6\n",
	} {
		labels, _, _ := input.SortedLabels("", []string{"a", "b"}, true)
		_, err := signalsFrom(content, labels, sensors.Options{})
		samples.RequireError(t, err, want)
	}
}

func TestOnlyASentinelThatStandsApartGetsAWarning(t *testing.T) {
	for content, warned := range map[string]bool{"20.5\n-9999\n21\n": true, "20.5\n999.9\n21\n": true, "1003\n999\n1010\n": false} {
		var notes text.Notes
		_, err := signalsFrom(content, input.Numbered(3), sensors.Options{Notes: &notes})
		if err != nil || strings.Contains(fmt.Sprint(notes), "signal.missing") != warned {
			t.Errorf("%q: got %q and %v", content, notes, err)
		}
	}
}
