package sensors

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
	"github.com/sdnsim/sdnsim/internal/load/input/graphs"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// positionSheet is a table of positions.
type positionSheet struct {
	sheet
	keys config.Graph
	// columns has x, y and perhaps z. ordered is true if something says which is the longitude, should they be on earth.
	columns             []int
	ordered, geographic bool
}

// ReadPositions reads a position for each vertex, by the keys of the section "graph". If labels is nil, the file
// itself gives the vertices. drop leaves out those that lack a position.
func ReadPositions(file *input.File, labels *input.Labels, keys config.Graph, drop bool) (*input.Positions, Match, error) {
	s := &positionSheet{sheet: sheet{labels: labels, label: keys.Label, drop: drop}, keys: keys}
	err := s.open(file)
	if err == nil {
		err = cmp.Or(s.RefuseTotals(labels.Has), s.Filter())
	}
	if err == nil {
		err = s.findAxes()
	}
	if err != nil {
		return nil, Match{}, err
	}
	label, err := s.findVertices()
	if err != nil {
		return nil, Match{}, err
	}
	m, vertices, err := s.assign(label)
	if err != nil {
		return nil, m, err
	}
	m.Account = s.Account("a position in each row")
	for i, column := range s.columns {
		m.Account.Assign("the sensor", label).Assign("xyz"[i:i+1], column)
	}
	p, err := s.points(vertices, m.Labels.Len())
	return p, m, err
}

func (s *positionSheet) isHeader(cells []string) bool {
	return input.PairsIn(cells, input.PlaceNames) != nil || input.HasHeading(cells, s.keys.CoordinateColumns...) ||
		input.LabelNames.In(cells) != nil && !slices.ContainsFunc(cells, input.LooksNumeric)
}

// open reads the file as a table with a row for each vertex.
func (s *positionSheet) open(file *input.File) error {
	if slices.Contains([]string{"graphml", "gml", "dot", "pajek"}, graphs.DetectFormat("", file.Text)) {
		return s.openNodes(file)
	}
	n, dimensions := 0, max(2, len(s.keys.Axes), len(s.keys.CoordinateColumns))
	if s.labels != nil {
		n = s.labels.Len()
	}
	fits := func(vertices, axes int) bool {
		return (axes == dimensions || axes > dimensions && s.keys.CoordinateColumns != nil) && (vertices == n || n == 0 && vertices > 2)
	}
	g, err := file.Grid(input.Wanted{
		What: "positions", Key: "graph.coordinates_variable", Name: s.keys.CoordinatesVariable, Usual: input.PositionParts, Vertices: n,
		Arrays: func(all []*container.Array) []*container.Array {
			return lists.Keep(all, func(a *container.Array) bool {
				return !a.Sparse && (fits(a.Rows, a.Columns) || fits(a.Columns, a.Rows))
			})
		},
	}, s.isHeader)
	if err == nil {
		s.Table, err = g.Table(input.Reader{IsHeader: s.isHeader, IsLabel: s.labels.Has})
	}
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
	s.label = ""
	s.Table = &input.Table{Grid: &input.Grid{File: file, Part: "the nodes of " + g.Account.Format}, Lines: make([]int32, g.Len())}
	if s.Headings, s.Columns = []string{"vertex", "x", "y"}, make([][]string, 3); g.Positions.Geographic {
		s.Headings = []string{"vertex", "lon", "lat"}
	}
	for v, p := range g.Positions.Points {
		for i, cell := range []string{g.Labels.Name(int32(v)), container.Spell(p.X), container.Spell(p.Y)} {
			s.Columns[i] = append(s.Columns[i], cell)
		}
	}
	if g.Positions.Heights != nil {
		s.Headings, s.Columns = append(s.Headings, "z"), append(s.Columns, lists.Map(g.Positions.Heights, container.Spell))
	}
	return nil
}

// findVertices returns the column of labels, or -1, and leaves one row for each vertex.
func (s *positionSheet) findVertices() (label int, err error) {
	// The key may be meant for the graph's own file.
	if s.label != NoLabels && input.FindNamed(s.Headings, s.label) < 0 && s.labels != nil {
		s.label = ""
	}
	if s.labels != nil {
		label, err = s.findLabels(s.columns...)
	} else {
		label, err = s.ownLabels()
	}
	if err != nil {
		return -1, err
	}
	if label < 0 && s.label == "" && slices.Min(s.columns) > 0 && !s.IsIndex(0) && !s.HasFractions(0) {
		label = 0
	}
	// A long table repeats each position on all the rows of its sensor.
	seen, lacking := map[string]bool{}, []string(nil)
	s.Keep(func(row int) bool {
		if label < 0 {
			return true
		} else if s.drop && s.lacksPosition(row) {
			lacking = append(lacking, s.Columns[label][row])
			return false
		}
		key := strings.Join(s.Cells(row, append([]int{label}, s.columns...)...), "\x00")
		defer func() { seen[key] = true }()
		return !seen[key]
	})
	if lacking != nil {
		s.Note("left out the rows without a position: %s", text.Several(lacking, 10, text.Excerpt))
	}
	if s.Len() == 0 {
		return -1, s.Errorf(0, "no row has a position")
	} else if s.labels == nil {
		s.labels, err = s.declareLabels(label)
	}
	return label, err
}

// lacksPosition reports whether a row has a gap for a coordinate, or one fill value for both.
func (s *positionSheet) lacksPosition(row int) bool {
	cells := s.Cells(row, s.columns...)
	return slices.ContainsFunc(cells, input.IsMissing) ||
		cells[0] == cells[1] && slices.Contains([]float64{-999, -9999}, input.NumberOrNaN(cells[0]))
}

// ownLabels returns the column that a key names in a table that gives the vertices, or else the first that could. Which one
// it is changes no value, since other files may use any column that names each vertex.
func (s *positionSheet) ownLabels() (int, error) {
	if s.label != "" {
		return s.findLabels()
	}
	listed := input.LabelNames.In(s.Headings)
	columns := lists.Keep(lists.Without(s.Indices(), s.columns...), func(i int) bool {
		return slices.Contains(listed, i) || i < slices.Min(s.columns) && (s.isIdentifier(i) || i == 0 && s.keys.CoordinateColumns == nil)
	})
	columns = lists.Prefer(lists.Prefer(columns, func(i int) bool { return slices.Contains(listed, i) }), s.isIdentifier)
	// Gephi's Id only counts its nodes.
	columns = lists.Prefer(columns, func(i int) bool { return !s.IsIndex(i) && (s.Heading(i) != "Id" || len(columns) == 1) })
	return append(columns, -1)[0], nil
}

func (s *positionSheet) declareLabels(label int) (*input.Labels, error) {
	if s.Len() > input.MaxVertices {
		return nil, s.Errorf(0, "the file has more than the limit of %d vertices", input.MaxVertices)
	} else if label < 0 {
		return input.Numbered(s.Len()), nil
	}
	names, which := input.Distinct(lists.Map(s.Columns[label], input.Tidy))
	for row, number := range which {
		if int(number) != row || names[number] == "" {
			return nil, s.AskAt(row, "this row has no label, or that of an earlier row with another position",
				s.Answer("label", NoLabels, "each row is a vertex, and they are numbered from 1"))
		}
	}
	labels, vertexOf, err := input.SortedLabels(s.Path, names, true)
	if err != nil {
		return nil, err
	}
	labels.NoteSlips(s.File)
	for _, i := range lists.Without(s.Indices(), append([]int{label}, s.columns...)...) {
		if (i < label || input.LabelNames.Has(s.Heading(i)) || !s.HasNumbers(i)) && s.isIdentifier(i) {
			alias := make([]string, len(names))
			for row, v := range vertexOf {
				alias[v] = input.Tidy(s.Columns[i][row])
			}
			labels.AddAlias(s.Heading(i), alias, false)
		}
	}
	return labels, nil
}

func (s *positionSheet) points(vertices []int32, n int) (*input.Positions, error) {
	values, err := s.Numbers(s.columns, input.Spelling{Read: func(cell string, column int) (float64, bool) {
		degrees, hemisphere, ok := input.ParseAngle(cell)
		return degrees, ok && s.geographic && strings.Contains([]string{"EW", "NS", ""}[slices.Index(s.columns, column)], hemisphere)
	}})
	if err != nil {
		return nil, err
	}
	if err := s.placeOnEarth(values); err != nil {
		return nil, err
	}
	p := &input.Positions{Points: make([]network.Point, n), Geographic: s.geographic}
	if len(values) > 2 {
		p.Heights = make([]float64, n)
	}
	for row, v := range vertices {
		if s.lacksPosition(row) {
			return nil, s.AskAt(row, "this row has no position", dropAnswer)
		}
		if p.Points[v] = (network.Point{X: values[0][row], Y: values[1][row]}); p.Heights != nil {
			p.Heights[v] = values[2][row]
		}
	}
	if len(vertices) < n {
		return nil, s.Errorf(0, "a blank row leaves a vertex without a position")
	}
	return p, nil
}
