package input

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// The usual headings of each kind of column, the likeliest first.
const (
	labelNames = "vertex node label id sensor station name vertexid nodeid sensorid stationid device deviceid index"
	indexNames = "unnamed0 idx no nr num number row rowid rownames fid oid objectid uid serial"
	timeNames  = "time date datetime timestamp hour day month year minute epoch step timestep period " +
		"timeutc dateutc datum zeit uhrzeit heure fecha hora"
	longitudeNames = "lon long lng longitude"
	latitudeNames  = "lat latitude"
	xNames         = "x " + longitudeNames + " easting posx xcoord"
	yNames         = "y " + latitudeNames + " northing posy ycoord"
)

// findColumn returns the first column that has one of the names, or -1. Case,
// spaces, punctuation and a unit in brackets do not matter.
func findColumn(header []string, names string) int {
	for name := range strings.FieldsSeq(names) {
		if i := slices.IndexFunc(header, func(cell string) bool { return plainName(cell) == name }); i >= 0 {
			return i
		}
	}
	return -1
}

func plainName(cell string) string {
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

func isNamed(cell, names string) bool { return findColumn([]string{cell}, names) == 0 }

var (
	idSuffix  = regexp.MustCompile(`(?i:[ _.-](id|no|nr|number|code|index))$|[a-z](Id|ID)$`)
	firstWord = regexp.MustCompile(`^\pL+`)
	clockTime = regexp.MustCompile(`^(\d{4}[-/.]\d\d?([-/.]\d\d?|$)|\d\d?[-/.](\d\d?|\pL{3})[-/.]\d\d|\d\d?:\d\d)`)
)

// namesAnID reports whether a heading is that of an identifier or a row number.
func namesAnID(cell string) bool {
	return isNamed(cell, labelNames) || isNamed(cell, indexNames) || idSuffix.MatchString(cell)
}

// positionColumns returns the columns of x and y, or -1 twice.
func positionColumns(header []string) (x, y int) {
	x, y = findColumn(header, xNames), findColumn(header, yNames)
	if x < 0 || y < 0 {
		x, y = slices.IndexFunc(header, isLongitude), slices.IndexFunc(header, isLatitude)
	}
	if x < 0 || y < 0 {
		return -1, -1
	}
	return x, y
}

func isLongitude(heading string) bool { return isNamed(firstWord.FindString(heading), longitudeNames) }
func isLatitude(heading string) bool  { return isNamed(firstWord.FindString(heading), latitudeNames) }

// looksLikeTime reports whether a cell begins as a date or a time of day does.
func looksLikeTime(cell string) bool { return clockTime.MatchString(cell) && !looksNumeric(cell) }

func isFractional(cell string) bool { return looksNumeric(cell) && !isWhole(cell) }

func column(rows []row, i int) []string {
	cells := make([]string, len(rows))
	for k, r := range rows {
		cells[k] = r.cell(i)
	}
	return cells
}

func every[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

// isCounter reports whether cells run 0, 1, 2, … or 1, 2, 3, ….
func isCounter(cells []string) bool {
	first := int64(-1)
	for i, cell := range cells {
		number, whole := wholeNumber(cell)
		if i == 0 {
			first = number
		}
		if !whole || number != first+int64(i) {
			return false
		}
	}
	return first == 0 || first == 1
}

// set holds labels, apart from their case and the spelling of numbers.
type set map[string]bool

func setOf(lists ...[]string) set {
	s := set{}
	for _, cells := range lists {
		for _, cell := range cells {
			s[fold(cell)] = true
		}
	}
	return s
}

func (s set) has(cell string) bool { return s[fold(cell)] }

func (s set) common(other set) (count int) {
	for label := range s {
		if other[label] {
			count++
		}
	}
	return count
}

func widest(rows []row) (width int) {
	for _, r := range rows {
		width = max(width, len(r.cells))
	}
	return width
}
