package localsolve

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// smallPivot is the fraction of ‖H‖ below which a Cholesky pivot shows that F is singular.
const smallPivot = 1e-12

// cholesky is F = RᵀR with R lower triangular. Eliminating from the rim of the
// ball inwards is the reverse Cuthill–McKee order, which keeps R sparse, and it
// leaves the wanted rows of F⁻¹ for last, which saves most of one substitution.
type cholesky struct {
	n     int
	dense []float64 // R without its diagonal
	scale []float64 // the reciprocal of its diagonal
	// The entries of −R below the diagonal: by rows, the last row first, and by
	// columns, in n places for each.
	byRow       sparse
	columnRow   []int32
	columnValue []float64
	columnEnd   []int
	first       []int32 // the first column that each row gets from the rows below it
}

// factor factors the leading square of gram, and reports false if that is
// singular or nearly so beside norm, a bound on ‖H‖.
func (c *cholesky) factor(gram *sparse, norm float64) bool {
	n := gram.rows()
	c.n, c.dense, c.scale = n, kernel.Resize(c.dense, n*n+1), kernel.Resize(c.scale, n)
	c.columnRow, c.columnValue = kernel.Resize(c.columnRow, n*n), kernel.Resize(c.columnValue, n*n)
	c.columnEnd, c.first = kernel.Resize(c.columnEnd, n), kernel.Resize(c.first, n)
	for j := range n {
		c.columnEnd[j], c.first[j] = j*n, int32(j)
	}
	c.byRow.reset()
	for j := n - 1; j >= 0; j-- {
		// Entries beyond the diagonal fall unpredictably. A spare place for them avoids a branch.
		spare := j + 1
		row, first := c.dense[j*n:][:spare+1], c.first[j]
		clear(row)
		columns, values := gram.row(j)
		for k, i := range columns {
			row[min(int(i), spare)], first = values[k], min(first, i)
		}
		below, weights := c.column(j)
		kernel.Combine(row[first:spare], weights, kernel.Rows{Index: below, Values: c.dense[first:], Stride: n})
		if !(row[j] > smallPivot*norm) {
			return false
		}
		scale := 1 / math.Sqrt(row[j])
		c.scale[j] = scale
		floats.Scale(scale, row[first:j])
		c.byRow.addNegatedRow(first, row[first:j])
		columns, values = c.byRow.row(n - 1 - j)
		for k, i := range columns {
			at := c.columnEnd[i]
			c.columnRow[at], c.columnValue[at], c.columnEnd[i] = int32(j), values[k], at+1
			c.first[i] = min(c.first[i], first)
		}
	}
	return true
}

func (c *cholesky) column(j int) (rows []int32, values []float64) {
	from, to := j*c.n, c.columnEnd[j]
	return c.columnRow[from:to], c.columnValue[from:to]
}

// invert writes the first inner columns of F⁻¹ to y, which must be zero.
func (c *cholesky) invert(y []float64, inner int) {
	// R⁻ᵀ is upper triangular, so those columns of it end at row inner.
	for j := inner - 1; j >= 0; j-- {
		row := y[j*inner : (j+1)*inner]
		row[j] = 1
		below, weights := c.column(j)
		for len(below) > 0 && int(below[0]) >= inner {
			below, weights = below[1:], weights[1:]
		}
		kernel.Combine(row, weights, kernel.Rows{Index: below, Values: y, Stride: inner})
		floats.Scale(c.scale[j], row)
	}
	for j := range c.n {
		row := y[j*inner : (j+1)*inner]
		c.byRow.combine(row, c.n-1-j, y)
		floats.Scale(c.scale[j], row)
	}
}
