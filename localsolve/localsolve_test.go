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
	random, work := rand.New(rand.NewPCG(1, 2)), new(localsolve.Workspace)
	for trial := range 200 {
		g := dense.RandomGraph(random, 1+random.IntN(30))
		n, k, order, radius := g.Len(), random.IntN(g.Len()), 1+random.IntN(2), random.IntN(4)
		spline, _ := bank.Spline(order)
		p := &localsolve.Problem{Pair: spline.Pair, Gram: spline.Gram, Radius: radius}
		ball, h := g.Ball(int32(k), p.UpdateRadius()), dense.Spline(g, order)
		if trial%3 == 0 {
			p.Matrices = matricesOf(h, order)
		}
		var lost []bool
		if trial%2 == 1 {
			lost = make([]bool, ball.Shells.Within(p.GatherRadius()))
			for i, id := range ball.IDs[:len(lost)] {
				if lost[i] = random.IntN(3) == 0; lost[i] {
					h.SetRow(int(id), make([]float64, n))
					h.SetRow(n+int(id), make([]float64, n))
					h.SetCol(int(id), make([]float64, 2*n))
				}
			}
		}
		synthesis := dense.PseudoInverse(dense.Product(h, dense.Truncation(dense.Hops(g), k, 2*radius)))

		z, v := make([]float64, 2*n), make([]float64, n)
		subbands := kernel.Rows{Values: make([]float64, 2*n), Stride: 1}
		for i, id := range ball.IDs {
			z[id], z[n+int(id)], v[id] = random.NormFloat64(), random.NormFloat64(), random.NormFloat64()
			if i < len(lost) && lost[i] {
				v[id] = 0
			}
			subbands.Index, subbands.Values[2*i], subbands.Values[2*i+1] = append(subbands.Index, int32(2*i)), z[id], z[n+int(id)]
		}
		var coupling localsolve.Coupling
		opening := work.Factor(ball, p, lost, &coupling)
		u := make([]float64, ball.Shells.Within(radius))
		check := func(when string) {
			want := dense.Apply(synthesis, z)
			for i, got := range u {
				if !(math.Abs(got-want[ball.IDs[i]]) <= 1e-12*max(1, mat.Norm(synthesis, math.Inf(1)))) {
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
}

// matricesOf packs H₀ stacked on H₁.
func matricesOf(h *mat.Dense, bandwidth int) *bank.Matrices {
	_, n := h.Dims()
	m := &bank.Matrices{Start: []int32{0}, Bandwidth: bandwidth, Norm: 1}
	for i := range n {
		for j := range n {
			if low, high := h.At(i, j), h.At(n+i, j); low != 0 || high != 0 {
				m.Column, m.Low, m.High = append(m.Column, int32(j)), append(m.Low, low), append(m.High, high)
			}
		}
		m.Start = append(m.Start, int32(len(m.Column)))
	}
	return m
}

func TestAnAgentWhoseMatrixWillNotFactorProposesNothing(t *testing.T) {
	// Each vertex of the pair is seen only by the other's row.
	pair, _ := network.Grid(1, 2)
	p := &localsolve.Problem{Radius: 1, Matrices: matricesOf(mat.NewDense(4, 2, []float64{0, 1, 1, 0, 0, 0, 0, 0}), 1)}
	z := kernel.Rows{Index: []int32{0, 2}, Values: []float64{3, 0, 5, 0}, Stride: 1}
	for _, c := range []struct {
		lost []bool
		want []float64
	}{{nil, []float64{5 - 3, 3 - 5}}, {[]bool{false, true}, []float64{0, 0}}} {
		var coupling localsolve.Coupling
		work, u := new(localsolve.Workspace), make([]float64, 2)
		work.Factor(pair.Ball(0, p.UpdateRadius()), p, c.lost, &coupling).Solve(u, z, work)
		if coupling.Update(u, 1, z, work); !slices.Equal(u, c.want) {
			t.Errorf("with %v lost u is %v, want %v", c.lost, u, c.want)
		}
	}
}

func TestTheHighestOrderFactorsWhateverIsLost(t *testing.T) {
	ring, _ := network.Circulant(80, 1)
	spline, _ := bank.Spline(bank.MaxOrder)
	p := &localsolve.Problem{Pair: spline.Pair, Gram: spline.Gram, Radius: 20}
	ball, h, x := ring.Ball(0, p.UpdateRadius()), dense.Spline(ring, bank.MaxOrder), dense.Wave(ring.Len())
	lost := make([]bool, ball.Len())
	lost[5], x[ball.IDs[5]] = true, 0
	bands, z := dense.Apply(h, x), kernel.Rows{Stride: 1}
	for i, id := range ball.IDs {
		z.Index, z.Values = append(z.Index, int32(2*i)), append(z.Values, bands[id], bands[ring.Len()+int(id)])
	}
	work, u := new(localsolve.Workspace), make([]float64, ball.Shells.Within(p.Radius))
	if work.Factor(ball, p, lost, new(localsolve.Coupling)).Solve(u, z, work); math.Abs(u[0]-x[0]) > 1e-4 {
		t.Errorf("u(0) = %v, want %v", u[0], x[0])
	}
}

func TestEachInRowGivesTheRowOfAnyVertex(t *testing.T) {
	g := dense.RandomGraph(rand.New(rand.NewPCG(5, 6)), 30)
	spline, _ := bank.Spline(2)
	h, n := dense.Spline(g, 2), g.Len()
	for _, p := range []*localsolve.Problem{{Pair: spline.Pair}, {Matrices: matricesOf(h, 2)}} {
		for k := range int32(n) {
			ball, low, high := g.Ball(k, 4), make([]float64, n), make([]float64, n)
			row := ball.Shells.Within(2) - 1
			new(localsolve.Workspace).EachInRow(ball, p, int32(row), func(column int32, l, h float64) {
				low[ball.IDs[column]], high[ball.IDs[column]] = l, h
			})
			if id := int(ball.IDs[row]); !dense.Near(low, h.RawRowView(id), 1e-14) || !dense.Near(high, h.RawRowView(n+id), 1e-14) {
				t.Errorf("the row of %d, as %d sees it, is %v and %v", id, k, low, high)
			}
		}
	}
}
