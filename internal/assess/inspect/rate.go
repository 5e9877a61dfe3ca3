package inspect

import (
	"context"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
)

// maxExactVertices is the size of the largest graph whose rates are computed in full. Those of a
// larger one, or of one with large balls, are estimated on a patch.
const maxExactVertices = 8192

// Spectrum describes E. Its figures are NaN if the balls are too large to work on.
type Spectrum struct {
	// Norm is ‖E‖∞. AsyncRate, if it was asked for, is the spectral radius of the mean of the |M_k|.
	Norm, AsyncRate float64
	// Estimated is true if all this is of a patch, which can miss a slower place.
	Estimated bool
	// outer holds the eigenvalues on the outside of the spectrum.
	outer []complex128
}

// Iteration is E, on the whole graph or on a patch.
type Iteration struct {
	Spectrum
	// matrix and patch are nil if the balls are too large to work on.
	matrix *matrix
	patch  []int32
}

// IterationOf computes the iteration of Algorithm 1 for a local problem.
func IterationOf(ctx context.Context, g *network.Graph, problem *localsolve.Problem, withAsync bool) (*Iteration, error) {
	patch := choosePatch(g, problem)
	if patch == nil {
		return &Iteration{Spectrum: Spectrum{Norm: math.NaN(), AsyncRate: math.NaN(), outer: []complex128{cmplx.NaN()}}}, nil
	}
	e, err := build(ctx, g, problem, patch)
	if err != nil {
		return nil, err
	}
	// The largest eigenvalue of a matrix without negative entries stands further apart.
	const steps, asyncSteps = 60, 30
	s := Spectrum{Norm: e.norm, AsyncRate: math.NaN(), Estimated: len(patch) < g.Len(), outer: e.arnoldi(e.values, steps)}
	if withAsync {
		s.AsyncRate = (&Spectrum{outer: e.arnoldi(e.magnitudes, asyncSteps)}).Rate(method.PaperRule)
	}
	return &Iteration{s, e, patch}, nil
}

// ToAccuracy returns the iteration from which on every value is within an accuracy of a solution,
// relatively, or NaN if there is none. The agents start from 0, and hold each value times its scale.
func (it *Iteration) ToAccuracy(solution, scales []float64, rule method.Rule, accuracy float64) float64 {
	rate := it.Rate(rule)
	if !(rate < 1) {
		return math.NaN()
	}
	off, size := make([]float64, len(it.patch)), 0.0
	for i, v := range it.patch {
		off[i], size = solution[v]*scales[v], max(size, math.Abs(solution[v]))
	}
	// An error can rise again for a while, so it is followed until it is well within the accuracy.
	const wellWithin, mostIterations = 0.1, 500
	reached, distance, past := 1, size, method.NewHistory(rule, len(off))
	for m := 1; m <= mostIterations; m++ {
		v := it.matrix.times(it.matrix.values, off)
		floats.Sub(v, off)
		past.StepAll(rule, v, 1)
		past.Add(rule, v)
		floats.Add(off, v)
		distance = 0
		for i, vertex := range it.patch {
			distance = max(distance, math.Abs(off[i]/scales[vertex]))
		}
		if distance > accuracy*size {
			reached = m + 1
		} else if distance <= wellWithin*accuracy*size {
			break
		}
	}
	if reached > mostIterations { // by now the slowest error is all that is left
		return mostIterations + math.Ceil(math.Log(accuracy*size/distance)/math.Log(rate))
	}
	return float64(reached)
}

// choosePatch returns all vertices, or as many near neighbours as a few seconds allow, or nil.
func choosePatch(g *network.Graph, problem *localsolve.Problem) []int32 {
	const mostNumbers, mostOperations, largestBall, leastVertices = 1e8, 3e11, 3000, 64
	sample := world.SampleBalls(g, problem.UpdateRadius(), 3e5)
	size := func(ball network.Shells, radius int) float64 { return float64(ball.Within(radius)) }
	numbers := sample.Mean(func(b network.Shells) float64 { return size(b, problem.Radius) * size(b, problem.UpdateRadius()) })
	operations := sample.Mean(func(b network.Shells) float64 { return math.Pow(size(b, problem.UpdateRadius()), 3) })

	vertices := int(min(maxExactVertices, mostNumbers/numbers, mostOperations/operations))
	switch {
	case sample.Largest(func(b network.Shells) float64 { return size(b, problem.UpdateRadius()) }) > largestBall,
		vertices < min(leastVertices, g.Len()):
		return nil
	case vertices >= g.Len():
		return lists.Indices(int32(g.Len()))
	}
	parts := g.Partition((g.Len() + vertices - 1) / vertices)
	patch := parts[len(parts)/2]
	// All who propose to the patch must solve. Among hubs that is far more agents than the patch has.
	agents, _ := network.NewWalker(g).Walk(problem.Radius, patch...)
	solving := sample.Mean(func(b network.Shells) float64 {
		unknowns := size(b, 2*problem.Radius)
		return unknowns * unknowns * (unknowns/3 + size(b, problem.Radius))
	})
	if count := float64(len(agents)); count*solving > mostOperations/3 || count*numbers > 2*mostNumbers {
		return nil
	}
	return patch
}

// arnoldi returns estimates of a matrix's eigenvalues, which are good for the outer ones.
func (e *matrix) arnoldi(entries [][]float64, steps int) []complex128 {
	start := make([]float64, len(entries))
	for i := range start {
		start[i] = draw.Key(0).With(i).Signed()
	}
	floats.Scale(1/floats.Norm(start, 2), start)

	basis, hessenberg := [][]float64{start}, mat.NewDense(steps+1, steps, nil)
	for j := 0; j < len(basis) && j < steps; j++ {
		next := e.times(entries, basis[j])
		before := floats.Norm(next, 2)
		for range 2 { // a second pass restores what rounding lost
			for i, vector := range basis {
				overlap := floats.Dot(vector, next)
				floats.AddScaled(next, -overlap, vector)
				hessenberg.Set(i, j, hessenberg.At(i, j)+overlap)
			}
		}
		if length := floats.Norm(next, 2); length > 1e-10*before {
			hessenberg.Set(j+1, j, length)
			floats.Scale(1/length, next)
			basis = append(basis, next)
		}
	}

	var eigen mat.Eigen
	if size := min(len(basis), steps); !eigen.Factorize(hessenberg.Slice(0, size, 0, size), mat.EigenNone) {
		return []complex128{cmplx.NaN()}
	}
	return eigen.Values(nil)
}

// Rate returns the spectral radius of the iteration with a rule, which for a damping ω is that of
// I − ωJH. The iteration converges exactly when it is below 1.
func (s *Spectrum) Rate(rule method.Rule) (rate float64) {
	for _, eigenvalue := range s.outer {
		rate = max(rate, method.Rate(rule, eigenvalue))
	}
	return rate
}

// BestDamping returns the damping with the least rate, to three decimals.
func (s *Spectrum) BestDamping() method.Damped {
	best := method.PaperRule
	for thousandths := 1; thousandths <= 2000; thousandths++ {
		if damping := method.Damped(thousandths) / 1000; s.Rate(damping) < s.Rate(best) {
			best = damping
		}
	}
	if math.IsNaN(s.Rate(best)) {
		return method.Damped(math.NaN())
	}
	return best
}

// iterationsAtRate returns how many shrink an error to a share of itself, or NaN if none do. The
// agents need two to see that the first was enough.
func iterationsAtRate(rate, share float64) float64 {
	if !(rate < 1) {
		return math.NaN()
	}
	return max(2, math.Ceil(math.Log(share)/math.Log(rate)))
}
