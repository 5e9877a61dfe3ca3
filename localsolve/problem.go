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

// UpdateRadius returns 2r+2σ, the radius from which an agent needs v.
func (p *Problem) UpdateRadius() int { return 2*p.Radius + 2*p.Bandwidth() }

// KeeperRadius returns how far from a dead vertex the survivor can be that stands in for it. That keeper
// must have heard the vertex's reading, and must solve for it.
func (p *Problem) KeeperRadius() int { return min(p.Bandwidth(), 2*p.Radius) }

// norm returns a bound on ‖H‖.
func (p *Problem) norm() float64 {
	if p.Matrices != nil {
		return p.Matrices.Norm
	}
	return floats.Norm(p.Gram, 1) // |Tⱼ| ≤ 1
}

// Workspace is the scratch memory of a local solve. Agents that do not run at
// the same time can share one. The zero value is ready for use.
type Workspace struct {
	kernel.Scratch
	expansion expansion
	cholesky  cholesky
	opening   Opening
	gram      sparse         // the rows of H in B(k, 2r)
	coupled   []kernel.Entry // the columns of −H that the coupling needs
	rows, rhs []float64
	index     []int32
	placed    placedRows
	block     []float64 // what is left of the memory for couplings
}

// Factor builds the matrices of the agent at the centre of ball, which must
// have radius p.UpdateRadius(). It fills coupling, and returns an opening that is
// valid until the workspace's next Factor.
//
// The vertices that lost marks have neither a row nor a column in H₀ and H₁, and their u is 0. It
// may be shorter than the ball. F of a spline bank stays positive definite whatever is lost. If
// that of another bank does not, all of u is 0.
func (w *Workspace) Factor(ball *network.Ball, p *Problem, lost []bool, coupling *Coupling) *Opening {
	inner, unknowns := ball.Shells.Within(p.Radius+p.Overhang), ball.Shells.Within(2*p.Radius)
	o := &w.opening
	o.inner = inner
	w.gram.reset()
	o.subbands.reset()
	if p.Matrices != nil {
		w.assembleMatrices(ball, p, unknowns, lost)
	} else {
		w.assemble(ball, p, unknowns, lost)
	}
	o.inverse = kernel.Zeros(o.inverse, unknowns*inner)
	coupling.inner, coupling.first = inner, 0
	if w.cholesky.factor(&w.gram, p.norm()) {
		w.cholesky.invert(o.inverse, inner)
		coupling.first = unknowns
	}
	w.couple(coupling, ball.Len())
	return o
}

// vertexSet marks some of a ball's first vertices.
type vertexSet []bool

func (s vertexSet) has(v int32) bool { return int(v) < len(s) && s[v] }

// assemble computes the rows of H₀, H₁ and H for the unknowns. All three are
// symmetric, so a row is the response to an impulse.
func (w *Workspace) assemble(ball *network.Ball, p *Problem, unknowns int, lost vertexSet) {
	e, o := &w.expansion, &w.opening
	e.use(ball)
	for j := range int32(unknowns) {
		if lost.has(j) {
			w.pin(j, p)
			continue
		}
		e.add(j, 1)
		near := e.expand(p.Pair, p.Gram)
		whole := true
		for _, i := range e.support[:near] {
			if lost.has(i) {
				whole = false
				continue
			}
			o.subbands.add(2*i, e.vertices[i].low)
			o.subbands.add(2*i+1, e.vertices[i].high)
		}
		o.subbands.endRow()
		if !whole {
			w.refilter(int(j), p)
		}
		w.takeGramRow(lost)
	}
}

// pin gives a lost unknown the equation u(j) = 0, which no other unknown enters.
func (w *Workspace) pin(j int32, p *Problem) {
	w.opening.subbands.endRow()
	w.gram.add(j, p.norm())
	w.gram.endRow()
}

// takeGramRow adds the expansion's result to H as a row, without the columns of the lost.
func (w *Workspace) takeGramRow(lost vertexSet) {
	e := &w.expansion
	values := w.gram.addRow(e.support)
	for k, i := range e.support {
		if values[k] = e.vertices[i].take(); lost.has(i) {
			values[k] = 0
		}
	}
	e.support = e.support[:0]
}

// refilter recomputes row j of H from the rows of H₀ and H₁ that are left.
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
