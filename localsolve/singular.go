package localsolve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// rankTolerance is the fraction of ‖H‖ below which what is left of F is 0.
const rankTolerance = 1e-12

// pivoted is F = LLᵀ for an F that may be singular. It always eliminates the unknown with
// the largest pivot, so those that are left at the end are the ones that the data leaves free.
type pivoted struct {
	n int
	// order has the unknowns as they were eliminated, and then the free ones.
	order []int32
	rank  int
	// Each elimination has a row in these: its entries of −L among the unknowns before it,
	// its entries of −Lᵀ among those after it, and the reciprocal of its diagonal entry.
	before, after sparse
	scale         []float64
	// columns has the column of L for each unknown that is eliminated, in a row.
	columns, pivots []float64
	// null has an orthonormal basis of F's null space, in rows.
	null, work []float64
}

// pseudoInvert writes the first inner columns of F⁺ to y, which must be zero. F is the
// leading square of gram, and norm a bound on ‖H‖.
//
// Agents that overlap must agree on the values that the data leaves free, and
// the least norm is a choice that does not depend on the order of elimination.
func (p *pivoted) pseudoInvert(y []float64, inner int, gram *sparse, norm float64, scratch *kernel.Scratch) {
	p.factor(gram, rankTolerance*norm)
	p.findNullSpace()
	for i := range inner {
		y[i*inner+i] = 1
	}
	all := kernel.Rows{Index: scratch.Sequence(p.n), Values: y, Stride: inner}
	p.project(all) // so that the equations have a solution
	p.forward(y, inner)
	p.backward(y, inner)
	p.project(all) // so that it is the least
}

func (p *pivoted) factor(gram *sparse, negligible float64) {
	n := gram.rows()
	p.n, p.order, p.scale = n, p.order[:0], p.scale[:0]
	p.columns, p.pivots = kernel.Zeros(p.columns, n*n), kernel.Resize(p.pivots, n)
	p.before.reset()
	p.after.reset()
	for j := range n {
		columns, values := gram.row(j)
		for k, i := range columns {
			if int(i) <= j { // one triangle, since rounding leaves the two unequal
				p.columns[j*n+int(i)], p.columns[int(i)*n+j] = values[k], values[k]
			}
		}
		p.order, p.pivots[j] = append(p.order, int32(j)), p.columns[j*n+j]
	}
	for p.rank = 0; p.rank < n; p.rank++ {
		next := floats.MaxIdx(p.pivots)
		if !(p.pivots[next] > negligible) {
			return
		}
		p.eliminate(next)
	}
}

func (p *pivoted) eliminate(j int) {
	n, done := p.n, p.order[:p.rank]
	at := slices.Index(p.order, int32(j))
	p.order[at], p.order[p.rank] = p.order[p.rank], p.order[at]
	for _, i := range done {
		if entry := p.columns[int(i)*n+j]; entry != 0 {
			p.before.add(i, -entry)
		}
	}
	p.before.endRow()

	column, scale := p.columns[j*n:][:n], 1/math.Sqrt(p.pivots[j])
	p.before.combine(column, p.rank, p.columns)
	floats.Scale(scale, column)
	for _, i := range p.order[p.rank+1:] {
		if column[i] != 0 {
			p.after.add(i, -column[i])
			p.pivots[i] -= column[i] * column[i]
		}
	}
	p.after.endRow()
	p.scale, p.pivots[j] = append(p.scale, scale), math.Inf(-1)
}

// forward solves with L, in place, and sets the free unknowns to 0.
func (p *pivoted) forward(y []float64, width int) {
	for k, j := range p.order {
		row := y[int(j)*width:][:width]
		if k >= p.rank {
			clear(row)
			continue
		}
		p.before.combine(row, k, y)
		floats.Scale(p.scale[k], row)
	}
}

// backward solves with Lᵀ, in place, for the given values of the free unknowns.
func (p *pivoted) backward(y []float64, width int) {
	for k, j := range slices.Backward(p.order[:p.rank]) {
		row := y[int(j)*width:][:width]
		p.after.combine(row, k, y)
		floats.Scale(p.scale[k], row)
	}
}

// findNullSpace sets each free unknown to 1 in turn, and makes the solutions orthonormal.
func (p *pivoted) findNullSpace() {
	n, free := p.n, p.order[p.rank:]
	p.work, p.null = kernel.Zeros(p.work, n*len(free)), kernel.Resize(p.null, n*len(free))
	if len(free) == 0 {
		return
	}
	for k, j := range free {
		p.work[int(j)*len(free)+k] = 1
	}
	p.backward(p.work, len(free))
	for k := range free {
		vector := p.null[k*n:][:n]
		for i := range vector {
			vector[i] = p.work[i*len(free)+k]
		}
		for range 2 { // the second pass removes what rounding has left of the first
			for earlier := range slices.Chunk(p.null[:k*n], n) {
				floats.AddScaled(vector, -floats.Dot(earlier, vector), earlier)
			}
		}
		floats.Scale(1/floats.Norm(vector, 2), vector)
	}
}

// project takes the null space out of each column of y.
func (p *pivoted) project(y kernel.Rows) {
	for vector := range slices.Chunk(p.null, p.n) {
		p.work = kernel.Zeros(p.work, y.Stride)
		kernel.Combine(p.work, vector, y)
		for i, weight := range vector {
			if weight != 0 {
				floats.AddScaled(y.At(i, y.Stride), -weight, p.work)
			}
		}
	}
}
