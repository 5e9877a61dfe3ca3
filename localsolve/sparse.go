package localsolve

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// sparse is a matrix stored by rows, built one row at a time.
type sparse struct {
	start  []int32
	column []int32
	value  []float64
}

func (s *sparse) reset() {
	s.start, s.column, s.value = append(s.start[:0], 0), s.column[:0], s.value[:0]
}

func (s *sparse) add(column int32, value float64) {
	s.column, s.value = append(s.column, column), append(s.value, value)
}

func (s *sparse) endRow() { s.start = append(s.start, int32(len(s.column))) }

func (s *sparse) rows() int { return len(s.start) - 1 }

func (s *sparse) row(i int) (columns []int32, values []float64) {
	return s.column[s.start[i]:s.start[i+1]], s.value[s.start[i]:s.start[i+1]]
}

// combine adds row i of s·B to dst, for the row-major B with len(dst) columns.
func (s *sparse) combine(dst []float64, i int, b []float64) {
	columns, values := s.row(i)
	kernel.Combine(dst, values, kernel.Rows{Index: columns, Values: b, Stride: len(dst)})
}

// transpose makes s the transpose of from, which has the given number of columns.
func (s *sparse) transpose(from *sparse, columns int) {
	start := kernel.Zeros(s.start, columns+2)
	s.column, s.value = kernel.Resize(s.column, len(from.column)), kernel.Resize(s.value, len(from.column))
	for _, j := range from.column {
		start[j+2]++
	}
	for j := range columns {
		start[j+2] += start[j+1]
	}
	for i := range from.rows() {
		columns, values := from.row(i)
		for k, j := range columns {
			s.column[start[j+1]], s.value[start[j+1]] = int32(i), values[k]
			start[j+1]++
		}
	}
	s.start = start[:columns+1]
}

func (s *sparse) clone() sparse {
	return sparse{slices.Clone(s.start), slices.Clone(s.column), slices.Clone(s.value)}
}
