package sensors

import (
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/input"
	"github.com/sdnsim/sdnsim/internal/input/container"
	"github.com/sdnsim/sdnsim/internal/input/tables"
	"github.com/sdnsim/sdnsim/internal/text"
)

// fileHeading names the column that a table of several files has their names in.
const fileHeading = "file"

// readParts reads files as one sheet.
func readParts(name string, parts []Part, labels *input.Labels, options Options) (*sheet, error) {
	var sheets []*sheet
	size := 0
	for _, part := range parts {
		source, err := tables.Open(part.File, options.Notes)
		if err != nil {
			return nil, err
		}
		if size += source.Size; size > tables.MaxFileSize {
			return nil, source.Errorf("the files hold more than the limit of %d MiB in all", tables.MaxFileSize>>20)
		}
		s, err := readingSheet(source, labels, options)
		if err != nil {
			return nil, err
		}
		sheets = append(sheets, s)
	}
	if len(parts) == 1 {
		return sheets[0], nil
	}
	return join(name, parts, sheets)
}

func readingSheet(s *tables.File, labels *input.Labels, options Options) (*sheet, error) {
	t, err := s.Table(tables.Wanted{
		What: "readings", Key: "signal.variable", Name: options.Variable, Sheets: tables.ReadingSheets,
		Arrays: func(all []*container.Array) []*container.Array { return tables.ReadingArrays(all, labels.Len()) },
	})
	if err != nil {
		return nil, err
	}
	if s.Binary != nil && s.Binary.Sheets == nil && options.Header == nil {
		options.Header = new(false)
	}
	return readSheet(t, options, labels)
}

// join stacks sheets, with their columns lined up by heading, and adds a column
// with the name of each row's file.
func join(name string, parts []Part, sheets []*sheet) (*sheet, error) {
	first := sheets[0]
	all := &sheet{table: tables.Table{File: name, Delimiter: first.table.Delimiter, Fixed: first.table.Fixed}, options: first.options, parts: sheets}
	places := make([][]int, len(sheets))
	rows := 0
	for k, s := range sheets {
		if (s.header == nil) != (first.header == nil) || s.header == nil && s.width != first.width {
			return nil, s.errorAt(s.data[0], "this file's columns are not those of %s; give every file a header, or narrow the pattern", first.table.File)
		}
		for i := range s.width {
			places[k] = append(places[k], all.placeOf(s, i, places[k]))
		}
		if k > 0 && slices.Min(places[k]) >= first.width {
			return nil, s.errorAt(s.data[0], "this file has none of the columns of %s; narrow the pattern", first.table.File)
		}
		all.width = max(all.width, slices.Max(places[k])+1)
		rows += len(s.data)
	}
	if all.width++; rows*all.width > tables.MaxCells {
		return nil, text.Place{File: name}.Errorf("the files make a table of more than the limit of %d cells", tables.MaxCells)
	}
	for k, s := range sheets {
		for _, r := range s.data {
			cells := make([]string, all.width)
			for i, cell := range r.Cells {
				cells[places[k][i]] = cell
			}
			cells[all.width-1] = parts[k].Name
			all.data = append(all.data, tables.Row{Line: r.Line, Cells: cells, File: s.table.File})
		}
	}
	all.note("read %d files as one table", len(sheets))
	return all, nil
}

// placeOf returns the column for one of a part's, and adds it if it is new. taken
// lists the columns that the part has filled already.
func (s *sheet) placeOf(part *sheet, column int, taken []int) int {
	if part.header == nil {
		return column
	}
	for i, heading := range s.header {
		if strings.EqualFold(heading, part.heading(column)) && !slices.Contains(taken, i) {
			return i
		}
	}
	s.header = append(s.header, part.heading(column))
	return len(s.header) - 1
}
