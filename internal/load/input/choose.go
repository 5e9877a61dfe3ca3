package input

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

// A binary file may hold several sheets or arrays. Whatever else could be the one wanted is
// named in a warning, with the setting that would take it.

// Wanted describes the part of a binary file that a reader needs.
type Wanted struct {
	// What names it, and Key is the setting that gives its Name.
	What, Key, Name string
	// Sheets matches the usual names of such a worksheet.
	Sheets *regexp.Regexp
	// Arrays returns those that could be it.
	Arrays func([]*container.Array) []*container.Array
	// Vertices, if not 0, is the length of one of its sides.
	Vertices int
}

func holdsNumbers(sheet container.Sheet) bool {
	return slices.ContainsFunc(sheet.Rows, func(cells []string) bool { return slices.ContainsFunc(cells, LooksNumeric) })
}

// narrow keeps the items that have a property, unless none has.
func narrow[T any](items []T, has func(T) bool) []T {
	if kept := lists.Keep(items, has); len(kept) > 0 {
		return kept
	}
	return items
}

func (s *File) chooseSheet(w Wanted) (*container.Sheet, error) {
	all := s.Binary.Sheets
	fitting := lists.Keep(all, func(sheet container.Sheet) bool { return strings.EqualFold(sheet.Name, w.Name) })
	couldBe := func(sheet container.Sheet) bool { return w.Sheets == GraphSheets || holdsNumbers(sheet) }
	if w.Name == "" {
		fitting = narrow(narrow(all, func(sheet container.Sheet) bool { return !sheet.Hidden }), couldBe)
		fitting = narrow(fitting, func(sheet container.Sheet) bool { return w.Sheets.MatchString(sheet.Name) })
	}
	if len(fitting) != 1 {
		return nil, s.Errorf("the workbook has the sheets %q; set %s to the one with the %s", sheetNames(all), w.Key, w.What)
	}
	chosen := &fitting[0]
	if len(all) > 1 && w.Name == "" {
		s.Notes.Add(s.Path, "took the sheet %q for the %s", chosen.Name, w.What)
		others := lists.Keep(all, func(sheet container.Sheet) bool {
			return sheet.Name != chosen.Name && couldBe(sheet) && (sheet.Hidden || !w.isForAnotherReader(sheet.Name))
		})
		if len(others) > 0 {
			s.Notes.Add(s.Path, "warning: passed over the sheets %q; %s takes one of them for the %s", sheetNames(others), w.Key, w.What)
		}
	}
	if chosen.Unevaluated > 0 {
		s.Notes.Add(s.Path, "warning: the sheet %q has formulas without values (%d); %s", chosen.Name, chosen.Unevaluated, EvaluateAdvice)
	}
	if chosen.Formulas > 0 && chosen.Zeros == chosen.Formulas {
		s.Notes.Add(s.Path, "warning: every formula of the sheet %q has the value 0, as if it was never calculated (%d); "+
			"open the workbook in a spreadsheet program, recalculate it, and save it", chosen.Name, chosen.Formulas)
	}
	return chosen, nil
}

// EvaluateAdvice says how the formulas of a workbook get their values.
const EvaluateAdvice = "open the workbook in a spreadsheet program, and save it"

func (w Wanted) isForAnotherReader(name string) bool {
	return slices.ContainsFunc([]*regexp.Regexp{GraphSheets, PositionSheets, ReadingSheets}, func(usual *regexp.Regexp) bool {
		return usual != w.Sheets && usual.MatchString(name)
	})
}

func sheetNames(sheets []container.Sheet) []string {
	return lists.Map(sheets, func(sheet container.Sheet) string { return sheet.Name })
}

// Array returns the wanted array.
func (s *File) Array(w Wanted) (*container.Array, error) {
	all := lists.Keep(s.Binary.Arrays, func(a *container.Array) bool { return a.Rows*a.Columns > 0 })
	fitting := all
	if w.Name != "" && (len(all) != 1 || all[0].Name != "") {
		fitting = lists.Keep(all, func(a *container.Array) bool { return a.Name == w.Name })
	} else if len(all) > 1 {
		fitting = w.Arrays(all)
	}
	switch {
	case len(fitting) > 1:
		return nil, s.Errorf("the %s could be any of %s; set %s to one", w.What, Describe(fitting...), w.Key)
	case len(fitting) == 0:
		return nil, s.Errorf("%s", strings.TrimSuffix(fmt.Sprintf("no array %sfits the %s; the file holds %s, and %s names one; %s",
			strings.TrimLeft(w.Name+" ", " "), w.What, Describe(all...), w.Key, reasons(s.Binary.Unread)), "; "))
	case w.Name != "":
		return fitting[0], nil
	case len(all) > 1:
		s.Notes.Add(s.Path, "took the variable %s for the %s", fitting[0].Name, w.What)
	}
	return fitting[0], s.mentionOthers(w, fitting[0], all)
}

// mentionOthers names the arrays that were passed over, and asks if one that cannot be read
// is as likely as the one chosen.
func (s *File) mentionOthers(w Wanted, chosen *container.Array, all []*container.Array) error {
	alike := lists.Keep(all, func(a *container.Array) bool {
		return a != chosen && min(a.Rows, a.Columns) == min(chosen.Rows, chosen.Columns) && a.Rows*a.Columns == chosen.Rows*chosen.Columns
	})
	if len(alike) > 0 {
		s.Notes.Add(s.Path, "warning: passed over %s; %s takes another for the %s", Describe(alike...), w.Key, w.What)
	}
	side := cmp.Or(w.Vertices, max(chosen.Rows, chosen.Columns))
	unread := lists.Keep(s.Binary.Unread, func(u container.Unread) bool { return u.Shape == nil || slices.Contains(u.Shape, side) })
	sized := slices.ContainsFunc(unread, func(u container.Unread) bool { return u.Shape != nil && !u.Text })
	switch {
	case sized && w.Sheets == ReadingSheets && !w.Sheets.MatchString(chosen.Name):
		return s.Errorf("the %s could be in an array that cannot be read: %s; or set %s to %s if that holds them", w.What,
			reasons(unread), w.Key, chosen.Name)
	case sized || slices.ContainsFunc(unread, func(u container.Unread) bool { return u.Shape == nil }):
		s.Notes.Add(s.Path, "warning: passed over what cannot be read: %s; then name it in %s", reasons(unread), w.Key)
	}
	return nil
}

func reasons(unread []container.Unread) string {
	return text.Several(unread, 5, func(u container.Unread) string { return u.Reason })
}

// Describe lists arrays for a message.
func Describe(arrays ...*container.Array) string {
	size := func(a *container.Array) string {
		return strings.TrimSpace(fmt.Sprintf("%s (%d × %d)", a.Name, a.Rows, a.Columns))
	}
	return cmp.Or(text.Several(arrays, 30, size), "no array of real numbers")
}

// The usual names of worksheets and arrays.
var (
	GraphSheets    = regexp.MustCompile(`(?i)edge|link|adj|graph|pipe`)
	PositionSheets = regexp.MustCompile(`(?i)pos|coord|loc|node|station|sensor`)
	ReadingSheets  = regexp.MustCompile(`(?i)read|signal|data|value|measure`)
	PositionArrays = regexp.MustCompile(`(?i)(^|\.)(xy|pos|positions?|coords?|coordinates|points|lonlat|latlon)$`)
)

// IsAdjacency reports whether an array has links, none of them negative or on the diagonal.
func IsAdjacency(a *container.Array) (linked bool) {
	for e := range a.NonZero() {
		if e.Row == e.Column || !(e.Value > 0) {
			return false
		}
		linked = true
	}
	return linked
}

// PlaceArrays returns the arrays that could hold the positions of n vertices, or of
// any number if n is 0, in so many dimensions.
func PlaceArrays(all []*container.Array, n, dimensions int) []*container.Array {
	fitting := lists.Keep(all, func(a *container.Array) bool {
		fits := func(vertices, axes int) bool { return axes == dimensions && (vertices == n || n == 0 && vertices > 2) }
		return !a.Sparse && (fits(a.Rows, a.Columns) || fits(a.Columns, a.Rows))
	})
	if named := lists.Keep(fitting, func(a *container.Array) bool { return PositionArrays.MatchString(a.Name) }); len(named) > 0 {
		return named
	}
	return fitting
}

// ReadingArrays returns the arrays that could hold the readings of n vertices.
func ReadingArrays(all []*container.Array, n int) []*container.Array {
	return lists.Keep(all, func(a *container.Array) bool {
		isGraph := a.Rows == a.Columns && (a.Sparse || IsAdjacency(a))
		return (a.Rows == n || a.Columns == n) && !isGraph && !PositionArrays.MatchString(a.Name)
	})
}
