package sensors

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/base/timetable"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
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
	Shape *timetable.Shape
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
}

// readingSheet is a table of readings.
type readingSheet struct {
	sheet
	*Request
}

func (r *Request) sheetOf(t *input.Table) *readingSheet {
	return &readingSheet{sheet{t, r.Labels, r.Keys.Label, r.Keys.Unmatched == "drop"}, r}
}

// Read returns the readings.
func (r *Request) Read() (read *Readings, err error) {
	parts := make([]*readingSheet, len(r.Files))
	for i, file := range r.Files {
		if parts[i], err = r.open(file); err != nil {
			return nil, err
		}
	}
	s := parts[0]
	// Files with sensors for headings need not have the same ones.
	toldOtherwise := r.Keys.Label != "" || cmp.Or(r.Keys.Layout, timeInRows) != timeInRows
	if len(parts) > 1 && (toldOtherwise || !lists.Every(parts, (*readingSheet).headsSensors)) {
		all, err := input.Stack(r.Path, lists.Map(parts, func(part *readingSheet) *input.Table { return part.Table }), r.Names)
		if err != nil {
			return nil, err
		}
		s = r.sheetOf(all)
		parts = []*readingSheet{s}
	}
	layout, label := timeInRows, -1
	for _, part := range parts {
		err = cmp.Or(err, part.Filter())
	}
	if err == nil && len(parts) == 1 {
		layout, label, err = s.findLayout()
	}
	switch {
	case err != nil:
		return nil, err
	case layout == timeInRows:
		read, err = readTimeInRows(parts)
	case layout == longForm:
		read, err = s.readLong(label)
	default:
		read, err = s.readSensorsInRows(label)
	}
	if err != nil {
		return nil, err
	}
	return read, read.DropEmptyTrials(r.Path, s.Notes)
}

func (r *Request) open(file *input.File) (*readingSheet, error) {
	n := r.Labels.Len()
	g, err := file.Grid(input.Wanted{
		What: "readings", Key: "signal.variable", Name: r.Keys.Variable, Usual: input.ReadingParts, Vertices: n,
		Arrays: func(all []*container.Array) []*container.Array {
			return lists.Keep(all, func(a *container.Array) bool {
				return (a.Rows == n || a.Columns == n) && !input.IsAdjacency(a) && !input.PositionParts.MatchString(a.Name)
			})
		},
	}, r.isHeader)
	if err != nil {
		return nil, err
	}
	t, err := g.Table(input.Reader{IsHeader: r.isHeader, IsLabel: r.Labels.Has})
	if err != nil {
		return nil, err
	}
	s := r.sheetOf(t)
	return s, cmp.Or(t.RefuseTotals(r.Labels.Has), s.doubtNumberedHeader())
}

func (r *Request) isHeader(cells []string) bool {
	keys := slices.Concat(r.Keys.Time, r.Keys.Columns, slices.Collect(maps.Keys(r.Keys.Where)), []string{r.Keys.Label})
	listed := slices.Concat(input.LabelNames, input.TimeNames, input.ValueNames).In(cells) != nil || input.HasHeading(cells, keys...)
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
		input.LabelNames.In(s.Headings) == nil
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

// findLayout goes by where the labels are, and failing that by the table's size. It also returns the column of labels, or -1.
func (s *readingSheet) findLayout() (layout string, label int, err error) {
	if layout = s.Keys.Layout; layout == timeInRows || layout == "" && s.quantities() != nil {
		return timeInRows, -1, nil
	}
	headed, n := s.headsSensors() && s.label == "" && (len(s.Columns) < 3 || s.Heading(1) != ""), s.labels.Len()
	inRows := !input.TimeNames.Has(s.Heading(0)) && s.labels.Fit(s.Columns[0]).Perfect()
	ask := func(question string, other input.Answer) (string, int, error) {
		return "", -1, s.AskAt(0, question, other, s.Answer("layout", timeInRows, "each row is a time"))
	}
	switch {
	case layout != "" || !headed:
	case inRows && s.labels.Fit(s.Headings[1:]).Perfect():
		return ask("both the rows and the columns are labelled as the sensors are", s.Answer("layout", sensorsInRows, "each row is a sensor"))
	case !inRows:
		return timeInRows, -1, nil
	}
	if label, err = s.findLabels(); err != nil {
		return "", -1, err
	}
	times, others, err := s.splitColumns()
	severalTimes := slices.ContainsFunc(input.TimeNames.In(s.Headings), func(i int) bool { return s.FirstVarying(i) >= 0 })
	fitsColumns := len(others) == n && (layout == "" || layout == timeInRows)
	switch {
	case err != nil:
		return "", -1, err
	case label >= 0 && (layout == longForm || layout == "" && (s.Keys.Time != nil || severalTimes || s.labels.Fit(s.Columns[label]).Repeats)):
		if fitsColumns && s.Headings == nil && s.label == "" && s.FileColumn() < 0 && len(times) == 0 {
			return ask("each row could be one reading, or one time", s.Answer("layout", longForm, "each row is a reading"))
		}
		return longForm, label, nil
	case label >= 0:
		return sensorsInRows, label, nil
	case fitsColumns && (!s.fitsRows() || slices.ContainsFunc(times, s.IsTime) || s.Keys.Time != nil):
		return timeInRows, -1, nil
	case fitsColumns && n > 1:
		return ask("the table is square, and has no labels", s.Answer("layout", sensorsInRows, "each row is a sensor"))
	}
	return s.doubtLabels(layout, len(others))
}

// doubtLabels is for a table in which no column names every sensor, though some might be meant to.
func (s *readingSheet) doubtLabels(layout string, values int) (string, int, error) {
	columns := lists.Keep(s.Indices(), func(i int) bool {
		if s.label != "" || len(s.Columns) == 1 || s.IsTime(i) || s.IsIndex(i) || s.HasFractions(i) || s.FromArray && s.fitsRows() {
			return false
		}
		f := s.labels.Fit(s.Columns[i])
		return (i == 0 || !s.fitsRows()) && f.Covered > f.Strangers || i == 0 && len(input.SetOf(s.Columns[0])) == s.Len()
	})
	timed := !s.fitsRows() && values == s.labels.Len()+1
	if len(columns) == 0 && layout != longForm {
		return map[bool]string{true: timeInRows, false: sensorsInRows}[timed], -1, nil
	}
	return "", -1, s.AskAt(0, "no column is headed as the sensors, or names each of the graph's vertices", append(s.Choices("label", columns),
		s.Answer("label", NoLabels, "the rows follow the order of the vertices").If(s.fitsRows()),
		s.Answer("time", "1", "the first column is the time").If(timed), s.DecimalAnswer())...)
}

// DropEmptyTrials leaves out the trials without any reading.
func (r *Readings) DropEmptyTrials(path string, notes *text.Notes) error {
	var kept []Signal
	var empty []string
	number := make([]int32, len(r.Signals))
	for i, signal := range r.Signals {
		if number[i] = int32(len(kept)); lists.Every(signal.Values, math.IsNaN) {
			number[i], empty = -1, append(empty, signal.Name)
		} else {
			kept = append(kept, signal)
		}
	}
	if kept == nil {
		return text.Place{File: path}.Errorf("every reading is missing")
	} else if empty != nil {
		notes.Add(path, "left out %d of the %d trials, which have no reading at all: %s",
			len(empty), len(r.Signals), text.Several(empty, 10, text.Excerpt))
	}
	if r.Signals = kept; r.Shape != nil && empty != nil {
		r.Shape.Renumber(number)
	}
	return nil
}
