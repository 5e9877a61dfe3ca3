package central

import (
	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/bank"
)

// Bank is an analysis bank on a whole graph.
type Bank interface {
	Len() int
	// Analyse adds H₀x to low and H₁x to high. Adjoint writes H₀ᵀ·low + H₁ᵀ·high to x.
	Analyse(low, high, x []float64)
	Adjoint(x, low, high []float64)
	// Gram returns Hx, for H = H₀ᵀH₀ + H₁ᵀH₁. Norm is about ‖H‖.
	Gram(x []float64) []float64
	Norm() float64
	// Within returns the bank on a region, whose vertices it numbers. A filter's entry is unchanged if the
	// region holds all within σ hops of its row.
	Within(r *Region) Bank
}

type polynomials struct {
	*Filterer
	filters bank.Pair
	gram    bank.Series
}

// Polynomials returns the bank of some filters, whose squares sum to gram.
func (f *Filterer) Polynomials(filters bank.Pair, gram bank.Series) Bank {
	return polynomials{f, filters, gram}
}

func (p polynomials) Len() int                       { return len(p.root) }
func (p polynomials) Adjoint(x, low, high []float64) { copy(x, p.synthesize(p.filters, low, high)) }
func (p polynomials) Gram(x []float64) []float64     { return p.Filter(p.gram, x) }
func (p polynomials) Norm() float64                  { return floats.Norm(p.gram, 1) }

func (p polynomials) Analyse(low, high, x []float64) { p.Filterer.Analyse(low, high, p.filters, x) }

func (p polynomials) Within(r *Region) Bank {
	return polynomials{newFilterer(p.graph, r.Vertices, r.Number, p.root), p.filters, p.gram}
}

type matrices struct{ *bank.Matrices }

// Matrices returns the bank of a pair of matrices.
func Matrices(m *bank.Matrices) Bank { return matrices{m} }

func (m matrices) Gram(x []float64) []float64 {
	low, high, product := make([]float64, len(x)), make([]float64, len(x)), make([]float64, len(x))
	m.Analyse(low, high, x)
	m.Adjoint(product, low, high)
	return product
}

func (m matrices) Norm() float64 { return m.Matrices.Norm }

func (m matrices) Within(r *Region) Bank {
	inside := &bank.Matrices{Start: []int32{0}, Bandwidth: m.Bandwidth, Norm: m.Matrices.Norm}
	for _, v := range r.Vertices {
		columns, low, high := m.Row(v)
		for k, column := range columns {
			if j := r.Number(column); j >= 0 {
				inside.Column, inside.Low, inside.High = append(inside.Column, j), append(inside.Low, low[k]), append(inside.High, high[k])
			}
		}
		inside.Start = append(inside.Start, int32(len(inside.Column)))
	}
	return matrices{inside}
}

func (m matrices) Analyse(low, high, x []float64) {
	for i := range int32(len(x)) {
		columns, lowRow, highRow := m.Row(i)
		for k, j := range columns {
			low[i] += lowRow[k] * x[j]
			high[i] += highRow[k] * x[j]
		}
	}
}

func (m matrices) Adjoint(x, low, high []float64) {
	clear(x)
	for i := range int32(len(x)) {
		columns, lowRow, highRow := m.Row(i)
		for k, j := range columns {
			x[j] += lowRow[k]*low[i] + highRow[k]*high[i]
		}
	}
}
