package tables

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// MaxMagnitude keeps the squares and sums of readings finite.
const MaxMagnitude = 1e100

// IsMissing reports whether a cell is one of the usual words for no value.
func IsMissing(cell string) bool {
	return len(cell) <= 4 && slices.Contains([]string{"", "na", "n/a", "#n/a", "nan", "-nan", "null", "none"}, strings.ToLower(cell))
}

// ParseFinite reads a decimal number of at most MaxMagnitude.
func ParseFinite(s string) (float64, bool) {
	value, err := strconv.ParseFloat(strings.ReplaceAll(s, "−", "-"), 64)
	return value, err == nil && math.Abs(value) <= MaxMagnitude && !strings.ContainsAny(s, "xX_")
}

// LooksNumeric accepts a number with either decimal mark.
func LooksNumeric(cell string) bool {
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
	if !strings.ContainsAny(cell, ", '\u00a0\u202f") {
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
