package input

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
)

// Table is columns of one length, and their headings.
type Table struct {
	*Grid
	// Headings is nil without a header. Listed is true if the reader knew some of them.
	Headings   []string
	HeaderLine int
	Listed     bool
	// Top has the rows above the data, of which one may be the header.
	Top     []Row
	Columns [][]string
	// Lines has the line of each row, and Span the first and the last that could hold one, blank or not.
	Lines []int32
	Span  [2]int
	// Filtered lists the columns of the key "where".
	Filtered []int
	// sources has the file of each row, if the table is made of several.
	sources []*Grid
	reader  Reader
}

// Table reads the text, or the wanted sheet or array, as a table.
func (f *File) Table(w Wanted, reader Reader) (*Table, error) {
	part, err := f.Choose(w)
	if err != nil {
		return nil, err
	}
	g, err := f.Grid(part, reader.IsHeader)
	if err != nil {
		return nil, err
	}
	return g.Table(reader)
}

// Table finds the header, and reads the rows below it.
func (g *Grid) Table(reader Reader) (*Table, error) {
	top := &top{g, reader, slices.Max(lists.Map(g.Head[len(g.Head)/2:], Row.extent))}
	header, start := top.find()
	if start == len(g.Head) {
		return nil, g.Errorf(0, "the file has no rows below its header")
	}
	t := &Table{Grid: g, reader: reader, Top: g.Head[:start], Span: [2]int{g.Head[start].Line, 0}}
	if start > 0 {
		t.Span[0] = g.Head[start-1].Line + 1
	} else if len(g.comments) == 0 && g.Delimiter != 0 {
		t.Span[0] = g.Skip + 1
	}
	if header >= 0 {
		t.Headings, t.HeaderLine = top.headings(header), g.Head[header].Line
	} else if t.Headings = top.commentHeader(g.Head[start].Line); t.Headings == nil {
		if err := g.doubtSeparator(); err != nil {
			return nil, err
		}
	}
	t.Listed = t.Headings != nil && reader.IsHeader(t.Headings)
	if header >= 0 && start > header+1 {
		t.Note("took the lines down to %d for part of the header", g.Head[start-1].Line)
	}
	return t, cmp.Or(top.doubtTitle(header, start), t.fill(top.width))
}

// fill reads the rows. Those of text must have a cell for each column, since nothing says which one is lacking.
func (t *Table) fill(width int) error {
	least, most := width, width
	if t.Headings != nil {
		least, most = Row{Cells: t.Headings}.extent(), len(t.Headings)
	}
	t.Lines = make([]int32, 0, t.Count)
	var dropped []int
	for r, err := range t.Rows {
		if t.Span[1] = r.Line; err != nil {
			return err
		}
		extent := r.extent()
		if r.Line < t.Span[0] || extent == 0 || t.isNoData(r, extent) {
			continue
		}
		short := len(r.Cells) < least && (t.reader.MayBeShort == nil || !t.reader.MayBeShort(r.Cells))
		switch ragged := t.Delimiter != 0 && (short || extent > least && len(r.Cells) > most); {
		case ragged && t.Ragged == "drop":
			dropped = append(dropped, r.Line)
			continue
		case ragged && (t.Ragged == "" || !short && t.Headings != nil):
			return t.doubtLength(r, short, least)
		}
		if err := t.widen(max(extent, least), r.Line); err != nil {
			return err
		}
		for i := range t.Columns {
			t.Columns[i] = append(t.Columns[i], r.Cell(i))
		}
		t.Lines = append(t.Lines, int32(r.Line))
	}
	if dropped != nil {
		t.Note("left out rows of another length (%d, the first on line %d)", len(dropped), dropped[0])
	}
	if t.Len() == 0 {
		return t.Errorf(0, "the file has no rows of data")
	}
	return nil
}

// isNoData knows the line with which loggers end a file, a rule of dashes, and the header again where files were joined.
func (t *Table) isNoData(r Row, extent int) bool {
	return extent == 1 && (r.Cells[0] == "EOF" || r.Cells[0] == "END") ||
		strings.HasPrefix(r.Cells[extent-1], "--") && strings.Trim(strings.Join(r.Cells, ""), "-:") == "" ||
		t.Listed && slices.Equal(r.Cells, t.Headings)
}

func (t *Table) widen(width, line int) error {
	if width > len(t.Columns) && width*t.Count > maxTableSize {
		return t.Errorf(line, "%d columns of %d rows are more than the limit of %d cells", width, t.Count, maxTableSize)
	}
	for len(t.Columns) < width {
		t.Columns = append(t.Columns, make([]string, t.Len(), t.Count))
	}
	return nil
}

func (t *Table) doubtLength(r Row, short bool, width int) error {
	question := fmt.Sprintf("the table has %s, but this row has %d", text.Plural(width, "column", "columns"), len(r.Cells))
	fitting := lists.Count(t.Head, func(r Row) bool { return len(r.Cells) >= width && r.extent() <= width })
	body := len(t.Head) / 2 // goes up to the first of the rows that are as long as the middle one
	for body > 0 && len(t.Head[body-1].Cells) == len(t.Head[body].Cells) {
		body--
	}
	isPreamble := body > 0 && body <= maxPreamble && t.Head[body].Line >= r.Line &&
		(!t.Listed || t.Len() == 0 || len(t.Head[body].Cells) != width)
	answers := []Answer{
		t.Answer("skip", strconv.Itoa(t.Head[body].Line-1), "the table begins below that line").If(isPreamble),
		t.Answer("ragged", "pad", "a short row lacks only its last cells").If(short || t.Headings == nil),
		t.Answer("ragged", "drop", "rows of another length are left out").If(2*fitting >= len(t.Head) && fitting > 1),
		t.Answer("separator", "space", "any run of tabs and spaces parts two cells").If(t.Delimiter == '\t'),
		t.DecimalAnswer().If(width <= 2), t.reader.OtherAnswer,
	}
	if !short && t.Delimiter == ',' {
		question += "; a cell that holds a comma needs quotes"
	}
	return Ask(t.At(r.Line), t.FirstRows(Row{Line: r.Line, Cells: slices.Clone(r.Cells)}), question, answers...)
}

// DecimalAnswer is for two columns that could be one.
func (t *Table) DecimalAnswer() Answer {
	return t.Answer("decimal", "comma", "this is one column, with decimal commas").
		If(t.Delimiter == ',' && len(t.Columns) <= 2 && len(t.Headings) < 2)
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.Lines) }

// Indices returns the indices of the columns.
func (t *Table) Indices() []int { return lists.Indices(len(t.Columns)) }

// Heading returns the heading of a column, or "".
func (t *Table) Heading(column int) string { return Row{Cells: t.Headings}.Cell(column) }

// Cell returns the text of a row in a column, or "" for the column -1.
func (t *Table) Cell(row, column int) string {
	if column < 0 {
		return ""
	}
	return t.Columns[column][row]
}

// Cells returns the texts of some columns in a row.
func (t *Table) Cells(row int, columns ...int) []string {
	return lists.Map(columns, func(column int) string { return t.Columns[column][row] })
}

// Place returns the file and the line of a row.
func (t *Table) Place(row int) text.Place { return t.sourceOf(row).At(int(t.Lines[row])) }

func (t *Table) sourceOf(row int) *Grid {
	if t.sources != nil {
		return t.sources[row]
	}
	return t.Grid
}

// AskAt returns a Doubt at a row.
func (t *Table) AskAt(row int, question string, answers ...Answer) error {
	shown := Row{Line: int(t.Lines[row]), Cells: t.Cells(row, t.Indices()...)}
	return Ask(t.Place(row), t.sourceOf(row).FirstRows(shown), question, answers...)
}

// Keep leaves only the rows that fit.
func (t *Table) Keep(fits func(row int) bool) {
	rows := lists.Keep(lists.Indices(t.Len()), fits)
	for i, cells := range t.Columns {
		t.Columns[i] = lists.Pick(cells, rows)
	}
	if t.Lines = lists.Pick(t.Lines, rows); t.sources != nil {
		t.sources = lists.Pick(t.sources, rows)
	}
}

// Transposed returns a table without a header, whose rows are some columns of this one.
func (t *Table) Transposed(columns []int) *Table {
	turned := lists.Map(lists.Indices(t.Len()), func(row int) []string { return t.Cells(row, columns...) })
	return &Table{Grid: t.Grid, Lines: slices.Repeat(t.Lines[:1], len(columns)), Columns: turned}
}

// RefuseTotals stops at a last row that sums up the others.
func (t *Table) RefuseTotals() error {
	last := t.Len() - 1
	name := cmp.Or(t.Cells(last, t.Indices()...)...)
	if (Names{"total", "totals", "grandtotal", "sum", "mean", "average"}).Has(name) && !t.reader.isLabel(name) {
		return t.Place(last).Errorf("this is a row of totals, headed %s, and no data; remove it from the file", text.Excerpt(name))
	}
	return nil
}

// fileHeading names the column in which a stack has the names of its files.
const fileHeading = "file"

// Stack joins tables, with their columns lined up by heading. It adds a last column with the name of each row's table.
func Stack(path string, tables []*Table, names []string) (*Table, error) {
	first := tables[0]
	grid, file := *first.Grid, *first.File
	file.Path, grid.File, grid.Part = path, &file, fmt.Sprint(len(tables), " files")
	all := &Table{Grid: &grid, HeaderLine: first.HeaderLine, Listed: first.Listed, Columns: make([][]string, len(first.Columns)+1)}
	if first.Headings != nil {
		all.Headings = append(lists.Map(first.Indices(), first.Heading), fileHeading)
	}
	for k, t := range tables {
		for i := range first.Columns {
			own := i
			if !strings.EqualFold(t.Heading(i), first.Heading(i)) {
				own = slices.IndexFunc(t.Headings, func(heading string) bool { return strings.EqualFold(heading, first.Heading(i)) })
			}
			if own < 0 || own >= len(t.Columns) || len(t.Columns) != len(first.Columns) {
				return nil, t.Errorf(t.HeaderLine, "this file's columns are not those of %s; give them one header, or narrow the pattern", first.Path)
			}
			all.Columns[i] = append(all.Columns[i], t.Columns[own]...)
		}
		all.Columns[len(first.Columns)] = append(all.Columns[len(first.Columns)], slices.Repeat(names[k:k+1], t.Len())...)
		all.Lines, all.sources = append(all.Lines, t.Lines...), append(all.sources, slices.Repeat([]*Grid{t.Grid}, t.Len())...)
	}
	return all, nil
}

// FileColumn returns the column with the names of a stack's files, or -1.
func (t *Table) FileColumn() int {
	if t.sources == nil {
		return -1
	}
	return len(t.Columns) - 1
}

// Account begins to say how the table was read.
func (t *Table) Account(format string) text.Account {
	a := text.Account{
		Path: t.Path, Format: format, Part: t.Part, Separator: t.Delimiter,
		HeaderLine: t.HeaderLine, Headings: t.Headings, Roles: make([]string, len(t.Columns)),
	}
	return *a.Assign(t.Section+".where", t.Filtered...)
}
