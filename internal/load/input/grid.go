package input

import (
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

// Row is a line of text, a row of a worksheet or one of an array.
type Row struct {
	Line  int
	Cells []string
	// quoted is true if the first cell was in quotes.
	quoted bool
}

// Cell returns cell i, or "" if the row has none.
func (r Row) Cell(i int) string {
	if i < 0 || i >= len(r.Cells) {
		return ""
	}
	return r.Cells[i]
}

// extent counts the cells up to the last that is not empty, and filled those that are not.
func (r Row) extent() int {
	count := len(r.Cells)
	for count > 0 && r.Cells[count-1] == "" {
		count--
	}
	return count
}

func (r Row) filled() int { return lists.Count(r.Cells, func(cell string) bool { return cell != "" }) }

// Grid is rows of cells, before any of them has a role.
type Grid struct {
	*File
	// Part names the worksheet or the array.
	Part string
	// Delimiter is 0 unless the rows are text. ' ' stands for any run of spaces and tabs.
	Delimiter rune
	FromArray bool
	// Rows yields them all, or ends with an error. Their cells last only until the next.
	Rows iter.Seq2[Row, error]
	// Head has the first rows that are not empty, and Count is at least the number of all such rows.
	Head  []Row
	Count int
	// These are for text. rivals are the other separators that most lines have.
	comments []comment
	rivals   []rune
}

// headRows is the number of rows from which a table's form is told.
const headRows = 200

// Ask returns a Doubt at a line, which shows the first rows.
func (g *Grid) Ask(line int, question string, answers ...Answer) error {
	return Ask(g.At(line), g.FirstRows(Row{Line: line}), question, answers...)
}

// AskHeader asks whether a line is a header.
func (g *Grid) AskHeader(line int, question string) error {
	return g.Ask(line, question, g.Answer("header", "true", "it is a header"), g.Answer("header", "false", "it is data"))
}

// FirstRows returns a few, and then one more that is of interest, if it has cells or is in the head.
func (g *Grid) FirstRows(also Row) []Row {
	const shown = 5
	rows := slices.Clone(g.Head[:min(len(g.Head), shown)])
	if inHead, found := lists.Find(g.Head, func(r Row) bool { return r.Line == also.Line }); found {
		also = inHead
	}
	if also.Cells != nil && !slices.ContainsFunc(rows, func(r Row) bool { return r.Line == also.Line }) {
		rows = append(rows, also)
	}
	return rows
}

func (g *Grid) readHead() (*Grid, error) {
	for r, err := range g.Rows {
		if err != nil {
			return nil, err
		}
		if r.Cells = slices.Clone(r.Cells); r.extent() > 0 {
			g.Head = append(g.Head, r)
		}
		if len(g.Head) == headRows {
			break
		}
	}
	if g.Head == nil {
		return nil, g.Errorf(0, "the file has no rows")
	}
	return g, nil
}

// Grid returns the text, or the wanted sheet or array, as rows. isHeader knows the headings of the roles that are needed.
func (f *File) Grid(w Wanted, isHeader func(cells []string) bool) (*Grid, error) {
	switch {
	case f.Binary == nil:
		return f.textGrid(isHeader)
	case f.Binary.Sheets != nil:
		return f.sheetGrid(w)
	}
	array, err := f.Array(w)
	if err != nil {
		return nil, err
	}
	return f.ArrayGrid(array)
}

func (f *File) sheetGrid(w Wanted) (*Grid, error) {
	sheet, err := f.chooseSheet(w)
	if err != nil {
		return nil, err
	}
	margin := math.MaxInt // the empty columns to the left of the table
	for _, cells := range sheet.Rows[min(f.Skip, len(sheet.Rows)):] {
		if first := slices.IndexFunc(cells, func(cell string) bool { return cell != "" }); first >= 0 {
			margin = min(margin, first)
		}
	}
	return f.fixedGrid("the sheet "+text.Excerpt(sheet.Name), len(sheet.Rows), func(i int) []string {
		return lists.Map(sheet.Rows[i][min(margin, len(sheet.Rows[i])):], strings.TrimSpace)
	}).readHead()
}

// ArrayGrid writes an array's numbers out exactly, so that the rules for text apply.
func (f *File) ArrayGrid(a *container.Array) (*Grid, error) {
	if a.Rows*a.Columns > MaxCells {
		return nil, f.Errorf(0, "the array %s has more than the limit of %d values", Describe(a), MaxCells)
	}
	cells := make([]string, a.Columns)
	g := f.fixedGrid("the array "+Describe(a), a.Rows, func(i int) []string {
		for j := range cells {
			cells[j] = a.Spell(i, j)
		}
		return cells
	})
	g.FromArray = true
	return g.readHead()
}

func (f *File) fixedGrid(part string, rows int, cellsOf func(row int) []string) *Grid {
	return &Grid{File: f, Part: part, Count: rows, Rows: func(yield func(Row, error) bool) {
		for i := f.Skip; i < rows && yield(Row{Line: i + 1, Cells: cellsOf(i)}, nil); i++ { //nolint:revive // the condition does the work
		}
	}}
}
