package localsolve

import (
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// placedRows is the rows of a pair of matrices in a ball, numbered as the ball is. Row
// 2i is vertex i's of H₀, and row 2i+1 its of H₁.
type placedRows struct {
	sparse
	place    []int32 // by vertex ID; valid only for those of the ball
	byColumn sparse
}

// load takes the ball's first rows, but for the erased ones. The ball must reach as far
// beyond them as the matrices do.
func (r *placedRows) load(ball *network.Ball, m *bank.Matrices, rows int, erased []bool) {
	r.place = kernel.Resize(r.place, m.Len())
	for place, id := range ball.IDs {
		r.place[id] = int32(place)
	}
	r.reset()
	for i, id := range ball.IDs[:rows] {
		columns, low, high := m.Row(id)
		if erased != nil && erased[i] {
			columns = nil
		}
		for _, values := range [][]float64{low, high} {
			for k, column := range columns {
				r.add(r.place[column], values[k])
			}
			r.endRow()
		}
	}
}

// MatrixRows is Rows for a pair of matrices.
func (w *Workspace) MatrixRows(ball *network.Ball, m *bank.Matrices) (low, high []float64) {
	w.placed.load(ball, m, 1, nil)
	n := ball.Shells.Within(m.Bandwidth)
	w.rows = kernel.Zeros(w.rows, 2*n)
	for band := range 2 {
		columns, values := w.placed.row(band)
		for k, column := range columns {
			w.rows[band*n+int(column)] = values[k]
		}
	}
	return w.rows[:n], w.rows[n:]
}

// assembleMatrices computes the rows of H₀ᵀ, H₁ᵀ and H for the unknowns.
func (w *Workspace) assembleMatrices(ball *network.Ball, p *Problem, unknowns int, erased []bool) {
	rows, transposed := &w.placed, &w.opening.subbands
	rows.load(ball, p.Matrices, ball.Shells.Within(p.GatherRadius()), erased)
	rows.byColumn.transpose(&rows.sparse, ball.Len())
	sums := kernel.Zeros(w.rows, ball.Len())
	w.rows = sums
	w.gram.reset()
	transposed.reset()
	for j := range unknowns {
		sources, weights := rows.byColumn.row(j)
		for k, i := range sources {
			transposed.add(i, weights[k])
			columns, values := rows.row(int(i))
			for at, column := range columns {
				sums[column] += weights[k] * values[at]
			}
		}
		transposed.endRow()
		for column, sum := range sums {
			if sum != 0 {
				w.gram.add(int32(column), sum)
			}
		}
		w.gram.endRow()
		clear(sums)
	}
}
