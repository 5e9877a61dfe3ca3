package input

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Where keeps the rows that have certain cells. The zero value keeps all.
type Where struct {
	Columns []int
	cells   []string
}

// NewWhere finds the columns of a setting. find returns that of a name, or an error.
func NewWhere(setting map[string]string, find func(name string) (int, error)) (w Where, err error) {
	for _, name := range slices.Sorted(maps.Keys(setting)) {
		column, err := find(name)
		if err != nil {
			return w, err
		}
		w.Columns, w.cells = append(w.Columns, column), append(w.cells, Tidy(setting[name]))
	}
	return w, nil
}

// Keeps reports whether a row has the cells, apart from case and the spelling of numbers.
func (w Where) Keeps(r Row) bool {
	for i, column := range w.Columns {
		if !Alike(Tidy(r.Cell(column)), w.cells[i]) {
			return false
		}
	}
	return true
}

// Alike reports whether two cells are one word or one number. The first may be TRUE for 1.
func Alike(a, b string) bool {
	if IsWhole(a) && IsWhole(b) {
		return Fold(a) == Fold(b)
	}
	truth, isTruth := Truth(a)
	return NumberOrNaN(a) == NumberOrNaN(b) || isTruth && truth == NumberOrNaN(b) || strings.EqualFold(a, b)
}

// Unmet says why no row was kept, given some of them.
func (w Where) Unmet(section string, rows []Row) string {
	found := lists.Map(w.Columns, func(column int) string { return text.Several(distinct(rows, column, SampleRows), 6, text.Excerpt) })
	return fmt.Sprintf("no row has the cells of %s.where; the file has %s", section, strings.Join(found, ", and "))
}

// mostGroups is the most different cells in a column that splits the rows.
const mostGroups = 20

// Groups returns the different cells of a column if it could split the rows: there are a
// few, which are words or whole numbers, and some recur.
func Groups(rows []Row, column int) []string {
	groups := distinct(rows, column, mostGroups+1)
	if len(groups) < 2 || len(groups) > min(mostGroups, len(rows)-1) || slices.ContainsFunc(groups, IsFractional) {
		return nil
	}
	return groups
}

// SplitAdvice says that an unused column has groups, and how to keep only the first.
func SplitAdvice(section, heading string, groups []string) string {
	return fmt.Sprintf("the column %s splits the rows into %s; %s.where: {%q: %q} keeps one kind",
		text.Excerpt(heading), text.Several(groups, 6, text.Excerpt), section, heading, groups[0])
}

// distinct returns the first different cells of a column that are not empty.
func distinct(rows []Row, column, most int) (found []string) {
	for i := 0; i < len(rows) && len(found) < most; i++ {
		if cell := rows[i].Cell(column); cell != "" && !slices.Contains(found, cell) {
			found = append(found, cell)
		}
	}
	return found
}
