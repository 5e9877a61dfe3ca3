package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFollowTouchesOnlyItsSets(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	some := func(n int) (values []float64) {
		for range n {
			values = append(values, []float64{random.NormFloat64(), random.NormFloat64(), 0, math.Inf(-1), math.NaN()}[random.IntN(5)])
		}
		return values
	}
	for columns := 1; columns <= 64; columns++ {
		all := ^uint64(0) >> (64 - columns)
		sets := []uint64{random.Uint64() & all, 0, all, random.Uint64() & all}
		targets := Rows{Index: []int32{4, 1, 0, 2}, Values: some(5 * columns), Stride: columns}
		// Each list that is written has an entry more, which must stay as it is.
		view, moves, largest := some(len(sets)*columns+1), some(len(sets)*columns+1), some(columns+1)
		for i := range largest {
			largest[i] = math.Abs(largest[i])
		}
		want := [][]float64{slices.Clone(view), slices.Clone(moves), slices.Clone(largest)}
		for at := range len(sets) * columns {
			row, column := at/columns, at%columns
			if target := targets.At(row, columns)[column]; sets[row]>>column&1 == 1 {
				want[0][at], want[1][at] = target, target-view[at]
				want[2][column] = max(want[2][column], math.Abs(target-view[at]))
			}
		}
		Follow(view, moves, largest[:columns], targets, sets)
		if got := [][]float64{view, moves, largest}; fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%d lanes: got %v, want %v", columns, got, want)
		}
	}
}
