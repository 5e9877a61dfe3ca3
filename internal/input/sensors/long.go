package sensors

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/input"
	"github.com/sdnsim/sdnsim/internal/input/tables"
	"github.com/sdnsim/sdnsim/internal/text"
)

// readLong reads a table with a row for each sensor at each time.
func (s *sheet) readLong(labels *input.Labels, label int) (*Readings, error) {
	if label < 0 {
		return nil, s.errorAt(s.data[0], "no column holds the sensors' labels; name it in signal.label")
	}
	times, err := s.longTimes(label)
	if err != nil {
		return nil, err
	}
	columns, err := s.valueColumns(labels, label, times...)
	if err != nil {
		return nil, err
	}
	if len(columns) > 1 && s.options.Columns == nil {
		return nil, s.errorAt(s.data[0], "the readings could be any of the columns %s; name them in signal.columns", s.columnNames(columns))
	}
	slices.Sort(columns)
	m, vertices, err := s.match(labels, tables.Column(s.data, label), func(i int) tables.Row { return s.data[i] })
	if err != nil {
		return nil, err
	}
	moments := s.moments(times)
	var kept []tables.Row
	var cells []Cell
	for i, v := range vertices {
		if v >= 0 {
			kept, cells = append(kept, s.data[i]), append(cells, Cell{Vertex: v})
			moments[len(kept)-1] = moments[i]
		}
	}
	s.data = kept
	names := numberMoments(moments[:len(kept)], cells)
	if len(names)*len(columns)*m.Labels.Len() > tables.MaxCells {
		return nil, s.table.Errorf(0, "%d times at %d sensors are more than the limit of %d readings; sensors must share their times", len(names), m.Labels.Len(), tables.MaxCells)
	}
	r := &Readings{Match: m, Shape: new(Shape)}
	words := slices.Sorted(slices.Values(append(slices.Clone(times), label)))
	s.shapeColumns(r.Shape, words, columns)
	if s.header == nil {
		r.Shape.Header = nil
	}
	s.note("took the column %s for the sensor, %s for the time (%d different), and %s for the reading",
		s.roleName(label), cmp.Or(s.roleName(times...), "the row"), len(names), s.columnNames(columns))
	if 2*len(kept) < len(names)*m.Labels.Len() {
		s.note("warning: most sensors have no row at most times; readings are filtered together only if their times are spelled alike")
	}
	return r, s.fillLong(r, names, cells, words, columns)
}

func (s *sheet) roleName(columns ...int) string {
	if slices.Equal(columns, []int{s.fileColumn()}) {
		return "of file names"
	}
	return s.columnNames(columns)
}

// fillLong puts each row's readings in the trials of its time.
func (s *sheet) fillLong(r *Readings, names []string, cells []Cell, words, columns []int) error {
	values, err := s.numbers(columns)
	if err != nil {
		return err
	}
	for _, i := range columns {
		for _, name := range names {
			if len(columns) > 1 {
				name += " " + s.heading(i)
			}
			r.Signals = append(r.Signals, Signal{name, missingValues(r.Labels.Len())})
		}
	}
	rowOf := map[Cell]int{}
	for i, cell := range cells {
		shape := ShapeRow{Text: cellsOf(s.data[i], words)}
		earlier, repeated := rowOf[cell]
		for k := range columns {
			trial, value := int32(k*len(names))+cell.Trial, values[k][i]
			if repeated && value != values[k][earlier] && !(math.IsNaN(value) && math.IsNaN(values[k][earlier])) {
				return s.errorAt(s.data[i], "the sensor %s has another reading at %s on %s; signal.time can name further columns of the time",
					text.Excerpt(r.Labels.Name(cell.Vertex)), text.Excerpt(names[cell.Trial]), lineOf(s.data[earlier], s.data[i]))
			}
			r.Signals[trial].Values[cell.Vertex] = value
			shape.Cells = append(shape.Cells, Cell{cell.Vertex, trial})
		}
		rowOf[cell] = i
		r.Shape.Rows = append(r.Shape.Rows, shape)
	}
	return nil
}

// moments returns the time of each row. Without a column for it, that is the row's
// place in its file.
func (s *sheet) moments(times []int) []string {
	moments, place := make([]string, len(s.data)), map[string]int{}
	for i, r := range s.data {
		place[r.File]++
		if moments[i] = strings.Join(cellsOf(r, times), " "); times == nil {
			moments[i] = strconv.Itoa(place[r.File])
		}
	}
	return moments
}

var isoDate = regexp.MustCompile(`^\d{4}-\d\d`)

// numberMoments returns the different times, and gives each cell its own. Numbers and
// ISO dates are sorted, and anything else stays in the order in which it came.
func numberMoments(moments []string, cells []Cell) (names []string) {
	number := map[string]int32{}
	for _, moment := range moments {
		if _, known := number[moment]; !known {
			number[moment], names = 0, append(names, moment)
		}
	}
	if tables.Every(names, isoDate.MatchString) {
		slices.Sort(names)
	} else if tables.Every(names, tables.LooksNumeric) {
		slices.SortStableFunc(names, func(a, b string) int {
			x, _ := tables.ParseFinite(a)
			y, _ := tables.ParseFinite(b)
			return cmp.Compare(x, y)
		})
	}
	for i, name := range names {
		number[name] = int32(i)
	}
	for i, moment := range moments {
		cells[i].Trial = number[moment]
	}
	return names
}

// longTimes returns the columns that together give the time.
func (s *sheet) longTimes(label int) (times []int, err error) {
	if s.options.Time != nil {
		times, err = s.named("time", s.options.Time...)
		return slices.Sorted(slices.Values(times)), err
	}
	var byContent, candidates []int
	sensors := tables.Column(s.data, label)
	for i := range s.width {
		cells := tables.Column(s.data, i)
		switch {
		case i == label || slices.Contains(s.options.Columns, s.heading(i)):
		case tables.IsNamed(s.heading(i), tables.TimeNames):
			times = append(times, i)
		case tables.LooksLikeTime(cells[0]) && i != s.fileColumn():
			byContent = append(byContent, i)
		case i < s.width-1-min(len(s.parts), 1) || i == s.fileColumn() || s.holdsOnlyText(i):
			if repeatsOnlyAcrossSensors(cells, sensors) {
				candidates = append(candidates, i)
			}
		}
	}
	switch {
	case times != nil:
		return times, nil
	case byContent != nil:
		return byContent, nil
	case len(candidates) == 1:
		return candidates, nil
	case len(candidates) == 0 && label == s.fileColumn() && tables.Every(s.parts, func(p *sheet) bool { return len(p.data) == len(s.parts[0].data) }):
		return nil, nil
	}
	return nil, s.errorAt(s.data[0], "sensors have several rows each, but no one column is clearly the time; name it in signal.time")
}

// repeatsOnlyAcrossSensors reports whether cells could be times that sensors share.
func repeatsOnlyAcrossSensors(cells, sensors []string) bool {
	pairs := map[[2]string]bool{}
	for i, cell := range cells {
		pairs[[2]string{cell, sensors[i]}] = true
	}
	return len(pairs) == len(cells) && 3*len(tables.SetOf(cells))*len(tables.SetOf(sensors)) <= 4*len(cells)
}
