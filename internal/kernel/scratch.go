package kernel

import "math/bits"

// Scratch is reusable memory for one goroutine at a time.
type Scratch struct {
	column   []float64
	ones     []float64
	sequence []int32
}

// Sequence returns 0, 1, …, n-1. The caller must not change it.
func (s *Scratch) Sequence(n int) []int32 {
	for len(s.sequence) < n {
		s.sequence = append(s.sequence, int32(len(s.sequence)))
	}
	return s.sequence[:n]
}

// Ones returns n ones. The caller must not change them.
func (s *Scratch) Ones(n int) []float64 {
	for len(s.ones) < n {
		s.ones = append(s.ones, 1)
	}
	return s.ones[:n]
}

// Resize returns a slice of length n and unspecified contents, in s if it fits.
func Resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}

// Zeros returns a slice of n zeros, in s if it fits.
func Zeros[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	clear(s[:n])
	return s[:n]
}

// ZeroColumns zeroes a set of the columns in some rows of a width.
func ZeroColumns[Set ~uint64](rows []float64, columns Set, width int) {
	for ; columns != 0; columns &= columns - 1 {
		for i := bits.TrailingZeros64(uint64(columns)); i < len(rows); i += width {
			rows[i] = 0
		}
	}
}
