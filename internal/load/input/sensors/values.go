package sensors

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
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

// findValues finds the columns that the key names, or else all numbers that have no other role.
func (s *readingSheet) findValues() (err error) {
	if s.columns, err = input.Named(s.Table, "columns", s.Keys.Columns...); s.Keys.Columns != nil {
		return err
	}
	taken := slices.Concat(s.times, s.Filtered, []int{s.sensor, s.FileColumn()},
		input.LabelNames.In(s.Headings), input.TimeNames.In(s.Headings))
	for _, place := range input.PairsIn(s.Headings, input.PlaceNames) { // one file may hold the positions too
		taken = slices.Concat(taken, place[:], input.HeightNames.In(s.Headings))
	}
	others := lists.Without(s.Indices(), taken...)
	s.columns = lists.Keep(others, func(i int) bool {
		isID := s.Headings != nil && (input.IndexNames.Has(s.Heading(i)) || !s.HasFractions(i) && s.labels.Fit(s.Columns[i]).View != s.labels)
		return !isID && !s.isText(i)
	})
	if len(s.columns) == 0 {
		return s.AskAt(0, "the file has no column of numbers for the readings", s.Choices("columns", others)...)
	}
	return nil
}

// values reads the columns of readings. A missing one is NaN.
func (s *readingSheet) values() ([][]float64, error) {
	values, err := s.Numbers(s.columns, func(cell string, _ int) (float64, bool) { return math.NaN(), s.isMissing(cell) }, s.missingAnswer)
	// The file may have been in single precision.
	declared := lists.Map(s.missing(), func(word string) float32 { return float32(input.NumberOrNaN(strings.Replace(word, ",", ".", 1))) })
	for _, column := range values {
		for row := 0; row < len(column) && declared != nil; row++ {
			if slices.Contains(declared, float32(column[row])) {
				column[row] = math.NaN()
			}
		}
	}
	return values, cmp.Or(err, s.doubtFills(values))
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
			valid := lists.Map(append(slices.Clone(s.Keys.Valid), value), text.Exact)
			return s.AskAt(rowsOf[value][0], fmt.Sprintf("%g often marks a gap, and the other readings lie between %g and %g", value, low, high),
				s.missingAnswer(text.Exact(value)), s.Answer("valid", input.List(valid...), "it is a reading"))
		}
	}
	return nil
}

// doubtKinds asks about a column without a role that sorts the rows into kinds. Unless it is headed as a quantity,
// one that only describes each sensor does not.
func (s *readingSheet) doubtKinds() error {
	used := slices.Concat(s.columns, []int{s.sensor, s.FileColumn()})
	if s.layout == longForm {
		used = append(used, s.times...)
	}
	for _, column := range lists.Without(s.Indices(), used...) {
		kinds := lists.Keep(s.Kinds(column), func(kind string) bool { return !s.isMissing(kind) })
		if len(kinds) > 1 && (input.QuantityNames.Has(s.Heading(column)) || s.sensor >= 0 && s.FirstVarying(column, s.sensor) >= 0) {
			return s.AskKind(slices.Index(s.Columns[column], kinds[1]), column, kinds)
		}
	}
	return nil
}

// doubtCodes asks about columns of different whole numbers beside those with fractions.
func (s *readingSheet) doubtCodes() error {
	codes := lists.Keep(s.columns, s.isIdentifier)
	measured := lists.Without(s.columns, codes...)
	if s.Keys.Columns != nil || s.Headings == nil || s.Len() <= 3 || len(codes) == 0 || !slices.ContainsFunc(measured, s.HasFractions) {
		return nil
	}
	return s.AskAt(0, "the whole numbers under "+s.Titles(codes...)+" could be codes, or readings",
		s.Answer("columns", s.List(measured...), "they are codes"), s.Answer("columns", s.List(s.columns...), "they are readings"))
}

// fillSensorsInRows makes a trial of each column.
func (s *readingSheet) fillSensorsInRows() error {
	if len(s.columns) > 1 && s.Keys.Columns == nil && s.Headings != nil {
		s.Note("took each of the %d columns %s for a trial; signal.columns picks others", len(s.columns), s.Titles(s.columns...))
	}
	if err := s.begin("a sensor in each row", lists.Map(s.columns, s.Heading)); err != nil {
		return err
	}
	return s.fill(func(row, k int) text.Cell { return text.Cell{Vertex: s.vertices[row], Trial: int32(k)} }, nil)
}

// begin makes trials with some names, in which every reading is missing.
func (s *readingSheet) begin(format string, names []string) error {
	n := s.matched.Labels.Len()
	if len(names)*n > input.MaxCells {
		return s.Errorf(0, "%d times at %d sensors are more than the limit of %d readings", len(names), n, input.MaxCells)
	}
	s.read.Match = s.matched
	s.read.Account = s.Account(format)
	s.read.Account.Assign("the sensor", s.sensor).Assign("the time", s.times...).Assign("readings", s.columns...)
	s.read.Signals = lists.Map(names, func(name string) Signal { return Signal{strings.Clone(name), slices.Repeat([]float64{math.NaN()}, n)} })
	return nil
}

// fill enters the readings, each where cellOf puts that of a row and of the kth column. A second reading for one cell
// needs a rule, or one of the answers that parting has for its row.
func (s *readingSheet) fill(cellOf func(row, k int) text.Cell, parting func(row int) []input.Answer) error {
	values, err := s.values()
	for row := 0; row < s.Len() && err == nil; row++ {
		for k := range values {
			c := cellOf(row, k)
			if trial := s.read.Signals[c.Trial]; !s.enter(&trial.Values[c.Vertex], values[k][row]) {
				rule := func(name string) input.Answer {
					return s.Answer("duplicates", name, "the "+name+" of such readings counts")
				}
				question := fmt.Sprintf("the sensor %.60q already has another reading at %.60q", s.read.Labels.Name(c.Vertex), trial.Name)
				return s.AskAt(row, question, append(parting(row), rule("mean"), rule("first"), rule("last"))...)
			}
		}
	}
	return err
}

// enter reports false for a second reading that differs, and for which there is no rule.
func (r *Request) enter(held *float64, value float64) bool {
	switch rule := r.Keys.Duplicates; {
	case math.IsNaN(value):
	case math.IsNaN(*held), rule == "last":
		*held = value
	case rule == "mean":
		r.means[held] = max(r.means[held], 1) + 1
		*held += (value - *held) / float64(r.means[held])
	default:
		return rule == "first" || value == *held
	}
	return true
}
