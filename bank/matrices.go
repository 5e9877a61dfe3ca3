package bank

import "slices"

// Matrices is any pair of banded analysis filters, stored by rows over the whole
// network. They need not be symmetric.
type Matrices struct {
	// Row i has the entries from Start[i] to Start[i+1], in either filter.
	Start, Column []int32
	Low, High     []float64
	// Bandwidth is the most hops between an entry's row and its column.
	Bandwidth int
	// Norm is about ‖H₀ᵀH₀ + H₁ᵀH₁‖.
	Norm float64
}

// Len returns the number of rows.
func (m *Matrices) Len() int { return len(m.Start) - 1 }

// Row returns one vertex's row of both filters.
func (m *Matrices) Row(vertex int32) (columns []int32, low, high []float64) {
	from, to := m.Start[vertex], m.Start[vertex+1]
	return m.Column[from:to], m.Low[from:to], m.High[from:to]
}

// WellFormed reports whether the arrays fit together.
func (m *Matrices) WellFormed() bool {
	n, size := m.Len(), len(m.Column)
	return n > 0 && m.Start[0] == 0 && int(m.Start[n]) == size && slices.IsSorted(m.Start) && len(m.Low) == size && len(m.High) == size &&
		!slices.ContainsFunc(m.Column, func(column int32) bool { return column < 0 || int(column) >= n })
}
