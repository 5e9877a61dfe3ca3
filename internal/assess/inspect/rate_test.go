package inspect

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/internal/testkit/effort"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
)

func TestRatesAgreeWithDenseMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(22, 22))
	for trial := range effort.Of(6, 18) {
		g, order, radius := dense.RandomGraph(random, 20+15*(trial%4)), 1+trial%2, trial/2%3
		if trial%4 == 3 {
			g.Weigh(func(v, w int32) float64 { return float64(1 + (v+w)%3) })
		}
		spline, _ := bank.Spline(order)
		got, err := IterationOf(t.Context(), g, &localsolve.Problem{Pair: spline.Pair, Gram: spline.Gram, Radius: radius}, true)
		if err != nil {
			t.Fatal(err)
		}

		bankRows := dense.Spline(g, order)
		h := dense.Product(bankRows.T(), bankRows)
		jh := dense.Product(dense.Patched(g, h, radius), h)
		damped := func(damping method.Damped) *mat.Dense {
			e := new(mat.Dense)
			e.Scale(-float64(damping), jh)
			e.Add(e, mat.NewDiagDense(g.Len(), slices.Repeat([]float64{1}, g.Len())))
			return e
		}
		best := got.BestDamping()
		for name, pair := range map[string][2]float64{
			"norm": {got.Norm, mat.Norm(damped(1), math.Inf(1))}, "rate": {got.Rate(method.PaperRule), spectralRadius(damped(1))},
			"best rate":                {got.Rate(best), spectralRadius(damped(best))},
			"least rate near the best": {got.Rate(best), min(got.Rate(best), spectralRadius(damped(best-0.02)), spectralRadius(damped(best+0.02)))},
		} {
			if !(math.Abs(pair[0]-pair[1]) <= 0.03*pair[1]+1e-5) {
				t.Errorf("trial %d: the %s is %g, want %g", trial, name, pair[0], pair[1])
			}
		}
		// At radius 0 a row of E comes from one agent, so the magnitudes are |E|.
		magnitudes := damped(1)
		magnitudes.Apply(func(_, _ int, entry float64) float64 { return math.Abs(entry) }, magnitudes)
		if least := spectralRadius(magnitudes); got.AsyncRate < 0.97*least-1e-5 || radius == 0 && got.AsyncRate > 1.03*least {
			t.Errorf("trial %d: the async rate is %g, against %g for |E|", trial, got.AsyncRate, least)
		}
	}
}

func spectralRadius(a *mat.Dense) (radius float64) {
	var eigen mat.Eigen
	eigen.Factorize(a, mat.EigenNone)
	for _, value := range eigen.Values(nil) {
		radius = max(radius, cmplx.Abs(value))
	}
	return radius
}

func TestALargeGraphIsEstimatedOnAPatch(t *testing.T) {
	// On a ring, Jacobi's E at order 1 is −(S² + S⁻²)/6 for the shift S.
	ring, _ := network.Circulant(3*maxExactVertices, 1)
	spline, _ := bank.Spline(1)
	got, err := IterationOf(t.Context(), ring, &localsolve.Problem{Pair: spline.Pair, Gram: spline.Gram}, false)
	if err != nil || !got.Estimated || math.Abs(3*got.Rate(method.PaperRule)-1) > 0.01 || math.Abs(3*got.Norm-1) > 1e-12 {
		t.Errorf("got %+v and %v", got, err)
	}
}

func TestAmongHubsOnlySmallRadiiAreWorkedOn(t *testing.T) {
	// Each new vertex joins two earlier ones, with a chance that follows their degrees.
	random, edges := rand.New(rand.NewPCG(33, 3)), []network.Edge{{0, 1}}
	for v := int32(2); v < 1400; v++ {
		for range 2 {
			edges = append(edges, network.Edge{v, edges[random.IntN(len(edges))][random.IntN(2)]})
		}
	}
	g, _ := network.NewGraph(1400, edges)
	spline, _ := bank.Spline(1)
	for radius := range 5 {
		if patch := choosePatch(g, &localsolve.Problem{Pair: spline.Pair, Radius: radius}); (patch != nil) != (radius < 2) {
			t.Errorf("at r = %d the patch has %d vertices", radius, len(patch))
		}
	}
}
