package sensors

import (
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/network"
)

// axes has the columns of the coordinates. z is -1 for flat positions.
type axes struct {
	x, y, z int
	// ordered is true if something says which is the longitude, should they be on earth.
	ordered bool
}

func (a axes) columns() []int { return []int{a.x, a.y, a.z}[:2+min(a.z+1, 1)] }

const heightNames = "z posz zcoord height altitude alt elevation depth"

// findAxes follows the setting "axes", or else the table's headings and size.
func (s *sheet) findAxes() (axes, error) {
	given := s.options.Axes
	if s.options.CoordinateColumns != nil {
		return s.namedAxes()
	}
	x, y, err := s.findPositions()
	if len(given) < 3 {
		named := input.IsLongitude(s.heading(x)) && input.IsLatitude(s.heading(y))
		a := axes{x, y, -1, named || input.IsAngle(s.data[0].Cell(x))}
		if err != nil || given == nil {
			return a, err
		}
		return s.assignAxes(a, []int{min(x, y), max(x, y)})
	}
	z := input.FindColumn(s.header, heightNames)
	switch named, _ := input.PositionColumns(s.header); {
	case named >= 0 && z >= 0:
	case named >= 0 && max(x, y)+1 < s.width:
		z = max(x, y) + 1
	case named < 0 && (s.width == 3 || s.width == 4):
		x, y, z = s.width-3, s.width-2, s.width-1
	default:
		return axes{}, s.errorAt(s.data[0], "cannot tell which three columns hold the positions; name them in graph.coordinate_columns")
	}
	return s.assignAxes(axes{x, y, z, false}, slices.Sorted(slices.Values([]int{x, y, z})))
}

// namedAxes follows the setting "coordinate_columns". Without "axes" their headings or their order say which is which.
func (s *sheet) namedAxes() (axes, error) {
	columns, err := s.named("coordinate_columns", s.options.CoordinateColumns...)
	if err != nil {
		return axes{}, err
	}
	a := axes{x: columns[0], y: columns[1], z: append(columns, -1)[2]}
	if input.IsLatitude(s.heading(a.x)) && input.IsLongitude(s.heading(a.y)) {
		a.x, a.y = a.y, a.x
	}
	if a.ordered = input.IsLongitude(s.heading(a.x)) && input.IsLatitude(s.heading(a.y)); s.options.Axes == nil {
		return a, nil
	}
	return s.assignAxes(a, columns)
}

// assignAxes gives some columns the meanings that the setting lists.
func (s *sheet) assignAxes(found axes, columns []int) (axes, error) {
	a := axes{z: -1, ordered: true}
	for i, name := range s.options.Axes {
		*map[string]*int{"x": &a.x, "lon": &a.x, "y": &a.y, "lat": &a.y, "z": &a.z}[name] = columns[i]
	}
	if found.ordered && a.x != found.x {
		return a, s.errorAt(s.data[0], "graph.axes is %q, but the file has its longitude and latitude in the other order", s.options.Axes)
	}
	return a, nil
}

// warnOfHeights names a third coordinate that is not used. It may be a reading, so it is
// never taken unasked.
func (s *sheet) warnOfHeights(a axes, p *input.Positions) {
	z := input.FindColumn(s.header, heightNames)
	if len(s.options.Axes)+len(s.options.CoordinateColumns) > 0 || p.Geographic || z < 0 || len(input.SetOf(input.Column(s.data, z))) < 2 {
		return
	}
	order := []string{"x", "y", "z"}
	column := map[string]int{"x": a.x, "y": a.y, "z": z}
	slices.SortFunc(order, func(a, b string) int { return column[a] - column[b] })
	s.note("warning: left out the column %s, so distances are flat; graph.axes: [%s, %s, %s] uses it",
		s.columnName(z), order[0], order[1], order[2])
}

// settleOrder finds out which coordinate is the latitude, where nothing has said so.
func (s *sheet) settleOrder(p *input.Positions) {
	swapped := func(p network.Point) network.Point { return network.Point{X: p.Y, Y: p.X} }
	asGiven := input.Every(p.Points, input.OnEarth)
	switch otherWay := input.Every(p.Points, func(p network.Point) bool { return input.OnEarth(swapped(p)) }); {
	case otherWay && asGiven:
		s.note("warning: took the first coordinate for the longitude; " +
			"graph.axes: [lat, lon] takes it for the latitude, and [lon, lat] confirms this")
	case otherWay:
		s.note("took the first coordinate for the latitude, since only that order fits the earth")
		for v := range p.Points {
			p.Points[v] = swapped(p.Points[v])
		}
	}
}

// dropRepeats keeps one row for a sensor whose position is given on each of its rows.
func (s *sheet) dropRepeats(a axes) {
	label := input.FindNamed(s.header, s.options.Label)
	if label < 0 {
		label = input.FindColumn(s.header, input.LabelNames)
	}
	if label < 0 && min(a.x, a.y) > 0 && s.header != nil {
		label = 0
	}
	if label < 0 || s.options.Label == NoLabels {
		return
	}
	first, before := map[string]input.Row{}, len(s.data)
	s.data = slices.DeleteFunc(s.data, func(r input.Row) bool {
		earlier, repeated := first[r.Cell(label)]
		if !repeated {
			first[r.Cell(label)] = r
		}
		return repeated && r.Cell(label) != "" && s.sameIDs(r, earlier, label) &&
			input.Every(a.columns(), func(i int) bool { return input.Alike(r.Cell(i), earlier.Cell(i)) })
	})
	if before > len(s.data) {
		s.note("took each sensor's position once, from %d rows", before)
	}
}

// sameIDs keeps apart the rows of Gephi, whose labels may repeat beside an Id that cannot.
func (s *sheet) sameIDs(a, b input.Row, label int) bool {
	id := input.FindColumn(s.header, "id")
	return id < 0 || id == label || !input.IsNamed(s.heading(label), "label") || a.Cell(id) == b.Cell(id)
}

// findPositions finds the columns by name or by hemisphere, or else as "x y" or "label x y".
func (s *sheet) findPositions() (x, y int, err error) {
	if x, y = input.PositionColumns(s.header); x >= 0 {
		return x, y, nil
	}
	first := s.data[0]
	inHemisphere := func(letters string) int {
		return slices.IndexFunc(first.Cells, func(cell string) bool { return input.IsAngle(cell) && strings.ContainsAny(cell, letters) })
	}
	if x, y = inHemisphere("EW"), inHemisphere("NS"); x >= 0 && y >= 0 {
		return x, y, nil
	}
	label := input.FindColumn(s.header, input.LabelNames)
	labelled := label == 0 || !input.LooksNumeric(first.Cell(0)) || input.IsWhole(first.Cell(0))
	switch {
	case s.width == 2 && label < 0:
		return 0, 1, nil
	case s.width == 3 && label <= 0 && labelled && s.options.Label != NoLabels:
		return 1, 2, nil
	case s.width == 4 && s.isRowNumbers(0) && !input.IsFractional(first.Cell(1)):
		return 2, 3, nil
	}
	return 0, 0, s.errorAt(first,
		"cannot tell which columns hold the positions; name them in graph.coordinate_columns, or set graph.axes to [x, y, z]")
}
