package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func randomValues(random *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}

func randomRows(random *rand.Rand, count, stride int) Rows {
	rows := Rows{Values: randomValues(random, 2*count*stride), Stride: stride}
	for range count {
		rows.Index = append(rows.Index, random.Int32N(int32(2*count)))
	}
	return rows
}

func TestEveryKernelMatchesADenseProduct(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for width := 1; width <= 75; width++ {
		for height := 1; height <= 13; height++ {
			count := 1 + random.IntN(9)
			rows, a := randomRows(random, count, width+random.IntN(3)), randomValues(random, count*height)
			// The guard values after dst show a store past its end.
			start := randomValues(random, width*height+8)
			b, product := mat.NewDense(count, width, nil), mat.NewDense(height, width, nil)
			for k := range count {
				b.SetRow(k, rows.At(k, width))
			}
			product.Mul(mat.NewDense(count, height, a).T(), b)
			want := slices.Clone(start)
			floats.Add(want[:width*height], product.RawMatrix().Data)

			got := slices.Clone(start)
			if multiplyGonum(got[:width*height], width, height, a, &rows); !floats.EqualApprox(got, want, 1e-13) {
				t.Fatalf("gonum is wrong at %d × %d", height, width)
			}
			var first []float64
			for _, set := range sets {
				got := slices.Clone(start)
				if set.multiply(got[:width*height], width, height, a, &rows); !floats.EqualApprox(got, want, 1e-13) {
					t.Fatalf("%s is wrong at %d × %d", set.name, height, width)
				}
				if first == nil {
					first = got
				} else if !slices.Equal(got, first) {
					t.Fatalf("%s and %s differ in their bits at %d × %d", set.name, sets[0].name, height, width)
				}
			}
		}
	}
}

func TestAColumnHasTheSameBitsAloneAndAmongOthers(t *testing.T) {
	const width, height, count = 11, 19, 40
	random := rand.New(rand.NewPCG(3, 4))
	rows, a, together := randomRows(random, count, width), randomValues(random, count*height), make([]float64, width*height)
	Multiply(together, width, a, rows, new(Scratch))
	for column := range width {
		alone := make([]float64, height)
		Multiply(alone, 1, a, rows.Shift(column), new(Scratch))
		for i, value := range alone {
			if value != together[i*width+column] {
				t.Fatalf("row %d of column %d is %v alone and %v together", i, column, value, together[i*width+column])
			}
		}
	}
}

func TestAnIndexOutOfRangePanicsAndIsNotRead(t *testing.T) {
	row := func() []float64 { return make([]float64, 4) }
	for name, read := range map[string]func(Rows){
		"Combine":         func(rows Rows) { Combine(row(), []float64{1}, rows) },
		"Follow":          func(rows Rows) { Follow(row(), row(), row(), rows, []uint64{15}) },
		"Spread's source": func(rows Rows) { Spread(row(), []Entry{{0, rows.Index[0], 1}}, rows.Values, 4) },
		"Spread's target": func(rows Rows) { Spread(rows.Values, []Entry{{rows.Index[0], 0, 1}}, row(), 4) },
	} {
		for _, index := range []int32{-1, 2} {
			func() {
				defer func() {
					if recover() == nil {
						t.Errorf("%s accepted index %d", name, index)
					}
				}()
				read(Rows{[]int32{index}, make([]float64, 8), 4})
			}()
		}
	}
}

// Agents share one table of values, so the race detector must see no other row read.
func TestOtherRowsMayBeWrittenDuringAProduct(t *testing.T) {
	values, sum := []float64{3, 4, 0, 0}, make([]float64, 2)
	var neighbour sync.WaitGroup
	neighbour.Go(func() { copy(values[2:], []float64{5, 6}) })
	Combine(sum, []float64{2}, Rows{[]int32{0}, values, 2})
	neighbour.Wait()
	if !slices.Equal(sum, []float64{6, 8}) {
		t.Errorf("got %v", sum)
	}
}

func TestRaiseDistancesPutsNaNOnTop(t *testing.T) {
	largest := make([]float64, 2)
	RaiseDistances(largest, []float64{1, math.NaN()}, []float64{4, 0})
	RaiseDistances(largest, []float64{2, math.Inf(1)}, []float64{0, 0})
	if a, b := largest[0], largest[1]; a != 3 || !math.IsNaN(b) {
		t.Errorf("got %v and %v", a, b)
	}
}

// BenchmarkMultiply has the shape of an iteration of Table I at r = 6.
func BenchmarkMultiply(b *testing.B) {
	const width, height, count = 50, 46, 155
	random := rand.New(rand.NewPCG(5, 6))
	rows, a, dst := randomRows(random, count, width), randomValues(random, count*height), make([]float64, width*height)
	run := func(name string, multiply func([]float64, int, int, []float64, *Rows)) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				multiply(dst, width, height, a, &rows)
			}
			b.ReportMetric(2*width*height*count*float64(b.N)/b.Elapsed().Seconds()/1e9, "GFLOP/s")
		})
	}
	run("gonum", multiplyGonum)
	for _, set := range sets {
		run(set.name, set.multiply)
	}
}
