package input

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/text"
)

// TableOptions settles what a table leaves open. Each field is a key of the
// scenario's section, and is detected if it is zero.
type TableOptions struct {
	// Section is the one that names the file, for messages.
	Section  string
	Variable string
	Header   *bool
	Decimal  string
	// Label names the column of labels, or is NoLabels.
	Label string
	// Drop leaves out the sensors that only the table or only the graph has.
	Drop bool

	// These are for readings.
	Layout                 string
	Time, Columns, Missing []string
	// Geographic is for positions.
	Geographic *bool

	Notes *text.Notes
}

// NoLabels is the Label of a table that follows the order of the vertices.
const NoLabels = "none"

// sheet is a table of numbers about vertices.
type sheet struct {
	table
	options TableOptions
	header  []string // nil if there is none
	data    []row    // without blank rows
	blanks  []row    // the blank rows after the header
	width   int
	// parts lists the files, if there are several. The last column then has their names.
	parts []*sheet
}

func (s *sheet) errorAt(r row, format string, args ...any) error {
	return text.Place{File: cmp.Or(r.file, s.file), Line: r.line}.Errorf(format, args...)
}

func (s *sheet) note(format string, args ...any) { s.options.Notes.Add(s.file, format, args...) }

// readSheet splits a table into title, header and data. labels, if the
// vertices are known, helps to tell a row of data from a header.
func readSheet(t *table, options TableOptions, labels *Labels) (*sheet, error) {
	s := &sheet{table: *t, options: options}
	all, err := s.allRows()
	if err != nil {
		return nil, err
	}
	header, start := s.findHeader(all, labels)
	if start == len(all) {
		return nil, s.errorf(0, "the file has no rows of numbers")
	}
	if header >= 0 {
		s.header = all[header].cells
	}
	for i, r := range all[header+1:] {
		switch {
		case len(r.cells) == 0:
			s.blanks = append(s.blanks, r)
		case header+1+i >= start:
			s.data = append(s.data, r)
		case header >= 0:
			s.note("took line %d for part of the header", r.line)
		}
	}
	if len(s.data) == 0 {
		return nil, s.errorf(0, "the file has no rows of numbers")
	}
	s.width = widest(s.data)
	if header < 0 && options.Header == nil {
		s.header = s.commentHeader(labels)
	}
	return s, s.checkHeader()
}

func (s *sheet) allRows() ([]row, error) {
	if s.options.Decimal == "comma" {
		s.detectDelimiter("\t;|")
	} else {
		s.detectDelimiter("\t;|,")
	}
	all := slices.Collect(s.rows())
	if s.options.Decimal == "comma" && s.delimiter == ' ' && s.err != nil {
		s.delimiter, s.err = ',', nil // the numbers are in quotes
		all = slices.Collect(s.rows())
	}
	// Some loggers mark the end of a file.
	for i, r := range slices.Backward(all) {
		if len(r.cells) == 1 && (r.cells[0] == "EOF" || r.cells[0] == "END") {
			all = all[:i]
		}
		if len(r.cells) > 0 {
			break
		}
	}
	return all, s.err
}

// commentHeader returns the header that NumPy writes as a comment, or nil.
func (s *sheet) commentHeader(labels *Labels) []string {
	last, number := "", 0
	for line := range strings.Lines(s.source) {
		if number++; number == s.data[0].line {
			break
		}
		if words, comment := strings.CutPrefix(strings.TrimSpace(line), "#"); comment {
			last = strings.TrimSpace(words)
		}
	}
	cells, err := s.split(last)
	if len(cells) == 1 {
		cells = strings.Fields(last)
	}
	r := row{cells: cells}
	if err == nil && len(cells) == s.width && (namesColumns(r) || findColumn(cells, timeNames) >= 0 && s.width > 2 || labels != nil && headsSensors(r, labels)) {
		return cells
	}
	return nil
}

// checkHeader tells a title from a header, and finds rows that overrun it.
func (s *sheet) checkHeader() error {
	if s.header == nil || s.width <= len(s.header) {
		if s.delimiter == ' ' && findColumn(s.header, labelNames) < 0 && len(s.header) > len(s.data[0].cells) && len(s.header) > s.width {
			s.header = nil // a title
		}
		s.width = max(s.width, len(s.header))
		return nil
	}
	long := s.data[slices.IndexFunc(s.data, func(r row) bool { return len(r.cells) > len(s.header) })]
	oneMore := s.width == len(s.header)+1 && long.line == s.data[0].line
	switch {
	case oneMore && every(s.data, func(r row) bool { return r.quoted }) && !every(column(s.data, s.width-1), isWhole),
		oneMore && s.delimiter != ',' && len(s.header) > 1 && (findColumn(s.header, labelNames) < 0 || isCounter(column(s.data, 0))):
		s.header = append([]string{""}, s.header...) // R gives its row names no heading
	case len(s.header) == 1 && (s.delimiter != ',' || s.width > 2 || !every(s.data, func(r row) bool { return len(r.cells) < 2 || isSplitDecimal(r) })):
		s.header = nil // a title
	default:
		return s.errorf(long.line, "the row has %d cells, but the header has %d; if the numbers have decimal commas, "+
			"set %s.decimal to comma and separate columns with semicolons", len(long.cells), len(s.header), s.options.Section)
	}
	return nil
}

// isSplitDecimal reports whether a row could be one number with a decimal comma.
func isSplitDecimal(r row) bool {
	_, err := strconv.ParseUint(r.cell(1), 10, 64)
	return len(r.cells) == 2 && isWhole(r.cell(0)) && err == nil
}

func (s *sheet) heading(column int) string { return row{cells: s.header}.cell(column) }

func (s *sheet) columnName(column int) string {
	if s.heading(column) != "" {
		return text.Excerpt(s.heading(column))
	}
	return strconv.Itoa(column + 1)
}

func (s *sheet) columnNames(columns []int) string {
	var names []string
	for _, column := range columns {
		names = append(names, s.columnName(column))
	}
	if len(names) > 6 {
		names = append(names[:5], "…", names[len(names)-1])
	}
	return strings.Join(names, ", ")
}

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
		column := findNamed(s.header, name)
		if column < 0 && name == fileHeading {
			column = s.fileColumn()
		}
		if column < 0 || column >= s.width {
			return nil, s.errorf(0, "there is no column %s for %s.%s; the header has %.200q", text.Excerpt(name), s.options.Section, key, s.header)
		}
		for _, part := range s.parts {
			if part.header != nil && column != s.fileColumn() && findNamed(part.header, s.heading(column)) < 0 && key != "time" {
				return nil, part.errorf(0, "there is no column %s, which the other files have", text.Excerpt(name))
			}
		}
		columns = append(columns, column)
	}
	return columns, nil
}

// isRowNumbers reports whether a column is the index that pandas or R adds.
func (s *sheet) isRowNumbers(i int) bool {
	return s.header != nil && (s.heading(i) == "" || isNamed(s.heading(i), indexNames)) && isCounter(column(s.data, i))
}

// refuseSummary stops at a last row whose name, in the given column, is that of a total.
func (s *sheet) refuseSummary(column int) error {
	if last := s.data[len(s.data)-1]; isNamed(last.cell(column), "total totals sum mean average") {
		return s.errorAt(last, "the last row looks like a summary of the others; remove it, or move it up")
	}
	return nil
}
