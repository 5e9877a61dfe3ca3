package graphs

import (
	"math"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

// Entry is a value in a matrix, whose rows and columns count from 0.
type Entry struct {
	Row, Column int32
	Value       float64
	Line        int
}

// ReadMatrix reads the entries other than 0 of an n × n matrix, from a Matrix Market
// file or from the only square array of a binary one.
func ReadMatrix(file text.File, n int, notes *text.Notes) (entries []Entry, err error) {
	s, err := input.Open(file, "bank", 0, notes)
	if err != nil {
		return nil, err
	}
	size := 0
	switch {
	case s.Binary == nil && DetectFormat("", s.Text) == "matrix-market":
		entries, size, err = marketEntries(s)
	case s.Binary != nil && s.Binary.Sheets == nil:
		entries, size, err = arrayEntries(s)
	default:
		err = s.Errorf("a filter must be a Matrix Market, MATLAB or NumPy file; scipy.io.mmwrite writes one")
	}
	if err == nil && size != n {
		err = s.Errorf("the matrix has %d rows, but the graph has %d vertices", size, n)
	}
	for i := 0; i < len(entries) && err == nil; i++ {
		if e := entries[i]; !(math.Abs(e.Value) <= 1e30) {
			at := text.Place{File: s.Path, Line: e.Line}
			err = at.Errorf("the entry in row %d and column %d is not a number of at most 1e30 in size", e.Row+1, e.Column+1)
		}
	}
	return entries, err
}

func marketEntries(s *input.File) (entries []Entry, size int, err error) {
	m := &matrixMarket{graph: newBuilder(s.Path, Options{})}
	m.keep = func(line int, row, column int32, value float64) error {
		if entries = append(entries, Entry{row, column, value, line}); m.below >= 0 && row != column {
			entries = append(entries, Entry{column, row, value * float64(1-2*m.below), line}) // its mirror image
		}
		return nil
	}
	err = m.read(s.Text)
	return entries, m.graph.numbered, err
}

func arrayEntries(s *input.File) (entries []Entry, size int, err error) {
	squares := lists.Keep(s.Binary.Arrays, func(a *container.Array) bool { return a.Rows == a.Columns && a.Rows > 1 })
	if len(squares) != 1 {
		return nil, 0, s.Errorf("a filter's file must hold one square array, but this holds %s", input.Describe(s.Binary.Arrays...))
	}
	for e := range squares[0].NonZero() {
		entries = append(entries, Entry{Row: e.Row, Column: e.Column, Value: e.Value})
	}
	return entries, squares[0].Rows, nil
}
