package cascade

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/internal/base/draw"
)

// The subbands of any signal have no parity. So adding those of a small one, such as an
// impulse at a leaf, turns one explanation into another.

// swap is such a change: it brings in new patterns, and alters the chosen ones in
// proportion to a mixture.
type swap struct {
	in      []int
	mixture []float64
}

// involves reports whether the swap alters the k-th chosen pattern.
func (s swap) involves(k int) bool {
	return math.Abs(s.mixture[k]) > 1e-7*floats.Norm(s.mixture, math.Inf(1))
}

// cancels returns the most chosen patterns that one size of the swap takes out together.
func (s swap) cancels(chosen []int, amplitudes []float64) (most []int) {
	var involved []int
	for k := range chosen {
		if s.involves(k) {
			involved = append(involved, k)
		}
	}
	for _, k := range involved {
		var out []int
		for _, other := range involved {
			if ratio := amplitudes[other] * s.mixture[k] / (amplitudes[k] * s.mixture[other]); math.Abs(ratio-1) < 1e-6 {
				out = append(out, chosen[other])
			}
		}
		if len(out) > len(most) {
			most = out
		}
	}
	return most
}

// swaps lists those that bring in one pattern or two.
func (f *fit) swaps() (swaps []swap) {
	// Two patterns can come in together if their parts outside the span are parallel.
	// Then any direction outside it makes the same angle with both.
	direction := make([]float64, len(f.target))
	for i := range direction {
		direction[i] = draw.Key(0).With(i).Signed()
	}
	f.removeSpan(direction)
	var outsiders []int
	along := make([]float64, len(f.patterns))
	for _, j := range f.candidates {
		switch {
		case slices.Contains(f.chosen, j):
		case f.spans(j):
			// What the dead alone can hide is no rival to anything.
			if floats.Dot(f.coordinates[j], f.coordinates[j]) > 1e-11*f.length[j] {
				swaps = append(swaps, swap{[]int{j}, f.mixture(f.coordinates[j])})
			}
		default:
			outsiders, along[j] = append(outsiders, j), f.patterns[j].dot(direction)
		}
	}
	cosine := func(j int) float64 { return math.Abs(along[j]) / math.Sqrt(f.outside[j]) }
	slices.SortStableFunc(outsiders, func(a, b int) int { return cmp.Compare(cosine(a), cosine(b)) })
	for i, a := range outsiders {
		for _, b := range outsiders[i+1:] {
			if cosine(b)-cosine(a) > 1e-9*cosine(b) {
				break
			}
			inside := floats.AddScaledTo(make([]float64, len(f.basis)), f.coordinates[a], -along[a]/along[b], f.coordinates[b])
			if floats.Dot(inside, inside) > 1e-12*f.length[a] {
				swaps = append(swaps, swap{[]int{a, b}, f.mixture(inside)})
			}
		}
	}
	return swaps
}

// shorter returns an explanation with fewer patterns, or nil.
func (f *fit) shorter() []int {
	amplitudes := f.amplitudes()
	for _, s := range f.swaps() {
		if out := s.cancels(f.chosen, amplitudes); len(out) > len(s.in) {
			kept := slices.DeleteFunc(slices.Clone(f.chosen), func(pattern int) bool { return slices.Contains(out, pattern) })
			return append(kept, s.in...)
		}
	}
	return nil
}

// singlesOutOwn reports whether every explanation as short agrees on the agent's own values.
func (f *fit) singlesOutOwn() bool {
	amplitudes := f.amplitudes()
	for _, s := range f.swaps() {
		concerned := slices.ContainsFunc(s.in, isOwn)
		for k, pattern := range f.chosen {
			concerned = concerned || isOwn(pattern) && s.involves(k)
		}
		if concerned && len(s.cancels(f.chosen, amplitudes)) >= len(s.in) {
			return false
		}
	}
	return true
}
