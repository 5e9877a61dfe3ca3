package sensors

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

// fileHeading names the column that a table of several files has their names in.
const fileHeading = "file"

// readParts reads files as one sheet.
func readParts(name string, parts []Part, labels *input.Labels, options Options) (*sheet, error) {
	var sheets []*sheet
	size := 0
	options.budget = new(budget)
	defer options.Notes.Condense()
	for _, part := range parts {
		source, err := input.Open(part.File, "signal", options.Skip, options.Notes)
		if err != nil {
			return nil, err
		}
		if size += source.Size; size > input.MaxFileSize {
			return nil, source.Errorf("the files hold more than the limit of %d MiB in all", input.MaxFileSize>>20)
		}
		s, err := readingSheet(source, labels, options)
		if err != nil {
			return nil, cmp.Or(source.RefuseForeign(false), err)
		}
		sheets = append(sheets, s)
	}
	if len(parts) == 1 {
		return sheets[0], nil
	}
	return join(name, parts, sheets, labels)
}

func readingSheet(s *input.File, labels *input.Labels, options Options) (*sheet, error) {
	t, err := s.Table(input.Wanted{
		What: "readings", Key: "signal.variable", Name: options.Variable, Sheets: input.ReadingSheets, Vertices: labels.Len(),
		Arrays: func(all []*container.Array) []*container.Array { return input.ReadingArrays(all, labels.Len()) },
	})
	if err != nil {
		return nil, err
	}
	fromArray := s.Binary != nil && s.Binary.Sheets == nil
	if fromArray && options.Header == nil {
		options.Header = new(false)
	}
	read, err := readSheet(t, options, labels)
	if err == nil {
		read.fromArray = fromArray
	}
	return read, err
}

// join stacks sheets, with their columns lined up by heading, and adds a column
// with the name of each row's file.
func join(name string, parts []Part, sheets []*sheet, labels *input.Labels) (*sheet, error) {
	first := sheets[0]
	all := &sheet{
		table:   input.Table{File: name, Delimiter: first.table.Delimiter, Fixed: first.table.Fixed, Part: fmt.Sprint(len(sheets), " files")},
		options: first.options, parts: sheets, account: first.account,
	}
	places := make([][]int, len(sheets))
	for k, s := range sheets {
		if (s.header == nil) != (first.header == nil) || s.header == nil && s.width != first.width {
			return nil, s.errorAt(s.data[0],
				"this file's columns are not those of %s; give every file a header, or narrow the pattern", first.table.File)
		}
		for i := range s.width {
			places[k] = append(places[k], all.placeOf(s, i, places[k]))
		}
		if k > 0 && slices.Min(places[k]) >= first.width {
			return nil, s.errorAt(s.data[0], "this file has none of the columns of %s; narrow the pattern", first.table.File)
		}
		all.width = max(all.width, slices.Max(places[k])+1)
	}
	all.width++
	if err := all.stack(parts, places, all.sharedTimes(labels)); err != nil {
		return nil, err
	}
	all.note("read %d files as one table", len(sheets))
	return all, nil
}

// sharedTimes returns the columns of the time, if all the others are sensors.
func (s *sheet) sharedTimes(labels *input.Labels) []int {
	times := s.parts[0].leadingTimes()
	toldOtherwise := s.options.Label != "" || s.options.Layout != "" && s.options.Layout != timeInRows
	if s.header == nil || len(times) == 0 || s.heading(0) == "" || toldOtherwise {
		return nil
	}
	// Some may be sensors that the graph lacks.
	sensors := s.header[len(times):]
	if labels.Fit(sensors).Covered < 2 || input.FindColumn(sensors, input.LabelNames) >= 0 || len(s.options.Where) > 0 {
		return nil
	}
	return times
}

// stack adds the parts' rows. Where each file has sensors of its own, those of one time
// share a row, or the table would grow with the square of the files.
func (s *sheet) stack(parts []Part, places [][]int, times []int) error {
	rowAt := map[string]input.Row{}
	for k, part := range s.parts {
		own := lists.Map(times, func(column int) int { return slices.Index(places[k], column) }) // the part's columns of the time
		for _, r := range part.data {
			when := strings.Join(cellsOf(r, own), " ")
			row, shares := rowAt[when]
			for i := range r.Cells {
				shares = shares && (places[k][i] < len(times) || row.Cells[places[k][i]] == "")
			}
			if !shares || row.File == part.table.File || strings.TrimSpace(when) == "" {
				row = input.Row{Line: r.Line, Cells: make([]string, s.width), File: part.table.File}
				row.Cells[s.width-1] = parts[k].Name
				if err := s.spend(row); err != nil {
					return err
				}
				rowAt[when], s.data = row, append(s.data, row)
			}
			for i, cell := range r.Cells {
				row.Cells[places[k][i]] = cell
			}
		}
	}
	return nil
}

// origin returns the row, as its own file has it, that a cell came from.
func (s *sheet) origin(r input.Row, column int) input.Row {
	for _, part := range s.parts {
		own := slices.Index(part.header, s.heading(column))
		if i := slices.IndexFunc(part.data, func(other input.Row) bool { return own >= 0 && other.Cell(own) == r.Cell(column) }); i >= 0 {
			r.File, r.Line = part.table.File, part.data[i].Line
			break
		}
	}
	return r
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
