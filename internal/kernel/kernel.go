// Package kernel holds the loops in which the agents spend their time.
//
// They add multiples of rows that are picked by index, so an agent multiplies
// straight out of its inbox. Each element of a result is summed in the order
// of the indices whatever the width, which is why trials carried together give
// the same bits as trials run singly.
package kernel

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Rows is a list of vectors: vector k starts at Values[Index[k]*Stride].
type Rows struct {
	Index  []int32
	Values []float64
	Stride int
}

// At returns the first width values of vector k.
func (r Rows) At(k, width int) []float64 {
	start := int(r.Index[k]) * r.Stride
	return r.Values[start : start+width]
}

// Slice returns vectors from to to-1.
func (r Rows) Slice(from, to int) Rows {
	r.Index = r.Index[from:to]
	return r
}

// Shift returns the vectors that lie offset values further on.
func (r Rows) Shift(offset int) Rows {
	r.Values = r.Values[offset:]
	return r
}

// Combine adds Σₖ weights[k]·rows[k] to dst.
func Combine(dst, weights []float64, rows Rows) {
	best.multiply(dst, len(dst), 1, weights, &rows)
}

// Multiply adds AᵀB to dst. B is rows, cut to the given width. A has one row
// for each of them and one column for each row of dst; A and dst are row-major.
func Multiply(dst []float64, width int, a []float64, rows Rows, scratch *Scratch) {
	if width > 1 {
		best.multiply(dst, width, len(dst)/width, a, &rows)
		return
	}
	// One column would fill a single vector lane, so run along A's rows instead.
	scratch.column = Resize(scratch.column, len(rows.Index))
	for k, i := range rows.Index {
		scratch.column[k] = rows.Values[int(i)*rows.Stride]
	}
	Combine(dst, scratch.column, Rows{scratch.Sequence(len(rows.Index)), a, len(dst)})
}

// Subtract subtracts each of rows, cut to the given width, from its row of dst.
func Subtract(dst []float64, width int, rows Rows) {
	for k, i := range rows.Index {
		if width > 2 {
			floats.AddScaled(dst[k*width:(k+1)*width], -1, rows.At(k, width))
			continue
		}
		for j := range width { // too few to be worth a call
			dst[k*width+j] -= rows.Values[int(i)*rows.Stride+j]
		}
	}
}

// multiplyGonum is the portable twin of the assembly.
func multiplyGonum(dst []float64, width, height int, a []float64, rows *Rows) {
	for i := range height {
		for k := range rows.Index {
			floats.AddScaled(dst[i*width:(i+1)*width], a[k*height+i], rows.At(k, width))
		}
	}
}

// Raise makes largest at least the size of a value. It compares bits, which puts NaN on top.
func Raise(largest *float64, value float64) {
	*largest = math.Float64frombits(max(math.Float64bits(*largest), math.Float64bits(value)&^(1<<63)))
}

// RaiseDistances raises each largest[i] to |a[i] − b[i]|.
func RaiseDistances(largest, a, b []float64) {
	largest, b = largest[:len(a)], b[:len(a)]
	for i, x := range a {
		Raise(&largest[i], x-b[i])
	}
}
