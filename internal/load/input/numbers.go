package input

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Numbers reads some columns. A missing value is NaN, and TRUE and FALSE are 1 and 0. other reads any other cell of a column.
// advise, if not nil, returns the answer that would let it read one more.
func (t *Table) Numbers(columns []int, other func(string, int) (float64, bool), advise func(string) Answer) ([][]float64, error) {
	comma, err := t.decimalComma(columns)
	if err != nil {
		return nil, err
	}
	values := lists.Map(columns, func(int) []float64 { return make([]float64, t.Len()) })
	unread := make([]int32, t.Len()) // by row, one more than the first column that is no number
	kernel.Parallel(t.Len(), func(from, to int) {
		for k, column := range slices.Backward(columns) {
			for row := from; row < to; row++ {
				cell := t.Columns[column][row]
				value, ok := t.number(cell, comma)
				if !ok {
					value, ok = other(cell, column)
				}
				if values[k][row] = value; !ok {
					unread[row] = int32(column + 1)
				}
			}
		}
	})
	if row := slices.IndexFunc(unread, func(column int32) bool { return column > 0 }); row >= 0 {
		return nil, t.notANumber(row, int(unread[row]-1), comma, advise)
	}
	return values, nil
}

func (t *Table) number(cell string, comma bool) (float64, bool) {
	if IsMissing(cell) {
		return math.NaN(), true
	}
	if cell = Ungroup(cell); comma && t.Delimiter != 0 && strings.Contains(cell, ".") {
		return 0, false
	} else if comma {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	if value, ok := ParseFinite(cell); ok {
		return value, true
	}
	return Truth(cell)
}

func (t *Table) notANumber(row, column int, comma bool, advise func(string) Answer) error {
	cell, mark := t.Columns[column][row], markName(comma)
	if t.Delimiter == 0 && strings.HasPrefix(cell, "=") {
		return t.Place(row).Errorf("the formula %s has no stored value, and cannot be calculated here; paste its value in its place",
			text.Excerpt(cell))
	}
	var answer Answer
	if advise != nil && !LooksNumeric(cell) {
		answer = advise(cell)
	}
	return t.AskAt(row, fmt.Sprintf("the column %s holds %s, which is not a number with a decimal %s, at most 1e100 in size",
		t.Titles(column), text.Excerpt(cell), mark), answer)
}

// grouped matches 1,234 and 1.234, where the mark may separate thousands.
var grouped = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}[.,]\d{3}$`)

// decimalComma finds the decimal mark, which must be the same throughout.
func (t *Table) decimalComma(columns []int) (bool, error) {
	if t.Decimal != "" {
		return t.Decimal == "comma", nil
	}
	row, cell, certain := t.firstMark(columns)
	comma := strings.Contains(cell, ",")
	name := markName(comma)
	answer := t.Answer("decimal", name, "it is the decimal mark")
	if cell != "" && !certain {
		return false, t.AskAt(row, "the mark in "+cell+" could separate decimals or thousands; if thousands, save the numbers without it", answer)
	}
	// Some archives join a value and its quality code with a comma.
	others := lists.Keep(t.Indices(), func(i int) bool { return comma && !slices.Contains(columns, i) && !t.IsTime(i) && i != t.FileColumn() })
	if _, elsewhere, certain := t.firstMark(others); certain && !strings.Contains(elsewhere, ",") && t.Delimiter != 0 {
		return false, t.AskAt(row, cell+" has a comma, but "+elsewhere+" has a decimal point; split any value from its code", answer)
	}
	return comma, nil
}

// firstMark returns the first number whose mark is certainly a decimal one, or else the first with any mark.
func (t *Table) firstMark(columns []int) (row int, cell string, certain bool) {
	for _, column := range columns {
		for i, spelled := range t.Columns[column] {
			if !strings.ContainsAny(spelled, ".,") || !LooksNumeric(spelled) {
				continue
			}
			// Files with semicolons come from places that write decimal commas, and other files have decimal points.
			if spelled = Ungroup(spelled); !grouped.MatchString(spelled) || strings.Contains(spelled, ",") == (t.Delimiter == ';') {
				return i, spelled, true
			}
			row, cell = cmp.Or(row, i), cmp.Or(cell, spelled)
		}
	}
	return row, cell, false
}

// markName names the decimal mark as the key does.
func markName(comma bool) string {
	if comma {
		return "comma"
	}
	return "point"
}
