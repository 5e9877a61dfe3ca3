package localsolve

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// Problem is the part of the local problem that all agents share.
type Problem struct {
	// Pair is the analysis bank, and Gram its P₀² + P₁².
	bank.Pair
	Gram bank.Series
	// Radius is r.
	Radius int
	// Overhang is how many hops beyond r, up to another r, the solution is wanted.
	Overhang int
	// Matrices, if not nil, takes the place of Pair and Gram. An agent reads only the
	// rows of its ball.
	Matrices *bank.Matrices
}

// Bandwidth returns σ.
func (p *Problem) Bandwidth() int {
	if p.Matrices != nil {
		return p.Matrices.Bandwidth
	}
	return p.Pair.Bandwidth()
}

// Equal reports whether both problems give the same matrices.
func (p *Problem) Equal(q *Problem) bool {
	sameBank := p.Matrices == q.Matrices && slices.Equal(p.Low, q.Low) && slices.Equal(p.High, q.High)
	return p.Radius == q.Radius && p.Overhang == q.Overhang && sameBank
}

// GatherRadius returns 2r+σ, the radius from which an agent needs subbands.
func (p *Problem) GatherRadius() int { return 2*p.Radius + p.Bandwidth() }

// Reach returns 2r+2σ, the radius from which an agent needs v.
func (p *Problem) Reach() int { return 2*p.Radius + 2*p.Bandwidth() }

// Workspace is the scratch memory of a local solve. Agents that do not run at
// the same time can share one. The zero value is ready for use.
type Workspace struct {
	kernel.Scratch
	expansion expansion
	cholesky  cholesky
	pivoted   pivoted
	opening   Opening
	gram      sparse         // the rows of H in B(k, 2r)
	coupled   []kernel.Entry // the columns of −H that the coupling needs
	rows, rhs []float64
	index     []int32
	placed    placedRows
	block     []float64 // what is left of the memory for couplings

	// The rows of the intact ball are set aside once some have been erased.
	wholeGram, wholeSubbands sparse
	wholeIsAside             bool
}

// Factor builds the matrices of the agent at the centre of ball, which must
// have radius p.Reach(). It fills coupling, and returns an opening that is
// valid until the workspace's next Factor.
//
// If erased is not nil, the vertices that it marks lose their rows of H₀ and
// H₁. F may then be singular, and the solution of least norm is used.
//
// The error is always nil.
func (w *Workspace) Factor(ball *network.Ball, p *Problem, erased []bool, coupling *Coupling) (*Opening, error) {
	return w.Assemble(ball, p).FactorWithout(ball, p, erased, coupling), nil
}

// Assemble is the first half of Factor, which does not depend on what is erased. It returns w.
func (w *Workspace) Assemble(ball *network.Ball, p *Problem) *Workspace {
	if w.wholeIsAside = false; p.Matrices == nil {
		w.assemble(ball, p)
	}
	return w
}

// FactorWithout is the second half. It may follow one Assemble several times, with no other
// use of the workspace in between, and computes only the rows that erased changes.
func (w *Workspace) FactorWithout(ball *network.Ball, p *Problem, erased []bool, coupling *Coupling) *Opening {
	inner, unknowns := ball.Shells.Within(p.Radius+p.Overhang), ball.Shells.Within(2*p.Radius)
	o := &w.opening
	o.inner = inner
	norm := floats.Norm(p.Gram, 1) // |Tⱼ| ≤ 1, so this bounds ‖H‖
	if p.Matrices != nil {
		norm = p.Matrices.Norm
		w.assembleMatrices(ball, p, unknowns, erased)
	} else if erased != nil || w.wholeIsAside {
		w.erase(p, erased)
	}
	o.inverse = kernel.Zeros(o.inverse, unknowns*inner)
	coupling.inner, coupling.first = inner, unknowns
	if w.cholesky.factor(&w.gram, norm) {
		w.cholesky.invert(o.inverse, inner)
	} else {
		// F⁺F is not the identity, so the coupling must cover the whole ball.
		coupling.first = 0
		w.pivoted.pseudoInvert(o.inverse, inner, &w.gram, norm, &w.Scratch)
	}
	w.couple(coupling, ball.Len())
	return o
}

// assemble computes the rows of H₀, H₁ and H for the unknowns. All three are
// symmetric, so a row is the response to an impulse.
func (w *Workspace) assemble(ball *network.Ball, p *Problem) {
	e, o := &w.expansion, &w.opening
	e.use(ball)
	w.gram.reset()
	o.subbands.reset()
	for j := range int32(ball.Shells.Within(2 * p.Radius)) {
		e.add(j, 1)
		near := e.expand(p.Pair, p.Gram)
		for _, i := range e.support[:near] {
			o.subbands.add(2*i, e.vertices[i].low)
			o.subbands.add(2*i+1, e.vertices[i].high)
		}
		o.subbands.endRow()
		w.takeGramRow()
	}
}

// takeGramRow adds the expansion's result to H as a row.
func (w *Workspace) takeGramRow() {
	e := &w.expansion
	for k, values := 0, w.gram.addRow(e.support); k < len(values); k++ {
		values[k] = e.vertices[e.support[k]].take()
	}
	e.support = e.support[:0]
}

// erase makes the rows those that assemble computed, less the subbands of the erased.
func (w *Workspace) erase(p *Problem, erased []bool) {
	subbands := &w.opening.subbands
	if !w.wholeIsAside {
		w.wholeGram, w.gram = w.gram, w.wholeGram
		w.wholeSubbands, *subbands = *subbands, w.wholeSubbands
		w.wholeIsAside = true
	}
	w.gram.reset()
	subbands.reset()
	isErased := func(column int32) bool { return erased != nil && erased[column/2] }
	for j := range w.wholeGram.rows() {
		columns, values := w.wholeSubbands.row(j)
		if !slices.ContainsFunc(columns, isErased) {
			copy(subbands.addRow(columns), values)
			columns, values = w.wholeGram.row(j)
			copy(w.gram.addRow(columns), values)
			continue
		}
		for k, column := range columns {
			if !isErased(column) {
				subbands.add(column, values[k])
			}
		}
		subbands.endRow()
		w.refilter(j, p)
		w.takeGramRow()
	}
}

// refilter recomputes row j of H from the rows of H₀ and H₁ that are left.
// Subtracting the erased ones would leave rounding errors where F has zeros.
func (w *Workspace) refilter(j int, p *Problem) {
	e := &w.expansion
	columns, values := w.opening.subbands.row(j)
	filter := func(band int, response bank.Series) {
		e.reset()
		for k := band; k < len(columns); k += 2 {
			e.add(columns[k]/2, values[k])
		}
		e.expand(p.Pair, response)
	}
	// Both bands start from the same vertices, so they reach the same ones.
	filter(0, p.Low)
	w.rows = w.rows[:0]
	for _, i := range e.support {
		w.rows = append(w.rows, e.vertices[i].gram)
	}
	filter(1, p.High)
	for k, i := range e.support {
		e.vertices[i].gram += w.rows[k]
	}
}

// couple computes −F⁻¹H on the columns from c.first on, transposed.
func (w *Workspace) couple(c *Coupling, size int) {
	w.coupled = w.gram.negatedColumns(w.coupled, int32(c.first))
	c.matrix = w.zeros(c.matrix, (size-c.first)*c.inner)
	kernel.Spread(c.matrix, w.coupled, w.opening.inverse, c.inner)
}

// zeros is kernel.Zeros, but cuts an agent's first matrix from a large block. The
// allocator would round each one up, and they are most of a large network's heap.
func (w *Workspace) zeros(old []float64, n int) []float64 {
	const blockSize = 1 << 16
	if cap(old) > 0 || n > blockSize/64 {
		return kernel.Zeros(old, n)
	}
	if len(w.block) < n {
		w.block = make([]float64, blockSize)
	}
	matrix := w.block[:n:n]
	w.block = w.block[n:]
	return matrix
}
