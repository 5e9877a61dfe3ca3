package sensors

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// positionSheet is a table of positions.
type positionSheet struct {
	sheet
	keys config.Graph
	// columns has x, y and perhaps z. ordered is true if something says which is the longitude, should they be on earth.
	columns []int
	ordered bool
	at      input.Positions
}

// ReadPositions reads a position for each vertex, by the keys of the section "graph". If labels is nil, the file
// itself gives the vertices. drop leaves out those that lack a position.
func ReadPositions(file *input.File, labels *input.Labels, keys config.Graph, drop bool) (*input.Positions, Match, error) {
	s := &positionSheet{sheet: sheet{labels: labels, label: keys.Label, drop: drop}, keys: keys}
	if err := s.open(file); err != nil {
		return nil, Match{}, err
	}
	err := input.InTurn(s.RefuseTotals, s.Filter, s.findCoordinates, s.findAxes,
		s.findSensor, s.keepOneRowEach, s.declareLabels, s.assign, s.readPoints)
	return &s.at, s.matched, err
}

func (s *positionSheet) isHeader(cells []string) bool {
	return input.PairsIn(cells, input.PlaceNames) != nil || input.HasHeading(cells, s.keys.CoordinateColumns...) ||
		slices.ContainsFunc(cells, input.LabelNames.Has) && !slices.ContainsFunc(cells, input.LooksNumeric)
}

// open reads the file as a table with a row for each vertex.
func (s *positionSheet) open(file *input.File) (err error) {
	if slices.Contains([]string{"graphml", "gml", "dot", "pajek"}, graphs.DetectFormat("", file.Text)) {
		return s.openNodes(file)
	}
	n, dimensions := cmp.Or(s.labels, input.Numbered(0)).Len(), max(2, len(s.keys.Axes), len(s.keys.CoordinateColumns))
	fits := func(vertices, axes int) bool {
		return (axes == dimensions || axes > dimensions && s.keys.CoordinateColumns != nil) && (vertices == n || n == 0 && vertices > 2)
	}
	s.Table, err = file.Table(input.Wanted{
		What: "positions", Key: "graph.coordinates_variable", Name: s.keys.CoordinatesVariable, Usual: input.PositionParts, Vertices: n,
		Fits: func(a *input.Part) bool { return !a.Sparse && (fits(a.Rows, a.Columns) || fits(a.Columns, a.Rows)) },
	}, input.Reader{IsHeader: s.isHeader, Labels: s.labels})
	if err == nil && s.Headings == nil && s.Len() == dimensions && s.keys.CoordinateColumns == nil && n != dimensions &&
		(len(s.Columns) > dimensions+1 || len(s.Columns) == n) && lists.Every(s.Indices(), s.HasNumbers) {
		s.Note("took each row for a coordinate")
		s.Table = s.Transposed(s.Indices())
	}
	return err
}

// openNodes makes a table of the positions in a graph's file.
func (s *positionSheet) openNodes(file *input.File) error {
	quiet := *file
	quiet.Notes, quiet.Where = nil, nil
	g, err := graphs.Read(&quiet, config.Graph{Label: s.label, MinWeight: new(0.0)})
	if err != nil {
		return err
	} else if g.Positions == nil {
		return file.Errorf(0, "not every node has a position, as x and y, lon and lat, or pos")
	}
	s.Table, s.label = &input.Table{Grid: &input.Grid{File: file, Part: "the nodes of " + g.Account.Format}, Lines: make([]int32, g.Len())}, ""
	s.Headings = []string{"vertex", "x", "y"}
	if g.Positions.Geographic {
		s.Headings = []string{"vertex", "lon", "lat"}
	}
	s.Columns = [][]string{
		lists.Map(lists.Indices(int32(g.Len())), g.Labels.Name),
		lists.Map(g.Positions.Points, func(p network.Point) string { return text.Exact(p.X) }),
		lists.Map(g.Positions.Points, func(p network.Point) string { return text.Exact(p.Y) }),
	}
	if g.Positions.Heights != nil {
		s.Headings, s.Columns = append(s.Headings, "z"), append(s.Columns, lists.Map(g.Positions.Heights, text.Exact))
	}
	return nil
}

// findSensor finds the column of labels, if there is one.
func (s *positionSheet) findSensor() (err error) {
	// The key may be meant for the graph's own file.
	if s.label != NoLabels && input.FindNamed(s.Headings, s.label) < 0 && s.labels != nil {
		s.label = ""
	}
	if s.labels != nil || s.label != "" {
		err = s.findLabels(s.columns...)
	} else {
		s.sensor = s.ownLabels()
	}
	if s.sensor < 0 && s.label == "" && slices.Min(s.columns) > 0 && !s.IsIndex(0) && !s.HasFractions(0) {
		s.sensor = 0
	}
	return err
}

// keepOneRowEach is for a long table, which repeats each position on all the rows of its sensor.
func (s *positionSheet) keepOneRowEach() error {
	seen, lacking := map[string]bool{}, []string(nil)
	s.Keep(func(row int) bool {
		if s.sensor >= 0 && s.drop && s.lacksPosition(row) {
			lacking = append(lacking, s.Cell(row, s.sensor))
			return false
		}
		key := s.Cell(row, s.sensor) + "\x00" + strings.Join(s.Cells(row, s.columns...), "\x00")
		defer func() { seen[key] = s.sensor >= 0 }()
		return !seen[key]
	})
	if s.Len() == 0 {
		return s.Errorf(0, "no row has a position")
	} else if lacking != nil {
		s.Note("left out the rows without a position: %s", text.Several(lacking, 10, text.Excerpt))
	}
	return nil
}

// lacksPosition reports whether a row has a gap for a coordinate, or one fill value for both.
func (s *positionSheet) lacksPosition(row int) bool {
	cells := s.Cells(row, s.columns...)
	return slices.ContainsFunc(cells, input.IsMissing) ||
		cells[0] == cells[1] && slices.Contains([]float64{-999, -9999}, input.NumberOrNaN(cells[0]))
}

// ownLabels returns the first column that could name the vertices of a table that gives them, or -1. Which one
// it is changes no value, since other files may use any column that names each vertex.
func (s *positionSheet) ownLabels() int {
	listed := input.LabelNames.In(s.Headings)
	columns := lists.Keep(lists.Without(s.Indices(), s.columns...), func(i int) bool {
		return slices.Contains(listed, i) || i < slices.Min(s.columns) && (s.isIdentifier(i) || i == 0 && s.keys.CoordinateColumns == nil)
	})
	columns = lists.Prefer(lists.Prefer(columns, func(i int) bool { return slices.Contains(listed, i) }), s.isIdentifier)
	// Gephi's Id only counts its nodes.
	columns = lists.Prefer(columns, func(i int) bool { return !s.IsIndex(i) && (s.Heading(i) != "Id" || len(columns) == 1) })
	return append(columns, -1)[0]
}

// declareLabels makes a vertex of each row, unless a graph has given them.
func (s *positionSheet) declareLabels() (err error) {
	if s.labels != nil || s.sensor < 0 {
		s.labels = cmp.Or(s.labels, input.Numbered(s.Len()))
		return nil
	}
	names, which := lists.Distinct(lists.Map(s.Columns[s.sensor], input.Tidy))
	for row, number := range which {
		if int(number) != row || names[number] == "" {
			return s.AskAt(row, "this row has no label, or that of an earlier row with another position",
				s.Answer("label", NoLabels, "each row is a vertex, and they are numbered from 1"))
		}
	}
	s.labels, s.vertices, err = input.SortedLabels(s.File, names, true)
	for _, i := range lists.Without(s.Indices(), append([]int{s.sensor}, s.columns...)...) {
		if err == nil && (i < s.sensor || input.LabelNames.Has(s.Heading(i)) || !s.HasNumbers(i)) && s.isIdentifier(i) {
			s.labels.AddAlias(s.Heading(i), lists.Scatter(lists.Map(s.Columns[i], input.Tidy), s.vertices), false)
		}
	}
	return err
}

func (s *positionSheet) readPoints() error {
	values, err := s.Numbers(s.columns, func(cell string, column int) (float64, bool) {
		degrees, hemisphere, ok := input.ParseAngle(cell)
		return degrees, ok && s.at.Geographic && strings.Contains([]string{"EW", "NS", ""}[slices.Index(s.columns, column)], hemisphere)
	}, nil)
	if err == nil {
		err = s.placeOnEarth(values)
	}
	switch row := slices.IndexFunc(lists.Indices(s.Len()), s.lacksPosition); {
	case err != nil:
		return err
	case row >= 0:
		return s.AskAt(row, "this row has no position", dropAnswer)
	case s.Len() < s.matched.Labels.Len():
		return s.Errorf(0, "a blank row leaves a vertex without a position")
	case len(values) > 2:
		s.at.Heights = lists.Scatter(values[2], s.vertices)
	}
	points := lists.Map(lists.Indices(s.Len()), func(row int) network.Point { return network.Point{X: values[0][row], Y: values[1][row]} })
	s.at.Points, s.matched.Account = lists.Scatter(points, s.vertices), s.Account("a position in each row")
	for i, column := range s.columns {
		s.matched.Account.Assign("the sensor", s.sensor).Assign("xyz"[i:i+1], column)
	}
	return nil
}
