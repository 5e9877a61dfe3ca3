package sensors

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
	"github.com/sdnsim/sdnsim/network"
)

// ReadPositions reads a position for each vertex. If labels is nil, the file
// itself gives the vertices.
func ReadPositions(file text.File, labels *input.Labels, options Options) (*input.Positions, Match, error) {
	source, err := input.Open(file, "graph", options.Skip, options.Notes)
	if err != nil {
		return nil, Match{}, err
	}
	t, err := positionTable(source, labels, options)
	if err != nil {
		return nil, Match{}, err
	}
	s, err := readSheet(t, options, labels)
	if err == nil {
		err = s.keepWhere()
	}
	if err != nil {
		return nil, Match{}, cmp.Or(source.RefuseForeign(false), err)
	}
	a, err := s.findAxes()
	if err != nil {
		return nil, Match{}, err
	}
	s.dropRepeats(a)
	s.describe("a position in each row", -1, nil, nil)
	m, vertices, err := s.placeRows(labels, a.columns())
	if err != nil {
		return nil, m, err
	}
	p, err := s.points(a, vertices, m.Labels)
	for i, column := range a.columns() {
		s.account.Assign("xyz"[i:i+1], column)
	}
	m.Account = s.account
	return p, m, err
}

// positionTable returns the file as a table with a row for each vertex.
func positionTable(s *input.File, labels *input.Labels, options Options) (*input.Table, error) {
	if format := graphs.DetectFormat("", s.Text); slices.Contains([]string{"graphml", "gml", "dot", "pajek"}, format) {
		return nodesAsTable(s, options)
	}
	n, dimensions := 0, max(2, len(options.Axes), len(options.CoordinateColumns))
	if labels != nil {
		n = labels.Len()
	}
	t, err := s.Table(input.Wanted{
		What: "positions", Key: "graph.coordinates_variable", Name: options.Variable, Sheets: input.PositionSheets, Vertices: n,
		Arrays: func(all []*container.Array) []*container.Array {
			if options.CoordinateColumns != nil {
				return lists.Keep(all, func(a *container.Array) bool { return a.Columns >= dimensions && (n == 0 || a.Rows == n) })
			}
			return input.PlaceArrays(all, n, dimensions)
		},
	})
	if err != nil || options.CoordinateColumns != nil {
		return t, err
	}
	t.DetectDelimiter("\t;|,")
	rows, all := t.Head(dimensions)
	t.Err = nil // readSheet finds it again, knowing the decimal mark
	wide := all && len(rows) == dimensions && len(rows[0].Cells) == len(rows[1].Cells) &&
		(len(rows[0].Cells) > dimensions+1 && n != dimensions || n == dimensions+1 && len(rows[0].Cells) == n)
	if !wide || !input.Every(slices.Concat(rows[0].Cells, rows[1].Cells), input.LooksNumeric) {
		return t, nil
	}
	s.Notes.Add(s.Path, "took the %s", []string{"two rows for x and y", "three rows for x, y and z"}[dimensions-2])
	columns := lists.Map(kernel.Indices(len(rows[0].Cells)), func(i int32) input.Row {
		return input.Row{Line: rows[0].Line, Cells: input.Column(rows, int(i))}
	})
	return &input.Table{File: s.Path, Part: cmp.Or(t.Part, "the table") + ", transposed", Fixed: slices.Values(columns)}, nil
}

// nodesAsTable returns the positions in a graph file.
func nodesAsTable(s *input.File, options Options) (*input.Table, error) {
	g, err := graphs.Parse(s, graphs.Options{Label: options.Label})
	if err != nil {
		return nil, err
	} else if g.Positions == nil {
		return nil, s.Errorf("not every node has a position, as x and y, lon and lat, or pos")
	}
	rows := []input.Row{{Cells: []string{"vertex", "x", "y"}}}
	if g.Positions.Geographic {
		rows[0].Cells = []string{"vertex", "lon", "lat"}
	}
	for v, p := range g.Positions.Points {
		rows = append(rows, input.Row{Cells: []string{g.Labels.Name(int32(v)), input.Spell(p.X), input.Spell(p.Y)}})
	}
	for v, z := range g.Positions.Heights {
		rows[0].Cells, rows[v+1].Cells = append(rows[0].Cells[:3], "z"), append(rows[v+1].Cells, input.Spell(z))
	}
	return &input.Table{File: s.Path, Part: "the nodes of " + g.Account.Format, Fixed: slices.Values(rows)}, nil
}

// placeRows returns the vertex of each row.
func (s *sheet) placeRows(labels *input.Labels, coordinates []int) (Match, []int32, error) {
	// graph.label may be meant for the graph's own file.
	if s.options.Label != NoLabels && input.FindNamed(s.header, s.options.Label) < 0 && (labels != nil || s.table.Fixed != nil) {
		s.options.Label = ""
	}
	if labels != nil {
		label, _, err := s.findLabels(labels, coordinates...)
		if err != nil {
			return Match{}, nil, err
		}
		if label < 0 && s.options.Label == "" && slices.Min(coordinates) > 0 && !s.isRowNumbers(0) {
			label = 0
		}
		return s.assign(labels, label)
	}
	label, err := s.ownLabelColumn(slices.Min(coordinates))
	if err != nil {
		return Match{}, nil, err
	}
	if labels, err = s.declareLabels(label, coordinates); err != nil {
		return Match{}, nil, err
	}
	return s.assign(labels, label)
}

// ownLabelColumn returns the labels of a table that gives the vertices, or -1.
func (s *sheet) ownLabelColumn(firstPosition int) (int, error) {
	named := input.FindColumn(s.header, input.LabelNames)
	switch {
	case s.options.Label == NoLabels:
		return -1, nil
	case s.options.Label != "":
		columns, err := s.named("label", s.options.Label)
		return append(columns, -1)[0], err
	case named >= 0 && !s.isIdentifier(named):
		// Gephi writes a Label that may be blank or repeat, beside an Id that cannot.
		if id := input.FindColumn(s.header, "id"); id >= 0 {
			return id, nil
		}
		return named, nil
	case named >= 0 || firstPosition == 0, s.options.CoordinateColumns != nil && !s.isIdentifier(0):
		return named, nil
	case firstPosition > 1 && s.isRowNumbers(0) && s.isIdentifier(1):
		s.note("took the column %s for the labels", s.columnName(1))
		return 1, nil
	}
	return 0, nil
}

// isIdentifier reports whether a column's cells are all different, and no fractions.
func (s *sheet) isIdentifier(i int) bool {
	cells := slices.Compact(slices.Sorted(slices.Values(input.Column(s.data, i))))
	return len(cells) == len(s.data) && cells[0] != "" && !slices.ContainsFunc(cells, input.IsFractional)
}

func (s *sheet) declareLabels(label int, coordinates []int) (*input.Labels, error) {
	if len(s.data) > input.MaxVertices {
		return nil, s.table.Errorf(0, "the file has more than the limit of %d vertices", input.MaxVertices)
	}
	if label < 0 {
		return input.Numbered(len(s.data)), nil
	}
	if err := s.refuseSummary(label); err != nil {
		return nil, err
	}
	labels, err := s.listedLabels(label)
	if err != nil {
		return nil, err
	}
	// The readings may know the sensors by another of these columns.
	for i := range s.width {
		mayName := i < label || input.NamesAnID(s.heading(i)) || !input.LooksNumeric(s.data[0].Cell(i))
		if i != label && !slices.Contains(coordinates, i) && mayName && s.isIdentifier(i) {
			names := make([]string, len(s.data))
			for k, v := range labels.Listing {
				names[v] = input.Tidy(s.data[k].Cell(i))
			}
			labels.AddAlias(s.heading(i), names, false)
		}
	}
	return labels, nil
}

func (s *sheet) points(a axes, vertices []int32, labels *input.Labels) (*input.Positions, error) {
	angular, err := s.convertAngles(a.x, a.y)
	if err != nil {
		return nil, err
	}
	values, err := s.numbers(a.columns())
	if err != nil {
		return nil, err
	}
	p := &input.Positions{Points: make([]network.Point, labels.Len())}
	if a.z >= 0 {
		p.Heights = make([]float64, labels.Len())
	}
	for i, v := range vertices {
		if v < 0 {
			continue
		}
		if slices.ContainsFunc(values, func(column []float64) bool { return math.IsNaN(column[i]) }) {
			return nil, s.errorAt(s.data[i], "the vertex %s has no position", text.Excerpt(labels.Name(v)))
		}
		if p.Points[v] = (network.Point{X: values[0][i], Y: values[1][i]}); a.z >= 0 {
			p.Heights[v] = values[2][i]
		}
	}
	err = s.placeOnEarth(p, a, angular, vertices)
	s.warnOfHeights(a, p)
	return p, err
}

// placeOnEarth decides whether the points are longitudes and latitudes.
func (s *sheet) placeOnEarth(p *input.Positions, a axes, angular bool, vertices []int32) error {
	certain := angular || s.options.Geographic != nil || s.options.Axes != nil
	switch {
	case s.options.Geographic != nil:
		p.Geographic = *s.options.Geographic
	case s.options.Axes != nil:
		p.Geographic = slices.Contains(s.options.Axes, "lat")
	default:
		p.Geographic = angular || input.IsLongitude(s.heading(a.x)) && input.IsLatitude(s.heading(a.y))
	}
	if p.Geographic && !a.ordered {
		s.settleOrder(p)
	}
	for i, v := range vertices {
		switch {
		case v < 0 || !p.Geographic || input.OnEarth(p.Points[v]):
		case certain:
			return s.errorAt(s.data[i], "no place on earth has the longitude %g and the latitude %g", p.Points[v].X, p.Points[v].Y)
		default:
			s.note("warning: line %d is no longitude and latitude in degrees, so distances are planar", s.data[i].Line)
			p.Geographic = false
		}
	}
	return nil
}

// listedLabels returns those of a column that names each vertex once.
func (s *sheet) listedLabels(column int) (*input.Labels, error) {
	var names []string
	seen := map[string]bool{}
	for _, r := range s.data {
		name := input.Tidy(r.Cell(column))
		if name == "" {
			return nil, s.errorAt(r, "the row has no label")
		} else if seen[name] {
			return nil, s.errorAt(r, "the node %s is declared twice, with different positions", text.Excerpt(name))
		}
		names, seen[name] = append(names, name), true
	}
	labels, _, err := input.SortedLabels(s.table.File, names, true)
	if err == nil {
		labels.WarnOfSlips(s.table.File, s.options.Notes)
	}
	return labels, err
}
