package input

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Tidy trims a label, and gives its accents one spelling.
func Tidy(label string) string { return norm.NFC.String(strings.TrimSpace(label)) }

// Fold returns a label apart from case and leading zeros.
func Fold(label string) string {
	if number, whole := WholeNumber(label); whole {
		return strconv.FormatInt(number, 10)
	}
	return strings.ToLower(label)
}

// WholeNumber reads 7, and also 7.0 and 7e+00 as NumPy and R write it.
func WholeNumber(s string) (int64, bool) {
	if s == "" || !strings.ContainsAny(s[:1], "0123456789+-") {
		return 0, false
	}
	if number, err := strconv.ParseInt(s, 10, 64); err == nil {
		return number, true
	}
	if !strings.ContainsAny(s, ".+") || strings.ContainsAny(s, "xX_") {
		return 0, false // 1e5 is as likely to be a hexadecimal name
	}
	number, err := strconv.ParseFloat(s, 64)
	return int64(number), err == nil && number == math.Trunc(number) && math.Abs(number) < 1<<53
}

// IsWhole reports whether a cell is a whole number.
func IsWhole(s string) bool {
	_, whole := WholeNumber(s)
	return whole
}

// MaxMagnitude keeps the squares and sums of readings finite.
const MaxMagnitude = 1e100

// IsMissing reports whether a cell is one of the usual words for no value.
func IsMissing(cell string) bool {
	return len(cell) <= 4 && slices.Contains([]string{"", "na", "n/a", "#n/a", "nan", "-nan", "null", "none"}, strings.ToLower(cell))
}

// ParseFinite reads a decimal number of at most MaxMagnitude.
func ParseFinite(s string) (float64, bool) {
	value, err := strconv.ParseFloat(strings.ReplaceAll(s, "−", "-"), 64)
	isGoSyntax := strings.ContainsFunc(s, func(r rune) bool { return r == 'x' || r == 'X' || r == '_' })
	return value, err == nil && math.Abs(value) <= MaxMagnitude && !isGoSyntax
}

// NumberOrNaN is ParseFinite with NaN for anything else.
func NumberOrNaN(s string) float64 {
	if value, ok := ParseFinite(s); ok {
		return value
	}
	return math.NaN()
}

// LooksNumeric accepts a number with either decimal mark.
func LooksNumeric(cell string) bool {
	if cell == "" || cell[0] > '9' && cell[0] <= unicode.MaxASCII { // most words, quickly
		return false
	}
	_, ok := ParseFinite(strings.ReplaceAll(Ungroup(cell), ",", "."))
	return ok
}

// thousands matches numbers whose marks can only separate thousands, as in
// 1,234.5 and 1 234.
var thousands = regexp.MustCompile(`^([-+−]?[1-9]\d{0,2})(?:` + byCommas + `|` + byPoints + `|` + bySpaces + `)$`)

const byCommas, byPoints, bySpaces = `((?:,\d{3})+)(\.\d+)`, `((?:\.\d{3})+)(,\d+)`, `((?:[ '\x{a0}\x{202f}]\d{3})+)([.,]\d+)?`

var groupMarks = strings.NewReplacer(",", "", ".", "", " ", "", "'", "", "\u00a0", "", "\u202f", "")

// Ungroup removes the marks between thousands, where they are unmistakable.
func Ungroup(cell string) string {
	// Any other mark is beyond ASCII. Naming it here would make the search several times slower.
	if !strings.ContainsFunc(cell, func(r rune) bool { return r == ',' || r == ' ' || r == '\'' || r > unicode.MaxASCII }) {
		return cell
	}
	parts := thousands.FindStringSubmatch(cell)
	if parts == nil {
		return cell
	}
	return parts[1] + groupMarks.Replace(parts[2]+parts[4]+parts[6]) + parts[3] + parts[5] + parts[7]
}

// Truth reads TRUE as 1 and FALSE as 0.
func Truth(cell string) (value float64, ok bool) {
	if strings.EqualFold(cell, "true") {
		return 1, true
	}
	return 0, strings.EqualFold(cell, "false")
}

// IsFractional reports whether a cell is a number, and not a whole one.
func IsFractional(cell string) bool { return !IsWhole(cell) && LooksNumeric(cell) }

// isValue reports whether a cell is a number, a truth, a time or an angle.
func isValue(cell string) bool {
	_, isTruth := Truth(cell)
	return isTruth || LooksNumeric(cell) || text.LooksLikeTime(cell) || IsAngle(cell)
}

// IsWord reports whether a cell is neither missing nor a value of any kind.
func IsWord(cell string) bool { return !IsMissing(cell) && !isValue(cell) }

// Alike reports whether two cells are one word or one number. The first may be TRUE for 1.
func Alike(a, b string) bool {
	if IsWhole(a) && IsWhole(b) {
		return Fold(a) == Fold(b)
	}
	truth, isTruth := Truth(a)
	return NumberOrNaN(a) == NumberOrNaN(b) || isTruth && truth == NumberOrNaN(b) || strings.EqualFold(a, b)
}

// IsCounter reports whether cells run 0, 1, 2, … or 1, 2, 3, ….
func IsCounter(cells []string) bool {
	first, _ := WholeNumber(Row{Cells: cells}.Cell(0))
	counts := func(i int) bool { return IsWhole(cells[i]) && Fold(cells[i]) == strconv.Itoa(int(first)+i) }
	return len(cells) > 0 && (first == 0 || first == 1) && lists.Every(lists.Indices(len(cells)), counts)
}

// Set holds labels, apart from their case and the spelling of numbers.
type Set map[string]bool

// SetOf returns the set of some cells.
func SetOf(lists ...[]string) Set {
	s := Set{}
	for _, cell := range slices.Concat(lists...) {
		s[Fold(cell)] = true
	}
	return s
}

// Has reports whether the set holds a cell.
func (s Set) Has(cell string) bool { return s[Fold(cell)] }
