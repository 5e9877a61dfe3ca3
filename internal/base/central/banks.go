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
