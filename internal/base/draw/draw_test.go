package draw

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestKeysFollowSplitMix64(t *testing.T) {
	// The first two outputs of SplitMix64 from state 0.
	if a, b := Key(0).With(0), Key(0).With(1); a != 0xe220a8397b1dcdaf || b != 0x6e789e6aa1b965f4 {
		t.Errorf("got %#x and %#x", a, b)
	}
}

func TestDrawsHaveTheirMomentsAndAreUncorrelated(t *testing.T) {
	const n = 100_000
	signed, normal, nextTrial := make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range n {
		signed[i] = New(1, Noise, 0).With(i).Signed()
		nextTrial[i] = New(1, Noise, 1).With(i).Signed()
		normal[i] = New(1, Signal, 0).With(i).Normal()
	}
	for name, deviation := range map[string]float64{
		"uniform mean":     stat.Mean(signed, nil),
		"uniform variance": stat.Variance(signed, nil) - 1.0/3,
		"normal mean":      stat.Mean(normal, nil),
		"normal variance":  stat.Variance(normal, nil) - 1,
		"across trials":    stat.Correlation(signed, nextTrial, nil),
		"across vertices":  stat.Correlation(signed[1:], signed[:n-1], nil),
	} {
		if math.Abs(deviation) > 5/math.Sqrt(n) {
			t.Errorf("%s is off by %g", name, deviation)
		}
	}
}
