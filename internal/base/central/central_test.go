package central_test

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/central"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
)

func TestFiltersAreTheDenseOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	low, high := []float64{1, -0.7, 0.2, 0.05}, []float64{0, 0.5}
	filters, err := bank.New(low, high)
	if err != nil {
		t.Fatal(err)
	}
	for trial := range 20 {
		// The last vertex is isolated, and every other graph has weights.
		g := dense.RandomGraph(random, 12).Filter(func(v, w int32) bool { return max(v, w) < 11 })
		if trial%2 == 1 {
			g.Weigh(func(v, w int32) float64 { return float64(1+v) / float64(1+w) })
		}
		x, f := dense.Wave(g.Len()), central.New(g)
		h0, h1 := dense.Polynomial(g, low...), dense.Polynomial(g, high...)
		z0, z1 := make([]float64, len(x)), make([]float64, len(x))
		f.Analyse(z0, z1, filters.Pair, x)
		if !dense.Near(z0, dense.Apply(h0, x), 1e-13) || !dense.Near(z1, dense.Apply(h1, x), 1e-13) {
			t.Errorf("trial %d: the subbands are %v and %v", trial, z0, z1)
		}
		want := floats.AddTo(x, dense.Apply(h0, z0), dense.Apply(h1, z1))
		if got := f.Synthesize(filters.Pair, z0, z1); !dense.Near(got, want, 1e-13) {
			t.Errorf("trial %d: got %v, want %v", trial, got, want)
		}
	}
}
