package method

import (
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Damping returns the weight ω that a rule gives to the mean.
func Damping(r Rule) float64 { return r.Step(1, 1, make([]float64, r.Memory())) }

// pastWeights returns the weights that a rule gives to the past steps, up to the last that counts.
func pastWeights(r Rule) (weights []float64) {
	counting := 0
	for j := range r.Memory() {
		past := make([]float64, r.Memory())
		past[j] = 1
		if weights = append(weights, r.Step(0, 1, past)); weights[j] != 0 {
			counting = j + 1
		}
	}
	return weights[:counting]
}

// Departure says in words how a rule differs from the paper's. It is "" for the paper's own.
func Departure(r Rule) string {
	damping := fmt.Sprint("a damping of ", Damping(r))
	switch past := pastWeights(r); {
	case len(past) > 0:
		return fmt.Sprint(damping, " and weights of ", past, " on past steps")
	case Damping(r) != 1:
		return damping
	}
	return ""
}

// LargestMean returns how large the mean of the proposals can be where no step exceeds a size.
func LargestMean(r Rule, step float64) float64 {
	return step * (1 + floats.Norm(pastWeights(r), 1)) / Damping(r)
}

// Rate returns the factor by which an iteration shrinks an error, in the long run, if the paper's
// rule multiplies that error by an eigenvalue.
func Rate(r Rule, eigenvalue complex128) float64 {
	pull, past := complex(Damping(r), 0)*(1-eigenvalue), pastWeights(r)
	if len(past) == 0 || cmplx.IsNaN(pull) {
		return cmplx.Abs(1 - pull)
	}
	// The state is the error and the past steps. Its real parts come first, and then its imaginary ones.
	size := 1 + len(past)
	next := mat.NewDense(2*size, 2*size, nil)
	for half, sign := range []float64{1, -1} {
		own, other := half*size, (1-half)*size
		for _, row := range []int{own, own + 1} { // the error gains v, and v becomes the last step
			next.Set(row, own, -real(pull))
			next.Set(row, other, sign*imag(pull))
			copy(next.RawRowView(row)[own+1:], past)
		}
		next.Set(own, own, 1-real(pull))
		for j := 2; j < size; j++ {
			next.Set(own+j, own+j-1, 1)
		}
	}
	return spectralRadius(next)
}

func spectralRadius(a *mat.Dense) (radius float64) {
	var eigen mat.Eigen
	if !eigen.Factorize(a, mat.EigenNone) {
		return math.NaN()
	}
	for _, value := range eigen.Values(nil) {
		radius = max(radius, cmplx.Abs(value))
	}
	return radius
}

// AsyncRate returns |1 − ω| + ω times the spectral radius of the mean of the |M_k|. By Chazan and Miranker's
// test, agents converge under any delays if it is below 1. It is NaN for a rule that uses past steps.
func AsyncRate(r Rule, radius float64) float64 {
	if len(pastWeights(r)) > 0 {
		return math.NaN()
	}
	return math.Abs(1-Damping(r)) + Damping(r)*radius
}
