package central_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/central"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
)

func TestARegionIsSolvedOnItsKeptRowsAndColumns(t *testing.T) {
	const n = 20
	random, region := rand.New(rand.NewPCG(7, 8)), central.NewRegion(n)
	for trial := range 60 {
		g, order := dense.RandomGraph(random, n), 1+trial%3
		spline, _ := bank.Spline(order)
		kept := lists.Map(random.Perm(n)[:1+trial%n], func(v int) int32 { return int32(v) })
		around, _ := network.NewWalker(g).Walk(order, kept...)
		region.Set(around)

		var left mat.Dense
		left.Apply(func(i, j int, entry float64) float64 {
			if slices.Contains(kept, int32(i%n)) && slices.Contains(kept, int32(j)) {
				return entry
			}
			return 0
		}, dense.Spline(g, order))
		z := dense.Wave(2 * n)
		want := region.Of(dense.Apply(dense.PseudoInverse(&left), z))
		system := central.NewSystem(central.New(g).Polynomials(spline.Pair, spline.Gram).Within(region), nil)
		if got := system.Solve(region.Of(z[:n]), region.Of(z[n:]), len(kept)); !dense.Near(got, want, 1e-10) {
			t.Errorf("trial %d: got %v, want %v", trial, got, want)
		}
	}
}
