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

// SolveByLeastSquares is the yardstick of least-squares synthesis.
func (b *Bank) SolveByLeastSquares(p *method.Problem) []float64 {
	switch {
	case p.Parts != nil:
		return b.solveParts(p)
	case !b.changes(p):
		return p.Reading
	}
	return b.solve(p, func(f *central.Filterer, low, high []float64) []float64 {
		return central.NewSystem(b.central(f), p.Halted).Solve(low, high, len(low))
	})
}

// SolveByFilters is the yardstick of a synthesis that applies some filters to the
// subbands, and then, if it is not nil, another to their sum.
func (b *Bank) SolveByFilters(p *method.Problem, filters bank.Pair, then bank.Series) []float64 {
	if !b.changes(p) && then == nil {
		return p.Reading
	}
	return b.solve(p, func(f *central.Filterer, low, high []float64) []float64 {
		x := f.Synthesize(filters, low, high)
		if then != nil {
			return f.Filter(then, x)
		}
		return x
	})
}

// analysis is the filtering of a whole signal.
type analysis struct {
	*central.Filterer
	// readings has what each level filters, and then the coarsest low-pass band.
	readings [][]float64
	// bands is as Machine.Bands, but before any shot or operator.
	bands [][]float64
}

func (b *Bank) analyse(p *method.Problem) analysis {
	f, x := central.New(p.Graph), slices.Clone(p.Reading)
	if b.Scaled {
		floats.Mul(x, f.Roots())
	}
	a := analysis{Filterer: f, readings: [][]float64{x}}
	for range b.Levels() {
		low, high := make([]float64, len(x)), make([]float64, len(x))
		b.central(f).Analyse(low, high, x)
		x, a.readings, a.bands = low, append(a.readings, low), append(a.bands, high)
	}
	a.bands = append(a.bands, x)
	return a
}

// operators returns the operator of each band.
func (b *Bank) operators() []bank.Operator { return append(slices.Clip(b.Highpass), b.Lowpass) }

func (b *Bank) solve(p *method.Problem, synthesize func(f *central.Filterer, low, high []float64) []float64) []float64 {
	a := b.analyse(p)
	sensor.ProcessCentrally(p, a.bands, b.operators(), a.readings[0])
	x := a.bands[b.Levels()]
	for _, high := range slices.Backward(a.bands[:b.Levels()]) {
		x = synthesize(a.Filterer, x, high)
	}
	if b.Scaled {
		floats.Div(x, a.Roots())
	}
	return x
}

func (b *Bank) central(f *central.Filterer) central.Bank {
	if b.Matrices != nil {
		return central.Matrices(b.Matrices)
	}
	return f.Polynomials(b.Pair, b.Gram)
}
