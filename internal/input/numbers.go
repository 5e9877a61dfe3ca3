package input

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/text"
)

// maxMagnitude keeps the squares and sums of readings finite.
const maxMagnitude = 1e100

func isMissing(cell string) bool {
	return len(cell) <= 4 && slices.Contains([]string{"", "na", "n/a", "#n/a", "nan", "-nan", "null", "none"}, strings.ToLower(cell))
}

func parseFinite(s string) (float64, bool) {
	value, err := strconv.ParseFloat(strings.ReplaceAll(s, "−", "-"), 64)
	return value, err == nil && math.Abs(value) <= maxMagnitude && !strings.ContainsAny(s, "xX_")
}

// looksNumeric accepts a number with either decimal mark.
func looksNumeric(cell string) bool {
	_, ok := parseFinite(strings.ReplaceAll(ungroup(cell), ",", "."))
	return ok
}

// thousands matches numbers whose marks can only separate thousands, as in
// 1,234.5 and 1 234.
var thousands = regexp.MustCompile(`^([-+−]?[1-9]\d{0,2})(?:((?:,\d{3})+)(\.\d+)|((?:\.\d{3})+)(,\d+)|((?:[ '\x{a0}\x{202f}]\d{3})+)([.,]\d+)?)$`)

var groupMarks = strings.NewReplacer(",", "", ".", "", " ", "", "'", "", "\u00a0", "", "\u202f", "")

// ungroup removes the marks between thousands, where they are unmistakable.
func ungroup(cell string) string {
	if !strings.ContainsAny(cell, ", '\u00a0\u202f") {
		return cell
	}
	parts := thousands.FindStringSubmatch(cell)
	if parts == nil {
		return cell
	}
	return parts[1] + groupMarks.Replace(parts[2]+parts[4]+parts[6]) + parts[3] + parts[5] + parts[7]
}

// grouped matches 1,234 and 1.234, where the mark may separate thousands.
var grouped = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}[.,]\d{3}$`)

// isMissing reports whether a cell is one of the usual or the declared words for no value.
func (s *sheet) isMissing(cell string) bool {
	return isMissing(cell) || slices.ContainsFunc(s.options.Missing, func(word string) bool { return strings.EqualFold(word, cell) })
}

// spellNeutrally writes a number in a way that either decimal mark leaves alone.
func spellNeutrally(value float64) string {
	const digits = 13
	return strconv.FormatFloat(value*math.Pow10(digits), 'f', 0, 64) + "e-" + strconv.Itoa(digits)
}

// numbers reads the given columns of a sheet. Missing values are NaN.
func (s *sheet) numbers(columns []int) ([][]float64, error) {
	comma, err := s.decimalComma(columns)
	if err != nil {
		return nil, err
	}
	var declared []float64
	for _, word := range s.options.Missing {
		if value, ok := parseFinite(strings.Replace(word, ",", ".", 1)); ok {
			declared = append(declared, value, float64(float32(value)))
		}
	}
	values := make([][]float64, len(columns))
	for _, r := range s.data {
		for i, column := range columns {
			value, ok := s.number(ungroup(r.cell(column)), comma)
			if !ok {
				return nil, s.notANumber(r, column, comma)
			}
			if slices.Contains(declared, value) {
				value = math.NaN()
			}
			values[i] = append(values[i], value)
		}
	}
	return values, nil
}

func (s *sheet) number(cell string, comma bool) (float64, bool) {
	switch {
	case s.isMissing(cell):
		return math.NaN(), true
	case !comma:
		return parseFinite(cell)
	case strings.Contains(cell, "."):
		return 0, false
	}
	return parseFinite(strings.Replace(cell, ",", ".", 1))
}

func (s *sheet) notANumber(r row, column int, comma bool) error {
	mark, advice := "point", ""
	if comma {
		mark = "comma"
	}
	if s.options.Section == "signal" {
		advice = "; if it means that there is no reading, list it in signal.missing"
	}
	return s.errorAt(r, "column %s holds %s, which is not a number with a decimal %s, at most 1e100 in size%s",
		s.columnName(column), text.Excerpt(r.cell(column)), mark, advice)
}

// decimalComma decides the decimal mark, which must be the same throughout.
func (s *sheet) decimalComma(columns []int) (bool, error) {
	if s.options.Decimal != "" {
		return s.options.Decimal == "comma", nil
	}
	var doubtful *row
	doubtfulCell := ""
	for i, r := range s.data {
		for _, column := range columns {
			cell := ungroup(r.cell(column))
			mark := strings.IndexAny(cell, ".,")
			switch {
			case mark < 0 || !looksNumeric(cell) || s.isMissing(cell):
			// Files with semicolons come from places that write decimal commas,
			// and other files nearly always have decimal points.
			case !grouped.MatchString(cell) || s.fixed != nil && cell[mark] == '.' || (cell[mark] == ',') == (s.delimiter == ';'):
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
