package store

import (
	"math"
	"testing"
)

func TestNumbersKeepTheirSignAndThreeDigits(t *testing.T) {
	for _, value := range []float64{0, 1, -1, 3.14159e-12, -2.5e20, math.NaN()} {
		got := Number(Pack(nil, value), 0)
		if math.IsNaN(got) != math.IsNaN(value) || math.Abs(got-value) > 0.002*math.Abs(value) {
			t.Errorf("%g became %g", value, got)
		}
	}
}
