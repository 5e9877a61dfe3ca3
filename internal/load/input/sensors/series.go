package sensors

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/base/timetable"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// leadingTimes returns the columns at the left that say when a row was read.
func (s *sheet) leadingTimes() (columns []int) {
	for i := range s.width - 1 {
		timed := input.IsNamed(s.heading(i), input.TimeNames) || input.LooksLikeTime(s.data[0].Cell(i))
		if !timed && (s.header == nil || s.heading(i) != "") {
			break
		}
		columns = append(columns, i)
	}
	return columns
}

// joinHeaders takes in a header of two rows: the sensors, and below each the quantities that it reads.
// It leaves a header of sensors, with the columns of other quantities unused.
func (s *sheet) joinHeaders(labels *input.Labels) error {
	if len(s.top) < 2 || s.options.Layout != "" && s.options.Layout != timeInRows {
		return nil
	}
	sensors, quantities := s.top[len(s.top)-2], s.top[len(s.top)-1]
	f, first := labels.Fit(sensors.Cells), 1 // the columns before the first sensor have the time
	for f.Covered > 1 && sensors.Cell(first) == "" {
		first++
	}
	if f.Covered < 2 || len(quantities.Cells) != s.width || s.width-first < 2*f.Covered ||
		len(input.SetOf(quantities.Cells[first:]))*f.Covered > s.width-first {
		return nil
	}
	if len(s.options.Columns) != 1 || !input.SetOf(quantities.Cells[first:]).Has(s.options.Columns[0]) {
		return s.errorAt(quantities, "each sensor has several columns; name one of these, such as %s, in signal.columns",
			text.Excerpt(quantities.Cells[first]))
	}
	s.header = slices.Clone(quantities.Cells)
	for i := first; i < s.width; i++ {
		if s.header[i] = sensors.Cell(i); s.header[i] == "" {
			s.header[i] = s.header[i-1]
		}
		if !strings.EqualFold(quantities.Cells[i], s.options.Columns[0]) {
			s.unused = append(s.unused, i)
		}
	}
	s.options.Layout, s.options.Columns, s.account.HeaderLine = timeInRows, nil, sensors.Line
	return nil
}

// readTimeInRows reads a table with a row for each trial and a column for each sensor.
func (s *sheet) readTimeInRows(labels *input.Labels) (*Readings, error) {
	if s.options.Columns != nil {
		return nil, s.table.Errorf(0, "signal.columns picks trials, but each column here is a sensor; remove it")
	}
	times, sensors, err := s.splitColumns(labels)
	if err != nil {
		return nil, err
	}
	if err := s.refuseSummary(append(times, -1)[0]); err != nil {
		return nil, err
	}
	m, vertices, err := s.matchColumns(labels, sensors)
	if err != nil {
		return nil, err
	}
	r := &Readings{Match: m, Shape: new(timetable.Shape)}
	var kept []int
	var keptVertices []int32
	for k, i := range sensors {
		if vertices[k] >= 0 {
			kept, keptVertices = append(kept, i), append(keptVertices, vertices[k])
		}
	}
	values, err := s.numbers(kept)
	if err != nil {
		return nil, err
	}
	s.shapeColumns(r.Shape, times, kept)
	s.describe("a time in each row", -1, times, kept)
	s.note("took each row for a time (%d), and each of %d columns for a sensor", len(s.data), len(kept))
	return r, s.fillTimes(r, times, keptVertices, values)
}

// fillTimes makes a trial of each row. Rows of different files share the trial of
// their time.
func (s *sheet) fillTimes(r *Readings, times []int, vertices []int32, values [][]float64) error {
	type filled struct {
		trial int
		file  string
	}
	trialOf, timeline, merger := map[int32]filled{}, s.newTimeline(), merger{rule: s.options.Duplicates}
	cells, repeats := make([]timetable.Cell, len(vertices)), 0
	for i, data := range s.data {
		when := cellsOf(data, times)
		name := strings.Join(when, " ")
		moment, err := timeline.number(name, data)
		if err != nil {
			return err
		}
		at, known := trialOf[moment]
		known = known && name != "" && (s.heading(times[0]) != "" || !input.IsWhole(name))
		if known && at.file == data.File && !merger.hasRule() && s.options.RoundTime == 0 {
			known, repeats = false, repeats+1
		}
		if !known {
			at = filled{len(r.Signals), data.File}
			trialOf[moment] = at
			if s.options.RoundTime > 0 {
				name = timeline.names[moment]
			}
			r.Signals = append(r.Signals, Signal{strings.Clone(name), missingValues(r.Labels.Len())})
			for k, v := range vertices {
				cells[k] = timetable.Cell{Vertex: v, Trial: int32(at.trial)}
			}
			r.Shape.Add(when, cells...)
		}
		for k, v := range vertices {
			if !merger.enter(&r.Signals[at.trial].Values[v], values[k][i]) {
				return s.errorAt(data, "the sensor %s has another reading at %s in %s; %s",
					text.Excerpt(r.Labels.Name(v)), text.Excerpt(name), cmp.Or(at.file, "this file"), duplicatesAdvice)
			}
		}
	}
	if repeats > 0 {
		s.note("warning: rows that repeat a time are trials of their own (%d); to join them, %s", repeats, duplicatesAdvice)
	}
	return nil
}

func cellsOf(r input.Row, columns []int) []string { return lists.Map(columns, r.Cell) }

// shapeColumns gives a shape the columns of text and of readings, in the file's order.
func (s *sheet) shapeColumns(shape *timetable.Shape, words, readings []int) {
	for _, i := range slices.Sorted(slices.Values(slices.Concat(words, readings))) {
		heading := s.heading(i)
		if i == s.fileColumn() {
			heading = cmp.Or(heading, fileHeading)
		}
		shape.Header = append(shape.Header, strings.Clone(heading))
		shape.Slots = append(shape.Slots, slices.Contains(readings, i))
	}
	if s.header == nil {
		shape.Header = nil
	}
}

// splitColumns tells the columns of time from those of sensors.
func (s *sheet) splitColumns(labels *input.Labels) (times, sensors []int, err error) {
	times = s.leadingTimes()
	if s.options.Time != nil {
		if times, err = s.named("time", s.options.Time...); err != nil {
			return nil, nil, err
		}
	}
	for i := range s.width {
		stranger := s.header != nil && !isVertex(s.heading(i), labels)
		switch {
		case slices.Contains(times, i), i == s.fileColumn(), slices.Contains(s.unused, i):
		case stranger &&
			(slices.Contains(s.where.Columns, i) || input.IsNamed(s.heading(i), input.TimeNames) || s.heading(i) == "" || s.holdsOnlyText(i)):
			times = append(times, i)
		default:
			sensors = append(sensors, i)
		}
	}
	// One column more than there are sensors, and no sensor itself, is the time.
	if len(times) == 0 && len(sensors) == labels.Len()+1 && !isVertex(s.heading(0), labels) && isIncreasing(input.Column(s.data, 0)) {
		s.note("took the column %s for the time", s.columnName(0))
		times, sensors = sensors[:1], sensors[1:]
	}
	slices.Sort(times)
	if sensors == nil {
		return nil, nil, s.errorAt(s.data[0], "the file has no column of readings")
	}
	return times, sensors, nil
}

func isIncreasing(cells []string) bool {
	numbers := slices.DeleteFunc(lists.Map(cells, input.NumberOrNaN), math.IsNaN)
	return slices.IsSorted(numbers) && len(slices.Compact(numbers)) == len(numbers)
}

// matchColumns returns the vertex of each column of sensors.
func (s *sheet) matchColumns(labels *input.Labels, sensors []int) (Match, []int32, error) {
	headings := cellsOf(input.Row{Cells: s.header}, sensors)
	f, top := labels.Fit(headings), input.Row{File: s.data[0].File, Line: max(s.data[0].Line-1, 1)}
	// R and MATLAB put an x before a heading that is a number.
	bare := lists.Map(headings, func(heading string) string { return strings.TrimLeft(heading, "Xx") })
	if other := labels.Fit(bare); f.Covered == 0 && other.Covered > 0 {
		headings, f = bare, other
	}
	foreign := labels.Positional() && len(sensors) == labels.Len() && (f.Covered == 0 || input.IsCounter(headings))
	if s.header != nil && s.options.Label != NoLabels && !foreign {
		if f.Repeats {
			return Match{}, nil, s.errorAt(top, "two columns have the label of one sensor")
		}
		return s.match(labels, headings, func(int) input.Row { return top })
	}
	order, certain := labels.RowOrder()
	switch {
	case len(sensors) != labels.Len():
		return Match{}, nil, s.errorAt(s.data[0], "the file has %d columns of readings and no labels, but the graph has %d vertices; "+
			"signal.time names a column of times", len(sensors), labels.Len())
	case !certain:
		return Match{}, nil, s.errorAt(s.data[0],
			"the table has no labels, and the graph's vertices have no single order; add a header of labels")
	case s.header != nil && !f.Perfect():
		s.note("the graph has no labels of its own, so took the columns in order for its vertices")
	}
	return Match{Labels: labels}, order, nil
}
