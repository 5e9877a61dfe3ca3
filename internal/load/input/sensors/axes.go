package sensors

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// findAxes finds which coordinate is which.
func (s *positionSheet) findAxes() (err error) {
	if s.ordered = s.isOn("EW", s.columns[0]) && s.isOn("NS", s.columns[1]); s.isOn("NS", s.columns[0]) && s.isOn("EW", s.columns[1]) {
		s.columns[0], s.columns[1], s.ordered = s.columns[1], s.columns[0], true
	}
	s.at.Geographic = s.ordered || input.IsAngle(s.Columns[s.columns[0]][0])
	if s.keys.Axes != nil {
		err = s.followAxes()
	}
	s.at.Geographic = *cmp.Or(s.keys.Geographic, &s.at.Geographic)
	z := input.FindNamed(s.Headings, "z")
	if err == nil && z >= 0 && len(s.keys.Axes)+len(s.keys.CoordinateColumns) == 0 && !s.at.Geographic && len(input.SetOf(s.Columns[z])) > 1 {
		return s.AskAt(0, "the column z could be a third coordinate, or something else",
			s.Answer("coordinate_columns", s.List(s.columns[0], s.columns[1], z), "distances are in space"),
			s.Answer("coordinate_columns", s.List(s.columns...), "they are flat"))
	}
	return err
}

// isOn reports whether a column is headed as the longitude, for "EW", or as the latitude, or has those hemispheres.
func (s *positionSheet) isOn(hemispheres string, column int) bool {
	names, first := map[string]input.Names{"EW": input.LongitudeNames, "NS": input.LatitudeNames}[hemispheres], s.Columns[column][0]
	return names.Has(s.Heading(column)) || s.Heading(column) == "" && input.IsAngle(first) && strings.ContainsAny(first, hemispheres)
}

// followAxes gives the columns the meanings that the key lists, in the order of the file or of graph.coordinate_columns.
func (s *positionSheet) followAxes() error {
	listed, _ := input.Named(s.Table, "coordinate_columns", s.keys.CoordinateColumns...) // as it did before
	if listed == nil {
		listed = slices.Sorted(slices.Values(s.columns))
	}
	x := s.columns[0]
	for i, name := range s.keys.Axes {
		s.columns[map[string]int{"y": 1, "lat": 1, "z": 2}[name]] = listed[i]
	}
	if s.ordered && x != s.columns[0] {
		return s.AskAt(0, fmt.Sprintf("graph.axes is %q, but the file has its longitude and latitude in the other order", s.keys.Axes))
	}
	s.ordered, s.at.Geographic = true, slices.Contains(s.keys.Axes, "lat")
	return nil
}

// findCoordinates finds the columns that a key names, that are headed as such, or that alone could be.
func (s *positionSheet) findCoordinates() (err error) {
	if s.columns, err = input.Named(s.Table, "coordinate_columns", s.keys.CoordinateColumns...); s.keys.CoordinateColumns != nil {
		return err
	}
	dimensions := max(2, len(s.keys.Axes))
	numbers := lists.Keep(s.Indices(), func(i int) bool {
		return !s.IsIndex(i) && !input.LabelNames.Has(s.Heading(i)) && i != input.FindNamed(s.Headings, s.label) &&
			(s.HasNumbers(i) || slices.ContainsFunc(s.Sample(i), input.IsAngle))
	})
	// Labels come first, unless a key says that there are none.
	if len(numbers) == dimensions+1 && s.label == "" && len(input.LabelNames.In(s.Headings)) == 0 && s.isIdentifier(numbers[0]) {
		numbers = numbers[1:]
	}
	choices := lists.Map(input.PairsIn(s.Headings, input.PlaceNames), func(pair [2]int) []int {
		heights := lists.Prefer(lists.Without(numbers, pair[:]...), func(i int) bool { return input.HeightNames.Has(s.Heading(i)) })
		return append(pair[:], heights[:min(len(heights), 2*(dimensions-2))]...)
	})
	if choices == nil {
		choices = [][]int{numbers}
	}
	if s.columns = choices[0]; len(choices) == 1 && len(s.columns) == dimensions {
		return nil
	}
	var answers []input.Answer
	for _, columns := range choices {
		for ; len(columns) >= dimensions && len(answers) < 12; columns = columns[1:] {
			answers = append(answers, s.Answer("coordinate_columns", s.List(columns[:dimensions]...), "those are x and y"))
		}
	}
	inSpace := s.Answer("coordinate_columns", s.List(numbers...), "those are x, y and z").If(len(numbers) == 3 && dimensions == 2)
	return s.AskAt(0, "nothing says which columns are the coordinates, of which each needs a column of numbers", append(answers, inSpace)...)
}

// placeOnEarth checks longitudes and latitudes, and puts them in that order if only one order fits the earth.
func (s *positionSheet) placeOnEarth(values [][]float64) error {
	offEarth := func(longitudes, latitudes []float64) int {
		return max(slices.IndexFunc(longitudes, func(x float64) bool { return math.Abs(x) > 360 }),
			slices.IndexFunc(latitudes, func(y float64) bool { return math.Abs(y) > 90 }))
	}
	switch row, swapped := offEarth(values[0], values[1]), offEarth(values[1], values[0]); {
	case !s.at.Geographic || row < 0 && (s.ordered || swapped >= 0):
		return nil
	case !s.ordered && row < 0:
		return s.AskAt(0, "nothing says which coordinate is the latitude",
			s.Answer("axes", "[lat, lon]", "the first is"), s.Answer("axes", "[lon, lat]", "the second is"))
	case !s.ordered && swapped < 0:
		s.Note("took the first coordinate for the latitude, since only that order fits the earth")
		values[0], values[1], s.columns[0], s.columns[1] = values[1], values[0], s.columns[1], s.columns[0]
		return nil
	default:
		return s.AskAt(row, fmt.Sprintf("no place on earth has the longitude %g and the latitude %g", values[0][row], values[1][row]),
			s.Answer("geographic", "false", "the positions are on a plane"))
	}
}
