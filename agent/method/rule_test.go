package method

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/testkit/dense"
)

// A single error e, which the paper's rule would multiply by an eigenvalue, is the reference.
func TestTheRateIsThatOfIteratingTheRule(t *testing.T) {
	for _, rule := range []Rule{
		PaperRule, Damped(0.6), dense.HeavyBall{Damping: 0.9, Last: 0.3}, dense.HeavyBall{Damping: 1, Last: 0.2, LastButOne: -0.1},
	} {
		for _, eigenvalue := range []complex128{0.8, -0.7, 0.3 + 0.6i} {
			e, past, logSize := complex(1, 0), NewHistory(rule, 2), 0.0
			const iterations = 5000
			for range iterations {
				mean := (eigenvalue - 1) * e
				steps := []float64{real(mean), imag(mean)}
				past.StepAll(rule, steps, 1)
				past.Add(rule, steps)
				e += complex(steps[0], steps[1])
				size := cmplx.Abs(e) + floats.Norm(past, 1)
				floats.Scale(1/size, past)
				e, logSize = e/complex(size, 0), logSize+math.Log(size)
			}
			if got, want := Rate(rule, eigenvalue), math.Exp(logSize/iterations); math.Abs(got-want) > 1e-3 {
				t.Errorf("%+v at %v: got %g, want %g", rule, eigenvalue, got, want)
			}
		}
	}
}

func TestWhatFollowsFromARule(t *testing.T) {
	for _, c := range []struct {
		rule                  Rule
		departure             string
		largestMean, unsynced float64
	}{
		{PaperRule, "", 1, 0.5},
		{dense.HeavyBall{Damping: 1}, "", 1, 0.5},
		{Damped(0.5), "a damping of 0.5", 2, 0.75},
		{dense.HeavyBall{Damping: 1, Last: -0.5}, "a damping of 1 and weights of [-0.5] on past steps", 1.5, math.NaN()},
	} {
		got := []float64{LargestMean(c.rule, 1), AsyncRate(c.rule, 0.5)}
		if Departure(c.rule) != c.departure || !dense.Near(got, []float64{c.largestMean, c.unsynced}, 0) {
			t.Errorf("%+v: got %q and %v", c.rule, Departure(c.rule), got)
		}
	}
}
