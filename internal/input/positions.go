package input

import (
	"math"

	"github.com/sdnsim/sdnsim/internal/text"
	"github.com/sdnsim/sdnsim/network"
)

// ReadPositions reads a position for each vertex. If labels is nil, the file
// itself gives the vertices, and their labels are returned.
func ReadPositions(file text.File, labels *Labels, options TableOptions) ([]network.Point, *Labels, error) {
	source, err := file.Text(MaxFileSize, options.Notes)
	if err != nil {
		return nil, nil, err
	}
	return parsePositions(file.Path, source, labels, options)
}

func parsePositions(path, source string, labels *Labels, options TableOptions) ([]network.Point, *Labels, error) {
	s, err := readSheet(path, source, options, labels)
	if err != nil {
		return nil, nil, err
	}
	labelColumn, x, y, err := s.positionColumns()
	if err != nil {
		return nil, nil, err
	}
	if labels == nil {
		if labels, err = s.declareLabels(labelColumn); err != nil {
			return nil, nil, err
		}
	}
	vertices, err := s.assign(labels, labelColumn)
	if err != nil {
		return nil, nil, err
	}
	values, err := s.numbers([]int{x, y})
	if err != nil {
		return nil, nil, err
	}
	points := make([]network.Point, len(vertices))
	for i, v := range vertices {
		if points[v] = (network.Point{X: values[0][i], Y: values[1][i]}); math.IsNaN(points[v].X + points[v].Y) {
			return nil, nil, s.errorf(s.data[i].line, "the vertex %s has no position", text.Excerpt(labels.Name(v)))
		}
	}
	return points, labels, nil
}

// positionColumns finds the columns by name, or else as "x y" or "label x y".
func (s *sheet) positionColumns() (label, x, y int, err error) {
	label, x, y = findColumn(s.header, labelNames), findColumn(s.header, xNames), findColumn(s.header, yNames)
	switch {
	case x >= 0 && y >= 0:
		if label < 0 && min(x, y) > 0 {
			label = 0
		}
		return label, x, y, nil
	case s.width == 2 && label < 0:
		return -1, 0, 1, nil
	case s.width == 3 && label <= 0 && (label == 0 || !looksNumeric(s.data[0].cell(0)) || isWhole(s.data[0].cell(0))):
		return 0, 1, 2, nil
	}
	return 0, 0, 0, s.errorf(s.data[0].line, "cannot tell which columns hold the positions; give the file a header such as id,x,y")
}

func (s *sheet) declareLabels(column int) (*Labels, error) {
	if len(s.data) > MaxVertices {
		return nil, s.errorf(0, "the file has more than the limit of %d vertices", MaxVertices)
	}
	if column < 0 {
		return Numbered(len(s.data)), nil
	}
	if last := s.data[len(s.data)-1]; findColumn([]string{last.cell(column)}, "total totals sum mean average") == 0 {
		return nil, s.errorf(last.line, "the last row looks like a summary and not a sensor; remove it, or move it up")
	}
	b := &builder{file: s.file, notes: s.options.Notes, index: map[string]int32{}, listed: true}
	for _, r := range s.data {
		if r.cell(column) == "" {
			return nil, s.errorf(r.line, "the row has no label")
		}
		if err := b.declareNode(r.line, r.cell(column)); err != nil {
			return nil, err
		}
	}
	g, err := b.finish()
	if err != nil {
		return nil, err
	}
	return g.Labels, nil
}
