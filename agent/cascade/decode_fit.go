package cascade

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// fit is the least-squares fit of some chosen patterns to the parity values, as a QR
// factorization that grows a column at a time.
type fit struct {
	*decoding
	chosen []int
	basis  [][]float64 // orthonormal, with the span of the chosen patterns
	left   []float64   // what they do not explain
	// These are by pattern, for the candidates: the coordinates in the basis, and the
	// squared length in all and outside its span.
	candidates      []int
	coordinates     [][]float64
	length, outside []float64
}

func newFit(p *decoding, candidates []int) *fit {
	n := len(p.patterns)
	f := &fit{
		decoding: p, left: slices.Clone(p.left), candidates: candidates,
		coordinates: make([][]float64, n), length: make([]float64, n),
	}
	for _, j := range candidates {
		f.length[j] = floats.Dot(p.patterns[j].Weights, p.patterns[j].Weights)
	}
	f.outside = slices.Clone(f.length)
	for _, direction := range p.dead {
		for _, j := range candidates {
			coordinate := p.patterns[j].dot(direction)
			f.outside[j] -= coordinate * coordinate
		}
	}
	return f
}

// spans reports whether the chosen patterns can add up to another.
func (f *fit) spans(pattern int) bool { return f.outside[pattern] <= 1e-11*f.length[pattern] }

func (f *fit) exact() bool { return floats.Norm(f.left, math.Inf(1)) <= 8*f.noise }

// mostUseful returns the pattern that would explain most of what is left, or -1.
func (f *fit) mostUseful() int {
	best, most := -1, 0.0
	for _, j := range f.candidates {
		if f.spans(j) {
			continue
		}
		overlap := f.patterns[j].dot(f.left)
		if gain := overlap * overlap / f.outside[j]; gain > most {
			best, most = j, gain
		}
	}
	return best
}

func (f *fit) choose(pattern int) {
	direction := make([]float64, len(f.target))
	for k, i := range f.patterns[pattern].Equations {
		direction[i] = f.patterns[pattern].Weights[k]
	}
	f.removeSpan(direction)
	floats.Scale(1/floats.Norm(direction, 2), direction)
	f.chosen, f.basis = append(f.chosen, pattern), append(f.basis, direction)
	floats.AddScaled(f.left, -floats.Dot(direction, f.left), direction)
	for _, j := range f.candidates {
		coordinate := f.patterns[j].dot(direction)
		f.coordinates[j] = append(f.coordinates[j], coordinate)
		f.outside[j] -= coordinate * coordinate
	}
}

// removeSpan leaves the part of a vector that is orthogonal to the free and the chosen
// patterns. A second pass removes the rounding errors of the first.
func (f *fit) removeSpan(vector []float64) {
	for range 2 {
		for _, basis := range [][][]float64{f.dead, f.basis} {
			for _, direction := range basis {
				floats.AddScaled(vector, -floats.Dot(direction, vector), direction)
			}
		}
	}
}

// mixture turns coordinates in the basis into amplitudes of the chosen patterns.
func (f *fit) mixture(coordinates []float64) []float64 {
	amplitudes := slices.Clone(coordinates)
	for k, pattern := range slices.Backward(f.chosen) {
		column := f.coordinates[pattern]
		amplitudes[k] /= column[k]
		floats.AddScaled(amplitudes[:k], -amplitudes[k], column[:k])
	}
	return amplitudes
}

func (f *fit) amplitudes() []float64 {
	coordinates := make([]float64, len(f.basis))
	for k, direction := range f.basis {
		coordinates[k] = floats.Dot(direction, f.target)
	}
	return f.mixture(coordinates)
}

// needed returns the chosen patterns that add more than rounding errors could.
func (f *fit) needed() []int {
	needed := []int{}
	for k, amplitude := range f.amplitudes() {
		if math.Abs(amplitude)*math.Sqrt(f.length[f.chosen[k]]) > max(1e-9, 4*f.noise) {
			needed = append(needed, f.chosen[k])
		}
	}
	return needed
}
