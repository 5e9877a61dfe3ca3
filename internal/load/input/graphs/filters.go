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
func ReadMatrix(file *input.File, n int) (entries []Entry, err error) {
	m := &market{builder: newBuilder(file, config.Graph{})}
	switch {
	case DetectFormat("", file.Text) == "matrix-market":
		err = m.read()
	case file.Binary != nil && file.Binary.Sheets == nil:
		squares := lists.Keep(file.Binary.Arrays, func(a *container.Array) bool { return a.Rows == a.Columns && a.Rows > 1 })
		if len(squares) != 1 {
			return nil, file.Errorf(0, "a filter's file must hold one square array, but this holds %s", input.Describe(file.Binary.Arrays...))
		}
		err = m.enterArray(squares[0])
	default:
		err = file.Errorf(0, "a filter must be a Matrix Market, MATLAB or NumPy file; scipy.io.mmwrite writes one")
	}
	if err == nil && m.numbered != n {
		err = file.Errorf(0, "the matrix has %d rows, but the graph has %d vertices", m.numbered, n)
	}
	for _, l := range m.links {
		e := Entry{l.Edge[0], l.Edge[1], l.weight, int(l.line)}
		if err == nil && !(math.Abs(e.Value) <= 1e30) {
			err = file.Errorf(e.Line, "the entry in row %d and column %d is not a number of at most 1e30 in size", e.Row+1, e.Column+1)
		}
		if entries = append(entries, e); m.mirror != 0 && e.Row != e.Column {
			entries = append(entries, Entry{e.Column, e.Row, m.mirror * e.Value, e.Line})
		}
	}
	return entries, err
}
