package central_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/central"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
)

func TestTheFreeVerticesAreThoseOfTheDenseSolution(t *testing.T) {
	random, withSome := rand.New(rand.NewPCG(7, 8)), 0
	spline, _ := bank.Spline(1)
	for trial := range 60 {
		g := dense.RandomGraph(random, 20)
		dead := random.Perm(g.Len())[:2+trial%8]
		var erased, want []int32
		for v, value := range dense.Recoverable(g, dense.Wave(g.Len()), dead) {
			if slices.Contains(dead, v) {
				erased = append(erased, int32(v))
			}
			if math.IsNaN(value) {
				want = append(want, int32(v))
			}
		}
		got := central.NewSystem(central.New(g).Polynomials(spline.Pair, spline.Gram), nil).Free(erased)
		if withSome += min(len(want), 1); !slices.Equal(got, want) {
			t.Errorf("trial %d: got %v, want %v", trial, got, want)
		}
	}
	if withSome < 5 || withSome > 55 {
		t.Errorf("%d of the 60 cases had a free vertex", withSome)
	}
}
