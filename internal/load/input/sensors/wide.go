package sensors

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// quantities returns the two rows of a header that has the sensors above what each of their columns measures, or nil.
func (s *readingSheet) quantities() []input.Row {
	for i := 0; i+1 < len(s.Top); i++ {
		sensors, below := s.labels.Fit(s.Top[i].Cells), s.Top[i+1].Cells
		if sensors.Covered > 1 && len(below) > 2*sensors.Covered && len(lists.Unique(below)) < len(below) &&
			(sensors.Repeats || slices.Contains(s.Top[i].Cells[1:], "")) {
			return s.Top[i:][:2]
		}
	}
	return nil
}

// pickQuantity heads each column with its sensor, and returns the columns that have other quantities than the one wanted.
func (s *readingSheet) pickQuantity() (unused []int, err error) {
	rows := s.quantities()
	if rows == nil && s.Keys.Columns != nil {
		return nil, s.Errorf(0, "signal.columns picks trials, but each column here is a sensor; remove it")
	} else if rows == nil {
		return nil, nil
	}
	first := slices.IndexFunc(rows[0].Cells, s.labels.Has)
	kinds := lists.Unique(rows[1].Cells[min(first, len(rows[1].Cells)):])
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

// series is tables with a row for each trial and a column for each sensor.
type series []*readingSheet

func (all series) filter() error { return cmp.Or(lists.Map(all, (*readingSheet).Filter)...) }

func (all series) readTimeInRows() error {
	for _, s := range all {
		unused, err := s.pickQuantity()
		words, sensors, unknown := s.splitColumns()
		s.times, s.columns = lists.Without(words, unused...), lists.Without(sensors, unused...)
		if err = cmp.Or(err, unknown, s.doubtKinds()); err != nil {
			return err
		} else if len(s.times) != len(all[0].times) {
			return s.Errorf(s.HeaderLine, "this file's columns of time are not those of %s; narrow the pattern", all[0].Table.Path)
		}
	}
	return input.InTurn(all.matchColumns, all.fillTimes)
}

// matchColumns finds the vertex of each column of sensors, and leaves out those that have none.
func (all series) matchColumns() error {
	first := all[0]
	fits := len(first.columns) == first.labels.Len()
	// A graph without labels of its own cannot say what other headings stand for.
	foreign := first.labels.Positional() && fits && !first.headsSensors() && first.quantities() == nil
	if first.label == NoLabels || first.Headings == nil || foreign {
		return first.order(len(first.columns), fits, "columns")
	}
	var headings []string
	for _, s := range all {
		own := s.withoutX(lists.Map(s.columns, s.Heading))
		if headings = append(headings, own...); s.labels.Fit(own).Repeats {
			return s.Errorf(s.HeaderLine, "two columns have the label of one sensor")
		}
	}
	err := first.match(headings, func(_ int, question string, answers ...input.Answer) error {
		return first.Ask(first.HeaderLine, question, answers...)
	})
	for i, vertices := 0, first.vertices; i < len(all) && err == nil; i++ {
		s, own := all[i], vertices[:len(all[i].columns)]
		s.columns = lists.Pick(s.columns, lists.Keep(lists.Indices(len(own)), func(k int) bool { return own[k] >= 0 }))
		s.vertices, vertices = lists.Without(own, -1), vertices[len(own):]
	}
	return err
}

// fillTimes makes a trial of each time. Rows without one, or with only an index, are trials of their own.
func (all series) fillTimes() error {
	var spellings []string
	for _, s := range all {
		apart := s.Keys.Duplicates == "separate" || lists.Every(s.times, s.IsIndex)
		for _, when := range s.spellTimes() {
			if apart || strings.TrimSpace(when) == "" {
				when = separate + strconv.Itoa(len(spellings)) + separate + when
			}
			spellings = append(spellings, when)
		}
	}
	times, err := all[0].timelineOf(spellings)
	if err == nil {
		err = all[0].begin("a time in each row", times.names)
	}
	slots := all.beginShape()
	for i := 0; i < len(all) && err == nil; i++ {
		s, trials := all[i], times.of[:all[i].Len()]
		for row, trial := range trials {
			if int(trial) == s.read.Shape.Len() {
				cells := lists.Map(slots, func(v int32) text.Cell { return text.Cell{Vertex: v, Trial: trial} })
				s.read.Shape.Add(s.Cells(row, s.times...), cells...)
			}
		}
		err = s.fill(func(row, k int) text.Cell { return text.Cell{Vertex: s.vertices[k], Trial: trials[row]} },
			func(int) []input.Answer {
				return []input.Answer{s.Answer("duplicates", "separate", "each row is a trial of its own")}
			})
		times.of = times.of[s.Len():]
	}
	return err
}

// beginShape gives the output the columns of the first file, and then the other files' sensors. It returns the vertices of those columns.
func (all series) beginShape() []int32 {
	shape, slots := all[0].beginShape(all[0].times), slices.Clone(all[0].vertices)
	for _, s := range all[1:] {
		for k, v := range s.vertices {
			if !slices.Contains(slots, v) {
				slots, shape.Header, shape.Slots = append(slots, v), append(shape.Header, s.Heading(s.columns[k])), append(shape.Slots, true)
			}
		}
	}
	return slots
}

// beginShape gives the output the columns of some words and of the readings, in the file's order.
func (s *readingSheet) beginShape(words []int) *text.Shape {
	columns := slices.Sorted(slices.Values(slices.Concat(words, s.columns)))
	s.read.Shape = &text.Shape{Slots: lists.Map(columns, func(i int) bool { return !slices.Contains(words, i) })}
	if s.Headings != nil {
		s.read.Shape.Header = lists.Map(lists.Map(columns, s.Heading), strings.Clone)
	}
	return s.read.Shape
}
