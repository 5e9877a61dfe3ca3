package sensors

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// findTimes finds the columns of a long table that together give the time, or none if that is a row's place in its sensor's file.
func (s *readingSheet) findTimes() (err error) {
	if s.times, err = input.Named(s.Table, "time", s.Keys.Time...); s.Keys.Time != nil {
		slices.Sort(s.times)
		return err
	}
	values, _ := input.Named(s.Table, "columns", s.Keys.Columns...) // which reports its own error later
	others := lists.Keep(lists.Without(s.Indices(), append(values, s.sensor)...), func(i int) bool { return !s.IsIndex(i) && !s.IsEmpty(i) })
	if s.times = lists.Keep(lists.Prefer(others, func(i int) bool { return input.TimeNames.Has(s.Heading(i)) }), s.IsTime); len(s.times) > 0 {
		return nil
	}
	// Sensors share their times, and the readings are some other column.
	others = lists.Without(others, s.Filtered...)
	s.times = lists.Keep(others, func(i int) bool {
		isTheValue := values == nil && !slices.ContainsFunc(lists.Without(others, i, s.FileColumn()), s.HasNumbers)
		return !isTheValue && 3*len(lists.Unique(s.Columns[i])) <= 2*s.Len()
	})
	isOfAFile := func(rows []string) bool { return len(rows)*len(s.Files) == s.Len() }
	if len(s.times) == 1 ||
		len(s.times) == 0 && s.sensor == s.FileColumn() && lists.Every(lists.Groups(s.Columns[s.sensor], input.Tidy), isOfAFile) {
		return nil
	}
	possible := lists.Prefer(others, func(i int) bool { return slices.Contains(s.times, i) })
	return s.AskAt(0, "sensors have several rows each, but no column is headed as the time", s.Choices("time", possible)...)
}

// pickValue leaves a long table one column of readings, unless the key names more.
func (s *readingSheet) pickValue() error {
	if slices.Sort(s.columns); s.Keys.Columns != nil {
		return nil
	}
	if s.columns = lists.Prefer(s.columns, func(i int) bool { return input.ValueNames.Has(s.Heading(i)) }); len(s.columns) > 1 {
		return s.AskAt(0, "several columns could have the readings", s.Choices("columns", s.columns)...)
	}
	return nil
}

// fillLong puts each row's readings in the trials of its time. The trials are in the order of their columns, and then of time.
func (s *readingSheet) fillLong() error {
	spellings, rowsOf := s.spellTimes(), map[int32]int{}
	for row := 0; len(s.times) == 0 && row < s.Len(); row++ {
		rowsOf[s.vertices[row]]++
		spellings[row] = strconv.Itoa(rowsOf[s.vertices[row]])
	}
	times, err := s.timelineOf(spellings)
	if err != nil {
		return err
	}
	names := times.names
	if len(s.columns) > 1 {
		names = slices.Concat(lists.Map(s.columns, func(i int) []string {
			return lists.Map(times.names, func(name string) string { return name + " " + s.Heading(i) })
		})...)
	}
	if err := cmp.Or(s.doubtClocks(times), s.begin("a reading in each row", names)); err != nil {
		return err
	}
	cellOf := func(row, k int) text.Cell {
		return text.Cell{Vertex: s.vertices[row], Trial: int32(k*len(times.names)) + times.of[row]}
	}
	words, slots := slices.Sorted(slices.Values(append(slices.Clone(s.times), s.sensor))), lists.Indices(len(s.columns))
	s.beginShape(words)
	for row := range s.Len() {
		s.read.Shape.Add(s.Cells(row, words...), lists.Map(slots, func(k int) text.Cell { return cellOf(row, k) })...)
	}
	return s.fill(cellOf, func(row int) []input.Answer {
		earlier := slices.IndexFunc(lists.Indices(row), func(other int) bool { return cellOf(other, 0) == cellOf(row, 0) })
		return s.partingAnswers(earlier, row, spellings)
	})
}

// doubtClocks asks about times that few of the sensors share.
func (s *readingSheet) doubtClocks(times *timeline) error {
	if 2*s.Len() > len(times.names)*s.matched.Labels.Len() || s.RoundTime > 0 || times.instants[0].word != "" {
		return nil
	}
	return s.AskAt(0, "at most half of the sensors have a row at each time, as if their clocks differed a little",
		s.Answer("round_time", "1min", "or any other step: times are rounded to it, and so joined"),
		s.Answer("round_time", "1ms", "the times stay apart, and the others have gaps"))
}

// partingAnswers returns the answers that would tell a row from the earlier one of its sensor and its time.
func (s *readingSheet) partingAnswers(earlier, row int, spellings []string) []input.Answer {
	differ := spellings[earlier] != spellings[row] && s.RoundTime == 0
	answers := []input.Answer{s.Answer("time_format", "text", input.Word(spellings[earlier])+" is another time").If(differ)}
	for _, i := range lists.Without(s.Indices(), slices.Concat(s.times, s.columns, []int{s.sensor})...) {
		cells := []string{s.Cell(earlier, i), s.Cell(row, i)}
		if cells[0] != cells[1] && !s.HasFractions(i) && !s.IsIndex(i) && len(answers) < 5 {
			answers = append(append(answers, s.KindAnswers(i, cells)[:2]...),
				s.Answer("time", s.List(append(slices.Clone(s.times), i)...), "that column is part of the time"))
		}
	}
	return answers
}
