package cascade

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/sdnsim/sdnsim/internal/testkit/dense"
	"github.com/sdnsim/sdnsim/network"
)

// decodeAt returns what a vertex finds, given shots by pattern: 2v in the low-pass value of v, and 2v+1 in
// its high-pass one. The subbands of the dead are shots too.
func decodeAt(g *network.Graph, vertex int, shots map[int]float64, rounding float64, dead ...int) finding {
	h, n := dense.Spline(g, 1), g.Len()
	patterns, parity := make([]Pattern, 2*n), make([]float64, n)
	place := func(v int) int { return (v - vertex + n) % n }
	for v := range n {
		for i := range n {
			low, high := h.At(n+i, v), -h.At(i, v)
			patterns[2*place(v)].Add(int32(i), low)
			patterns[2*place(v)+1].Add(int32(i), high)
			parity[i] += shots[2*v]*low + shots[2*v+1]*high
		}
	}
	var free []int
	for _, v := range dead {
		free = append(free, 2*place(v), 2*place(v)+1)
	}
	if rounding > 0 {
		floats.AddScaled(parity, rounding, dense.Wave(n))
	}
	return decode(patterns, free, parity, rounding)
}

func (f finding) is(want finding, within float64) bool {
	return f.Suspect == want.Suspect && dense.Near(f.Shots[:], want.Shots[:], within)
}

func TestDecode(t *testing.T) {
	grid, _ := network.Grid(7, 7)
	path, _ := network.Grid(1, 9)
	pair, _ := network.Grid(1, 2)
	const centre, low, high = 24, 48, 49
	type shots = map[int]float64
	found := func(low, high float64) finding { return finding{Shots: [own]float64{low, high}} }
	suspect := finding{Suspect: true}
	for name, c := range map[string]struct{ got, want finding }{
		"no shot":                {decodeAt(grid, centre, nil, 0), finding{}},
		"its own low-pass value": {decodeAt(grid, centre, shots{low: 5}, 0), found(5, 0)},
		"its own high-pass one":  {decodeAt(grid, centre, shots{high: -5}, 0), found(0, -5)},
		"both":                   {decodeAt(grid, centre, shots{low: 2, high: 3}, 0), found(2, 3)},
		"both, which cancel in its own parity value": {decodeAt(grid, centre, shots{low: 2, high: 2}, 0), found(2, 2)},
		"a neighbour's":              {decodeAt(grid, centre, shots{low + 2: 5}, 0), finding{}},
		"one far away":               {decodeAt(grid, centre, shots{0: 5}, 0), finding{}},
		"its own among others":       {decodeAt(grid, centre, shots{low: 1, low + 2: -7, high - 14: 3, 0: 2}, 0), found(1, 0)},
		"a small one by a large one": {decodeAt(grid, centre, shots{low: 1e-3, low + 2: 1e3}, 0), found(1e-3, 0)},
		"its own beside the dead":    {decodeAt(grid, centre, shots{low: 5, low + 2: 1, high + 2: 2}, 0, centre+1), found(5, 0)},
		"only the dead":              {decodeAt(grid, centre, shots{low + 2: 1, high + 2: 2}, 0, centre+1), finding{}},
		// On a pair, either low-pass value can take the blame.
		"one that another explains as well": {decodeAt(pair, 0, shots{0: 5}, 0), suspect},
		// An impulse at a leaf has four subbands and no parity, so any two of them pass for the other two.
		"one at a leaf": {decodeAt(path, 0, shots{0: 5}, 0), found(5, 0)},
		"two at a leaf, which look like two at its neighbour": {decodeAt(path, 0, shots{0: 5, 1: 5}, 0), suspect},
		"and seen from that neighbour":                        {decodeAt(path, 1, shots{0: 5, 1: 5}, 0), suspect},
		"two at a leaf in another ratio":                      {decodeAt(path, 0, shots{0: 5, 1: 2}, 0), found(5, 2)},
		"three of the four, which look like the fourth": {
			decodeAt(path, 1, shots{0: 1, 1: 1, 2: math.Sqrt(0.5)}, 0), found(0, math.Sqrt(0.5)),
		},
	} {
		if !c.got.is(c.want, 1e-9) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

func TestTheSizeOfAShotDoesNotMatter(t *testing.T) {
	grid, _ := network.Grid(5, 5)
	for _, size := range []float64{1e-300, 1, 1e300} {
		if got := decodeAt(grid, 12, map[int]float64{24: size, 27: -size}, 0); !got.is(finding{Shots: [own]float64{size, 0}}, 1e-9*size) {
			t.Errorf("%g: got %v", size, got)
		}
	}
}

func TestRoundingIsNoShot(t *testing.T) {
	grid, _ := network.Grid(5, 5)
	for _, size := range []float64{1e-6, 1e6} {
		got := decodeAt(grid, 12, map[int]float64{24: size}, 1e-7*size)
		if !got.is(finding{Shots: [own]float64{size, 0}}, 1e-6*size) || got.Shots[1] != 0 {
			t.Errorf("%g: got %v", size, got)
		}
	}
}

func TestWhatNoPatternsExplainIsSuspect(t *testing.T) {
	own := Pattern{Equations: []int32{0, 1}, Weights: []float64{1, 1}}
	if got := decode([]Pattern{own, {}}, nil, []float64{1, 2}, 0); got != (finding{Suspect: true}) {
		t.Errorf("got %v", got)
	}
}

// A search of all sets of one or two patterns is the reference.
func TestItAgreesWithAnExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	decided, doubted := 0, 0
	for range 60 {
		g := dense.RandomGraph(random, 7)
		shots := map[int]float64{random.IntN(2): 1 + random.Float64(), random.IntN(8): 1 + random.Float64()}
		if len(g.Neighbours(0)) == 0 {
			continue
		}
		answers := shortest(g, shots)
		want := answers[0]
		if slices.ContainsFunc(answers, func(f finding) bool { return !f.is(want, 1e-6) }) {
			want, doubted = finding{Suspect: true}, doubted+1
		} else {
			decided++
		}
		if got := decodeAt(g, 0, shots, 0); !got.is(want, 1e-6) {
			t.Errorf("on %v with %v: got %v, want %v", g.Edges(), shots, got, want)
		}
	}
	if decided < 5 || doubted < 5 {
		t.Errorf("only %d cases have one answer, and %d several", decided, doubted)
	}
}

// shortest returns vertex 0's shots in each of the shortest explanations of up to two shots.
func shortest(g *network.Graph, shots map[int]float64) (answers []finding) {
	h, n := dense.Spline(g, 1), g.Len()
	columns, parity := make([][]float64, 2*n), make([]float64, n)
	for v := range n {
		both := mat.Col(nil, v, h)
		columns[2*v], columns[2*v+1] = both[n:], floats.ScaleTo(both[:n], -1, both[:n])
		floats.AddScaled(parity, shots[2*v], columns[2*v])
		floats.AddScaled(parity, shots[2*v+1], columns[2*v+1])
	}
	for size := 1; answers == nil; size++ {
		for _, set := range combin.Combinations(2*n, size) {
			a := mat.NewDense(n, size, nil)
			for k, pattern := range set {
				a.SetCol(k, columns[pattern])
			}
			amplitudes := dense.Apply(dense.PseudoInverse(a), parity)
			if !dense.Near(dense.Apply(a, amplitudes), parity, 1e-9) {
				continue
			}
			var f finding
			for k, pattern := range set {
				if pattern < own {
					f.Shots[pattern] = amplitudes[k]
				}
			}
			answers = append(answers, f)
		}
	}
	return answers
}

func TestTheGreedyChoiceAllowsForAPatternsLength(t *testing.T) {
	pattern := func(weights ...float64) (p Pattern) {
		for i, weight := range weights {
			p.Add(int32(i), weight)
		}
		return p
	}
	// The long one overlaps the target most, and the short one is nearest in direction.
	long, short, unrelated := pattern(9, 0, 9), pattern(1e-8, 1e-8), pattern(0, 0, 1)
	p := &decoding{patterns: []Pattern{long, short, unrelated}, target: []float64{1, 1, 0}, noise: 1e-14}
	p.allowFor(nil)
	if likely, possible := p.candidates(); !slices.Equal(likely, []int{1}) || !slices.Equal(possible, []int{0, 1}) {
		t.Errorf("the likely ones are %v, and the possible ones %v", likely, possible)
	}
	f := newFit(p, []int{0, 1, 2})
	if got := f.mostUseful(); got != 1 {
		t.Errorf("it picks %d", got)
	}
	f.choose(1)
	f.choose(2)
	if got := f.needed(); !slices.Equal(got, []int{1}) {
		t.Errorf("it needs %v", got)
	}
}
