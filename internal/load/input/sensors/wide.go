package sensors

import (
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/load/input"
)

// readSensorsInRows reads a table with a row for each sensor and a column for each trial.
func (s *sheet) readSensorsInRows(labels *input.Labels, label int) (*Readings, error) {
	m, vertices, err := s.assign(labels, label)
	if err != nil {
		return nil, err
	}
	columns, err := s.valueColumns(labels, label)
	if err != nil {
		return nil, err
	}
	byRow, err := s.numbers(columns)
	if err != nil {
		return nil, err
	}
	var filled []int
	for k, values := range byRow {
		if !input.Every(values, math.IsNaN) {
			filled = append(filled, columns[k])
		}
	}
	if len(filled) > 1 && s.options.Columns == nil && s.header != nil {
		s.note("took each of the %d columns %s for a trial; signal.columns picks others", len(filled), s.columnNames(filled))
	}
	s.warnOfSplits(label, columns...)
	s.describe("a sensor in each row", label, nil, columns)
	r := &Readings{Match: m}
	for k, values := range byRow {
		signal := Signal{s.heading(columns[k]), make([]float64, m.Labels.Len())}
		for i, v := range vertices {
			if v >= 0 {
				signal.Values[v] = values[i]
			}
		}
		r.Signals = append(r.Signals, signal)
	}
	return r, nil
}

// valueColumns returns the columns that hold readings. The others have other uses.
func (s *sheet) valueColumns(labels *input.Labels, label int, others ...int) (columns []int, err error) {
	if s.options.Columns != nil {
		return s.named("columns", s.options.Columns...)
	}
	skipped := slices.Concat(others, s.where.Columns, []int{label, s.fileColumn()})
	// One file may hold the positions too.
	if x, y := input.PositionColumns(s.header); x >= 0 {
		skipped = append(skipped, x, y, input.FindColumn(s.header, "z"), input.FindColumn(s.header, "altitude alt elevation"))
	}
	var identifiers, truths []int
	for i := range s.width {
		switch {
		case slices.Contains(skipped, i):
		case s.header == nil:
			columns = append(columns, i)
		case s.heading(i) == "" && (label >= 0 || s.isRowNumbers(i)): // a row number or a remark
		case s.holdsOnlyText(i):
			if _, isTruth := input.Truth(s.data[0].Cell(i)); isTruth && s.table.Fixed != nil {
				truths = append(truths, i)
			}
			s.note("left out the column %s, which holds no numbers", s.columnName(i))
		case s.identifies(i, label, labels):
			identifiers = append(identifiers, i)
		default:
			columns = append(columns, i)
		}
	}
	if columns == nil && len(identifiers) > 0 && !input.NamesAnID(s.heading(identifiers[0])) {
		return identifiers, nil
	}
	for _, i := range identifiers {
		s.note("left out the column %s, which holds IDs or times; signal.columns can name it", s.columnName(i))
	}
	if columns == nil && truths != nil {
		s.note("took TRUE for 1 and FALSE for 0 after all, since the file has no other readings")
		return truths, nil
	} else if columns == nil {
		return nil, s.errorAt(s.data[0], "the file has no column of readings")
	}
	return columns, nil
}

// holdsOnlyText tells a column of remarks from readings, even missing or faulty ones.
func (s *sheet) holdsOnlyText(i int) bool {
	cells := input.Column(s.data, i)
	return !slices.ContainsFunc(cells, input.LooksNumeric) && !input.Every(cells, s.isMissing)
}

// identifies reports whether a column of numbers says which sensor or row it is, or
// when, and not what was read.
func (s *sheet) identifies(i, label int, labels *input.Labels) bool {
	cells := input.Column(s.data, i)
	if input.IsNamed(s.heading(i), input.TimeNames) && len(input.SetOf(cells)) == 1 {
		return true
	}
	if !input.Every(cells, input.IsWhole) {
		return false
	}
	f := labels.Fit(cells)
	leads := i < label && (input.IsCounter(cells) || f.Perfect() || len(input.SetOf(cells)) == 1)
	return input.NamesAnID(s.heading(i)) || leads || f.View != labels && f.Perfect()
}
