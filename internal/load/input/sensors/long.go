package sensors

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/base/timetable"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// readLong reads a table with a row for each sensor at each time.
func (s *sheet) readLong(labels *input.Labels, label int) (*Readings, error) {
	if label < 0 {
		return nil, s.errorAt(s.data[0], "no column holds the sensors' labels; name it in signal.label")
	}
	times, err := s.longTimes(label)
	if err != nil {
		return nil, err
	}
	columns, err := s.valueColumns(labels, label, times...)
	if err != nil {
		return nil, err
	}
	if len(columns) > 1 && s.options.Columns == nil {
		return nil, s.errorAt(s.data[0], "the readings could be any of the columns %s; name them in signal.columns", s.columnNames(columns))
	}
	slices.Sort(columns)
	m, vertices, err := s.match(labels, input.Column(s.data, label), func(i int) input.Row { return s.data[i] })
	if err != nil {
		return nil, err
	}
	l := &longTable{sheet: s, label: label, times: times, columns: columns, vertexOf: map[string]int32{}, timeline: s.newTimeline()}
	for i, v := range vertices {
		l.vertexOf[s.data[i].Cell(label)] = v
	}
	s.data = lists.Keep(s.data, func(r input.Row) bool { return l.vertexOf[r.Cell(label)] >= 0 })
	r := &Readings{Match: m, Shape: new(timetable.Shape)}
	if err := l.fill(r); err != nil {
		return nil, err
	}
	s.describe("a reading in each row", label, times, columns)
	moments := len(l.timeline.names)
	s.note("took the column %s for the sensor, %s for the time (%d different), and %s for the reading",
		s.columnName(label), cmp.Or(s.columnNames(times), "the row"), moments, s.columnNames(columns))
	if 3*r.Shape.Len() <= 2*moments*m.Labels.Len() && s.options.RoundTime == 0 {
		s.note("warning: many sensors have no row at many times; if their clocks differ a little, signal.round_time joins times that are close")
	}
	s.warnOfSplits(label, slices.Concat(times, columns)...)
	return r, nil
}

// longTable is a sheet whose columns have been given their roles.
type longTable struct {
	*sheet
	label          int
	times, columns []int
	vertexOf       map[string]int32 // by label, and -1 for one that is dropped
	timeline       *timeline
}

// each visits the rows that are kept, with their vertex and the number of their time.
// Without a column for the time, that is the row's place in its file.
func (l *longTable) each(visit func(input.Row, timetable.Cell) error) error {
	place := map[string]int{}
	for r := range l.everyRow() {
		place[r.File]++
		v, known := l.vertexOf[r.Cell(l.label)]
		if !known || len(r.Cells) > l.width {
			l.streamed = false // the sample has missed something
			return errSampled
		} else if v < 0 {
			continue
		}
		spelling := strings.Join(cellsOf(r, l.times), " ")
		if l.times == nil {
			spelling = strconv.Itoa(place[r.File])
		}
		moment, err := l.timeline.number(spelling, r)
		if err == nil {
			err = visit(r, timetable.Cell{Vertex: v, Trial: moment})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// fill puts each row's readings in the trials of its time. Until the end, those are
// numbered as they come, with one for each column of readings.
func (l *longTable) fill(r *Readings) error {
	read, err := l.numberReader(l.columns)
	if err != nil {
		return err
	}
	words := slices.Sorted(slices.Values(append(slices.Clone(l.times), l.label)))
	l.shapeColumns(r.Shape, words, l.columns)
	var trials [][]float64
	merger, cells := merger{rule: l.options.Duplicates}, make([]timetable.Cell, len(l.columns))
	l.streamed = true
	err = l.each(func(row input.Row, at timetable.Cell) error {
		for k, column := range l.columns {
			cells[k] = timetable.Cell{Vertex: at.Vertex, Trial: at.Trial*int32(len(cells)) + int32(k)}
			if int(cells[k].Trial) == len(trials) {
				trials = append(trials, missingValues(r.Labels.Len()))
			}
			if len(trials)*r.Labels.Len() > input.MaxCells {
				return l.errorAt(row, "%d times at %d sensors are more than the limit of %d readings; signal.round_time joins times that are close",
					at.Trial+1, r.Labels.Len(), input.MaxCells)
			}
			if value, err := read(row, column); err != nil {
				return err
			} else if !merger.enter(&trials[cells[k].Trial][at.Vertex], value) {
				return l.conflict(row, at)
			}
		}
		r.Shape.Add(cellsOf(row, words), cells...)
		return nil
	})
	if err == nil {
		l.arrange(r, trials)
	}
	return err
}

// arrange orders the trials by their column, and then by time.
func (l *longTable) arrange(r *Readings, trials [][]float64) {
	number, order := make([]int32, len(trials)), l.timeline.order()
	for k, column := range l.columns {
		for _, moment := range order {
			name, trial := strings.Clone(l.timeline.names[moment]), int(moment)*len(l.columns)+k
			if len(l.columns) > 1 {
				name += " " + l.heading(column)
			}
			number[trial], r.Signals = int32(len(r.Signals)), append(r.Signals, Signal{name, trials[trial]})
		}
	}
	r.Shape.Renumber(number)
}

// conflict explains a second reading of one sensor at one time.
func (l *longTable) conflict(row input.Row, at timetable.Cell) error {
	var earlier input.Row
	_ = l.each(func(r input.Row, other timetable.Cell) error {
		if earlier = r; other == at {
			return io.EOF // which only ends the search
		}
		return nil
	})
	advice := duplicatesAdvice + ", or let signal.time name further columns of the time"
	for i := range l.header {
		differs := i != l.label && !slices.Contains(l.times, i) && !slices.Contains(l.columns, i) && row.Cell(i) != earlier.Cell(i)
		if groups := input.Groups(l.data, i); differs && groups != nil {
			advice = input.SplitAdvice("signal", l.heading(i), groups) + "; or " + duplicatesAdvice
		}
	}
	return l.errorAt(row, "the sensor %s has another reading at %s on %s; %s",
		text.Excerpt(row.Cell(l.label)), text.Excerpt(l.timeline.names[at.Trial]), lineOf(earlier, row), advice)
}

// longTimes returns the columns that together give the time.
func (s *sheet) longTimes(label int) (times []int, err error) {
	if s.options.Time != nil {
		times, err = s.named("time", s.options.Time...)
		return slices.Sorted(slices.Values(times)), err
	}
	var byContent, candidates []int
	sensors := input.Column(s.data, label)
	for i := range s.width {
		cells := input.Column(s.data, i)
		switch {
		case i == label || slices.Contains(s.options.Columns, s.heading(i)) ||
			slices.Contains(s.where.Columns, i) && !input.IsNamed(s.heading(i), input.TimeNames):
		case input.IsNamed(s.heading(i), input.TimeNames):
			times = append(times, i)
		case input.LooksLikeTime(cells[0]) && i != s.fileColumn():
			byContent = append(byContent, i)
		case i < s.width-1-min(len(s.parts), 1) || i == s.fileColumn() || s.holdsOnlyText(i):
			if repeatsOnlyAcrossSensors(cells, sensors) {
				candidates = append(candidates, i)
			}
		}
	}
	switch {
	case times != nil:
		return times, nil
	case byContent != nil:
		return byContent, nil
	case len(candidates) == 1:
		return candidates, nil
	case len(candidates) == 0 && label == s.fileColumn() &&
		input.Every(s.parts, func(p *sheet) bool { return len(p.data) == len(s.parts[0].data) }):
		return nil, nil
	}
	return nil, s.errorAt(s.data[0], "sensors have several rows each, but no one column is clearly the time; name it in signal.time")
}

// repeatsOnlyAcrossSensors reports whether cells could be times that sensors share.
func repeatsOnlyAcrossSensors(cells, sensors []string) bool {
	pairs := map[[2]string]bool{}
	for i, cell := range cells {
		pairs[[2]string{cell, sensors[i]}] = true
	}
	return len(pairs) == len(cells) && 3*len(input.SetOf(cells))*len(input.SetOf(sensors)) <= 4*len(cells)
}
