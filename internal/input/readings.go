package input

import (
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/text"
)

// Signal is one column of readings.
type Signal struct {
	// Name is the column's heading, if it has one.
	Name string
	// Values is by vertex. A missing reading is NaN.
	Values []float64
}

// ReadSignals reads a signal from each column of readings.
func ReadSignals(file text.File, labels *Labels, options TableOptions) ([]Signal, error) {
	source, err := file.Text(MaxFileSize, options.Notes)
	if err != nil {
		return nil, err
	}
	return parseSignals(file.Path, source, labels, options)
}

func parseSignals(path, source string, labels *Labels, options TableOptions) ([]Signal, error) {
	s, err := readSheet(path, source, options, labels)
	if err != nil {
		return nil, err
	}
	labelColumn := s.findLabels(labels)
	columns, err := s.signalColumns(labelColumn)
	if err != nil {
		return nil, err
	}
	vertices, err := s.assign(labels, labelColumn)
	if err != nil {
		return nil, err
	}
	byRow, err := s.numbers(columns)
	signals := make([]Signal, len(byRow))
	for k, values := range byRow {
		signals[k] = Signal{row{cells: s.header}.cell(columns[k]), make([]float64, len(values))}
		for i, value := range values {
			signals[k].Values[vertices[i]] = value
		}
	}
	return signals, err
}

// findLabels returns the column of labels, or -1 if the table is all values.
func (s *sheet) findLabels(labels *Labels) int {
	if named := findColumn(s.header, labelNames); named >= 0 {
		return named
	}
	known, fractional := 0, 0
	for _, r := range s.data {
		if _, found := labels.Find(r.cell(0)); found {
			known++
		} else if looksNumeric(r.cell(0)) && !isWhole(r.cell(0)) {
			fractional++
		}
	}
	if s.width == 1 || fractional > known {
		return -1
	}
	return 0
}

// signalColumns returns the columns that hold readings.
func (s *sheet) signalColumns(labelColumn int) ([]int, error) {
	var columns []int
	for _, name := range s.options.Columns {
		column := slices.Index(s.header, name)
		if column < 0 {
			column = slices.IndexFunc(s.header, func(cell string) bool { return strings.EqualFold(tidy(cell), tidy(name)) })
		}
		if column < 0 {
			return nil, s.errorf(0, "there is no column %s; the header has %.200q", text.Excerpt(name), s.header)
		}
		columns = append(columns, column)
	}
	if columns != nil {
		return columns, nil
	}
	// One file may hold the positions too.
	skipped := []int{labelColumn}
	if x, y := findColumn(s.header, xNames), findColumn(s.header, yNames); x >= 0 && y >= 0 {
		skipped = append(skipped, x, y, findColumn(s.header, "z"), findColumn(s.header, "altitude alt elevation"))
	}
	for column := range s.width {
		// A column without a heading, beside ones with, is a row number or a note.
		unnamed := s.header != nil && s.header[column] == "" && labelColumn >= 0
		if slices.Contains(skipped, column) || unnamed {
			continue
		}
		if s.header != nil && s.holdsOnlyText(column) {
			s.options.Notes.Add(s.file, "left out the column %s, which holds no numbers", s.columnName(column))
		} else {
			columns = append(columns, column)
		}
	}
	if columns == nil {
		return nil, s.errorf(s.data[0].line, "the file has no column of readings")
	}
	return columns, nil
}

// holdsOnlyText tells a column of remarks from readings, even missing or faulty ones.
func (s *sheet) holdsOnlyText(column int) bool {
	return !slices.ContainsFunc(s.data, func(r row) bool { return looksNumeric(r.cell(column)) }) &&
		slices.ContainsFunc(s.data, func(r row) bool { return !isMissing(r.cell(column)) })
}
