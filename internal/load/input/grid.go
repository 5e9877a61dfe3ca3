package input

import (
	"iter"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/lists"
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
	// These are for text. comments has them by line, without their marks. rivals are the other separators that most lines have.
	comments map[int]string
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

func (g *Grid) readHead() error {
	for r, err := range g.Rows {
		if err != nil || len(g.Head) == headRows {
			return err
		}
		if r.Cells = slices.Clone(r.Cells); r.extent() > 0 {
			g.Head = append(g.Head, r)
		}
	}
	if g.Head == nil {
		return g.Errorf(0, "the file has no rows")
	}
	return nil
}

// Grid returns a sheet or an array as rows, or for nil the text. isHeader knows the headings of the roles that are needed.
func (f *File) Grid(part *Part, isHeader func(cells []string) bool) (*Grid, error) {
	if part == nil {
		return f.textGrid(isHeader)
	} else if part.Rows*part.Columns > MaxCells {
		return nil, f.Errorf(0, "%s has more than the limit of %d values", part, MaxCells)
	}
	g := &Grid{File: f, Part: part.String(), FromArray: part.Cells == nil, Count: part.Rows}
	g.Rows = func(yield func(Row, error) bool) {
		for i := f.Skip; i < part.Rows && yield(Row{Line: i + 1, Cells: part.Row(i)}, nil); {
			i++
		}
	}
	return g, g.readHead()
}
