package cascade

import (
	"math"
	"slices"
)

// This file finds shots in the subbands from the parity values round one agent.
//
// Polynomial filters commute, so s = H₁z₀ − H₀z₁ is zero. A shot a at vertex j adds
// a·H₁eⱼ to s if it is in z₀, and −a·H₀eⱼ if it is in z₁. An agent looks for the fewest
// such patterns that give the s it sees, and trusts them only if no others as few do.
//
// A dead agent's subbands are taken for 0, which is like a shot of unknown size in each.
// Its two patterns are in every explanation, and do not count.

// Pattern is what a unit shot adds to the parity values in view.
type Pattern struct {
	Equations []int32
	Weights   []float64
}

// Add adds an entry.
func (p *Pattern) Add(equation int32, weight float64) {
	if weight != 0 {
		p.Equations, p.Weights = append(p.Equations, equation), append(p.Weights, weight)
	}
}

func (p *Pattern) dot(values []float64) (sum float64) {
	for k, i := range p.Equations {
		sum += p.Weights[k] * values[i]
	}
	return sum
}

// own is the number of patterns, at the start of a list, that are the agent's own: that
// of its low-pass value, and that of its high-pass one.
const own = 2

// finding is what an agent concludes about its own values.
type finding struct {
	// Shots has the amplitude in each. They are 0 if Suspect.
	Shots [own]float64
	// Suspect is true if a shot may be there, but the evidence singles out no answer.
	Suspect bool
}

// decode explains parity values, each of which is good to the given rounding. The patterns
// that free lists are the patterns of the dead.
func decode(patterns []Pattern, free []int, parity []float64, rounding float64) finding {
	peak := max(slices.Max(parity), -slices.Min(parity))
	if peak == 0 {
		return finding{}
	}
	// Scaling by a power of two loses nothing, and keeps squares in range.
	_, exponent := math.Frexp(peak)
	p := &decoding{patterns: patterns, noise: max(math.Ldexp(rounding, -exponent), 1e-14)}
	for _, value := range parity {
		p.target = append(p.target, math.Ldexp(value, -exponent))
	}
	p.allowFor(free)
	// A shot leaves no zero within its pattern, unless another cancels it there.
	likely, possible := p.candidates()
	if !slices.ContainsFunc(possible, isOwn) {
		return finding{}
	}
	best := p.explain(likely, possible)
	if best == nil || !best.singlesOutOwn() {
		if other := p.explain(possible, possible); other != nil && (best == nil || len(other.chosen) < len(best.chosen)) {
			best = other
		}
	}
	if best == nil || !best.singlesOutOwn() {
		return finding{Suspect: true}
	}
	var finding finding
	for k, amplitude := range best.amplitudes() {
		if pattern := best.chosen[k]; isOwn(pattern) {
			finding.Shots[pattern] = math.Ldexp(amplitude, exponent)
		}
	}
	return finding
}

func isOwn(pattern int) bool { return pattern < own }

// decoding is parity values scaled to about 1.
type decoding struct {
	patterns []Pattern
	target   []float64
	noise    float64
	// dead is an orthonormal basis of the free patterns, and left what they leave of the target.
	dead [][]float64
	left []float64
}

// allowFor takes out of the target all that the free patterns can explain.
func (p *decoding) allowFor(free []int) {
	p.left = p.target
	if len(free) == 0 {
		return
	}
	f := newFit(p, free)
	for _, pattern := range free {
		if !f.spans(pattern) {
			f.choose(pattern)
		}
	}
	p.dead, p.left = f.basis, f.left
	for i, value := range p.left {
		if math.Abs(value) <= 2*p.noise {
			p.left[i] = 0
		}
	}
}

// candidates returns the patterns that meet something unexplained, and first those of them
// that meet no zero.
func (p *decoding) candidates() (likely, possible []int) {
	for j := range p.patterns {
		equations := p.patterns[j].Equations
		if !slices.ContainsFunc(equations, func(i int32) bool { return p.left[i] != 0 }) {
			continue
		}
		possible = append(possible, j)
		if !slices.ContainsFunc(equations, func(i int32) bool { return p.target[i] == 0 }) {
			likely = append(likely, j)
		}
	}
	return likely, possible
}

// maxShots caps the patterns in one view. Where greed fails, it would go on adding more.
const maxShots = 64

// explain picks patterns from a list until nothing is left, and then makes do with as
// few of them or of their rivals as it can. It returns nil if it finds no exact fit.
func (p *decoding) explain(from, rivals []int) *fit {
	f := newFit(p, from)
	for !f.exact() {
		next := f.mostUseful()
		if next < 0 || len(f.chosen) == maxShots {
			return nil
		}
		f.choose(next)
	}
	for fewer := f.needed(); fewer != nil; fewer = f.shorter() {
		f = newFit(p, rivals)
		for _, pattern := range fewer {
			f.choose(pattern)
		}
		if !f.exact() {
			return nil
		}
	}
	return f
}
