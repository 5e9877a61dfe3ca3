package central

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/draw"
)

// Problem is the data of one trial.
type Problem struct {
	Reading             []float64
	LowShots, HighShots map[int32]float64
	// Erased lists the vertices whose subbands take no part in the synthesis.
	Erased []int32
	// Bands are the agents' processed subbands. They only break ties: on the edge
	// of a threshold, either side is right.
	Bands [][]float64
	// Approximate keeps the error that the Chebyshev polynomial has by design.
	Approximate bool
	// Halted, once true, ends the work early with a useless result.
	Halted func() bool
}

// Solve returns what the protocol computes in exact arithmetic and with no
// message lost. Where the erasures leave a value free, it is as near as can be to
// what it was without them.
func (f *Filterer) Solve(p *agent.Protocol, problem *Problem) []float64 {
	bands := f.analyse(p, problem)
	x, erased := bands[p.Levels()], problem.Erased
	for level := p.Levels() - 1; level >= 0; level-- {
		switch {
		case p.Method == agent.Bezout:
			x = f.synthesize(p.Synthesis, x, bands[level], nil)
		case p.Method == agent.Chebyshev && problem.Approximate:
			x = f.Filter(p.Inverse, f.synthesize(p.Pair, x, bands[level], nil))
		default:
			x = f.leastSquares(p, x, bands[level], erased, problem.Halted)
		}
		if level > 0 {
			erased = f.handDown(p, problem, erased)
		}
	}
	if p.Scaled {
		floats.Div(x, f.root)
	}
	return x
}

// Free lists the vertices whose output the subbands that are left do not determine.
func (f *Filterer) Free(p *agent.Protocol, problem *Problem) []int32 {
	erased := problem.Erased
	for range p.Levels() - 1 {
		erased = f.handDown(p, problem, erased)
	}
	return f.free(p, erased, problem.Halted)
}

// handDown returns the rows that the next finer level lacks: those of the dead,
// and of any vertex whose low-pass value this level leaves free.
func (f *Filterer) handDown(p *agent.Protocol, problem *Problem, erased []int32) []int32 {
	return append(f.free(p, erased, problem.Halted), problem.Erased...)
}

// free finds the part of a random signal that the rows left cannot see.
func (f *Filterer) free(p *agent.Protocol, erased []int32, halted func() bool) (free []int32) {
	if len(erased) == 0 {
		return nil
	}
	probe := make([]float64, f.graph.Len())
	for v := range probe {
		probe[v] = draw.New(0, draw.Probe, 2).With(v).Normal()
	}
	f.descend(probe, p, make([]float64, len(probe)), erased, halted)
	for v, unseen := range probe {
		if math.Abs(unseen) > 1e-6 {
			free = append(free, int32(v))
		}
	}
	return free
}

// analyse returns the processed high-pass band of each level, then the low-pass one.
func (f *Filterer) analyse(p *agent.Protocol, problem *Problem) (bands [][]float64) {
	x := slices.Clone(problem.Reading)
	if p.Scaled {
		floats.Mul(x, f.root)
	}
	peak := floats.Norm(x, math.Inf(1))
	for range p.Levels() {
		bands = append(bands, f.Filter(p.High, x))
		x = f.Filter(p.Low, x)
	}
	bands = append(bands, x)
	for v, amplitude := range problem.HighShots {
		bands[0][v] += amplitude
	}
	for v, amplitude := range problem.LowShots {
		x[v] += amplitude
	}
	for i, operator := range append(slices.Clip(p.Highpass), p.Lowpass) {
		process(bands[i], operator, problem.Bands[i], peak)
	}
	return bands
}

// process applies an operator. Rounding errors go with the peak of the signal
// that was filtered, and not with the coefficient.
func process(band []float64, operator bank.Operator, agents []float64, peak float64) {
	for v, value := range band {
		band[v] = operator.Apply(value)
		rounding := 1e-12 * max(peak, math.Abs(value))
		for _, nearby := range []float64{value - rounding, value + rounding} {
			if math.Abs(operator.Apply(nearby)-agents[v]) <= 2*rounding {
				band[v] = agents[v]
			}
		}
	}
}

// synthesize returns G₀·low + G₁·high, after zeroing the erased entries.
func (f *Filterer) synthesize(filters bank.Pair, low, high []float64, erased []int32) []float64 {
	for _, v := range erased {
		low[v], high[v] = 0, 0
	}
	x := f.Filter(filters.Low, low)
	f.add(x, filters.High, high)
	return x
}

func (f *Filterer) leastSquares(p *agent.Protocol, low, high []float64, erased []int32, halted func() bool) []float64 {
	x := make([]float64, len(low))
	f.descend(x, p, f.synthesize(p.Pair, low, high, nil), nil, halted)
	if len(erased) > 0 {
		f.descend(x, p, f.synthesize(p.Pair, low, high, erased), erased, halted)
	}
	return x
}

// gram returns H·x, without the erased rows.
func (f *Filterer) gram(p *agent.Protocol, x []float64, erased []int32) []float64 {
	if len(erased) == 0 {
		return f.Filter(p.Gram, x)
	}
	return f.synthesize(p.Pair, f.Filter(p.Low, x), f.Filter(p.High, x), erased)
}

// descend moves x to the nearest solution of H·x = b, by conjugate gradients.
func (f *Filterer) descend(x []float64, p *agent.Protocol, b []float64, erased []int32, halted func() bool) {
	const accuracy, maxSteps = 1e-14, 20_000
	residual := f.gram(p, x, erased)
	goal := accuracy * max(floats.Norm(b, 2), floats.Norm(p.Gram, 1)*floats.Norm(x, 2))
	floats.SubTo(residual, b, residual)
	direction := slices.Clone(residual)
	size := floats.Dot(residual, residual)
	for step := 0; size > goal*goal && step < maxSteps && !halted(); step++ {
		product := f.gram(p, direction, erased)
		length := size / floats.Dot(direction, product)
		floats.AddScaled(x, length, direction)
		floats.AddScaled(residual, -length, product)
		previous := size
		size = floats.Dot(residual, residual)
		floats.AddScaledTo(direction, residual, size/previous, direction)
	}
}
