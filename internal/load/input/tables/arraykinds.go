package tables

import (
	"regexp"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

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
