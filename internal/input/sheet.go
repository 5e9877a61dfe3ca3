package input

import (
	"slices"
	"strconv"

	"github.com/sdnsim/sdnsim/internal/text"
)

const (
	labelNames = "vertex node label id sensor station name vertexid nodeid sensorid stationid device deviceid index"
	xNames     = "x lon long lng longitude easting posx xcoord"
	yNames     = "y lat latitude northing posy ycoord"
)

// TableOptions settles what a table leaves open.
type TableOptions struct {
	// Section is the scenario section that names the file, for messages.
	Section string
	// Decimal is "point", "comma", or "" to detect it.
	Decimal string
	// Columns names the columns of readings to use. By default all are.
	Columns []string
	Notes   *text.Notes
}

// sheet is a table with a row of numbers for each vertex.
type sheet struct {
	table
	options TableOptions
	header  []string // nil if there is none
	data    []row    // without blank rows
	blanks  []row    // the blank rows after the header
	width   int
}

// readSheet splits a table into title, header and data. labels, if the
// vertices are known, helps to tell a row of data from a header.
func readSheet(path, source string, options TableOptions, labels *Labels) (*sheet, error) {
	s := &sheet{table: table{file: path, source: source}, options: options}
	if options.Decimal == "comma" {
		s.detectDelimiter("\t;|")
	} else {
		s.detectDelimiter("\t;|,")
	}
	all := slices.Collect(s.rows())
	if options.Decimal == "comma" && s.delimiter == ' ' && s.err != nil {
		s.delimiter, s.err = ',', nil // the numbers are in quotes
		all = slices.Collect(s.rows())
	}
	if s.err != nil {
		return nil, s.err
	}
	start := dataStart(all, labels)
	if start == len(all) {
		return nil, s.errorf(0, "the file has no rows of numbers")
	}
	for _, r := range all[:start] {
		// Under a header there may be a row of units.
		if len(r.cells) > 0 && (s.header == nil || findColumn(s.header, labelNames) < 0 || namesColumns(r)) {
			s.header, s.blanks = r.cells, nil
		} else if len(r.cells) == 0 {
			s.blanks = append(s.blanks, r)
		}
	}
	for _, r := range all[start:] {
		if len(r.cells) == 0 {
			s.blanks = append(s.blanks, r)
		} else {
			s.data, s.width = append(s.data, r), max(s.width, len(r.cells))
		}
	}
	return s, s.checkHeader()
}

func namesColumns(r row) bool {
	return r.filled() > 1 && (findColumn(r.cells, labelNames) >= 0 || findColumn(r.cells, xNames) >= 0 && findColumn(r.cells, yNames) >= 0)
}

// dataStart returns the index of the first row of data.
func dataStart(rows []row, labels *Labels) int {
	isVertex := func(r row) bool {
		if labels == nil || len(r.cells) == 0 {
			return false
		}
		_, known := labels.Find(r.cell(0))
		return known
	}
	isData := func(r row) bool {
		return slices.ContainsFunc(r.cells, looksNumeric) || isVertex(r) || len(r.cells) == 1 && isMissing(r.cells[0])
	}
	// A header may hold numbers, as in "vertex,1,2", and so may a title.
	from, seen := 0, 0
	for i := 0; i < len(rows) && seen < maxPreamble; i++ {
		r := rows[i]
		pandas := seen == 0 && len(r.cells) > 1 && r.cell(0) == "" && r.cell(1) == "0"
		if seen += min(len(r.cells), 1); pandas || namesColumns(r) && !isVertex(r) && (labels != nil || from == 0 && !numbersOnlyAfterFirst(r)) {
			from = i + 1
			break
		}
	}
	if i := slices.IndexFunc(rows[from:], isData); i >= 0 {
		return from + i
	}
	return len(rows)
}

// numbersOnlyAfterFirst tells the position of a sensor called "station" from a header.
func numbersOnlyAfterFirst(r row) bool {
	return !slices.ContainsFunc(r.cells[1:], func(cell string) bool { return !looksNumeric(cell) })
}

// checkHeader tells a title from a header, and finds rows that overrun it.
func (s *sheet) checkHeader() error {
	if s.header == nil || s.width <= len(s.header) {
		s.width = max(s.width, len(s.header))
		if s.delimiter == ' ' && findColumn(s.header, labelNames) < 0 && len(s.header) > len(s.data[0].cells) {
			s.header, s.width = nil, len(slices.MaxFunc(s.data, func(a, b row) int { return len(a.cells) - len(b.cells) }).cells)
		}
		return nil
	}
	long := s.data[slices.IndexFunc(s.data, func(r row) bool { return len(r.cells) > len(s.header) })]
	switch {
	case len(s.header) == 1 && (s.delimiter != ',' || s.width > 2 || !slices.ContainsFunc(s.data, isSplitDecimal) ||
		slices.ContainsFunc(s.data, func(r row) bool { return len(r.cells) == 2 && !isSplitDecimal(r) })):
		s.header = nil // a title
	case s.delimiter == ' ' && s.width == len(s.header)+1 && long.line == s.data[0].line && findColumn(s.header, labelNames) < 0:
		s.header = append([]string{""}, s.header...) // R gives its row names no heading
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

func (s *sheet) columnName(column int) string {
	if column < len(s.header) && s.header[column] != "" {
		return text.Excerpt(s.header[column])
	}
	return strconv.Itoa(column + 1)
}

// assign returns the vertex of each row, by the label in the given column, or
// by position if that is -1. Every vertex must have exactly one row.
func (s *sheet) assign(labels *Labels, column int) ([]int32, error) {
	if column < 0 {
		return s.assignInOrder(labels)
	}
	hint := ""
	if s.header == nil && s.delimiter == ',' && s.width == 2 && slices.ContainsFunc(s.data, isSplitDecimal) {
		hint = "; if this is one column with decimal commas, set " + s.options.Section + ".decimal to comma"
	}
	vertices, lineOf := make([]int32, len(s.data)), make([]int, labels.Len())
	for i, r := range s.data {
		v, known := labels.Find(r.cell(column))
		if !known {
			return nil, s.errorf(r.line, "the graph has no vertex %s; its labels run from %s to %s%s",
				text.Excerpt(r.cell(column)), text.Excerpt(labels.Name(0)), text.Excerpt(labels.Name(int32(labels.Len()-1))), hint)
		}
		if lineOf[v] != 0 {
			return nil, s.errorf(r.line, "the vertex %s is repeated; it is also on line %d%s", text.Excerpt(r.cell(column)), lineOf[v], hint)
		}
		vertices[i], lineOf[v] = v, r.line
	}
	if v := slices.Index(lineOf, 0); v >= 0 {
		return nil, s.errorf(s.data[len(s.data)-1].line, "the file ends without a row for the vertex %s; it has %d of %d (a sensor with no reading needs a row with NA)",
			text.Excerpt(labels.Name(int32(v))), len(s.data), labels.Len())
	}
	return vertices, nil
}

func (s *sheet) assignInOrder(labels *Labels) ([]int32, error) {
	// Blank rows are missing values only if they make the count right.
	if short := labels.Len() - len(s.data); short > 0 {
		last := s.data[len(s.data)-1].line
		inside := slices.DeleteFunc(slices.Clone(s.blanks), func(r row) bool { return r.line > last })
		if len(inside) != short {
			inside = s.blanks
		}
		if len(inside) == short {
			s.data = append(s.data, inside...)
			slices.SortFunc(s.data, func(a, b row) int { return a.line - b.line })
		}
	}
	if len(s.data) != labels.Len() {
		return nil, s.errorf(s.data[len(s.data)-1].line, "the file has %d rows and no column of labels, but the graph has %d vertices", len(s.data), labels.Len())
	}
	order, certain := labels.rowOrder()
	if !certain {
		return nil, s.errorf(s.data[0].line, "the rows have no labels, and the graph's vertices have no single order; add a first column of labels")
	}
	return order, nil
}
