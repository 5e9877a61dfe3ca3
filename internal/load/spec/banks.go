package spec

import (
	"fmt"
	"math"
	"slices"
)

// mostPyramidLevels limits a run to 4,095 exchanges.
const mostPyramidLevels = 12

// thresholds counts the ways in which an operator's threshold is given.
func (p *Point) thresholds(key string) int {
	return len(slices.DeleteFunc([]string{".level", ".noise_multiple", ".sigmas"}, func(way string) bool { return !p.Has(key + way) }))
}

// NoiseDeviation returns the standard deviation of the noise in a reading, or 0.
func (p *Point) NoiseDeviation() float64 {
	switch {
	case p.Signal.NoiseSD > 0:
		return p.Signal.NoiseSD
	case p.Noise.Kind == "uniform":
		return p.Noise.Level / math.Sqrt(3)
	}
	return p.Noise.Level
}

func (p *Point) bankRules() []rule {
	rules := p.nsgfbRules()
	if p.Bank.Kind != "nsgfb" {
		rules = []rule{{
			p.Bank.Kind == "pyramid" && p.Bank.Levels > mostPyramidLevels, "bank.levels",
			fmt.Sprintf("each level doubles a pyramid's exchanges, so it may have %d at most", mostPyramidLevels),
		}}
	}
	for _, key := range []string{"subband.lowpass", "subband.highpass"} {
		active := p.operators()[key].Kind != "none"
		rules = append(rules,
			rule{active && p.thresholds(key) != 1, key, key + " needs either level or noise_multiple or sigmas, and only one"},
			rule{
				active && p.Has(key+".noise_multiple") && !p.Has("noise.level"), key + ".noise_multiple",
				key + ".noise_multiple multiplies noise.level, which is not set; give an absolute level in its place, or sigmas and signal.noise_sd",
			},
			rule{
				active && p.Has(key+".sigmas") && !p.Has("noise.level") && p.Signal.NoiseSD == 0, key + ".sigmas",
				key + ".sigmas needs the size of the noise, which cannot safely be guessed from the data; give signal.noise_sd or noise.level",
			})
	}
	return rules
}

func (p *Point) nsgfbRules() []rule {
	b := &p.Bank
	low, high, matrices := p.Has("bank.lowpass"), p.Has("bank.highpass"), p.Has("bank.matrices")
	return []rule{
		{low != high, "bank", "bank.lowpass and bank.highpass must be given together"},
		{low && p.Has("bank.order"), "bank.order", "give either bank.order or bank.lowpass and bank.highpass, not both"},
		{
			b.Synthesis == "bezout" && p.Solver.Kind != "local", "solver.kind",
			"the " + p.Solver.Kind + " solver computes least-squares synthesis, but bank.synthesis is bezout, which needs no solver",
		},
		{matrices && len(b.Matrices) != 2, "bank.matrices", "bank.matrices needs two files: the low-pass filter and the high-pass one"},
		{matrices && (low || p.Has("bank.order")), "bank.matrices", "give either bank.matrices or the polynomials, not both"},
	}
}
