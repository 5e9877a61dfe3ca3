package sensors

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input/tables"
)

const anglePart = `(\d+(?:[.,]\d+)?)`

// angle matches degrees, minutes and seconds, with a sign or a hemisphere.
var angle = regexp.MustCompile(`^([NSEW]?)\s*([-+−]?)` + anglePart + `\s*(?:[°º:d ]\s*` + minutes + `)?\s*([NSEW]?)$`)

const (
	minutes = `(?:` + anglePart + `\s*(?:['′’: ]\s*` + seconds + `)?)?`
	seconds = `(?:` + anglePart + `\s*(?:"|″|”|''|′′)?)?`
)

// parseAngle reads 48°51'18N and the like. hemisphere is "" if none is given.
func parseAngle(cell string) (degrees float64, hemisphere string, ok bool) {
	parts := angle.FindStringSubmatch(cell)
	if parts == nil {
		return 0, "", false
	}
	hemisphere = parts[1] + parts[6]
	for i, part := range parts[3:6] {
		value, _ := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64) // an absent part is 0
		if i > 0 && value > 60 {
			return 0, "", false
		}
		degrees += value / math.Pow(60, float64(i))
	}
	negative := parts[2] != "" && parts[2] != "+"
	if negative || hemisphere == "S" || hemisphere == "W" {
		degrees = -degrees
	}
	return degrees, hemisphere, len(hemisphere) <= 1 && (!negative || hemisphere == "")
}

// isAngle reports whether a cell can be nothing but an angle.
func isAngle(cell string) bool {
	if !strings.ContainsAny(cell, "°ºNSEW") {
		return false
	}
	_, _, ok := parseAngle(cell)
	// A label such as N12 or 3E is no angle.
	return ok && strings.ContainsAny(cell, "°º.:")
}

// convertAngles rewrites degrees, minutes and seconds as decimals, and reports
// whether there were any.
func (s *sheet) convertAngles(x, y int) (found bool, err error) {
	for axis, i := range []int{x, y} {
		letters := []string{"EW", "NS"}[axis]
		if !slices.ContainsFunc(tables.Column(s.data, i), isAngle) && !tables.IsLongitude(s.heading(x)) {
			continue
		}
		for _, r := range s.data {
			degrees, hemisphere, ok := parseAngle(r.Cell(i))
			if !ok || tables.LooksNumeric(r.Cell(i)) {
				continue
			}
			if !strings.Contains(letters, hemisphere) {
				return false, s.errorAt(r, "column %s holds %s, but should be in the hemisphere %c or %c", s.columnName(i),
					text.Excerpt(r.Cell(i)), letters[0], letters[1])
			}
			r.Cells[i], found = spellNeutrally(degrees), true
		}
	}
	return found, nil
}
