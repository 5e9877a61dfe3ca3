package cascade

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/base/central"
)

// changes reports whether anything happens to the subbands between analysis and
// synthesis. If not, the reconstruction is perfect.
func (b *Bank) changes(p *method.Problem) bool {
	return b.Lowpass.MaxChange() > 0 || b.Highpass[0].MaxChange() > 0 || len(p.LowShots)+len(p.HighShots)+len(p.Undone) > 0
}

// SolveByLeastSquares is the yardstick of least-squares synthesis. A vertex whose
// value one level leaves free has no rows at the next.
func (b *Bank) SolveByLeastSquares(p *method.Problem) method.Solution {
	solution := method.Solution{Values: p.Reading}
	if !b.changes(p) && !p.FindFree {
		return solution
	}
	system := central.NewSystem(b.central(central.New(p.Graph)), p.Halted)
	erased := make([][]int32, b.Levels())
	erased[b.Levels()-1] = p.Erased
	for level := b.Levels() - 1; level > 0; level-- {
		erased[level-1] = append(system.Free(erased[level]), p.Erased...)
	}
	if p.FindFree {
		solution.Free = system.Free(erased[0])
	}
	if b.changes(p) {
		solution.Values = b.solve(p, func(_ *central.Filterer, level int, low, high []float64) []float64 {
			return system.Solve(low, high, erased[level])
		})
	}
	return solution
}

// SolveByFilters is the yardstick of a synthesis that applies some filters to the
// subbands, and then, if it is not nil, another to their sum.
func (b *Bank) SolveByFilters(p *method.Problem, filters bank.Pair, then bank.Series) method.Solution {
	if !b.changes(p) && then == nil {
		return method.Solution{Values: p.Reading}
	}
	return method.Solution{Values: b.solve(p, func(f *central.Filterer, _ int, low, high []float64) []float64 {
		x := f.Synthesize(filters, low, high)
		if then != nil {
			return f.Filter(then, x)
		}
		return x
	})}
}

func (b *Bank) solve(p *method.Problem, synthesize func(f *central.Filterer, level int, low, high []float64) []float64) []float64 {
	f := central.New(p.Graph)
	x := slices.Clone(p.Reading)
	if b.Scaled {
		floats.Mul(x, f.Roots())
	}
	signal, bands := x, make([][]float64, b.Levels()+1)
	for level := range b.Levels() {
		low, high := make([]float64, len(x)), make([]float64, len(x))
		b.central(f).Analyse(low, high, x)
		x, bands[level] = low, high
	}
	bands[b.Levels()] = x
	sensor.ProcessCentrally(p, bands, append(slices.Clip(b.Highpass), b.Lowpass), signal)
	for level, high := range slices.Backward(bands[:b.Levels()]) {
		x = synthesize(f, level, x, high)
	}
	if b.Scaled {
		floats.Div(x, f.Roots())
	}
	return x
}

func (b *Bank) central(f *central.Filterer) central.Bank {
	if b.Matrices != nil {
		return central.Matrices(b.Matrices)
	}
	return f.Polynomials(b.Pair, b.Gram)
}
