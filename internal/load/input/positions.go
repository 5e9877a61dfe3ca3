package input

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/network"
)

// Positions has a point for each vertex.
type Positions struct {
	Points []network.Point
	// Geographic is true if X is the longitude and Y the latitude.
	Geographic bool
	// Heights is nil unless there is a third coordinate.
	Heights []float64
}

// OnEarth reports whether a point can be a longitude and a latitude.
func OnEarth(p network.Point) bool { return math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 90 }

const anglePart = `(\d+(?:[.,]\d+)?)`

// angle matches degrees, minutes and seconds, with a sign or a hemisphere.
var angle = regexp.MustCompile(`^([NSEW]?)\s*([-+−]?)` + anglePart + `\s*(?:[°º:d ]\s*` + minutes + `)?\s*([NSEW]?)$`)

const (
	minutes = `(?:` + anglePart + `\s*(?:['′’: ]\s*` + seconds + `)?)?`
	seconds = `(?:` + anglePart + `\s*(?:"|″|”|''|′′)?)?`
)

// ParseAngle reads 48°51'18N and the like. hemisphere is "" if none is given.
func ParseAngle(cell string) (degrees float64, hemisphere string, ok bool) {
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

// IsAngle reports whether a cell can be nothing but an angle.
func IsAngle(cell string) bool {
	if !strings.ContainsAny(cell, "°ºNSEW") {
		return false
	}
	_, _, ok := ParseAngle(cell)
	// A label such as N12 or 3E is no angle.
	return ok && strings.ContainsAny(cell, "°º.:")
}
