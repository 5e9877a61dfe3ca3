package kernel

import "math"

// Follow sets a set of the first 64 entries of view to those of target. In moves it writes by how
// much each has changed, and it raises largest to the sizes of those.
func Follow[Set ~uint64](view, target, moves, largest []float64, entries Set) {
	view, moves, largest = view[:len(target)], moves[:len(target)], largest[:len(target)]
	done := 0
	if best != nil && len(target) >= 4 {
		done = len(target) &^ 3
		followInFours(&view[0], &target[0], &moves[0], &largest[0], uint64(entries), done)
	}
	for i := done; i < len(target); i++ {
		if entries>>i&1 != 0 {
			view[i], moves[i] = target[i], target[i]-view[i]
			Raise(&largest[i], moves[i])
		}
	}
}

// Raise makes largest at least the size of a value. It compares bits, which puts NaN on top.
func Raise(largest *float64, value float64) {
	*largest = math.Float64frombits(max(math.Float64bits(*largest), math.Float64bits(value)&^(1<<63)))
}
