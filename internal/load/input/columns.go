package input

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/sdnsim/sdnsim/internal/base/lists"
)

// The usual headings of each kind of column, the likeliest first.
const (
	LabelNames = "vertex node label id sensor station name vertexid nodeid sensorid stationid device deviceid index"
	IndexNames = "unnamed0 idx no nr num number row rowid rownames fid oid objectid uid serial"
	TimeNames  = "time date datetime timestamp hour day month year minute epoch step timestep period " +
		"timeutc dateutc datum zeit uhrzeit heure fecha hora"
	longitudeNames = "lon long lng longitude"
	latitudeNames  = "lat latitude"
	xNames         = "x " + longitudeNames + " easting posx xcoord"
	yNames         = "y " + latitudeNames + " northing posy ycoord"
)

// FindColumn returns the first column that has one of the names, or -1. Case,
// spaces, punctuation and a unit in brackets do not matter.
func FindColumn(header []string, names string) int {
	for name := range strings.FieldsSeq(names) {
		if i := slices.IndexFunc(header, func(cell string) bool { return PlainName(cell) == name }); i >= 0 {
			return i
		}
	}
	return -1
}

// PlainName returns a heading in lower case, without punctuation or a unit in brackets.
func PlainName(cell string) string {
	if unit := strings.IndexAny(cell, "(["); unit > 0 {
		cell = cell[:unit]
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}

// IsNamed reports whether a heading is one of some names, which are separated by spaces.
func IsNamed(cell, names string) bool { return FindColumn([]string{cell}, names) == 0 }

var (
	idSuffix = regexp.MustCompile(`(?i:[ _.-](id|no|nr|number|code|index))$|[a-z](Id|ID)$`)
	// FirstWord matches the letters with which a heading begins.
	FirstWord = regexp.MustCompile(`^\pL+`)
	clockTime = regexp.MustCompile(`^(\d{4}[-/.]\d\d?([-/.]\d\d?|$)|\d\d?[-/.](\d\d?|\pL{3})[-/.]\d\d|\d\d?:\d\d)`)
)

// NamesAnID reports whether a heading is that of an identifier or a row number.
func NamesAnID(cell string) bool {
	return IsNamed(cell, LabelNames) || IsNamed(cell, IndexNames) || idSuffix.MatchString(cell)
}

// PositionColumns returns the columns of x and y, or -1 twice.
func PositionColumns(header []string) (x, y int) {
	x, y = FindColumn(header, xNames), FindColumn(header, yNames)
	if x < 0 || y < 0 {
		x, y = slices.IndexFunc(header, IsLongitude), slices.IndexFunc(header, IsLatitude)
	}
	if x < 0 || y < 0 {
		return -1, -1
	}
	return x, y
}

// IsLongitude reports whether a heading is that of a longitude.
func IsLongitude(heading string) bool { return IsNamed(FirstWord.FindString(heading), longitudeNames) }

// IsLatitude reports whether a heading is that of a latitude.
func IsLatitude(heading string) bool { return IsNamed(FirstWord.FindString(heading), latitudeNames) }

// LooksLikeTime reports whether a cell begins as a date or a time of day does.
func LooksLikeTime(cell string) bool { return clockTime.MatchString(cell) && !LooksNumeric(cell) }

// IsFractional reports whether a cell is a number, and not a whole one.
func IsFractional(cell string) bool { return LooksNumeric(cell) && !IsWhole(cell) }

// Column returns cell i of each row.
func Column(rows []Row, i int) []string {
	return lists.Map(rows, func(r Row) string { return r.Cell(i) })
}

// Every reports whether all items have a property.
func Every[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

// IsCounter reports whether cells run 0, 1, 2, … or 1, 2, 3, ….
func IsCounter(cells []string) bool {
	first, _ := WholeNumber(Row{Cells: cells}.Cell(0))
	for i, cell := range cells {
		if number, whole := WholeNumber(cell); !whole || number != first+int64(i) {
			return false
		}
	}
	return len(cells) > 0 && (first == 0 || first == 1)
}

// Set holds labels, apart from their case and the spelling of numbers.
type Set map[string]bool

// SetOf returns the set of some cells.
func SetOf(lists ...[]string) Set {
	s := Set{}
	for _, cells := range lists {
		for _, cell := range cells {
			s[Fold(cell)] = true
		}
	}
	return s
}

// Has reports whether the set holds a cell.
func (s Set) Has(cell string) bool { return s[Fold(cell)] }

// Common counts the cells in both sets.
func (s Set) Common(other Set) (count int) {
	for label := range s {
		if other[label] {
			count++
		}
	}
	return count
}

// Widest returns the most cells in any row.
func Widest(rows []Row) (width int) {
	for _, r := range rows {
		width = max(width, len(r.Cells))
	}
	return width
}
