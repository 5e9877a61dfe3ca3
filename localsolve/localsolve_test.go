package localsolve_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
)

func ExampleWorkspace_Rows() {
	ring, _ := network.Circulant(8, 1)
	spline, _ := bank.Spline(1)
	low, high := new(localsolve.Workspace).Rows(ring.Ball(0, 1), spline.Pair)
	fmt.Printf("%.2f %.2f\n", low, high)
	// Output: [0.50 0.25 0.25] [0.50 -0.25 -0.25]
}

// The paper keeps z, multiplies it by G = F⁻¹Hᵀ in step 1, and takes H·v from it
// in step 5. The tuned solve must give the same u at each turn.
func TestSolveMatchesThePapersMatrices(t *testing.T) {
	random, work, singular := rand.New(rand.NewPCG(1, 2)), new(localsolve.Workspace), 0
	for trial := range 200 {
		g := dense.RandomGraph(random, 1+random.IntN(30))
		n, k, order, radius := g.Len(), random.IntN(g.Len()), 1+random.IntN(2), random.IntN(4)
		spline, _ := bank.Spline(order)
		p := &localsolve.Problem{Pair: spline.Pair, Gram: spline.Gram, Radius: radius}
		ball, h, tolerance := g.Ball(int32(k), p.Reach()), dense.Spline(g, order), 1e-12
		var erased []bool
		if trial%2 == 1 {
			erased, tolerance = make([]bool, ball.Shells.Within(p.GatherRadius())), 1e-6 // F can be ill conditioned
			for i := range erased {
				if erased[i] = random.IntN(3) == 0; erased[i] {
					h.SetRow(int(ball.IDs[i]), make([]float64, n))
					h.SetRow(n+int(ball.IDs[i]), make([]float64, n))
				}
			}
		}
		chi := dense.Truncation(dense.Hops(g), k, 2*radius)
		synthesis := dense.PseudoInverse(dense.Product(h, chi))
		if mat.Trace(dense.Product(synthesis, h, chi)) < chi.Trace()-0.5 {
			singular++
		}

		z, v := make([]float64, 2*n), make([]float64, n)
		subbands := kernel.Rows{Values: make([]float64, 2*n), Stride: 1}
		for i, id := range ball.IDs {
			z[id], z[n+int(id)], v[id] = random.NormFloat64(), random.NormFloat64(), random.NormFloat64()
			subbands.Index, subbands.Values[2*i], subbands.Values[2*i+1] = append(subbands.Index, int32(2*i)), z[id], z[n+int(id)]
		}
		var coupling localsolve.Coupling
		opening, err := work.Factor(ball, p, erased, &coupling)
		if err != nil {
			t.Fatal(err)
		}
		u := make([]float64, ball.Shells.Within(radius))
		check := func(when string) {
			want := dense.Apply(synthesis, z)
			for i, got := range u {
				if !(math.Abs(got-want[ball.IDs[i]]) <= tolerance*max(1, mat.Norm(synthesis, math.Inf(1)))) {
					t.Fatalf("trial %d, %s: u(%d) = %v, want %v", trial, when, ball.IDs[i], got, want[ball.IDs[i]])
				}
			}
		}
		opening.Clone().Solve(u, subbands, work)
		check("at first")
		for i, change := range dense.Apply(h, v) {
			z[i] -= change
		}
		coupling.Update(u, 1, kernel.Rows{Index: ball.IDs, Values: v, Stride: 1}, work)
		check("after an update")
	}
	if singular < 10 {
		t.Errorf("only %d cases had a singular F", singular)
	}
}

func TestFactorWithoutEqualsAFreshFactor(t *testing.T) {
	random, work := rand.New(rand.NewPCG(3, 4)), new(localsolve.Workspace)
	for trial := range 30 {
		spline, _ := bank.Spline(1 + trial%2)
		p := &localsolve.Problem{Pair: spline.Pair, Gram: spline.Gram, Radius: 1}
		ball := dense.RandomGraph(random, 30).Ball(0, p.Reach())
		z := kernel.Rows{Stride: 1}
		for i := range int32(ball.Len()) {
			z.Index, z.Values = append(z.Index, 2*i), append(z.Values, random.NormFloat64(), random.NormFloat64())
		}
		solve := func(opening *localsolve.Opening, coupling *localsolve.Coupling) []float64 {
			u, scratch := make([]float64, ball.Shells.Within(p.Radius)), new(localsolve.Workspace)
			opening.Solve(u, z, scratch)
			coupling.Update(u, 1, z, scratch)
			return u
		}
		for turn := range 5 {
			var erased []bool
			if random.IntN(3) > 0 {
				erased = make([]bool, ball.Shells.Within(p.GatherRadius()))
				erased[random.IntN(len(erased))] = true
			}
			var fresh, again localsolve.Coupling
			if turn == 0 {
				_, _ = work.Factor(ball, p, erased, &again)
			}
			opening, _ := new(localsolve.Workspace).Factor(ball, p, erased, &fresh)
			if got, want := solve(work.FactorWithout(ball, p, erased, &again), &again), solve(opening, &fresh); !slices.Equal(got, want) {
				t.Fatalf("trial %d, turn %d: u is %v, want %v", trial, turn, got, want)
			}
		}
	}
}
