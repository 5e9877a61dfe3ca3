package localsolve

import (
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// placedRows is the rows of a pair of matrices in a ball, numbered as the ball is. Each
// vertex has its row of H₀, and then its row of H₁.
type placedRows struct {
	sparse
	place    []int32 // by vertex ID; valid only for those of the ball
	byColumn sparse
}

// load takes some of the ball's rows, and leaves those of the lost empty. The ball must reach as far
// beyond them as the matrices do.
func (r *placedRows) load(ball *network.Ball, m *bank.Matrices, from, to int, lost vertexSet) {
	r.place = kernel.Resize(r.place, m.Len())
	for place, id := range ball.IDs {
		r.place[id] = int32(place)
	}
	r.reset()
	for i := from; i < to; i++ {
		columns, low, high := m.Row(ball.IDs[i])
		if lost.has(int32(i)) {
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
	w.placed.load(ball, m, 0, 1, nil)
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
func (w *Workspace) assembleMatrices(ball *network.Ball, p *Problem, unknowns int, lost vertexSet) {
	rows, transposed := &w.placed, &w.opening.subbands
	rows.load(ball, p.Matrices, 0, ball.Shells.Within(p.GatherRadius()), lost)
	rows.byColumn.transpose(&rows.sparse, ball.Len())
	sums := kernel.Zeros(w.rows, ball.Len())
	w.rows = sums
	for j := range unknowns {
		if lost.has(int32(j)) {
			w.pin(int32(j), p)
			continue
		}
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
			if sum != 0 && !lost.has(int32(column)) {
				w.gram.add(int32(column), sum)
			}
		}
		w.gram.endRow()
		clear(sums)
	}
}
