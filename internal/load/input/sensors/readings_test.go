package sensors_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/sdnsim/sdnsim/internal/testkit/samples"
)

// The graph has the vertices 1 to 3. In these tables a bar ends a line.
const onARing = "graph: {kind: ring, vertices: 3}\nsignal: {path: x*.csv}\n"

func files(t *testing.T, tables ...string) string {
	var namesAndContents []string
	for i, lines := range tables {
		namesAndContents = append(namesAndContents, fmt.Sprintf("x%d.csv", i+1), strings.ReplaceAll(lines, "|", "\n")+"\n")
	}
	return samples.Folder(t, namesAndContents...)
}

const twoTrials = "[[1.5 -2 0.25] [4 NaN 6]]"

var layouts = map[string][]string{
	"years for headings":     {"mote,2019,2020|1,1.5,4|2,-2,|3,0.25,6"},
	"pandas index":           {",mote,a,b|0,3,0.25,6|1,1,1.5,4|2,2,-2,"},
	"pandas with no names":   {",0,1|0,1.5,4|1,-2,|2,0.25,6"},
	"the same, turned":       {",0,1,2|0,1.5,-2,0.25|1,4,,6"},
	"R row names":            {`"id" "a" "b"|"1" 3 0.25 6|"2" 1 1.5 4|"3" 2 -2 NA`},
	"time in rows":           {"time,3,1,2|2024-05-01,0.25,1.5,-2|2024-05-02,6,4,"},
	"unnamed time":           {",3,1,2|2024-05-01,0.25,1.5,-2|2024-05-02,6,4,"},
	"time called index":      {",index,3,1,2|0,2024-05-01,0.25,1.5,-2|1,2024-05-02,6,4,"},
	"time called anything":   {"t,3,1,2|10,0.25,1.5,-2|20,6,4,"},
	"R headings":             {"date,X3,X1,X2|2024-05-01,0.25,1.5,-2|2024-05-02,6,4,NA"},
	"R's own headings":       {`"","V1","V2","V3"|"1",1.5,-2,0.25|"2",4,NA,6`},
	"units below the header": {"time,1,2,3|s,K,K,K|10,1.5,-2,0.25|20,4,,6"},
	"bare array":             {"1.5 -2 0.25|4.0 nan 6.0"},
	"long":                   {"time,id,value|2,1,4|1,1,1.5|1,2,-2|1,3,0.25|2,3,6"},
	"long, two times":        {"id;date;hour;t|1;2024-05-01;0;1,5|2;2024-05-01;0;-2|3;2024-05-01;0;0,25|1;2024-05-01;1;4|3;2024-05-01;1;6"},
	"long, no header":        {"2024-05-01 1 1.5|2024-05-01 2 -2|2024-05-01 3 0.25|2024-05-02 1 4|2024-05-02 2 NA|2024-05-02 3 6"},
	"long, days first":       {"time,id,value|1.6.2024,1,4|31.05.2024,1,1.5|31.5.2024,2,-2|31.05.2024 00:00,3,0.25|1.6.2024,3,6"},
	"long, dates in words":   {`time,id,value|"Jun 1, 2024",1,4|31 May 2024,1,1.5|2024-05-31,2,-2|2024-05-31T00:00Z,3,0.25|2024-06-01,3,6`},
	"long, with a region":    {"time,id,region,value|1,1,n,1.5|1,2,n,-2|1,3,s,0.25|2,1,n,4|2,3,s,6"},

	"a file for each sensor":  {"time,t|1,1.5|2,4", "time,t|1,-2", "t,time|6,2|0.25,1"},
	"the same, with no times": {"1.5|4", "-2|NA", "0.25|6"},
	"the same, headed by it":  {",3|2024-05-01,0.25|2024-05-02,6", ",2|2024-05-01,-2|2024-05-02,", ",1|2024-05-01,1.5|2024-05-02,4"},
	"a file for each time":    {"id,t|1,1.5|2,-2|3,0.25", "id,t|3,6|2,NA|1,4"},
	"a file for each period":  {"time,1,2,3|1,1.5,-2,0.25", "time,3,1|2,6,4"},
}

func TestEveryLayoutGivesTheSameTrials(t *testing.T) {
	for name, tables := range layouts {
		t.Run(name, func(t *testing.T) {
			if got := samples.Answer(t, files(t, tables...), onARing).Readings(); got != twoTrials {
				t.Errorf("got %s", got)
			}
		})
	}
}

var spellings = []string{
	"1.5|-2|0.25",
	"temperature||1.5|-2||0.25|",
	"vertex,value|3,0.25|1,1.5|2,-2",
	"3 .25|1 +1.5|2 -2e0",
	"# id temp|3 .25|1 1.5|2 -2",
	"Survey of May 2024||ID;Wert (°C)|1;1,5|;|2;-2|3;0,25",
	"id value|1 1,5|2 -2|3 0,25",
	"sep=;|value;NODE|1.5;1|-2;2|0.25;3",
	`"vertex","value"|"1","1,5"|"2","-2"|"3","0,25"`,
	"id\tx\ty\tt|01\t0\t0\t1.5|02\t1\t0\t-2|03\t0\t1\t0.25",
	",vertex,value|0,1.0,1.5|1,2.0,-2|2,3.0,0.25",
	"vertex,1|1,1.5|2,-2|3,0.25",
	"vertex, value,|1, 1.5,|2, -2,|3, 0.25,|EOF",
	`id,note,t|1,"two|lines",1.5|2,12" pipe,-2|3,,0.25`,
}

func TestEverySpellingGivesTheSameReadings(t *testing.T) {
	for _, lines := range spellings {
		for spelling, data := range samples.Spellings(t, strings.ReplaceAll(lines, "|", "\n")) {
			loaded, err := samples.Load(t, samples.Folder(t, "x.csv", string(data)), onARing)
			if err != nil || loaded.Readings() != "[[1.5 -2 0.25]]" {
				t.Errorf("%q as %s: got %+v and %v", lines, spelling, loaded.Source, err)
			}
		}
	}
}

const eitherOrder = "time,id,value|1/2/24,1,.1|1/2/24,2,.2|1/2/24,3,.3|2/1/24,1,.4"

func TestColumnsAndGaps(t *testing.T) {
	for _, c := range []struct{ lines, keys, want string }{
		{"vertex,a,b|1,1,NA|2,,nan|3,3,", "", "[[1 NaN 3]]"},
		{"0.5,1|0.25,2|3,7", "", "[[0.5 0.25 3] [1 2 7]]"},
		{`id,t,remark|1,"1,234.5",ok|2,1 000,|3,3.5,ok`, "", "[[1234.5 1000 3.5]]"},
		{"1;1.234,5|2;2|3;3", "", "[[1234.5 2 3]]"},
		{"1||3", "", "[[1 NaN 3]]"},
		{`t|1|2|""`, "", "[[1 2 NaN]]"},
		{"NA|2|3", "", "[[NaN 2 3]]"},
		{eitherOrder, "", "[[0.1 0.2 0.3] [0.4 NaN NaN]]"},
		{"time,id,a,b|1,1,1,7|1,2,2,8|1,3,3,9|2,1,4,|2,2,5,", "signal.columns: [a, b]", "[[1 2 3] [4 5 NaN] [7 8 9]]"},
		{"1003|999|1010", "", "[[1003 999 1010]]"},
		{"id,a,B|1,1,4|2,2,5|3,3,6", "signal.columns: [b, a]", "[[4 5 6] [1 2 3]]"},
		{"time,1,2,3|1,.1,.2,.3|2,.4,.5,.6|3,.7,.8,.9", "trials: 2", "[[0.1 0.2 0.3] [0.4 0.5 0.6]]"},
	} {
		if got := samples.Answer(t, files(t, c.lines), onARing+c.keys).Readings(); got != c.want {
			t.Errorf("%q: got %s, want %s", c.lines, got, c.want)
		}
	}
}

func TestEachQuestionAboutReadingsIsSettledByItsAnswer(t *testing.T) {
	const square, near = "[[0.1 0.2 0.3] [0.4 0.5 0.6] [0.7 0.8 0.9]]", "time,id,value|8:00:01,1,.1|8:00:02,2,.2|8:00:03,3,.3|9:00:01,1,.4"
	for _, c := range []struct{ lines, keys, answers, want string }{
		{",1,2,3|1,.1,.2,.3|2,.4,.5,.6|3,.7,.8,.9", "", "layout: time-in-rows", square},
		{".1 .4 .7|.2 .5 .8|.3 .6 .9", "", "layout: sensors-in-rows", square},
		{"7 1 .1|7 2 .2|7 3 .3|8 1 .4", "", "layout: long", "[[0.1 0.2 0.3] [0.4 NaN NaN]]"},
		{"k,m,t|1,1,.1|1,2,.2|1,3,.3|2,1,.4|2,2,.5|2,3,.6|3,1,.7|3,2,.8|3,3,.9", "", "label: m", square},
		{"20 21|22 23|24 25", "", "label: none", "[[20 22 24] [21 23 25]]"},
		{"id,t|7,4|8,5|9,6", "", "label: none", "[[4 5 6]]"},
		{"site,t|1,4.5|3,5.5", "", "label: site; unmatched: drop", "[[4.5 5.5]]"},
		{"id,t|1,4|3,5|8,6|9,7", "", "unmatched: drop", "[[4 5]]"},
		{"time,1,2,3,9|8:00,4,5,6,7", "", "unmatched: drop", "[[4 5 6]]"},
		{"3,1,2|6,4,5|9,7,8", "", "header: true", "[[4 5 6] [7 8 9]]"},
		{"2024|4.5|5.5|6.5", "", "header: true", "[[4.5 5.5 6.5]]"},
		{"10.5 .1 .2 .3|20.5 .4 .5 .6", "", "time: 1", "[[0.1 0.2 0.3] [0.4 0.5 0.6]]"},
		{"id,run,lot,t|1,7,5,.1|2,7,5,.2|3,7,5,.3|1,8,5,.4", "signal.columns: t", "time: run", "[[0.1 0.2 0.3] [0.4 NaN NaN]]"},
		{"time,id,t,rh|1,1,.1,7|1,2,.2,8|1,3,.3,9|2,1,.4,7", "", "columns: t", "[[0.1 0.2 0.3] [0.4 NaN NaN]]"},
		{"id,ok|1,TRUE|2,FALSE|3,TRUE", "", "columns: ok", "[[1 0 1]]"},
		{",1,,2,,3,|time,t,h,t,h,t,h||10,1.5,41,2.5,42,3.5,43", "", "columns: t", "[[1.5 2.5 3.5]]"},
		{"sensor,2,2,1,1,3,3|quantity,h,t,h,t,h,t|time,,,,,,|8:00,42,2.5,41,1.5,43,3.5", "", "columns: h", "[[41 42 43]]"},
		{"id,t|1,mq|2,-9999.0|3,5", "", "missing: [mq]; missing: [mq, -9999]", "[[NaN NaN 5]]"},
		{"20.5|999.9|21", "", "valid: [999.9]", "[[20.5 999.9 21]]"},
		{"1\t1,234|2\t5|3\t6", "", "decimal: comma", "[[1.234 5 6]]"},
		{"1;1.234|2;5|3;6", "", "decimal: point", "[[1.234 5 6]]"},
		{"value|1,5|2|0,25", "", "decimal: comma", "[[1.5 2 0.25]]"},
		{"20,5|21,5|22,25", "", "decimal: comma", "[[20.5 21.5 22.25]]"},
		{"id,a,b|1,1,4|2,2|3,3,6", "", "ragged: pad", "[[1 2 3] [4 NaN 6]]"},
		{"Site,Kent|1,.1,.4|2,.2,.5|3,.3,.6", "", "skip: 1", "[[0.1 0.2 0.3] [0.4 0.5 0.6]]"},
		{"time,id,flag,value|1,1,ok,.1|1,2,ok,.2|1,3,ok,.3|2,1,bad,.4", "", `where: {"flag": ok}`, "[[0.1 0.2 0.3]]"},
		{"time,id,depth,value|1,1,5,.1|1,2,5,.2|1,3,5,.3|1,1,9,.4", "", `where: {"depth": 5}`, "[[0.1 0.2 0.3]]"},
		{"date,id,shift,value|1,1,5,.1|1,2,5,.2|1,3,5,.3|1,1,9,.4", "", "time: [date, shift]", "[[0.1 0.2 0.3] [0.4 NaN NaN]]"},
		{"time,1,2,3|8:00,1,2,3|noon,3,4,5", "", "time_format: text", "[[1 2 3] [3 4 5]]"},
		{"time,1,2,3|8:00,1,2,3|8:00,3,4,5", "", "duplicates: mean", "[[2 3 4]]"},
		{"time,1,2,3|8:00,1,2,3|8:00,3,4,5", "", "duplicates: separate", "[[1 2 3] [3 4 5]]"},
		{near, "", "round_time: 1min", "[[0.1 0.2 0.3] [0.4 NaN NaN]]"},
		{near, "", "round_time: 1ms", "[[0.1 NaN NaN] [NaN 0.2 NaN] [NaN NaN 0.3] [0.4 NaN NaN]]"},
		{eitherOrder, "signal.round_time: 1h", "time_format: day-first", "[[0.4 NaN NaN] [0.1 0.2 0.3]]"},
	} {
		t.Run(c.answers, func(t *testing.T) {
			answers := strings.Split("signal."+strings.ReplaceAll(c.answers, "; ", "; signal."), "; ")
			if got := samples.Answer(t, files(t, c.lines), onARing+c.keys, answers...).Readings(); got != c.want {
				t.Errorf("%q: got %s, want %s", c.lines, got, c.want)
			}
		})
	}
}

func TestAColumnOfCodesIsNotTakenForATrial(t *testing.T) {
	dir := files(t, "id,fid,t|1,71,1.5|2,75,2|3,72,3|4,79,4")
	if got := samples.Answer(t, dir, onARing+"graph.vertices: 4", "signal.columns: [t]").Readings(); got != "[[1.5 2 3 4]]" {
		t.Errorf("got %s", got)
	}
}

func TestBadReadingsNameTheLineAndTheCause(t *testing.T) {
	for want, lines := range map[string]string{
		`x1.csv:3: the graph has no vertex "4"; the file has nothing for the vertex "2", "3"`: "vertex,value|1,1|4,1",

		"x1.csv:1: the file has 2 rows and no labels":           "0.5|0.5",
		`x1.csv:2: the column "value" holds "warm"`:             "time,id,value|2024-05-01,1,warm|2024-05-01,2,2|2024-05-01,3,2|2024-05-02,1,1",
		`x1.csv:2: the column "1" holds "inf"`:                  "1|inf|3",
		`x1.csv:2: the column "2" holds "2.5"`:                  "1;1,5|2;2.5|3;6",
		"x1.csv:2: the table has 2 columns, but this row has 3": "vertex,value|1,1,5|2,2,5|3,0,5",
		"x1.csv: the file has no rows below its header":         "vertex,value",
		"x1.csv:4: this is a row of totals":                     "time,1,2,3|08:00,1,2,3|09:00,3,4,5|Total,4,6,8",
		"x1.csv:1: two columns have the label of one sensor":    "time,1,2,3,3|08:00,1,2,3,4",
		"every reading is missing":                              "id,t|1,|2,|3,NA",
	} {
		_, err := samples.Load(t, files(t, lines), onARing)
		samples.RequireError(t, err, want)
	}
	_, err := samples.Load(t, files(t, "time,t|1,1.5", "time,t|1,2.5|2,broken", "time,t|1,3.5"), onARing)
	samples.RequireError(t, err, `x2.csv:3: the column "t" holds "broken"`)
	_, err = samples.Load(t, files(t, "time,t|1,1.5", "time,rh|1,2.5"), onARing)
	samples.RequireError(t, err, "x2.csv:1: this file's columns are not those of")
}

func TestASheetIsNamedUsualOrTheOnlyOne(t *testing.T) {
	for second, answers := range map[string][]string{"Readings": nil, "June": {"signal.variable: June"}} {
		book := excelize.NewFile()
		_, err := book.NewSheet(second)
		err = errors.Join(err, book.SetSheetCol("Sheet1", "A1", &[]int{1, 2, 3}), book.SetSheetCol(second, "B2", &[]int{4, 5, 6}))
		saved, unsaved := book.WriteToBuffer()
		if err := errors.Join(err, unsaved, book.Close()); err != nil {
			t.Fatal(err)
		}
		if got := samples.Answer(t, samples.Folder(t, "x.csv", saved.String()), onARing, answers...).Readings(); got != "[[4 5 6]]" {
			t.Errorf("with the sheet %s it read %s", second, got)
		}
	}
}

func TestEveryBinaryFileGivesTheSameReadings(t *testing.T) {
	for _, name := range []string{"readings.mat", "readings.npy", "survey.xlsx"} {
		data, err := os.ReadFile(samples.Fixture(name).Path)
		if err != nil {
			t.Fatal(err)
		}
		loaded := samples.Answer(t, samples.Folder(t, "x.csv", string(data)), onARing)
		if second := loaded.Source.Columns[1].Name; loaded.Readings() != twoTrials || name == "survey.xlsx" && second != "2024-05-01 01:00:00" {
			t.Errorf("%s: got %s, and the second time %q", name, loaded.Readings(), second)
		}
	}
}
