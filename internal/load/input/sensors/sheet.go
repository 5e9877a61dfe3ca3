// Package sensors reads tables of readings and of positions, and matches their rows or
// columns with the vertices of a graph.
package sensors

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/base/timetable"
	"github.com/sdnsim/sdnsim/internal/load/account"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// Options settles what a table leaves open. Each field is a key of the
// scenario's section, and is detected if it is zero.
type Options struct {
	// Section is the one that names the file, for messages.
	Section  string
	Variable string
	Header   *bool
	Decimal  string
	// Label names the column of labels, or is NoLabels.
	Label string
	// Drop leaves out the sensors that only the table or only the graph has.
	Drop  bool
	Skip  int
	Where map[string]string

	// These are for readings.
	Layout                 string
	Time, Columns, Missing []string
	Duplicates             string
	// RoundTime is in seconds, or in the unit of times that are plain numbers.
	RoundTime float64
	// These are for positions.
	Geographic              *bool
	Axes, CoordinateColumns []string

	Notes *text.Notes

	budget    *budget
	maySample bool
}

// NoLabels is the Label of a table that follows the order of the vertices.
const NoLabels = "none"

// sheet is a table of numbers about vertices.
type sheet struct {
	table   input.Table
	options Options
	header  []string    // nil if there is none
	data    []input.Row // without blank rows
	blanks  []input.Row // the blank rows after the header
	width   int
	// top has the rows above the data, of which one may be the header. unused lists columns that it has ruled out.
	top    []input.Row
	unused []int
	// model is a full row of a table that spaces separate, and otherwise "".
	model   string
	account account.File
	// parts lists the files, if there are several. The last column then has their names.
	parts []*sheet
	// sampled is true if data lacks some of the rows from firstLine on; see everyRow.
	sampled   bool
	streamed  bool // whether everyRow has been used
	firstLine int
	where     input.Where
	fromArray bool
}

func (s *sheet) errorAt(r input.Row, format string, args ...any) error {
	return text.Place{File: cmp.Or(r.File, s.table.File), Line: r.Line}.Errorf(format, args...)
}

func (s *sheet) note(format string, args ...any) { s.options.Notes.Add(s.table.File, format, args...) }

// readSheet splits a table into title, header and data. labels, if the
// vertices are known, helps to tell a row of data from a header.
func readSheet(t *input.Table, options Options, labels *input.Labels) (*sheet, error) {
	options.budget = cmp.Or(options.budget, new(budget))
	s := &sheet{table: *t, options: options}
	all, err := s.readRows(labels)
	if err != nil {
		return nil, err
	}
	header, start := s.findHeader(all, labels)
	if s.top = lists.Keep(all[:start], func(r input.Row) bool { return len(r.Cells) > 0 }); header >= 0 {
		s.header, s.account.HeaderLine = all[header].Cells, all[header].Line
	}
	for i, r := range all[header+1:] {
		switch {
		case len(r.Cells) == 0:
			s.blanks = append(s.blanks, r)
		case header+1+i >= start:
			s.data = append(s.data, r)
		case header >= 0 && start < len(all):
			s.note("took line %d for part of the header", r.Line)
		}
	}
	if len(s.data) == 0 && len(s.top) > 1 {
		return nil, s.table.Errorf(0, "the file has no rows of numbers; split any cell that holds two, such as a latitude and a longitude")
	} else if len(s.data) == 0 {
		return nil, s.table.Errorf(0, "the file has no rows of numbers")
	}
	s.width, s.firstLine = input.Widest(s.data), s.data[0].Line
	if header < 0 && options.Header == nil {
		s.header = s.commentHeader(labels)
	}
	err = s.checkHeader()
	s.mendShortRows()
	return s, err
}

// commentHeader returns the header that NumPy writes as a comment, or nil.
func (s *sheet) commentHeader(labels *input.Labels) []string {
	last, number := "", 0
	for line := range strings.Lines(s.table.Text) {
		if number++; number == s.data[0].Line {
			break
		}
		if words, comment := strings.CutPrefix(strings.TrimSpace(line), "#"); comment {
			last = strings.TrimSpace(words)
		}
	}
	cells, err := s.table.Split(last)
	if len(cells) == 1 {
		cells = strings.Fields(last)
	}
	r := input.Row{Cells: cells}
	namesATime := input.FindColumn(cells, input.TimeNames) >= 0 && s.width > 2
	if err == nil && len(cells) == s.width && (namesColumns(r) || namesATime || labels != nil && headsSensors(r, labels)) {
		return cells
	}
	return nil
}

// checkHeader tells a title from a header, and finds rows that overrun it.
func (s *sheet) checkHeader() error {
	if s.header == nil || s.width <= len(s.header) {
		tooLong := len(s.header) > len(s.data[0].Cells) && len(s.header) > s.width
		if s.table.Delimiter == ' ' && input.FindColumn(s.header, input.LabelNames) < 0 && tooLong {
			s.header = nil // a title
		}
		s.width = max(s.width, len(s.header))
		return nil
	}
	long := s.data[slices.IndexFunc(s.data, func(r input.Row) bool { return len(r.Cells) > len(s.header) })]
	oneMore := s.width == len(s.header)+1 && long.Line == s.data[0].Line
	switch {
	case oneMore && input.Every(s.data, func(r input.Row) bool { return r.Quoted }) &&
		!input.Every(input.Column(s.data, s.width-1), input.IsWhole),
		oneMore && s.table.Delimiter != ',' && len(s.header) > 1 &&
			(input.FindColumn(s.header, input.LabelNames) < 0 || input.IsCounter(input.Column(s.data, 0))):
		s.header = append([]string{""}, s.header...) // R gives its row names no heading
	case len(s.header) == 1 && (s.table.Delimiter != ',' || s.width > 2 ||
		!input.Every(s.data, func(r input.Row) bool { return len(r.Cells) < 2 || isSplitDecimal(r) })):
		s.header = nil // a title
	case s.table.Delimiter == ' ' && s.headClock(long):
		return s.checkHeader()
	default:
		return s.table.Errorf(long.Line, "the row has %d cells, but the header has %d; if the numbers have decimal commas, "+
			"set %s.decimal to comma and separate columns with semicolons", len(long.Cells), len(s.header), s.options.Section)
	}
	return nil
}

// headClock gives a heading of its own to a time of day that only a space parts from its date.
func (s *sheet) headClock(r input.Row) bool {
	for i := 1; i < len(r.Cells); i++ {
		if _, joined := timetable.ParseTime(r.Cells[i-1] + " " + r.Cells[i]); joined && strings.Contains(r.Cells[i], ":") {
			if r.Quoted && s.width == len(s.header)+2 { // R's row names
				s.header = append([]string{""}, s.header...)
			}
			fits := s.width == len(s.header)+1 && i <= len(s.header)
			if fits {
				s.header = slices.Insert(s.header, i, "time")
			}
			return fits
		}
	}
	return false
}

// describe gives the account of the table, with the columns of the sensor, the time and the readings.
func (s *sheet) describe(format string, label int, times, readings []int) {
	s.account = s.table.Account(format, input.Row{Line: s.account.HeaderLine, Cells: s.header}, s.width)
	s.account.Assign(s.options.Section+".where", s.where.Columns...).Assign("the sensor", label)
	s.account.Assign("the time", times...).Assign("readings", readings...)
}

// isSplitDecimal reports whether a row could be one number with a decimal comma.
func isSplitDecimal(r input.Row) bool {
	_, err := strconv.ParseUint(r.Cell(1), 10, 64)
	return len(r.Cells) == 2 && input.IsWhole(r.Cell(0)) && err == nil
}

func (s *sheet) heading(column int) string { return input.Row{Cells: s.header}.Cell(column) }

func (s *sheet) columnName(column int) string {
	if s.heading(column) != "" {
		return text.Excerpt(s.heading(column))
	} else if column == s.fileColumn() {
		return "of file names"
	}
	return strconv.Itoa(column + 1)
}

func (s *sheet) columnNames(columns []int) string { return text.Several(columns, 6, s.columnName) }

// fileColumn returns the column of the files' names, or -1.
func (s *sheet) fileColumn() int {
	if s.parts == nil {
		return -1
	}
	return s.width - 1
}

// named returns the columns that a key names.
func (s *sheet) named(key string, names ...string) (columns []int, err error) {
	for _, name := range names {
		column := input.FindNamed(s.header, name)
		if column < 0 && name == fileHeading {
			column = s.fileColumn()
		}
		if column < 0 || column >= s.width {
			return nil, s.table.Errorf(0,
				"there is no column %s for %s.%s; the header has %.200q", text.Excerpt(name), s.options.Section, key, s.header)
		}
		for _, part := range s.parts {
			if part.header != nil && column != s.fileColumn() && input.FindNamed(part.header, s.heading(column)) < 0 && key != "time" {
				return nil, part.table.Errorf(0, "there is no column %s, which the other files have", text.Excerpt(name))
			}
		}
		columns = append(columns, column)
	}
	return columns, nil
}

// isRowNumbers reports whether a column is the index that pandas or R adds.
func (s *sheet) isRowNumbers(i int) bool {
	headedAsIndex := s.header != nil && (s.heading(i) == "" || input.IsNamed(s.heading(i), input.IndexNames))
	return headedAsIndex && input.IsCounter(input.Column(s.data, i))
}

// refuseSummary stops at a last row whose name, in the given column, is that of a total.
func (s *sheet) refuseSummary(column int) error {
	if last := s.data[len(s.data)-1]; input.IsNamed(last.Cell(column), "total totals sum mean average") {
		return s.errorAt(last, "the last row looks like a summary of the others; remove it, or move it up")
	}
	return nil
}
