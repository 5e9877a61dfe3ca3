package input

import (
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/input/container"
	"github.com/sdnsim/sdnsim/internal/text"
	"github.com/sdnsim/sdnsim/network"
)

// Positions has a point for each vertex.
type Positions struct {
	Points []network.Point
	// Geographic is true if X is the longitude and Y the latitude.
	Geographic bool
}

// ReadPositions reads a position for each vertex. If labels is nil, the file
// itself gives the vertices.
func ReadPositions(file text.File, labels *Labels, options TableOptions) (*Positions, Match, error) {
	source, err := open(file, options.Notes)
	if err != nil {
		return nil, Match{}, err
	}
	return parsePositions(source, labels, options)
}

func parsePositions(source *source, labels *Labels, options TableOptions) (*Positions, Match, error) {
	t, err := source.positionTable(labels, options)
	if err != nil {
		return nil, Match{}, err
	}
	s, err := readSheet(t, options, labels)
	if err != nil {
		return nil, Match{}, err
	}
	x, y, err := s.findPositions()
	if err != nil {
		return nil, Match{}, err
	}
	m, vertices, err := s.placeRows(labels, x, y)
	if err != nil {
		return nil, m, err
	}
	p, err := s.points(x, y, vertices, m.Labels)
	return p, m, err
}

// positionTable returns the file as a table with a row for each vertex.
func (s *source) positionTable(labels *Labels, options TableOptions) (*table, error) {
	if format := detectFormat("", s.text); slices.Contains([]string{"graphml", "gml", "dot", "pajek"}, format) {
		return s.nodesAsTable(options)
	}
	n := 0
	if labels != nil {
		n = labels.Len()
	}
	t, err := s.table(wanted{
		what: "positions", key: "graph.coordinates_variable", name: options.Variable, sheets: positionSheets,
		arrays: func(all []*container.Array) []*container.Array { return placeArrays(all, n) },
	})
	if err != nil {
		return nil, err
	}
	t.detectDelimiter("\t;|,")
	rows, all := t.head(2)
	t.err = nil // readSheet finds it again, knowing the decimal mark
	wide := all && len(rows) == 2 && len(rows[0].cells) == len(rows[1].cells) && (len(rows[0].cells) > 3 && n != 2 || n == 3 && len(rows[0].cells) == 3)
	if !wide || !every(slices.Concat(rows[0].cells, rows[1].cells), looksNumeric) {
		return t, nil
	}
	s.notes.Add(s.path, "took the two rows for x and y")
	var columns []row
	for i := range rows[0].cells {
		columns = append(columns, row{line: rows[0].line, cells: column(rows, i)})
	}
	return &table{file: s.path, fixed: slices.Values(columns)}, nil
}

// nodesAsTable returns the positions in a graph file.
func (s *source) nodesAsTable(options TableOptions) (*table, error) {
	g, err := parseGraph(s, GraphOptions{Label: options.Label})
	if err != nil {
		return nil, err
	} else if g.Positions == nil {
		return nil, s.errorf("not every node has a position, as x and y, lon and lat, or pos")
	}
	rows := []row{{cells: []string{"vertex", "x", "y"}}}
	if g.Positions.Geographic {
		rows[0].cells = []string{"vertex", "lon", "lat"}
	}
	for v, p := range g.Positions.Points {
		rows = append(rows, row{cells: []string{g.Labels.Name(int32(v)), spell(p.X), spell(p.Y)}})
	}
	return &table{file: s.path, fixed: slices.Values(rows)}, nil
}

// findPositions finds the columns by name or by hemisphere, or else as "x y" or "label x y".
func (s *sheet) findPositions() (x, y int, err error) {
	if x, y = positionColumns(s.header); x >= 0 {
		return x, y, nil
	}
	first := s.data[0]
	inHemisphere := func(letters string) int {
		return slices.IndexFunc(first.cells, func(cell string) bool { return isAngle(cell) && strings.ContainsAny(cell, letters) })
	}
	if x, y = inHemisphere("EW"), inHemisphere("NS"); x >= 0 && y >= 0 {
		return x, y, nil
	}
	label := findColumn(s.header, labelNames)
	labelled := label == 0 || !looksNumeric(first.cell(0)) || isWhole(first.cell(0))
	switch {
	case s.width == 2 && label < 0:
		return 0, 1, nil
	case s.width == 3 && label <= 0 && labelled && s.options.Label != NoLabels:
		return 1, 2, nil
	case s.width == 4 && s.isRowNumbers(0) && !isFractional(first.cell(1)):
		return 2, 3, nil
	}
	return 0, 0, s.errorAt(first, "cannot tell which columns hold the positions; give the file a header such as id,x,y or id,lon,lat")
}

// placeRows returns the vertex of each row.
func (s *sheet) placeRows(labels *Labels, x, y int) (Match, []int32, error) {
	// graph.label may be meant for the graph's own file.
	if s.options.Label != NoLabels && findNamed(s.header, s.options.Label) < 0 && (labels != nil || s.fixed != nil) {
		s.options.Label = ""
	}
	if labels != nil {
		label, _, err := s.findLabels(labels, x, y)
		if err != nil {
			return Match{}, nil, err
		}
		if label < 0 && s.options.Label == "" && min(x, y) > 0 && !s.isRowNumbers(0) {
			label = 0
		}
		return s.assign(labels, label)
	}
	label, err := s.ownLabelColumn(min(x, y))
	if err != nil {
		return Match{}, nil, err
	}
	if labels, err = s.declareLabels(label, x, y); err != nil {
		return Match{}, nil, err
	}
	return s.assign(labels, label)
}

// ownLabelColumn returns the labels of a table that gives the vertices, or -1.
func (s *sheet) ownLabelColumn(firstPosition int) (int, error) {
	named := findColumn(s.header, labelNames)
	switch {
	case s.options.Label == NoLabels:
		return -1, nil
	case s.options.Label != "":
		columns, err := s.named("label", s.options.Label)
		return append(columns, -1)[0], err
	case named >= 0 && !s.isIdentifier(named):
		// Gephi writes a Label that may be blank or repeat, beside an Id that cannot.
		if id := findColumn(s.header, "id"); id >= 0 {
			return id, nil
		}
		return named, nil
	case named >= 0 || firstPosition == 0:
		return named, nil
	case firstPosition > 1 && s.isRowNumbers(0) && s.isIdentifier(1):
		s.note("took the column %s for the labels", s.columnName(1))
		return 1, nil
	}
	return 0, nil
}

// isIdentifier reports whether a column's cells are all different, and no fractions.
func (s *sheet) isIdentifier(i int) bool {
	cells, seen := column(s.data, i), map[string]bool{"": true}
	for _, cell := range cells {
		seen[cell] = true
	}
	return len(seen) == len(cells)+1 && !slices.ContainsFunc(cells, isFractional)
}

func (s *sheet) declareLabels(label, x, y int) (*Labels, error) {
	if len(s.data) > MaxVertices {
		return nil, s.errorf(0, "the file has more than the limit of %d vertices", MaxVertices)
	}
	if label < 0 {
		return Numbered(len(s.data)), nil
	}
	if err := s.refuseSummary(label); err != nil {
		return nil, err
	}
	b := newBuilder(s.file, GraphOptions{Notes: s.options.Notes})
	b.listed = true
	for _, r := range s.data {
		if r.cell(label) == "" {
			return nil, s.errorAt(r, "the row has no label")
		}
		if err := b.declareNode(r.line, r.cell(label)); err != nil {
			return nil, err
		}
	}
	g, err := b.finish()
	if err != nil {
		return nil, err
	}
	// The readings may know the sensors by another of these columns.
	for i := range s.width {
		if i != label && i != x && i != y && (i < label || namesAnID(s.heading(i)) || !looksNumeric(s.data[0].cell(i))) && s.isIdentifier(i) {
			names := make([]string, len(s.data))
			for k, v := range g.Labels.listing {
				names[v] = tidy(s.data[k].cell(i))
			}
			g.Labels.addAlias(s.heading(i), names, false)
		}
	}
	return g.Labels, nil
}

func (s *sheet) points(x, y int, vertices []int32, labels *Labels) (*Positions, error) {
	angular, err := s.convertAngles(x, y)
	if err != nil {
		return nil, err
	}
	values, err := s.numbers([]int{x, y})
	if err != nil {
		return nil, err
	}
	named := isLongitude(s.heading(x)) && isLatitude(s.heading(y))
	given := s.options.Geographic
	p := &Positions{Points: make([]network.Point, labels.Len()), Geographic: given == nil && (angular || named) || given != nil && *given}
	for i, v := range vertices {
		if v < 0 {
			continue
		}
		p.Points[v] = network.Point{X: values[0][i], Y: values[1][i]}
		switch {
		case math.IsNaN(values[0][i] + values[1][i]):
			return nil, s.errorAt(s.data[i], "the vertex %s has no position", text.Excerpt(labels.Name(v)))
		case !p.Geographic || onEarth(p.Points[v]):
		case given != nil || angular:
			return nil, s.errorAt(s.data[i], "no place on earth has the longitude %g and the latitude %g", values[0][i], values[1][i])
		default:
			s.note("warning: line %d is no longitude and latitude in degrees, so distances are planar", s.data[i].line)
			p.Geographic = false
		}
	}
	return p, nil
}

// convertAngles rewrites degrees, minutes and seconds as decimals, and reports
// whether there were any.
func (s *sheet) convertAngles(x, y int) (found bool, err error) {
	for axis, i := range []int{x, y} {
		letters := []string{"EW", "NS"}[axis]
		if !slices.ContainsFunc(column(s.data, i), isAngle) && !isLongitude(s.heading(x)) {
			continue
		}
		for _, r := range s.data {
			degrees, hemisphere, ok := parseAngle(r.cell(i))
			if !ok || looksNumeric(r.cell(i)) {
				continue
			}
			if !strings.Contains(letters, hemisphere) {
				return false, s.errorAt(r, "column %s holds %s, but should be in the hemisphere %c or %c", s.columnName(i), text.Excerpt(r.cell(i)), letters[0], letters[1])
			}
			r.cells[i], found = spellNeutrally(degrees), true
		}
	}
	return found, nil
}
