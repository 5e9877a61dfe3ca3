// Package edgetable finds where a table of edges has its data: below which header, and in which columns.
package edgetable

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/account"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// Finder has what the scenario has settled, as in graphs.Options. The rest is told from the rows.
type Finder struct {
	Format, Quality, WeightColumn string
	Header                        *bool
	Ends                          []string
	Where                         map[string]string
	ReadsWeights                  bool
	// InDictionary reports whether the last row read had its weight in a dictionary of networkx.
	InDictionary func() bool

	File  string
	Notes *text.Notes
	// Taken grows by a phrase for each thing that was taken for another.
	Taken []string
}

func (f *Finder) take(format string, args ...any) {
	f.Taken = append(f.Taken, "took "+fmt.Sprintf(format, args...))
}

func (f *Finder) errorf(line int, format string, args ...any) error {
	return text.Place{File: f.File, Line: line}.Errorf(format, args...)
}

// Layout says where an edge list's data is.
type Layout struct {
	HeaderLine       int // the data begins after it
	Ends             [2]int
	Weights, Quality int  // or -1
	Named            bool // the header gave the columns
	// Names, if not nil, is a second pair of columns for the same vertices.
	Names *[2]int
	Where input.Where
	// Sample has the first rows of data. It is nil only if the table is empty.
	Sample  []input.Row
	Account account.File
}

// Find finds the separator, the title and the header, if there are any, and the two ends.
func (f *Finder) Find(t *input.Table) (Layout, error) {
	reconsiderSeparator(f, t)
	rows, _ := t.Head(input.SampleRows)
	if t.Err != nil || len(rows) == 0 {
		return Layout{}, t.Err
	}
	start, named, err := findHeader(f, t, rows)
	if err != nil {
		return Layout{}, err
	}
	var header input.Row
	if start > 0 {
		header = rows[start-1]
	}
	layout := Layout{HeaderLine: header.Line, Named: named, Quality: -1}
	if start > 0 && !named && f.Header == nil {
		f.take("the text up to line %d for a header", header.Line)
	}
	if hasRowNames(header, rows[start:]) {
		header.Cells = append([]string{""}, header.Cells...)
	}
	data := rows[start:]
	if start > 0 && f.Header == nil && continuesHeader(data) {
		f.take("line %d for part of the header", data[0].Line)
		layout.HeaderLine, data = data[0].Line, data[1:]
	}
	if layout.Ends, err = findEnds(f, header.Cells, data); err != nil {
		return layout, err
	}
	if name := f.Quality; name != "" {
		if layout.Quality, err = givenMeasure(f, header.Cells, data, layout.Ends, "quality", name); err != nil {
			return layout, err
		}
	}
	layout.Weights, err = findWeights(f, header.Cells, data, layout.Ends)
	for _, pair := range pairedColumns(header.Cells) {
		if pair != layout.Ends && strings.Contains(input.PlainName(header.Cells[pair[0]]), "name") {
			layout.Names = &pair
		}
	}
	err = cmp.Or(err, layout.findWhere(f, header.Cells, data))
	layout.Account = t.Account("a list of edges", header, input.Widest(data))
	if f.ReadsWeights {
		layout.Account.Assign("the weight", layout.Weights)
	}
	layout.Account.Assign("the quality", layout.Quality).Assign("graph.where", layout.Where.Columns...).Assign("the ends", layout.Ends[:]...)
	return layout, err
}

// findWhere finds the columns of graph.where, and warns of any other that splits the rows, if that can matter.
func (l *Layout) findWhere(f *Finder, header []string, data []input.Row) (err error) {
	l.Sample = data
	l.Where, err = input.NewWhere(f.Where, func(name string) (int, error) { return givenColumn(f, header, data, "where", name) })
	kept := lists.Keep(data, l.Where.Keeps)
	for i := range input.Widest(kept) {
		if i == l.Ends[0] || i == l.Ends[1] || i == l.Weights || i == l.Quality || l.Names != nil && slices.Contains(l.Names[:], i) {
			continue
		}
		if groups := input.Groups(kept, i); groups != nil && 2*len(groups) <= len(kept) && l.differBy(kept, i) {
			heading := cmp.Or(input.Row{Cells: header}.Cell(i), strconv.Itoa(i+1))
			f.Notes.Add(f.File, "warning: %s", input.SplitAdvice("graph", heading, groups))
		}
	}
	return err
}

// differBy reports whether a column tells apart the rows of one edge, or edges from rows whose ends are fractions.
func (l *Layout) differBy(rows []input.Row, column int) bool {
	cellOf, first := map[[2]string]string{}, rows[0]
	return slices.ContainsFunc(rows, func(r input.Row) bool {
		edge, cell := [2]string{r.Cell(l.Ends[0]), r.Cell(l.Ends[1])}, r.Cell(column)
		before, repeated := cellOf[edge]
		cellOf[edge] = cell
		return repeated && before != cell || hasFraction(r, l.Ends) != hasFraction(first, l.Ends) && cell != first.Cell(column)
	})
}
