package tables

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

// MaxFileSize limits a file, in bytes once unpacked.
const MaxFileSize = 1 << 30

// MaxCells is the size of the largest array that is read as a table.
const MaxCells = MaxFileSize / 16

// File is a file's content: text, or what a binary file holds.
type File struct {
	Path   string
	Text   string
	Binary *container.Contents
	Size   int
	Notes  *text.Notes
}

// Open reads a file, and unpacks or decodes it.
func Open(file text.File, notes *text.Notes) (*File, error) {
	data, err := file.Bytes(MaxFileSize)
	if err != nil {
		return nil, err
	}
	s := &File{Path: file.Path, Size: len(data), Notes: notes}
	if s.Binary, err = container.Open(file.Path, data, MaxFileSize); err != nil {
		return nil, s.Errorf("%w", err)
	}
	if s.Binary == nil {
		s.Text, err = text.Decode(file.Path, data, notes)
	}
	return s, err
}

// Errorf returns an error that names the file.
func (s *File) Errorf(format string, args ...any) error {
	return text.Place{File: s.Path}.Errorf(format, args...)
}

// Wanted describes the part of a binary file that a reader needs.
type Wanted struct {
	// What names it, and key is the setting that gives its name.
	What, Key, Name string
	// Sheets matches the usual names of such a worksheet.
	Sheets *regexp.Regexp
	// Arrays returns those that could be it.
	Arrays func([]*container.Array) []*container.Array
}

// Table returns the text, or the wanted sheet or array, as a table.
func (s *File) Table(w Wanted) (*Table, error) {
	switch {
	case s.Binary == nil:
		return &Table{File: s.Path, Text: s.Text}, nil
	case s.Binary.Sheets != nil:
		return s.Sheet(w)
	}
	array, err := s.Array(w)
	if err != nil {
		return nil, err
	}
	return s.TableOf(array)
}

// Sheet returns the wanted worksheet.
func (s *File) Sheet(w Wanted) (*Table, error) {
	sheets := s.Binary.Sheets
	var names []string
	for _, sheet := range sheets {
		names = append(names, sheet.Name)
	}
	fitting := slices.DeleteFunc(slices.Clone(sheets), func(sheet container.Sheet) bool {
		if w.Name != "" {
			return !strings.EqualFold(sheet.Name, w.Name)
		}
		return len(sheets) > 1 && !w.Sheets.MatchString(sheet.Name)
	})
	if len(fitting) != 1 {
		return nil, s.Errorf("the workbook has the sheets %q; set %s to the one with the %s", names, w.Key, w.What)
	}
	if len(sheets) > 1 && w.Name == "" {
		s.Notes.Add(s.Path, "took the sheet %q for the %s", fitting[0].Name, w.What)
	}
	margin := math.MaxInt // the empty columns to the left of the table
	for _, cells := range fitting[0].Rows {
		if first := slices.IndexFunc(cells, func(cell string) bool { return cell != "" }); first >= 0 {
			margin = min(margin, first)
		}
	}
	return &Table{File: s.Path, Fixed: func(yield func(Row) bool) {
		for i, cells := range fitting[0].Rows {
			if !yield(Row{Line: i + 1, Cells: trimCells(slices.Clone(cells[min(margin, len(cells)):]))}) {
				return
			}
		}
	}}, nil
}

// Array returns the wanted array.
func (s *File) Array(w Wanted) (*container.Array, error) {
	all := slices.DeleteFunc(slices.Clone(s.Binary.Arrays), func(a *container.Array) bool { return a.Rows*a.Columns == 0 })
	fitting := all
	if w.Name != "" && (len(all) != 1 || all[0].Name != "") {
		fitting = slices.DeleteFunc(slices.Clone(all), func(a *container.Array) bool { return a.Name != w.Name })
	} else if len(all) > 1 {
		fitting = w.Arrays(all)
	}
	switch {
	case len(fitting) > 1:
		return nil, s.Errorf("the %s could be any of %s; set %s to one", w.What, Describe(fitting), w.Key)
	case len(fitting) == 0:
		unread := strings.Join(s.Binary.Unread[:min(len(s.Binary.Unread), 5)], "; ")
		return nil, s.Errorf("%s", strings.TrimSuffix(fmt.Sprintf("no array %sfits the %s; the file holds %s, and %s names one; %s",
			strings.TrimLeft(w.Name+" ", " "), w.What, Describe(all), w.Key, unread), "; "))
	case len(all) > 1 && w.Name == "":
		s.Notes.Add(s.Path, "took the variable %s for the %s", fitting[0].Name, w.What)
	}
	return fitting[0], nil
}

// Describe lists arrays for a message.
func Describe(arrays []*container.Array) string {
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

// TableOf writes an array's numbers out exactly, so that the rules for text apply.
func (s *File) TableOf(a *container.Array) (*Table, error) {
	if a.Rows*a.Columns > MaxCells {
		return nil, s.Errorf("the array %s has more than the limit of %d values", Describe([]*container.Array{a}), MaxCells)
	}
	values := a.Dense()
	return &Table{File: s.Path, Fixed: func(yield func(Row) bool) {
		for i := range a.Rows {
			cells := make([]string, a.Columns)
			for j, value := range values[i*a.Columns:][:a.Columns] {
				cells[j] = Spell(value)
			}
			if !yield(Row{Line: i + 1, Cells: cells}) {
				return
			}
		}
	}}, nil
}

// Spell writes a number exactly.
func Spell(value float64) string {
	if value == math.Trunc(value) && math.Abs(value) < 1<<53 {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

// Keep returns the arrays that fit.
func Keep(arrays []*container.Array, fits func(*container.Array) bool) []*container.Array {
	return slices.DeleteFunc(slices.Clone(arrays), func(a *container.Array) bool { return !fits(a) })
}
