package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFollowTouchesOnlyItsSet(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	some := func(n int) (values []float64) {
		for range n {
			values = append(values, []float64{random.NormFloat64(), random.NormFloat64(), 0, math.Inf(-1), math.NaN()}[random.IntN(5)])
		}
		return values
	}
	for n := range 65 {
		// Each list but the target has an entry more, which must stay as it is.
		view, target, moves, largest, entries := some(n+1), some(n), some(n+1), some(n+1), random.Uint64()
		for i := range largest {
			largest[i] = math.Abs(largest[i])
		}
		want := [][]float64{slices.Clone(view), slices.Clone(moves), slices.Clone(largest)}
		for i := range n {
			if move := target[i] - view[i]; entries>>i&1 == 1 {
				want[0][i], want[1][i], want[2][i] = target[i], move, max(largest[i], math.Abs(move))
			}
		}
		Follow(view, target, moves, largest, entries)
		if got := [][]float64{view, moves, largest}; fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%d entries: got %v, want %v", n, got, want)
		}
	}
}
