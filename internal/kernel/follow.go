package kernel

import (
	"math/bits"
	"unsafe"
)

// Follow sets each row of view to its target, in that row's set of lanes. A row is as long as largest,
// and has one or two parts with a column for each of width lanes. In moves Follow writes by how much
// each entry has changed, and it raises largest to the sizes of those.
func Follow[Set ~uint64](view, moves, largest []float64, targets Rows, sets []Set, width int) {
	columns := len(largest)
	if best == nil || len(sets) == 0 {
		followSingly(view, moves, largest, targets, sets, width)
		return
	}
	_, _, _ = &view[len(sets)*columns-1], &moves[len(sets)*columns-1], &targets.Index[len(sets)-1]
	// Both parts go as one if a set has room for them.
	span, twin := width, 0
	if columns <= 64 {
		span, twin = columns, width
	}
	mustBe(followRows(&view[0], &moves[0], &largest[0], &targets.Values[0], &targets.Index[0], unsafe.Pointer(&sets[0]),
		len(sets), targets.Stride, len(targets.Values)-columns, columns, span, twin))
}

// followSingly is the portable twin of the assembly.
func followSingly[Set ~uint64](view, moves, largest []float64, targets Rows, sets []Set, width int) {
	columns := len(largest)
	for row, set := range sets {
		for ; set != 0; set &= set - 1 {
			for column := bits.TrailingZeros64(uint64(set)); column < columns; column += width {
				at, target := row*columns+column, targets.At(row, columns)[column]
				view[at], moves[at] = target, target-view[at]
				Raise(&largest[column], moves[at])
			}
		}
	}
}
