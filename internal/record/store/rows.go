package store

import (
	"io"
	"math"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"unicode"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/scenario/results"
)

var plainNumber = regexp.MustCompile(`^[-+]?\d*\.?\d+([eE][-+]?\d+)?$`)

// asText keeps a spreadsheet from taking the user's text for a formula.
func asText(s string) string {
	if s != "" && strings.ContainsAny(s[:1], "=+-@\t\r") && !plainNumber.MatchString(s) {
		return "'" + s
	}
	return s
}

// number prints a value exactly, and nothing if it is not finite.
func number[F ~float64](value F) string { return string(appendNumber(nil, float64(value))) }

func appendNumber(to []byte, x float64) []byte {
	switch {
	case !results.Number(x).Finite():
		return to
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.AppendFloat(to, x, 'f', 0, 64)
	}
	return strconv.AppendFloat(to, x, 'g', -1, 64)
}

// rows is CSV in the making, with a comma after each cell of the open row. encoding/csv
// would need a string for each number, and would search it for something to quote.
type rows struct {
	data  []byte
	cells int
}

func (r *rows) texts(cells ...string) {
	for _, cell := range cells {
		if strings.ContainsAny(cell, ",\"\r\n") || cell == `\.` || strings.TrimLeftFunc(cell, unicode.IsSpace) != cell {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		r.data = append(append(r.data, cell...), ',')
	}
	r.cells += len(cells)
}

func (r *rows) numbers(values ...float64) {
	for _, value := range values {
		r.data = append(appendNumber(r.data, value), ',')
	}
	r.cells += len(values)
}

func (r *rows) counts(values ...int64) {
	for _, value := range values {
		r.data = append(strconv.AppendInt(r.data, value, 10), ',')
	}
	r.cells += len(values)
}

// end ends the open row, which must have a cell.
func (r *rows) end() { r.data[len(r.data)-1] = '\n' }

// writeRows writes any header, and n rows, whose cells fill adds. Printing numbers
// is slow, so all cores call fill, for a block of rows each.
func writeRows(w io.Writer, header []string, n int, fill func(row *rows, i int)) error {
	if len(header) > 0 {
		var top rows
		top.texts(header...)
		top.end()
		if _, err := w.Write(top.data); err != nil {
			return err
		}
	}
	if n == 0 {
		return nil
	}
	const cellsInABlock = 1 << 14
	var sample rows
	fill(&sample, 0)
	blocks, size := make([][]byte, runtime.GOMAXPROCS(0)), 1+cellsInABlock/sample.cells
	for first := 0; first < n; first += size * len(blocks) {
		kernel.Each(len(blocks), func(block int) {
			out, from := rows{data: blocks[block][:0]}, first+block*size
			for i := from; i < min(from+size, n); i++ {
				fill(&out, i)
				out.end()
			}
			blocks[block] = out.data
		})
		for _, block := range blocks {
			if _, err := w.Write(block); err != nil {
				return err
			}
		}
	}
	return nil
}
