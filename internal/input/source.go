package input

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/input/container"
	"github.com/sdnsim/sdnsim/internal/text"
)

// maxCells is the size of the largest array that is read as a table.
const maxCells = MaxFileSize / 16

// source is a file's content: text, or what a binary file holds.
type source struct {
	path   string
	text   string
	binary *container.Contents
	size   int
	notes  *text.Notes
}

func open(file text.File, notes *text.Notes) (*source, error) {
	data, err := file.Bytes(MaxFileSize)
	if err != nil {
		return nil, err
	}
	s := &source{path: file.Path, size: len(data), notes: notes}
	if s.binary, err = container.Open(file.Path, data, MaxFileSize); err != nil {
		return nil, s.errorf("%w", err)
	}
	if s.binary == nil {
		s.text, err = text.Decode(file.Path, data, notes)
	}
	return s, err
}

func (s *source) errorf(format string, args ...any) error {
	return text.Place{File: s.path}.Errorf(format, args...)
}

// wanted describes the part of a binary file that a reader needs.
type wanted struct {
	// what names it, and key is the setting that gives its name.
	what, key, name string
	// sheets matches the usual names of such a worksheet.
	sheets *regexp.Regexp
	// arrays returns those that could be it.
	arrays func([]*container.Array) []*container.Array
}

// table returns the text, or the wanted sheet or array, as a table.
func (s *source) table(w wanted) (*table, error) {
	switch {
	case s.binary == nil:
		return &table{file: s.path, source: s.text}, nil
	case s.binary.Sheets != nil:
		return s.sheet(w)
	}
	array, err := s.array(w)
	if err != nil {
		return nil, err
	}
	return s.tableOf(array)
}

func (s *source) sheet(w wanted) (*table, error) {
	sheets := s.binary.Sheets
	var names []string
	for _, sheet := range sheets {
		names = append(names, sheet.Name)
	}
	fitting := slices.DeleteFunc(slices.Clone(sheets), func(sheet container.Sheet) bool {
		if w.name != "" {
			return !strings.EqualFold(sheet.Name, w.name)
		}
		return len(sheets) > 1 && !w.sheets.MatchString(sheet.Name)
	})
	if len(fitting) != 1 {
		return nil, s.errorf("the workbook has the sheets %q; set %s to the one with the %s", names, w.key, w.what)
	}
	if len(sheets) > 1 && w.name == "" {
		s.notes.Add(s.path, "took the sheet %q for the %s", fitting[0].Name, w.what)
	}
	margin := math.MaxInt // the empty columns to the left of the table
	for _, cells := range fitting[0].Rows {
		if first := slices.IndexFunc(cells, func(cell string) bool { return cell != "" }); first >= 0 {
			margin = min(margin, first)
		}
	}
	return &table{file: s.path, fixed: func(yield func(row) bool) {
		for i, cells := range fitting[0].Rows {
			if !yield(row{line: i + 1, cells: trimCells(slices.Clone(cells[min(margin, len(cells)):]))}) {
				return
			}
		}
	}}, nil
}

func (s *source) array(w wanted) (*container.Array, error) {
	all := slices.DeleteFunc(slices.Clone(s.binary.Arrays), func(a *container.Array) bool { return a.Rows*a.Columns == 0 })
	fitting := all
	if w.name != "" && (len(all) != 1 || all[0].Name != "") {
		fitting = slices.DeleteFunc(slices.Clone(all), func(a *container.Array) bool { return a.Name != w.name })
	} else if len(all) > 1 {
		fitting = w.arrays(all)
	}
	switch {
	case len(fitting) > 1:
		return nil, s.errorf("the %s could be any of %s; set %s to one", w.what, describe(fitting), w.key)
	case len(fitting) == 0:
		unread := strings.Join(s.binary.Unread[:min(len(s.binary.Unread), 5)], "; ")
		return nil, s.errorf("%s", strings.TrimSuffix(fmt.Sprintf("no array %sfits the %s; the file holds %s, and %s names one; %s",
			strings.TrimLeft(w.name+" ", " "), w.what, describe(all), w.key, unread), "; "))
	case len(all) > 1 && w.name == "":
		s.notes.Add(s.path, "took the variable %s for the %s", fitting[0].Name, w.what)
	}
	return fitting[0], nil
}

func describe(arrays []*container.Array) string {
	const most = 30
	var names []string
	for _, a := range arrays[:min(len(arrays), most)] {
		names = append(names, fmt.Sprintf("%s (%d × %d)", a.Name, a.Rows, a.Columns))
	}
	if len(arrays) > most {
		names = append(names, fmt.Sprintf("%d more", len(arrays)-most))
	}
	if names == nil {
		return "no array of real numbers"
	}
	return strings.Join(names, ", ")
}

// tableOf writes an array's numbers out exactly, so that the rules for text apply.
func (s *source) tableOf(a *container.Array) (*table, error) {
	if a.Rows*a.Columns > maxCells {
		return nil, s.errorf("the array %s has more than the limit of %d values", describe([]*container.Array{a}), maxCells)
	}
	values := a.Dense()
	return &table{file: s.path, fixed: func(yield func(row) bool) {
		for i := range a.Rows {
			cells := make([]string, a.Columns)
			for j, value := range values[i*a.Columns:][:a.Columns] {
				cells[j] = spell(value)
			}
			if !yield(row{line: i + 1, cells: cells}) {
				return
			}
		}
	}}, nil
}

func spell(value float64) string {
	if value == math.Trunc(value) && math.Abs(value) < 1<<53 {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

func keep(arrays []*container.Array, fits func(*container.Array) bool) []*container.Array {
	return slices.DeleteFunc(slices.Clone(arrays), func(a *container.Array) bool { return !fits(a) })
}
