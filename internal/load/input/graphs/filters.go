package graphs

import (
	"math"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
	"github.com/sdnsim/sdnsim/scenario/config"
)

// Entry is a value in a matrix, whose rows and columns count from 0.
type Entry struct {
	Row, Column int32
	Value       float64
	Line        int
}

// ReadMatrix reads the entries other than 0 of an n × n matrix, from a Matrix Market
// file or from the only square array of a binary one.
func ReadMatrix(s *input.File, n int) (entries []Entry, err error) {
	size := 0
	switch {
	case s.Binary == nil && DetectFormat("", s.Text) == "matrix-market":
		entries, size, err = marketEntries(s)
	case s.Binary != nil && s.Binary.Sheets == nil:
		entries, size, err = arrayEntries(s)
	default:
		err = s.Errorf(0, "a filter must be a Matrix Market, MATLAB or NumPy file; scipy.io.mmwrite writes one")
	}
	if err == nil && size != n {
		err = s.Errorf(0, "the matrix has %d rows, but the graph has %d vertices", size, n)
	}
	for i := 0; i < len(entries) && err == nil; i++ {
		if e := entries[i]; !(math.Abs(e.Value) <= 1e30) {
			err = s.Errorf(e.Line, "the entry in row %d and column %d is not a number of at most 1e30 in size", e.Row+1, e.Column+1)
		}
	}
	return entries, err
}

func marketEntries(s *input.File) (entries []Entry, size int, err error) {
	m := &matrixMarket{graph: newBuilder(s, config.Graph{})}
	err = m.read(s.Text)
	for _, l := range m.graph.links {
		if entries = append(entries, Entry{l.Edge[0], l.Edge[1], l.weight, int(l.line)}); m.below >= 0 && l.Edge[0] != l.Edge[1] {
			entries = append(entries, Entry{l.Edge[1], l.Edge[0], l.weight * float64(1-2*m.below), int(l.line)}) // its mirror image
		}
	}
	return entries, m.graph.numbered, err
}

func arrayEntries(s *input.File) (entries []Entry, size int, err error) {
	squares := lists.Keep(s.Binary.Arrays, func(a *container.Array) bool { return a.Rows == a.Columns && a.Rows > 1 })
	if len(squares) != 1 {
		return nil, 0, s.Errorf(0, "a filter's file must hold one square array, but this holds %s", input.Describe(s.Binary.Arrays...))
	}
	for e := range squares[0].NonZero() {
		entries = append(entries, Entry{Row: e.Row, Column: e.Column, Value: e.Value})
	}
	return entries, squares[0].Rows, nil
}
