package input

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Named returns the columns that a key names.
func Named[Name ~string](t *Table, key string, names ...Name) ([]int, error) {
	var columns []int
	for _, name := range names {
		column := FindNamed(t.Headings, string(name))
		if column < 0 && name == fileHeading {
			column = t.FileColumn()
		}
		if column < 0 || column >= len(t.Columns) {
			return nil, t.Ask(t.HeaderLine, fmt.Sprintf("there is no column %s for %s.%s", text.Excerpt(string(name)), t.Section, key))
		}
		columns = append(columns, column)
	}
	return columns, nil
}

// Name returns how a key can name a column.
func (t *Table) Name(column int) string {
	if heading := t.Heading(column); heading != "" && FindNamed(t.Headings, heading) == column {
		return heading
	} else if column == t.FileColumn() && t.Headings == nil {
		return fileHeading
	}
	return strconv.Itoa(column + 1)
}

// List returns some columns as the value of a key.
func (t *Table) List(columns ...int) string { return List(lists.Map(columns, t.Name)...) }

// Titles names columns in a message.
func (t *Table) Titles(columns ...int) string {
	return text.Several(columns, 6, func(column int) string { return text.Excerpt(t.Name(column)) })
}

// Choices returns an answer for each of the first few columns that a key could name.
func (t *Table) Choices(key string, columns []int) []Answer {
	return lists.Map(columns[:min(len(columns), 8)], func(column int) Answer {
		return t.Answer(key, Word(t.Name(column)), "which begins with "+text.Excerpt(cmp.Or(t.Sample(column)...)))
	})
}

// Sample returns the first cells of a column, which are enough to show its kind.
func (t *Table) Sample(column int) []string { return t.Columns[column][:min(t.Len(), 2000)] }

// HasNumbers reports whether a column holds a number.
func (t *Table) HasNumbers(column int) bool {
	return slices.ContainsFunc(t.Columns[column], LooksNumeric)
}

// HasFractions reports whether a column has numbers that are not whole.
func (t *Table) HasFractions(column int) bool {
	return slices.ContainsFunc(t.Sample(column), IsFractional)
}

// IsEmpty reports whether a column is blank throughout.
func (t *Table) IsEmpty(column int) bool { return cmp.Or(t.Columns[column]...) == "" }

// IsTime reports whether a column is headed as a time, or holds dates or times of day.
func (t *Table) IsTime(column int) bool {
	return TimeNames.Has(t.Heading(column)) || text.LooksLikeTime(cmp.Or(t.Sample(column)...))
}

// IsIndex reports whether a column is the row numbers that pandas or R adds.
func (t *Table) IsIndex(column int) bool {
	return t.Headings != nil && IndexNames.Has(t.Heading(column)) && IsCounter(t.Sample(column)[:min(t.Len(), 2)]) &&
		(t.sources != nil || IsCounter(t.Sample(column)) || t.Filtered != nil)
}

// anyCell in the key "where" keeps every row, and so says that a column may split them.
const anyCell = "*"

// Filter keeps the rows that have the cells of the key "where", apart from case and the spelling of numbers.
func (t *Table) Filter() (err error) {
	names := slices.Sorted(maps.Keys(t.Where))
	if t.Filtered, err = Named(t, "where", names...); err != nil {
		return err
	}
	for k, column := range t.Filtered {
		wanted := Tidy(string(t.Where[names[k]]))
		cells, which := lists.Distinct(t.Columns[column])
		fits := lists.Map(cells, func(cell string) bool { return wanted == anyCell || Alike(Tidy(cell), wanted) })
		if !slices.Contains(fits, true) {
			return t.Errorf(0, "no row has the cells of %s.where; the file has %s", t.Section, text.Several(cells, 6, text.Excerpt))
		}
		t.Keep(func(row int) bool { return fits[which[row]] })
	}
	return nil
}

// Kinds returns the different cells of a column if it could sort the rows into kinds, such as quantities or channels.
// It is then headed as such, or has only a few words.
func (t *Table) Kinds(column int) []string {
	const most = 20
	listed := QuantityNames.Has(t.Heading(column))
	if slices.Contains(t.Filtered, column) || !listed && (t.IsTime(column) || t.HasNumbers(column)) {
		return nil
	}
	if kinds := lists.Without(lists.Unique(t.Columns[column]), ""); len(kinds) > 1 && (listed || len(kinds) <= min(most, t.Len()/2)) {
		return kinds
	}
	return nil
}

// KindAnswers returns the answers that keep the rows of one kind, or of all.
func (t *Table) KindAnswers(column int, kinds []string) []Answer {
	where := func(kind, meaning string) Answer {
		return t.Answer("where", "{"+strconv.Quote(t.Name(column))+": "+Word(kind)+"}", meaning)
	}
	answers := lists.Map(kinds[:min(len(kinds), 4)], func(kind string) Answer { return where(kind, "only those rows are read") })
	return append(answers, where(anyCell, "all rows are read together"))
}

// AskKind asks which kind of row is wanted.
func (t *Table) AskKind(row, column int, kinds []string) error {
	question := fmt.Sprintf("the column %s sorts the rows into %s", t.Titles(column), text.Several(kinds, 6, text.Excerpt))
	return t.AskAt(row, question, t.KindAnswers(column, kinds)...)
}

// FirstVarying returns the first row whose cell in a column is not that of an earlier row with the same key, or -1.
func (t *Table) FirstVarying(column int, key ...int) int {
	cellOf := map[string]string{}
	for row, cell := range t.Columns[column] {
		own := strings.Join(t.Cells(row, key...), "\x00")
		if before, known := cellOf[own]; known && before != cell {
			return row
		}
		cellOf[own] = cell
	}
	return -1
}
