package input

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

// MaxFileSize limits a file, in bytes once unpacked.
const MaxFileSize = 1 << 30

// MaxCells is the size of the largest array that is read as a table, and the most lines of any text.
const MaxCells = MaxFileSize / 16

// maxLine keeps the cells of one line within 1 GiB.
const maxLine = 64 << 20

// File is a file's content: text, or what a binary file holds.
type File struct {
	Path   string
	Text   string
	Binary *container.Contents
	Size   int
	Notes  *text.Notes
	// section is that of the scenario which names the file.
	section string
	skip    int
}

// Open reads a file that a section of the scenario names, and unpacks or decodes it. It passes over the
// first so many lines, or rows. The others keep their numbers.
func Open(file text.File, section string, skip int, notes *text.Notes) (*File, error) {
	data, err := file.Bytes(MaxFileSize)
	if err != nil {
		return nil, err
	}
	s := &File{Path: file.Path, Size: len(data), Notes: notes, section: section, skip: skip}
	if s.Binary, err = container.Open(file.Path, data, MaxFileSize); err != nil {
		return nil, s.Errorf("%w", err)
	} else if s.Binary != nil {
		return s, nil
	}
	// Short lines take far more memory as rows than as text.
	if lines := max(bytes.Count(data, []byte("\n")), bytes.Count(data, []byte("\r"))); lines > MaxCells {
		return nil, text.Place{File: file.Path, Line: MaxCells + 1}.Errorf("the file has %d lines, and the limit is %d", lines, MaxCells)
	}
	rest, err := text.Decode(file.Path, data, notes)
	number := 0
	for line := range strings.Lines(rest) {
		if number++; len(line) > maxLine {
			return nil, text.Place{File: file.Path, Line: number}.Errorf("this line is longer than the limit of %d MiB", maxLine>>20)
		}
	}
	for range skip {
		if _, rest, _ = strings.Cut(rest, "\n"); rest == "" {
			return nil, cmp.Or(err, s.Errorf("%s.skip is %d, which leaves nothing of the file", section, skip))
		}
	}
	s.Text = strings.Repeat("\n", skip) + rest
	return s, cmp.Or(err, s.RefuseForeign(true))
}

// Errorf returns an error that names the file.
func (s *File) Errorf(format string, args ...any) error {
	return text.Place{File: s.Path}.Errorf(format, args...)
}

// TextTable returns the text as a table.
func (s *File) TextTable() *Table { return &Table{File: s.Path, Text: s.Text, skip: s.skip} }

// Table returns the text, or the wanted sheet or array, as a table.
func (s *File) Table(w Wanted) (*Table, error) {
	switch {
	case s.Binary == nil:
		return s.TextTable(), nil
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
	sheet, err := s.chooseSheet(w)
	if err != nil {
		return nil, err
	}
	margin := math.MaxInt // the empty columns to the left of the table
	for _, cells := range sheet.Rows[min(s.skip, len(sheet.Rows)):] {
		if first := slices.IndexFunc(cells, func(cell string) bool { return cell != "" }); first >= 0 {
			margin = min(margin, first)
		}
	}
	return &Table{File: s.Path, Part: "the sheet " + text.Excerpt(sheet.Name), skip: s.skip, Fixed: func(yield func(Row) bool) {
		for i, cells := range sheet.Rows {
			if !yield(Row{Line: i + 1, Cells: trimCells(slices.Clone(cells[min(margin, len(cells)):]))}) {
				return
			}
		}
	}}, nil
}

// TableOf writes an array's numbers out exactly, so that the rules for text apply.
func (s *File) TableOf(a *container.Array) (*Table, error) {
	if a.Rows*a.Columns > MaxCells {
		return nil, s.Errorf("the array %s has more than the limit of %d values", Describe(a), MaxCells)
	}
	values := a.Dense()
	return &Table{File: s.Path, Part: "the array " + Describe(a), skip: s.skip, Fixed: func(yield func(Row) bool) {
		for i := range a.Rows {
			cells := make([]string, a.Columns)
			for j, value := range values[i*a.Columns:][:a.Columns] {
				if cells[j] = Spell(value); math.Abs(value) >= 1<<53 {
					cells[j] = cmp.Or(a.Whole(i, j), cells[j])
				}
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
