package localsolve

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Opening maps the subbands on B(k, 2r+σ) to the local solution on B(k, r).
type Opening struct {
	inner    int
	subbands sparse    // H₀ᵀ and H₁ᵀ on B(k, 2r), with their columns interleaved
	inverse  []float64 // the columns of F⁻¹ in B(k, r)
}

// Clone returns a copy that no workspace will overwrite.
func (o *Opening) Clone() *Opening {
	return &Opening{o.inner, o.subbands.clone(), slices.Clone(o.inverse)}
}

// Solve writes F⁻¹(H₀ᵀz₀ + H₁ᵀz₁) on B(k, r) to the start of u, with a row for
// each vertex and a column for each trial. z has a vector for each vertex of
// B(k, 2r+σ): z₀ in each of z.Stride trials, then z₁ in each.
func (o *Opening) Solve(u []float64, z kernel.Rows, w *Workspace) {
	width, unknowns := z.Stride, o.subbands.rows()
	w.index = kernel.Resize(w.index, len(o.subbands.column))
	for k, column := range o.subbands.column {
		w.index[k] = z.Index[column>>1] + column&1
	}
	w.rhs = kernel.Zeros(w.rhs, unknowns*width)
	for j := range unknowns {
		from, to := o.subbands.start[j], o.subbands.start[j+1]
		z.Index = w.index[from:to]
		kernel.Combine(w.rhs[j*width:(j+1)*width], o.subbands.value[from:to], z)
	}
	u = u[:o.inner*width]
	clear(u)
	kernel.Multiply(u, width, o.inverse, kernel.Rows{Index: w.Sequence(unknowns), Values: w.rhs, Stride: width}, &w.Scratch)
}

// Coupling maps a change of x on B(k, 2r+2σ) to the change of the local
// solution on B(k, r).
type Coupling struct {
	inner int
	// matrix is the transpose of −F⁻¹H, for the vertices from first on. F⁻¹H is the
	// identity on the vertices before that. If F would not factor, first is 0 and the matrix is zero.
	first  int
	matrix []float64
}

// Update subtracts F⁻¹H·v from u, which has width columns. v has a vector for
// each vertex of B(k, 2r+2σ).
func (c *Coupling) Update(u []float64, width int, v kernel.Rows, w *Workspace) {
	kernel.Multiply(u, width, c.matrix, v.Slice(c.first, len(v.Index)), &w.Scratch)
	if c.first > 0 {
		kernel.Subtract(u, width, v.Slice(0, c.inner))
	}
}
