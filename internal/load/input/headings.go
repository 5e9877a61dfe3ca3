package input

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/sdnsim/sdnsim/internal/base/lists"
)

// Names lists the headings that give a column a role. The manual has the same lists.
type Names []string

// The headings of each role.
var (
	LabelNames    = Names{"id", "vertex", "node", "sensor", "station", "device", "label", "name"}
	TimeNames     = Names{"time", "timestamp", "datetime", "date", "year", "month", "day", "hour", "minute", "epoch", "step"}
	ValueNames    = Names{"value", "reading"}
	WeightNames   = Names{"weight"}
	QualityNames  = Names{"quality", "pdr", "prr"}
	QuantityNames = Names{"quantity", "parameter", "variable", "unit", "channel", "type", "metric", "measurement"}
	HeightNames   = Names{"z", "altitude", "elevation"}
	// IndexNames head the row numbers that pandas and R add.
	IndexNames = Names{"", "index", "unnamed0"}

	EndNames = [][2]Names{
		{{"source"}, {"target"}}, {{"from"}, {"to"}}, {{"src"}, {"dst"}}, {{"u"}, {"v"}},
		{{"node1"}, {"node2"}}, {{"endnodes1"}, {"endnodes2"}},
	}
	LongitudeNames = Names{"lon", "long", "lng", "longitude"}
	LatitudeNames  = Names{"lat", "latitude"}
	PlaceNames     = [][2]Names{{{"x"}, {"y"}}, {{"easting"}, {"northing"}}, {LongitudeNames, LatitudeNames}}
)

// Has reports whether a heading is on the list. Case, spaces, punctuation, a unit in brackets and "id" at its end do not matter.
func (n Names) Has(heading string) bool {
	name := PlainName(heading)
	return slices.Contains(n, name) || len(name) > len("id") && slices.Contains(n, strings.TrimSuffix(name, "id"))
}

// In returns the columns whose headings are on the list.
func (n Names) In(header []string) []int {
	return lists.Keep(lists.Indices(len(header)), func(i int) bool { return n.Has(header[i]) })
}

// PairsIn returns the pairs of columns whose headings are one of some pairs.
func PairsIn(header []string, names [][2]Names) (pairs [][2]int) {
	for _, pair := range names {
		for _, first := range pair[0].In(header) {
			for _, second := range pair[1].In(header) {
				pairs = append(pairs, [2]int{first, second})
			}
		}
	}
	return pairs
}

var degrees = regexp.MustCompile(`(?i)^(lat|latitude|lon|long|lng|longitude)[ _.-]\pL.*`)

// PlainName returns a heading in lower case, without punctuation or a unit. That is in brackets, or follows lat or lon.
func PlainName(heading string) string {
	if unit := strings.IndexAny(heading, "(["); unit > 0 {
		heading = heading[:unit]
	}
	heading = degrees.ReplaceAllString(heading, "$1")
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

// FindNamed returns the column that a key names, by its heading or else by its number from 1, or -1.
func FindNamed(header []string, name string) int {
	if i := slices.Index(header, name); i >= 0 && name != "" {
		return i
	}
	if i := slices.IndexFunc(header, func(cell string) bool { return cell != "" && strings.EqualFold(Tidy(cell), Tidy(name)) }); i >= 0 {
		return i
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 {
		return number - 1
	}
	return -1
}

// HasHeading reports whether a row has any of some headings that keys name. A number is no heading.
func HasHeading[Name ~string](cells []string, names ...Name) bool {
	return slices.ContainsFunc(names, func(name Name) bool { return !LooksNumeric(string(name)) && FindNamed(cells, string(name)) >= 0 })
}
