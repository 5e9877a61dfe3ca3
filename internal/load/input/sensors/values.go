package sensors

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// grouped matches 1,234 and 1.234, where the mark may separate thousands.
var grouped = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}[.,]\d{3}$`)

// isMissing reports whether a cell is one of the usual or the declared words for no value.
func (s *sheet) isMissing(cell string) bool {
	return input.IsMissing(cell) || slices.ContainsFunc(s.options.Missing, func(word string) bool { return strings.EqualFold(word, cell) })
}

// spellNeutrally writes a number in a way that either decimal mark leaves alone.
func spellNeutrally(value float64) string {
	const digits = 13
	return strconv.FormatFloat(value*math.Pow10(digits), 'f', 0, 64) + "e-" + strconv.Itoa(digits)
}

// numberReader returns a function that reads a cell of any of the columns. A missing value is NaN.
func (s *sheet) numberReader(columns []int) (func(r input.Row, column int) (float64, error), error) {
	comma, err := s.decimalComma(columns)
	if err == nil && comma && s.options.Decimal == "" {
		err = s.checkOtherMarks(columns)
	}
	declared := lists.Map(s.options.Missing, func(word string) float64 { return input.NumberOrNaN(strings.Replace(word, ",", ".", 1)) })
	declared = append(declared, lists.Map(declared, func(value float64) float64 { return float64(float32(value)) })...)
	return func(r input.Row, column int) (float64, error) {
		value, ok := s.number(input.Ungroup(r.Cell(column)), comma)
		switch {
		case !ok:
			return 0, s.notANumber(s.origin(r, column), column, comma)
		case slices.Contains(declared, value):
			return math.NaN(), nil
		}
		return value, nil
	}, err
}

// numbers reads the given columns of a sheet.
func (s *sheet) numbers(columns []int) ([][]float64, error) {
	read, err := s.numberReader(columns)
	if err != nil {
		return nil, err
	}
	values := lists.Map(columns, func(int) []float64 { return make([]float64, len(s.data)) })
	failures := make([]error, len(s.data))
	kernel.Parallel(len(s.data), func(from, to int) {
		for i := from; i < to; i++ {
			for k, column := range columns {
				if values[k][i], failures[i] = read(s.data[i], column); failures[i] != nil {
					return
				}
			}
		}
	})
	return values, cmp.Or(failures...)
}

// checkOtherMarks doubts a decimal comma where the file's other numbers have points. It may
// join a value and its quality code.
func (s *sheet) checkOtherMarks(columns []int) error {
	for _, r := range s.data[:min(len(s.data), input.SampleRows)] {
		for i, cell := range r.Cells {
			hasPoint := strings.Contains(cell, ".") && input.IsFractional(cell) && !strings.Contains(cell, ",") && !grouped.MatchString(cell)
			if slices.Contains(columns, i) || i == s.fileColumn() || !hasPoint {
				continue
			}
			doubt := fmt.Sprintf("the column %s has commas in its numbers, but %s has points; set %s.decimal to comma if those are decimal marks, "+
				"or split the column if each joins a value and a code", s.columnName(columns[0]), s.columnName(i), s.options.Section)
			if s.table.Delimiter == ',' {
				return s.errorAt(r, "%s", doubt)
			}
			s.note("warning: %s", doubt)
			return nil
		}
	}
	return nil
}

func (s *sheet) number(cell string, comma bool) (float64, bool) {
	switch truth, isTruth := input.Truth(cell); {
	case isTruth && s.table.Fixed != nil:
		return truth, true
	case s.isMissing(cell):
		return math.NaN(), true
	case !comma:
		return input.ParseFinite(cell)
	case strings.Contains(cell, "."):
		return 0, false
	}
	return input.ParseFinite(strings.Replace(cell, ",", ".", 1))
}

func (s *sheet) notANumber(r input.Row, column int, comma bool) error {
	mark, advice := "point", ""
	if comma {
		mark = "comma"
	}
	if s.options.Section == "signal" {
		advice = "; if it means that there is no reading, list it in signal.missing"
	}
	if s.table.Fixed != nil && strings.HasPrefix(r.Cell(column), "=") {
		return s.errorAt(r, "column %s holds the formula %s without its value; %s", s.columnName(column),
			text.Excerpt(r.Cell(column)), input.EvaluateAdvice)
	}
	return s.errorAt(r, "column %s holds %s, which is not a number with a decimal %s, at most 1e100 in size%s",
		s.columnName(column), text.Excerpt(r.Cell(column)), mark, advice)
}

// decimalComma decides the decimal mark, which must be the same throughout.
func (s *sheet) decimalComma(columns []int) (bool, error) {
	if s.options.Decimal != "" {
		return s.options.Decimal == "comma", nil
	}
	var doubtful *input.Row
	doubtfulCell := ""
	for i, r := range s.data {
		for _, column := range columns {
			cell := input.Ungroup(r.Cell(column))
			mark := strings.IndexAny(cell, ".,")
			switch {
			case mark < 0 || !input.LooksNumeric(cell) || s.isMissing(cell):
			// Files with semicolons come from places that write decimal commas,
			// and other files nearly always have decimal points.
			case !grouped.MatchString(cell) || s.table.Fixed != nil && cell[mark] == '.' || (cell[mark] == ',') == (s.table.Delimiter == ';'):
				return cell[mark] == ',', nil
			case doubtful == nil:
				doubtful, doubtfulCell = &s.data[i], cell
			}
		}
	}
	if doubtful != nil {
		return false, s.errorAt(*doubtful, "the mark in %s could separate decimals or thousands; "+
			"set %s.decimal to point or comma if it is the decimal mark, and remove it if not", doubtfulCell, s.options.Section)
	}
	return false, nil
}

// sentinels are the sizes of numbers that loggers and archives write for "no reading".
var sentinels = []float64{99, 99.9, 99.99, 999, 999.9, 999.99, 6999, 7999, 8888, 9999, 9999.9, 9999.99, 99999, 999999, 32767, 32768, 65535}

func isSentinel(value float64) bool {
	size := math.Abs(value)
	return size >= 1e20 || slices.ContainsFunc(sentinels, func(s float64) bool { return float32(s) == float32(size) })
}

// warnOfSentinels warns of such a number if it lies far from all the other readings.
func (s *sheet) warnOfSentinels(r *Readings) {
	low, high, counts := math.Inf(1), math.Inf(-1), map[float64]int{}
	for _, signal := range r.Signals {
		for _, value := range signal.Values {
			if value == 0 || math.Abs(value) >= sentinels[0] && isSentinel(value) {
				counts[value]++
			} else if !math.IsNaN(value) {
				low, high = min(low, value), max(high, value)
			}
		}
	}
	for _, value := range slices.Sorted(maps.Keys(counts)) {
		isApart := value < low-(high-low)/4 && value < 0 || value > high+(high-low)
		if value == 0 { // counts and switches begin at 0 too
			isApart = counts[0] > 1 && high > low && low != 1 && max(low, -high) > (high-low)/4
		}
		if low <= high && isApart {
			s.note("warning: %g is taken for a reading (count: %d), though the others lie between %g and %g; "+
				"if it means that there is none, list it in signal.missing",
				value, counts[value], low, high)
		}
	}
}
