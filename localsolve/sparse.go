package localsolve

import (
	"math"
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

// addRow adds a whole row, and returns its values for the caller to fill.
func (s *sparse) addRow(columns []int32) []float64 {
	from := len(s.column)
	s.column = append(s.column, columns...)
	s.value = slices.Grow(s.value, len(columns))[:len(s.column)]
	s.endRow()
	return s.value[from:]
}

// addNegatedRow adds a whole row, given densely from column first on. Zeros fall
// unpredictably, so it writes every entry and steps past those that it keeps.
func (s *sparse) addNegatedRow(first int32, dense []float64) {
	kept, size := len(s.column), len(s.column)+len(dense)
	columns, values := slices.Grow(s.column, len(dense))[:size], slices.Grow(s.value, len(dense))[:size]
	for i, value := range dense {
		columns[kept], values[kept] = first+int32(i), -value
		if math.Float64bits(value)<<1 != 0 {
			kept++
		}
	}
	s.column, s.value = columns[:kept], values[:kept]
	s.endRow()
}

func (s *sparse) rows() int { return len(s.start) - 1 }

func (s *sparse) row(i int) (columns []int32, values []float64) {
	return s.column[s.start[i]:s.start[i+1]], s.value[s.start[i]:s.start[i+1]]
}

// combine adds row i of s·B to dst, for the row-major B with len(dst) columns.
func (s *sparse) combine(dst []float64, i int, b []float64) {
	columns, values := s.row(i)
	kernel.Combine(dst, values, kernel.Rows{Index: columns, Values: b, Stride: len(dst)})
}

// transpose makes the rows of s the columns of from, which has so many.
func (s *sparse) transpose(from *sparse, width int) {
	start := kernel.Zeros(s.start, width+2)
	for _, j := range from.column {
		start[j+2]++
	}
	for j := range width {
		start[j+2] += start[j+1]
	}
	s.column, s.value = kernel.Resize(s.column, len(from.column)), kernel.Resize(s.value, len(from.column))
	for i := range from.rows() {
		columns, values := from.row(i)
		for k, j := range columns {
			at := &start[j+1]
			s.column[*at], s.value[*at] = int32(i), values[k]
			*at++
		}
	}
	s.start = start[:len(start)-1]
}

// negatedColumns returns the matrix whose rows are the columns of −s from first on, in the memory
// of old. Like addNegatedRow, it writes every entry and steps past those that it keeps.
func (s *sparse) negatedColumns(old []kernel.Entry, first int32) []kernel.Entry {
	entries, kept := kernel.Resize(old, len(s.column)), 0
	for i := range s.rows() {
		columns, values := s.row(i)
		for k, j := range columns {
			entries[kept] = kernel.Entry{Row: j - first, Column: int32(i), Value: -values[k]}
			kept += int(uint32(first-1-j) >> 31) // 1 if j ≥ first
		}
	}
	return entries[:kept]
}

func (s *sparse) clone() sparse {
	return sparse{slices.Clone(s.start), slices.Clone(s.column), slices.Clone(s.value)}
}
