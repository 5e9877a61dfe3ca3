package graphs

import (
	"math"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input"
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
	b := newBuilder(file, config.Graph{})
	squares := lists.Keep(file.Parts, func(p *input.Part) bool { return p.Unread == "" && p.Rows == p.Columns && p.Rows > 1 })
	switch {
	case DetectFormat("", file.Text) == "matrix-market":
		readMatrixMarket(b)
	case len(squares) == 1:
		b.enterArray(squares[0])
	default:
		b.fail("a filter must be a Matrix Market file, as scipy.io.mmwrite writes, or the only square array of a MATLAB or NumPy file")
	}
	b.line = 0
	b.expect(b.numbered == n, "the matrix has %d rows, but the graph has %d vertices", b.numbered, n)
	for _, l := range b.links {
		e := Entry{l.Edge[0], l.Edge[1], l.weight, int(l.line)}
		if b.line = e.Line; !(math.Abs(e.Value) <= 1e30) {
			b.fail("the entry in row %d and column %d is not a number of at most 1e30 in size", e.Row+1, e.Column+1)
		}
		if entries = append(entries, e); b.mirror != 0 && e.Row != e.Column {
			entries = append(entries, Entry{e.Column, e.Row, b.mirror * e.Value, e.Line})
		}
	}
	return entries, b.fault
}
