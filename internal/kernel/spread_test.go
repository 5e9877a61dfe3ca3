package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestSpreadMatchesADenseProductAndRoundsLikeCombine(t *testing.T) {
	const height, count = 5, 7
	random := rand.New(rand.NewPCG(7, 8))
	for width := 1; width <= 20; width++ {
		// The destination has an entry more, which must stay as it is.
		start, b := randomValues(random, height*width+1), randomValues(random, count*width)
		a, combined := mat.NewDense(height, count, nil), slices.Clone(start)
		var entries []Entry
		for _, value := range randomValues(random, 30) {
			row, column := random.IntN(height), random.IntN(count)
			entries = append(entries, Entry{int32(row), int32(column), value})
			a.Set(row, column, a.At(row, column)+value)
			Combine(combined[row*width:][:width], []float64{value}, Rows{[]int32{int32(column)}, b, width})
		}
		var product mat.Dense
		product.Mul(a, mat.NewDense(count, width, b))
		want := slices.Clone(start)
		floats.Add(want[:height*width], product.RawMatrix().Data)

		got, portable := slices.Clone(start), slices.Clone(start)
		Spread(got[:height*width], entries, b, width)
		spreadSingly(portable[:height*width], entries, b, width)
		if !slices.Equal(got, combined) || !floats.EqualApprox(got, want, 1e-12) || !floats.EqualApprox(portable, want, 1e-12) {
			t.Errorf("width %d: got %v and %v, want %v", width, got, portable, want)
		}
	}
}
