package sensors

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// The layouts of a table of readings.
const (
	sensorsInRows = "sensors-in-rows"
	timeInRows    = "time-in-rows"
	longForm      = "long"
)

// Signal is the readings of one trial.
type Signal struct {
	// Name is its time, or its column's heading, if it has one.
	Name string
	// Values is by vertex. A missing reading is NaN.
	Values []float64
}

// Readings is a table of readings.
type Readings struct {
	Match
	Signals []Signal
	// Shape is nil if the sensors were in rows.
	Shape *text.Shape
}

// Request is files to read as one table, by the keys of the section "signal".
type Request struct {
	// Path stands for all the Files in messages, and Names has what tells each from the others.
	Path   string
	Files  []*input.File
	Names  []string
	Labels *input.Labels
	Keys   config.Signal
	// RoundTime is in seconds, or in the unit of times that are plain numbers.
	RoundTime float64

	read Readings
	// means has the number of readings in each value that is a mean of several.
	means map[*float64]int
}

// readingSheet is a table of readings.
type readingSheet struct {
	sheet
	*Request
	layout string
	// times are the columns that say when a row is, and columns those with readings.
	times, columns []int
}

func (r *Request) sheetOf(t *input.Table) *readingSheet {
	s := sheet{Table: t, labels: r.Labels, label: r.Keys.Label, drop: r.Keys.Unmatched == "drop", sensor: -1}
	return &readingSheet{sheet: s, Request: r}
}

// Read returns the readings.
func (r *Request) Read() (*Readings, error) {
	var sheets series
	r.means = map[*float64]int{}
	for _, file := range r.Files {
		t, err := file.Table(r.wanted(), input.Reader{IsHeader: r.isHeader, Labels: r.Labels})
		s := r.sheetOf(t)
		if sheets = append(sheets, s); err == nil {
			err = cmp.Or(s.RefuseTotals(), s.doubtNumberedHeader())
		}
		if err != nil {
			return nil, err
		}
	}
	// Files with sensors for headings need not have the same ones.
	switch toldOtherwise := r.Keys.Label != "" || cmp.Or(r.Keys.Layout, timeInRows) != timeInRows; {
	case len(sheets) == 1:
		return &r.read, sheets[0].readAnyLayout()
	case !toldOtherwise && lists.Every(sheets, (*readingSheet).headsSensors):
		return &r.read, input.InTurn(sheets.filter, sheets.readTimeInRows)
	}
	all, err := input.Stack(r.Path, lists.Map(sheets, func(s *readingSheet) *input.Table { return s.Table }), r.Names)
	if err != nil {
		return nil, err
	}
	return &r.read, r.sheetOf(all).readAnyLayout()
}

func (s *readingSheet) readAnyLayout() error {
	switch err := input.InTurn(s.Filter, s.findLayout); {
	case err != nil:
		return err
	case s.layout == timeInRows:
		return series{s}.readTimeInRows()
	case s.layout == longForm:
		return input.InTurn(s.findTimes, s.findValues, s.pickValue, s.doubtKinds, s.matchRows, s.fillLong)
	}
	return input.InTurn(s.findValues, s.doubtKinds, s.doubtCodes, s.assign, s.fillSensorsInRows)
}

func (r *Request) wanted() input.Wanted {
	n := r.Labels.Len()
	return input.Wanted{
		What: "readings", Key: "signal.variable", Name: r.Keys.Variable, Usual: input.ReadingParts, Vertices: n,
		Fits: func(a *input.Part) bool {
			return (a.Rows == n || a.Columns == n) && !input.IsAdjacency(a) && !input.PositionParts.MatchString(a.Name)
		},
	}
}

func (r *Request) isHeader(cells []string) bool {
	keys := slices.Concat(r.Keys.Time, r.Keys.Columns, slices.Collect(maps.Keys(r.Keys.Where)), []string{r.Keys.Label})
	listed := len(slices.Concat(input.LabelNames, input.TimeNames, input.ValueNames).In(cells)) > 0 || input.HasHeading(cells, keys...)
	// A row of data may begin with a sensor called "station", and its whole readings may be labels too.
	return listed && !r.Labels.Has(cells[0]) || (cells[0] == "" || input.IsWord(cells[0])) && r.namesSensors(cells) &&
		(!r.Labels.Has(cells[0]) || !slices.ContainsFunc(cells, input.LooksNumeric))
}

// namesSensors reports whether most of some headings are labels, or most of the labels are among them.
func (r *Request) namesSensors(headings []string) bool {
	headings = lists.Keep(headings, func(heading string) bool { return heading != "" && !input.TimeNames.Has(heading) })
	covered := r.Labels.Fit(r.withoutX(headings)).Covered
	return 2*covered > len(headings) || covered > 1 && 2*covered >= r.Labels.Len()
}

// withoutX takes off the x that R and MATLAB put before a heading that is a number.
func (r *Request) withoutX(headings []string) []string {
	return lists.Map(headings, func(heading string) string {
		if bare := strings.TrimLeft(heading, "Xx"); input.IsWhole(bare) && !r.Labels.Has(heading) {
			return bare
		}
		return heading
	})
}

// headsSensors reports whether the columns are headed by labels, and not by the column numbers of pandas.
func (s *readingSheet) headsSensors() bool {
	numbers := lists.Without(s.Headings, "")
	return s.namesSensors(s.Headings) && (s.labels.Has("0") || !input.IsCounter(numbers) || numbers[0] != "0") &&
		len(input.LabelNames.In(s.Headings)) == 0
}

// doubtNumberedHeader asks about a first row that is only the labels as numbers, or counts from 0.
func (s *readingSheet) doubtNumberedHeader() error {
	first := s.Cells(0, s.Indices()...)
	if s.Header != nil || s.Headings != nil || s.FromArray || len(first) < 2 || s.Len() < 2 || s.label != "" ||
		!s.labels.Fit(first).Perfect() && (first[0] != "0" || !input.IsCounter(first)) || s.labels.Fit(s.Columns[0]).Perfect() {
		return nil
	}
	return s.AskHeader(int(s.Lines[0]), "this line could be readings, or a header of numbers")
}

// findLayout goes by where the labels are, and failing that by the table's size.
func (s *readingSheet) findLayout() error {
	asked := s.Keys.Layout
	headed := asked == "" && s.headsSensors() && s.label == "" && (len(s.Columns) < 3 || s.Heading(1) != "")
	inRows := func() bool { return !input.TimeNames.Has(s.Heading(0)) && s.labels.Fit(s.Columns[0]).Perfect() }
	switch s.layout = timeInRows; {
	case asked == timeInRows, asked == "" && s.quantities() != nil, headed && !inRows():
		return nil
	case headed && s.labels.Fit(s.Headings[1:]).Perfect():
		return s.askLayout("both the rows and the columns are labelled as the sensors are", sensorsInRows, "each row is a sensor")
	}
	times, others, err := s.splitColumns()
	err = cmp.Or(s.findLabels(), err)
	timed := s.Keys.Time != nil || slices.ContainsFunc(input.TimeNames.In(s.Headings), func(i int) bool { return s.FirstVarying(i) >= 0 })
	switch fitsColumns := len(others) == s.labels.Len() && asked == ""; {
	case err != nil:
	case s.sensor >= 0 && (asked == longForm || asked == "" && (timed || s.labels.Fit(s.Columns[s.sensor]).Repeats)):
		if s.layout = longForm; fitsColumns && s.Headings == nil && s.label == "" && s.FileColumn() < 0 && len(times) == 0 {
			err = s.askLayout("each row could be one reading, or one time", longForm, "each row is a reading")
		}
	case s.sensor >= 0:
		s.layout = sensorsInRows
	case fitsColumns && (!s.fitsRows() || slices.ContainsFunc(times, s.IsTime) || s.Keys.Time != nil):
	case fitsColumns && s.labels.Len() > 1:
		err = s.askLayout("the table is square, and has no labels", sensorsInRows, "each row is a sensor")
	default:
		err = s.doubtLabels(len(others))
	}
	return err
}

func (s *readingSheet) askLayout(question, layout, meaning string) error {
	return s.AskAt(0, question, s.Answer("layout", layout, meaning), s.Answer("layout", timeInRows, "each row is a time"))
}

// doubtLabels is for a table in which no column names every sensor, though some might be meant to.
func (s *readingSheet) doubtLabels(values int) error {
	columns := lists.Keep(s.Indices(), func(i int) bool {
		if s.label != "" || len(s.Columns) == 1 || s.IsTime(i) || s.IsIndex(i) || s.HasFractions(i) || s.FromArray && s.fitsRows() {
			return false
		}
		f := s.labels.Fit(s.Columns[i])
		return (i == 0 || !s.fitsRows()) && f.Covered > f.Strangers || i == 0 && len(input.SetOf(s.Columns[0])) == s.Len()
	})
	timed := !s.fitsRows() && values == s.labels.Len()+1
	if len(columns) == 0 && s.Keys.Layout != longForm {
		s.layout = sensorsInRows
		if timed {
			s.layout = timeInRows
		}
		return nil
	}
	return s.AskAt(0, "no column is headed as the sensors, or names each of the graph's vertices", append(s.Choices("label", columns),
		s.Answer("label", NoLabels, "the rows follow the order of the vertices").If(s.fitsRows()),
		s.Answer("time", "1", "the first column is the time").If(timed), s.DecimalAnswer())...)
}
