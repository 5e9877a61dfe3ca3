package kernel

import (
	"math/bits"
	"unsafe"
)

// Follow sets each row of view to its target, in that row's set of lanes. A row is as long as largest. In moves
// Follow writes by how much each entry has changed, and it raises largest to the sizes of those.
func Follow[Set ~uint64](view, moves, largest []float64, targets Rows, sets []Set) {
	columns := len(largest)
	if best == nil || len(sets) == 0 {
		followSingly(view, moves, largest, targets, sets)
		return
	}
	_, _, _ = &view[len(sets)*columns-1], &moves[len(sets)*columns-1], &targets.Index[len(sets)-1]
	mustBe(followRows(&view[0], &moves[0], &largest[0], &targets.Values[0], &targets.Index[0], unsafe.Pointer(&sets[0]),
		len(sets), targets.Stride, len(targets.Values)-columns, columns))
}

// followSingly is the portable twin of the assembly.
func followSingly[Set ~uint64](view, moves, largest []float64, targets Rows, sets []Set) {
	columns := len(largest)
	for row, set := range sets {
		for ; set != 0; set &= set - 1 {
			column := bits.TrailingZeros64(uint64(set))
			at, target := row*columns+column, targets.At(row, columns)[column]
			view[at], moves[at] = target, target-view[at]
			Raise(&largest[column], moves[at])
		}
	}
}
