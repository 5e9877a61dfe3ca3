package sensors

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/timetable"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// quantities returns the two rows of a header that has the sensors above what each of their columns measures, or nil.
func (s *readingSheet) quantities() []input.Row {
	for i := 0; i+1 < len(s.Top); i++ {
		sensors, below := s.labels.Fit(s.Top[i].Cells), s.Top[i+1].Cells
		if kinds, _ := input.Distinct(below); sensors.Covered > 1 && len(below) > 2*sensors.Covered && len(kinds) < len(below) &&
			(sensors.Repeats || slices.Contains(s.Top[i].Cells[1:], "")) {
			return s.Top[i:][:2]
		}
	}
	return nil
}

// pickQuantity heads each column with its sensor, and returns those that have other quantities than the one wanted.
func (s *readingSheet) pickQuantity() (unused []int, err error) {
	rows := s.quantities()
	if rows == nil && s.Keys.Columns != nil {
		return nil, s.Errorf(0, "signal.columns picks trials, but each column here is a sensor; remove it")
	} else if rows == nil {
		return nil, nil
	}
	first := slices.IndexFunc(rows[0].Cells, s.labels.Has)
	kinds, _ := input.Distinct(rows[1].Cells[min(first, len(rows[1].Cells)):])
	if len(s.Keys.Columns) != 1 || !input.SetOf(kinds).Has(s.Keys.Columns[0]) {
		answers := lists.Map(kinds, func(kind string) input.Answer { return s.Answer("columns", input.Word(kind), "only that is read") })
		return nil, s.Ask(rows[1].Line, "each sensor has a column for each of several quantities", answers...)
	}
	s.Headings = lists.Map(s.Indices(), rows[1].Cell)
	for i := first; i < len(s.Columns); i++ {
		if s.Headings[i] = cmp.Or(rows[0].Cell(i), s.Heading(i-1)); !strings.EqualFold(rows[1].Cell(i), s.Keys.Columns[0]) {
			unused = append(unused, i)
		}
	}
	return unused, nil
}

// splitColumns tells the columns that say which row it is from those that could be sensors.
func (s *readingSheet) splitColumns() (words, sensors []int, err error) {
	named, err := input.Named(s.Table, "time", s.Keys.Time...)
	for _, i := range lists.Without(s.Indices(), s.FileColumn()) {
		isWord := s.IsTime(i) || s.Headings != nil && input.IndexNames.Has(s.Heading(i)) || slices.Contains(s.Filtered, i) || s.isText(i)
		if slices.Contains(named, i) || isWord && !s.labels.Has(s.Heading(i)) {
			words = append(words, i)
		} else {
			sensors = append(sensors, i)
		}
	}
	// If every sensor has its column, one before them all can only be the time.
	if words == nil && len(sensors) == s.labels.Len()+1 && s.Headings != nil && s.labels.Fit(s.Headings[1:]).Perfect() {
		words, sensors = sensors[:1], sensors[1:]
	}
	return words, sensors, err
}

// block is the part of a table with a column for each sensor that one file has.
type block struct {
	*readingSheet
	words, sensors []int
	vertices       []int32 // of those sensors
}

// readTimeInRows reads tables with a row for each trial and a column for each sensor.
func readTimeInRows(parts []*readingSheet) (*Readings, error) {
	var blocks []*block
	for _, s := range parts {
		unused, err := s.pickQuantity()
		words, sensors, unknown := s.splitColumns()
		b := &block{readingSheet: s, words: lists.Without(words, unused...), sensors: lists.Without(sensors, unused...)}
		if err = cmp.Or(err, unknown, s.doubtKinds(-1, sensors...)); err != nil {
			return nil, err
		}
		if blocks = append(blocks, b); len(b.words) != len(blocks[0].words) {
			return nil, s.Errorf(s.HeaderLine, "this file's columns of time are not those of %s; narrow the pattern", parts[0].Table.Path)
		}
	}
	m, err := matchColumns(blocks)
	if err != nil {
		return nil, err
	}
	first := blocks[0]
	r := &Readings{Match: m, Shape: new(timetable.Shape)}
	r.Account = first.Account("a time in each row")
	r.Account.Assign("the time", first.words...).Assign("readings", first.sensors...)
	return r, r.fillTimes(blocks)
}

// matchColumns finds the vertex of each column of sensors, and leaves out those that have none.
func matchColumns(blocks []*block) (m Match, err error) {
	s := blocks[0]
	// A graph without labels of its own cannot say what other headings stand for.
	foreign := s.labels.Positional() && len(s.sensors) == s.labels.Len() && !s.headsSensors() && s.quantities() == nil
	if s.label == NoLabels || s.Headings == nil || foreign {
		s.vertices, err = s.order(len(s.sensors), len(s.sensors) == s.labels.Len(), "columns")
		return Match{Labels: s.labels}, err
	}
	var headings []string
	for _, b := range blocks {
		own := b.withoutX(lists.Map(b.sensors, b.Heading))
		if headings = append(headings, own...); b.labels.Fit(own).Repeats {
			return m, b.Errorf(b.HeaderLine, "two columns have the label of one sensor")
		}
	}
	if len(headings) == 0 {
		return m, s.AskAt(0, "the file has no column of readings")
	}
	m, vertices, err := s.match(headings, func(_ int, question string, answers ...input.Answer) error {
		return s.Ask(s.HeaderLine, question, answers...)
	})
	for i := 0; i < len(blocks) && err == nil; i++ {
		b, own := blocks[i], vertices[:len(blocks[i].sensors)]
		b.sensors = lists.Keep(b.sensors, func(column int) bool { return own[slices.Index(b.sensors, column)] >= 0 })
		b.vertices, vertices = lists.Without(own, -1), vertices[len(own):]
	}
	return m, err
}

// fillTimes makes a trial of each time. Rows without one, or with only an index, are trials of their own.
func (r *Readings) fillTimes(blocks []*block) error {
	var spellings []string
	for _, b := range blocks {
		for row := range b.Len() {
			when := strings.Join(b.Cells(row, b.words...), " ")
			if b.Keys.Duplicates == "separate" || strings.TrimSpace(when) == "" || lists.Every(b.words, b.IsIndex) {
				when = separate + strconv.Itoa(len(spellings))
			}
			spellings = append(spellings, when)
		}
	}
	times, err := blocks[0].timelineOf(spellings)
	if err != nil {
		return err
	}
	slots, merger := r.shapeOf(blocks), merger{rule: blocks[0].Keys.Duplicates}
	for _, b := range blocks {
		values, err := b.values(b.sensors)
		for row := 0; row < b.Len() && err == nil; row++ {
			trial := times.of[row]
			if int(trial) == len(r.Signals) {
				words := b.Cells(row, b.words...)
				name := cmp.Or(times.names[trial], strings.Clone(strings.Join(words, " ")))
				r.Signals = append(r.Signals, Signal{name, missingValues(r.Labels.Len())})
				r.Shape.Add(words, lists.Map(slots, func(v int32) timetable.Cell { return timetable.Cell{Vertex: v, Trial: trial} })...)
				err = b.checkSize(row, len(r.Signals), r.Labels.Len())
			}
			for k, v := range b.vertices {
				if !merger.enter(&r.Signals[trial].Values[v], values[k][row]) {
					return b.askDuplicate(row, r.Labels.Name(v), r.Signals[trial].Name,
						b.Answer("duplicates", "separate", "each row is a trial of its own"))
				}
			}
		}
		if times.of = times.of[b.Len():]; err != nil {
			return err
		}
	}
	return nil
}

// shapeOf gives the output the columns of the first file, and then the other files' sensors. It returns the vertices of those columns.
func (r *Readings) shapeOf(blocks []*block) (slots []int32) {
	blocks[0].shapeColumns(r.Shape, blocks[0].words, blocks[0].sensors)
	slots = slices.Clone(blocks[0].vertices)
	for _, b := range blocks[1:] {
		for k, v := range b.vertices {
			if !slices.Contains(slots, v) {
				slots, r.Shape.Header, r.Shape.Slots = append(slots, v), append(r.Shape.Header, b.Heading(b.sensors[k])), append(r.Shape.Slots, true)
			}
		}
	}
	return slots
}

// shapeColumns gives a shape the columns of text and of readings, in the file's order.
func (s *readingSheet) shapeColumns(shape *timetable.Shape, words, readings []int) {
	for _, i := range slices.Sorted(slices.Values(slices.Concat(words, readings))) {
		if shape.Slots = append(shape.Slots, !slices.Contains(words, i)); s.Headings != nil {
			shape.Header = append(shape.Header, strings.Clone(s.Heading(i)))
		}
	}
}
