package sensors

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
	"github.com/sdnsim/sdnsim/scenario/config"
)

func (s *readingSheet) missing() []string {
	return lists.Map(s.Keys.Missing, func(word config.Label) string { return string(word) })
}

func (s *readingSheet) isMissing(cell string) bool {
	isDeclared := func(word config.Label) bool { return strings.EqualFold(string(word), cell) }
	return input.IsMissing(cell) || slices.ContainsFunc(s.Keys.Missing, isDeclared)
}

// isText tells a column of names or remarks from readings, even missing or faulty ones.
func (s *readingSheet) isText(column int) bool {
	return !s.HasNumbers(column) && !lists.Every(s.Columns[column], s.isMissing)
}

// valueColumns returns those that the key names, or else all numbers that have no other role.
func (s *readingSheet) valueColumns(taken ...int) ([]int, error) {
	if s.Keys.Columns != nil {
		return input.Named(s.Table, "columns", s.Keys.Columns...)
	}
	taken = slices.Concat(taken, s.Filtered, []int{s.FileColumn()}, input.LabelNames.In(s.Headings), input.TimeNames.In(s.Headings))
	for _, place := range input.PairsIn(s.Headings, input.PlaceNames) { // one file may hold the positions too
		taken = slices.Concat(taken, place[:], input.HeightNames.In(s.Headings))
	}
	others := lists.Without(s.Indices(), taken...)
	columns := lists.Keep(others, func(i int) bool {
		isID := s.Headings != nil && (input.IndexNames.Has(s.Heading(i)) || !s.HasFractions(i) && s.labels.Fit(s.Columns[i]).View != s.labels)
		return !isID && !s.isText(i)
	})
	if len(columns) == 0 {
		return nil, s.AskAt(0, "the file has no column of numbers for the readings", s.Choices("columns", others)...)
	}
	return columns, nil
}

// values reads some columns. A missing reading is NaN.
func (s *readingSheet) values(columns []int) ([][]float64, error) {
	values, err := s.Numbers(columns, input.Spelling{
		Read:   func(cell string, _ int) (float64, bool) { return math.NaN(), s.isMissing(cell) },
		Advise: s.missingAnswer,
	})
	if err != nil {
		return nil, err
	}
	// The file may have been in single precision.
	declared := lists.Map(s.missing(), func(word string) float32 { return float32(input.NumberOrNaN(strings.Replace(word, ",", ".", 1))) })
	for _, column := range values {
		for row := 0; row < len(column) && declared != nil; row++ {
			if slices.Contains(declared, float32(column[row])) {
				column[row] = math.NaN()
			}
		}
	}
	return values, s.doubtFills(values)
}

func (s *readingSheet) missingAnswer(cell string) input.Answer {
	return s.Answer("missing", input.List(append(s.missing(), cell)...), "it means that there is no reading")
}

// fills are the sizes of numbers that loggers and archives write for no reading, besides 0 and any from 10²⁰ up.
var fills = []float32{99, 99.9, 99.99, 999, 999.9, 999.99, 6999, 7999, 8888, 9999, 9999.9, 9999.99, 99999, 999999, 32767, 32768, 65535}

// doubtFills asks about such a number if it lies far from all the other readings.
func (s *readingSheet) doubtFills(values [][]float64) error {
	low, high, rowsOf := math.Inf(1), math.Inf(-1), map[float64][]int{}
	for _, column := range values {
		for row, value := range column {
			if size := math.Abs(value); value == 0 || size >= 1e20 || size >= float64(fills[0]) && slices.Contains(fills, float32(size)) {
				rowsOf[value] = append(rowsOf[value][:min(len(rowsOf[value]), 1)], row)
			} else if !math.IsNaN(value) {
				low, high = min(low, value), max(high, value)
			}
		}
	}
	for _, value := range slices.Sorted(maps.Keys(rowsOf)) {
		isApart := value < low-(high-low)/4 && value < 0 || value > high+(high-low)
		if value == 0 { // counts and switches begin at 0 too
			isApart = len(rowsOf[0]) > 1 && high > low && low != 1 && max(low, -high) > (high-low)/4
		}
		if low <= high && isApart && !slices.Contains(s.Keys.Valid, value) {
			valid := lists.Map(append(slices.Clone(s.Keys.Valid), value), container.Spell)
			return s.AskAt(rowsOf[value][0], fmt.Sprintf("%g often marks a gap, and the other readings lie between %g and %g", value, low, high),
				s.missingAnswer(container.Spell(value)), s.Answer("valid", input.List(valid...), "it is a reading"))
		}
	}
	return nil
}

// doubtKinds asks about a column without a role that sorts the rows into kinds. Unless it is headed as a quantity,
// one that only describes each sensor does not.
func (s *readingSheet) doubtKinds(label int, used ...int) error {
	for _, column := range lists.Without(s.Indices(), append(used, label, s.FileColumn())...) {
		kinds := lists.Keep(s.Kinds(column), func(kind string) bool { return !s.isMissing(kind) })
		if len(kinds) > 1 && (input.QuantityNames.Has(s.Heading(column)) || label >= 0 && s.FirstVarying(column, label) >= 0) {
			return s.AskKind(slices.Index(s.Columns[column], kinds[1]), column, kinds)
		}
	}
	return nil
}

// readSensorsInRows reads a table with a row for each sensor and a column for each trial.
func (s *readingSheet) readSensorsInRows(label int) (*Readings, error) {
	columns, err := s.valueColumns(label)
	if err = cmp.Or(err, s.doubtKinds(label, columns...)); err != nil {
		return nil, err
	}
	measured := lists.Keep(columns, func(i int) bool { return !s.isIdentifier(i) })
	if s.Keys.Columns == nil && s.Headings != nil && s.Len() > 3 && len(measured) < len(columns) &&
		slices.ContainsFunc(measured, s.HasFractions) {
		answer := func(columns []int, meaning string) input.Answer {
			return s.Answer("columns", input.List(lists.Map(columns, s.Name)...), meaning)
		}
		return nil, s.AskAt(0, "the whole numbers under "+s.Titles(lists.Without(columns, measured...)...)+" could be codes, or readings",
			answer(measured, "they are codes"), answer(columns, "they are readings"))
	}
	m, vertices, err := s.assign(label)
	if err != nil {
		return nil, err
	}
	byRow, err := s.values(columns)
	r := &Readings{Match: m}
	for k, values := range byRow {
		r.Signals = append(r.Signals, Signal{strings.Clone(s.Heading(columns[k])), missingValues(m.Labels.Len())})
		for row, v := range vertices {
			r.Signals[k].Values[v] = values[row]
		}
	}
	if len(columns) > 1 && s.Keys.Columns == nil && s.Headings != nil {
		s.Note("took each of the %d columns %s for a trial; signal.columns picks others", len(columns), s.Titles(columns...))
	}
	r.Account = s.Account("a sensor in each row")
	r.Account.Assign("the sensor", label).Assign("readings", columns...)
	return r, err
}

func missingValues(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }
