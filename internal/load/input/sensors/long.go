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

// longTable has a row for each sensor at each time.
type longTable struct {
	*readingSheet
	sensor         int
	times, columns []int
	// These are by row.
	vertices  []int32
	spellings []string
}

func (s *readingSheet) readLong(label int) (*Readings, error) {
	l := &longTable{readingSheet: s, sensor: label}
	if err := l.findRoles(); err != nil {
		return nil, err
	}
	m, vertices, err := s.matchRows(label)
	if err != nil {
		return nil, err
	}
	l.vertices = vertices
	l.spellings = l.spellTimes()
	r := &Readings{Match: m, Shape: new(timetable.Shape)}
	r.Account = s.Account("a reading in each row")
	r.Account.Assign("the sensor", label).Assign("the time", l.times...).Assign("readings", l.columns...)
	values, err := s.values(l.columns)
	times, unread := s.timelineOf(l.spellings)
	if err = cmp.Or(err, unread); err != nil {
		return nil, err
	}
	if err := cmp.Or(l.doubtClocks(times, m.Labels.Len()), s.checkSize(0, len(times.names)*len(l.columns), m.Labels.Len())); err != nil {
		return nil, err
	}
	times.sort()
	return r, l.fill(r, times, values)
}

func (l *longTable) findRoles() (err error) {
	if l.times, err = l.findTimes(); err != nil {
		return err
	}
	if l.columns, err = l.valueColumns(append(slices.Clone(l.times), l.sensor)...); err != nil {
		return err
	}
	if l.Keys.Columns == nil {
		l.columns = lists.Prefer(l.columns, func(i int) bool { return input.ValueNames.Has(l.Heading(i)) })
	}
	if slices.Sort(l.columns); len(l.columns) > 1 && l.Keys.Columns == nil {
		return l.AskAt(0, "several columns could have the readings", l.Choices("columns", l.columns)...)
	}
	return l.doubtKinds(l.sensor, slices.Concat(l.times, l.columns)...)
}

// findTimes returns the columns that together give the time, or none if that is a row's place in its sensor's file.
func (l *longTable) findTimes() ([]int, error) {
	if l.Keys.Time != nil {
		named, err := input.Named(l.Table, "time", l.Keys.Time...)
		return slices.Sorted(slices.Values(named)), err
	}
	values, _ := input.Named(l.Table, "columns", l.Keys.Columns...) // which reports its own error later
	others := lists.Keep(lists.Without(l.Indices(), append(values, l.sensor)...), func(i int) bool { return !l.IsIndex(i) && !l.IsEmpty(i) })
	if times := lists.Prefer(others, func(i int) bool { return input.TimeNames.Has(l.Heading(i)) }); slices.ContainsFunc(times, l.IsTime) {
		return lists.Keep(times, l.IsTime), nil
	}
	// Sensors share their times, and the readings are some other column.
	others = lists.Without(others, l.Filtered...)
	possible := lists.Keep(others, func(i int) bool {
		different, _ := input.Distinct(l.Columns[i])
		isTheValue := values == nil && !slices.ContainsFunc(others, func(j int) bool { return j != i && j != l.FileColumn() && l.HasNumbers(j) })
		return !isTheValue && 3*len(different) <= 2*l.Len()
	})
	if len(possible) == 1 {
		return possible, nil
	}
	rows, counts := l.Len()/len(l.Files), map[string]int{}
	for _, sensor := range l.Columns[l.sensor] {
		counts[sensor]++
	}
	if len(possible) == 0 && l.sensor == l.FileColumn() && lists.Every(l.Names, func(name string) bool { return counts[name] == rows }) {
		return nil, nil
	}
	possible = lists.Prefer(others, func(i int) bool { return slices.Contains(possible, i) })
	return nil, l.AskAt(0, "sensors have several rows each, but no column is headed as the time", l.Choices("time", possible)...)
}

func (l *longTable) spellTimes() []string {
	if len(l.times) == 1 {
		return l.Columns[l.times[0]]
	}
	spellings, place := make([]string, l.Len()), map[int32]int{}
	for row := range spellings {
		if spellings[row] = strings.Join(l.Cells(row, l.times...), " "); l.times == nil {
			place[l.vertices[row]]++
			spellings[row] = strconv.Itoa(place[l.vertices[row]])
		}
	}
	return spellings
}

// doubtClocks asks about times that few of the sensors share.
func (l *longTable) doubtClocks(times *timeline, sensors int) error {
	if 2*l.Len() > len(times.names)*sensors || l.RoundTime > 0 || times.instants[0].word != "" {
		return nil
	}
	round := func(step, meaning string) input.Answer { return l.Answer("round_time", step, meaning) }
	return l.AskAt(0, "at most half of the sensors have a row at each time, as if their clocks differed a little",
		round("1min", "or any other step: times are rounded to it, and so joined"),
		round("1ms", "the times stay apart, and the others have gaps"))
}

// fill puts each row's readings in the trials of its time. The trials are in the order of their columns, and then of time.
func (l *longTable) fill(r *Readings, times *timeline, values [][]float64) error {
	for _, column := range l.columns {
		for _, name := range times.names {
			if len(l.columns) > 1 {
				name += " " + l.Heading(column)
			}
			r.Signals = append(r.Signals, Signal{name, missingValues(r.Labels.Len())})
		}
	}
	words := slices.Sorted(slices.Values(append(slices.Clone(l.times), l.sensor)))
	l.shapeColumns(r.Shape, words, l.columns)
	merger, cells := merger{rule: l.Keys.Duplicates}, make([]timetable.Cell, len(l.columns))
	for row, v := range l.vertices {
		for k := range cells {
			cells[k] = timetable.Cell{Vertex: v, Trial: int32(k*len(times.names)) + times.of[row]}
			if !merger.enter(&r.Signals[cells[k].Trial].Values[v], values[k][row]) {
				return l.askDuplicate(row, l.Columns[l.sensor][row], l.spellings[row], l.partingAnswers(row, times)...)
			}
		}
		r.Shape.Add(l.Cells(row, words...), cells...)
	}
	return nil
}

// partingAnswers returns those that would tell a row from the earlier one of its sensor and its time.
func (l *longTable) partingAnswers(row int, times *timeline) (answers []input.Answer) {
	earlier := 0
	for l.vertices[earlier] != l.vertices[row] || times.of[earlier] != times.of[row] {
		earlier++
	}
	if l.spellings[earlier] != l.spellings[row] && l.RoundTime == 0 {
		answers = append(answers, l.Answer("time_format", "text", input.Word(l.spellings[earlier])+" is another time"))
	}
	for _, i := range lists.Without(l.Indices(), slices.Concat(l.times, l.columns, []int{l.sensor})...) {
		cells := []string{l.Columns[i][earlier], l.Columns[i][row]}
		if cells[0] != cells[1] && !l.HasFractions(i) && !l.IsIndex(i) && len(answers) < 4 {
			answers = append(append(answers, l.KindAnswers(i, cells)[:2]...),
				l.Answer("time", input.List(lists.Map(append(slices.Clone(l.times), i), l.Name)...), "that column is part of the time"))
		}
	}
	return answers
}
