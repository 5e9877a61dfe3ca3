package rivals

import (
	"cmp"
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/central"
)

// stage is one stage on a whole graph.
type stage struct {
	*Bipartite
	adjacency central.Symmetric
	strengths []float64
	number    int
	colours   []int
}

// mean returns S·x.
func (s stage) mean(x []float64) []float64 {
	y := s.adjacency.Times(x)
	for v, strength := range s.strengths {
		y[v] /= cmp.Or(strength, 1)
	}
	return y
}

func (s stage) analyse(x []float64) (coefficients [][]float64) {
	for _, c := range s.Channels {
		z, power := make([]float64, len(x)), x
		for m := 0; m <= s.degree(); m, power = m+1, s.mean(power) {
			for v, colour := range s.colours {
				z[v] += c.analysis(m, isHigh(colour, s.number)) * power[v]
			}
		}
		coefficients = append(coefficients, z)
	}
	return coefficients
}

func (s stage) synthesize(coefficients [][]float64) []float64 {
	x := make([]float64, len(s.colours))
	for m := s.degree(); m >= 0; m-- {
		x = s.mean(x)
		for i, c := range s.Channels {
			for v, colour := range s.colours {
				x[v] += c.synthesis(m, isHigh(colour, s.number)) * coefficients[i][v]
			}
		}
	}
	return x
}

// Solve implements method.Method.
func (m *Bipartite) Solve(p *method.Problem) []float64 {
	colours := colourCentrally(p.Graph)
	newStage := func(number int) stage {
		adjacency, strengths := central.Adjacency(p.Graph.Filter(func(v, w int32) bool { return stageOf(colours[v], colours[w]) == number }))
		return stage{m, adjacency, strengths, number, colours}
	}
	first, second := newStage(0), newStage(1)
	var coefficients, halfway [][]float64
	for _, z := range first.analyse(p.Reading) {
		coefficients = append(coefficients, second.analyse(z)...)
	}
	m.processCentrally(p, coefficients, colours)
	for some := range slices.Chunk(coefficients, len(m.Channels)) {
		halfway = append(halfway, second.synthesize(some))
	}
	return first.synthesize(halfway)
}

func (m *Bipartite) processCentrally(p *method.Problem, coefficients [][]float64, colours []int) {
	bands := make([][]float64, m.coefficients()+1)
	for i := range bands {
		bands[i] = make([]float64, len(colours))
	}
	swap := func() {
		for i, z := range coefficients {
			for v, colour := range colours {
				band := bands[m.bandOf(i, colour)]
				band[v], z[v] = z[v], band[v]
			}
		}
	}
	swap()
	sensor.ProcessCentrally(p, bands, m.operators(), p.Reading)
	swap()
}
