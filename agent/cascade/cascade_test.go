package cascade_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/testkit/byhand"
	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// The tests use the Bezout synthesis, which adds least to the cascade.
func bezoutOf(levels int, changes ...func(*cascade.Bank)) *cascade.Bezout {
	spline, _ := bank.Spline(1)
	m := &cascade.Bezout{Bank: cascade.Bank{Pair: spline.Pair, Gram: spline.Gram, Highpass: make([]bank.Operator, levels)}}
	m.Synthesis, _ = spline.Bezout(true, nil)
	for _, change := range changes {
		change(&m.Bank)
	}
	return m
}

func withParity(b *cascade.Bank)  { b.Parity = true }
func withRepeats(b *cascade.Bank) { b.Links = method.Links{Reliable: true, Repeats: 2} }
func denoising(b *cascade.Bank) {
	b.Scaled, b.Lowpass = true, bank.Operator{Rule: bank.Soft, Level: 0.05}
	for level := range b.Highpass {
		b.Highpass[level] = bank.Operator{Rule: bank.Soft, Level: 0.2 / float64(level+1)}
	}
}

// The raw subbands go with the size of what was filtered. A parity value goes with its rounding, and the set of those lacking.
func TestTheExchangesOfOneAgent(t *testing.T) {
	triangle, _ := network.Circulant(3, 1)
	const sendsRaw = `
		analysis        |                                      | analysis 8 to 1 2
		parity_subbands | analysis 4 from 1; analysis 0 from 2 | parity_subbands 5 3 12 to 1 2
	`
	for _, c := range []struct {
		name   string
		method *cascade.Bezout
		text   string
	}{
		{"each level splits the last one's low-pass value", bezoutOf(2), `
			analysis |                                             | analysis 8 to 1 2
			analysis | analysis 4 from 1; analysis 0 from 2        | analysis 5 to 1 2
			gather   | analysis 4 from 1; analysis 3 from 2        | gather 4.25 0.75 to 1 2
			gather   | gather 4 0 from 1; gather 3.75 -0.75 from 2 | gather 5 3 to 1 2
			close    | gather 4 0 from 1; gather 3 -3 from 2       |  | x=8`},
		{"where nothing is lost, a parity of 0 goes unsaid", bezoutOf(1, withParity), sendsRaw + `
			parity | parity_subbands 4 0 12 from 1; parity_subbands 3 -3 12 from 2
			gather |  | gather 5 3 to 1 2`},
		{"where things are lost, it is sent", bezoutOf(1, withParity, withRepeats), sendsRaw + `
			parity | parity_subbands 4 0 12 from 1; parity_subbands 3 -3 12 from 2 | parity 0 0 0 to 1 2`},
		{"a neighbour's shot shows in it", bezoutOf(1, withParity), sendsRaw + `
			parity | parity_subbands 12 0 12 from 1; parity_subbands 3 -3 12 from 2 | parity -2 0 0 to 1 2
			gather | parity 4 0 0 from 1; parity -2 0 0 from 2                      | gather 5 3 to 1 2`},
		{"it names those whose subbands it lacks", bezoutOf(1, withParity), sendsRaw + `
			parity | parity_subbands 4 0 12 from 1 | parity 0 0 4 to 1 2`},
	} {
		t.Run(c.name, func(t *testing.T) {
			byhand.Script{Method: c.method, Graph: triangle, Input: method.Input{Reading: []float64{8}}}.Play(t, c.text)
		})
	}
}

// denseCascade denoises with dense matrices.
func denseCascade(g *network.Graph, b *cascade.Bank, x []float64, synthesis mat.Matrix) []float64 {
	n, roots := g.Len(), dense.Roots(g)
	apply := func(o bank.Operator, band []float64) (processed []float64) {
		for _, value := range band {
			processed = append(processed, o.Apply(value))
		}
		return processed
	}
	var level func(int, []float64) []float64
	level = func(depth int, x []float64) []float64 {
		if depth == b.Levels() {
			return apply(b.Lowpass, x)
		}
		z := dense.Apply(dense.Spline(g, 1), x)
		return dense.Apply(synthesis, append(level(depth+1, z[:n]), apply(b.Highpass[depth], z[n:])...))
	}
	x = level(0, floats.MulTo(make([]float64, n), x, roots))
	return floats.DivTo(x, x, roots)
}

func TestTheAgentsAndTheYardsticksAgreeWithDenseMatrices(t *testing.T) {
	grid, _ := network.Grid(4, 5)
	signal := dense.Wave(grid.Len())
	var filters mat.Dense
	filters.Augment(dense.Polynomial(grid, 1, 0.5), dense.Polynomial(grid, 0, 0.5)) // (1 + t/2)(1 − t/2) + (t/2)² = 1
	for _, levels := range []int{1, 3} {
		m, problem := bezoutOf(levels, denoising), &method.Problem{Graph: grid, Reading: signal}
		want := denseCascade(grid, &m.Bank, signal, &filters)
		(&byhand.Network{Graph: grid, Inputs: byhand.Readings(signal)}).Run(t, m)[0].Require(t, want)
		if got := m.Solve(problem); !dense.Near(got, want, 1e-12) {
			t.Errorf("%d levels by filters: got %v, want %v", levels, got, want)
		}
		want = denseCascade(grid, &m.Bank, signal, dense.PseudoInverse(dense.Spline(grid, 1)))
		if got := m.SolveByLeastSquares(problem); !dense.Near(got, want, 1e-9) {
			t.Errorf("%d levels by least squares: got %v, want %v", levels, got, want)
		}
	}
}

func TestTheYardstickSolvesEachPartsOwnProblem(t *testing.T) {
	// On a path, 3 to 5 and 8 are dead. Vertex 4 is lost, and 8 has a keeper on each side.
	path, _ := network.Grid(1, 12)
	problem := &method.Problem{Graph: path, Reading: dense.Wave(12), HighShots: map[int32]float64{3: 2, 5: 2, 6: 2}, Parts: []method.Part{
		{Survivors: []int32{0, 1, 2}, Wards: []method.Ward{{Vertex: 3, Shown: true}}},
		{Survivors: []int32{6, 7}, Wards: []method.Ward{
			{Vertex: 5, Restored: true, Shown: true}, {Vertex: 8, Restored: true, Shown: true},
		}},
		{Survivors: []int32{9, 10, 11}, Wards: []method.Ward{{Vertex: 8, Restored: true}}},
	}}
	const dead = dense.Dead
	for _, levels := range []int{1, 2} {
		m := bezoutOf(levels, func(b *cascade.Bank) {
			b.Scaled, b.Highpass = true, slices.Repeat([]bank.Operator{{Rule: bank.Hard, Level: 0.4}}, levels)
		})
		want := (&dense.Recovery{
			Graph: path, Order: 1, Radius: 1, Levels: levels, Scaled: true, Reading: problem.Reading, High: dense.Hard(0.4),
			HighShots: map[int]float64{3: 2, 5: 2, 6: 2}, Part: []int{0, 0, 0, dead, dead, dead, 1, 1, dead, 2, 2, 2},
			Heard: func(_, v int) bool { return v == 3 },
		}).Solve()
		if got := m.SolveByLeastSquares(problem); !dense.Near(got, want, 1e-12) {
			t.Errorf("%d levels: got %v, want %v", levels, got, want)
		}
	}
}

func TestParityUndoesEachTrialsOwnShots(t *testing.T) {
	grid, _ := network.Grid(6, 6)
	signal := dense.Wave(grid.Len())
	for _, levels := range []int{1, 2} {
		n := byhand.Network{Graph: grid, Inputs: byhand.Readings(signal, signal, signal)}
		n.Inputs[14].LowShot, n.Inputs[15].HighShot = []float64{0, 5, 5}, []float64{0, 0, -3}
		for lane, o := range n.Run(t, bezoutOf(levels, withParity)) {
			if o.Require(t, signal); len(o.Repairs) != lane || (o.Sent[method.PhaseParity] == 0) != (lane == 0) {
				t.Errorf("%d levels, trial %d: it sent %v, and made the repairs %v", levels, lane, o.Sent, o.Repairs)
			}
		}
	}
}

// requireOneRepair fails unless a shot of 5 in the low-pass value of a vertex was undone, and nothing else was done.
func requireOneRepair(t *testing.T, o *byhand.Outcome, vertex int32) {
	t.Helper()
	r := o.Repairs
	if len(r) != 1 || r[0].Vertex != vertex || r[0].Kind != method.Subtracted || r[0].Band != 1 || math.Abs(r[0].Value-5) > 1e-9 {
		t.Errorf("the repairs are %v", r)
	}
}

func TestNeitherTheDeadNorALostMessagePassForAShot(t *testing.T) {
	grid, _ := network.Grid(6, 6)
	loses := func(kind fabric.Phase, to int32) func(*byhand.Letter) int {
		return func(l *byhand.Letter) int {
			if l.From == 15 && l.To == to && l.Exchange == -int32(kind) {
				l.Lanes = 0
			}
			return 0
		}
	}
	finding := func(b *cascade.Bank) { b.Links.Discover = true }
	for name, c := range map[string]struct {
		network byhand.Network
		method  *cascade.Bezout
	}{
		"a dead neighbour": {byhand.Network{Absences: []byhand.Absence{{Vertex: 15, Lanes: 1}}}, bezoutOf(1, withParity)},
		"with repeats":     {byhand.Network{Absences: []byhand.Absence{{Vertex: 15, Lanes: 1}}}, bezoutOf(1, withParity, withRepeats)},
		"dead at the start": {
			byhand.Network{Absences: []byhand.Absence{{Vertex: 15, Lanes: 1, From: method.AtStart}}}, bezoutOf(1, withParity, withRepeats, finding),
		},
		"lost subbands":       {byhand.Network{Fate: loses(method.PhaseRawSubbands, 21)}, bezoutOf(1, withParity, withRepeats)},
		"a lost parity value": {byhand.Network{Fate: loses(method.PhaseParity, 14)}, bezoutOf(1, withParity, withRepeats)},
	} {
		t.Run(name, func(t *testing.T) {
			n := c.network
			n.Graph, n.Inputs = grid, byhand.Readings(dense.Wave(grid.Len()))
			n.Inputs[14].LowShot = []float64{5}
			requireOneRepair(t, n.Run(t, c.method)[0], 14)
		})
	}
}

func TestAHubCanNameAnyOfItsDeadNeighbours(t *testing.T) {
	const rim = 60
	var edges []network.Edge
	for v := range int32(rim) {
		edges = append(edges, network.Edge{0, 1 + v}, network.Edge{1 + v, 1 + (v+1)%rim})
	}
	wheel, _ := network.NewGraph(rim+1, edges)
	signal := dense.Wave(wheel.Len())
	n := byhand.Network{Graph: wheel, Inputs: byhand.Readings(signal, signal, signal)}
	n.Absences = []byhand.Absence{{Vertex: 52, Lanes: 1}, {Vertex: 53, Lanes: 2}, {Vertex: 1, Lanes: 4}, {Vertex: 58, Lanes: 4}}
	n.Inputs[20].LowShot = []float64{5, 5, 5}
	for _, o := range n.Run(t, bezoutOf(1, withParity, func(b *cascade.Bank) { b.WidestBall = rim + 1 })) {
		requireOneRepair(t, o, 20)
	}
}

func TestSettingsThatCannotRunAreRefused(t *testing.T) {
	widest := func(size int) func(*cascade.Bank) { return func(b *cascade.Bank) { b.WidestBall = size } }
	for name, c := range map[string]struct {
		method  *cascade.Bezout
		refused bool
	}{
		"no level":                 {bezoutOf(0), true},
		"64 levels":                {bezoutOf(64), false},
		"65 levels":                {bezoutOf(65), true},
		"the longest message":      {bezoutOf(1, withParity, widest(253*53)), false},
		"one vertex more":          {bezoutOf(1, withParity, widest(253*53+1)), true},
		"matrices that do not fit": {bezoutOf(1, func(b *cascade.Bank) { b.Matrices = &bank.Matrices{Bandwidth: 1} }), true},
	} {
		if err := c.method.Check(); (err != nil) != c.refused {
			t.Errorf("%s: %v", name, err)
		}
	}
}
