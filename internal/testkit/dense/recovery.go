package dense

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdnsim/sdnsim/network"
)

// Recovery is the problem that the survivors solve with erasure, for a spline bank.
type Recovery struct {
	// Graph lacks the edges of those dead at the start.
	Graph                 *network.Graph
	Order, Radius, Levels int
	Scaled                bool
	Reading               []float64
	// High is the operator of every high-pass band. Low, if not nil, is the operator of the coarsest low-pass one.
	High, Low func(float64) float64
	// HighShots has the shots in the finest high-pass band.
	HighShots map[int]float64
	// Part numbers the connected part of each survivor, and is Dead for the others.
	Part []int
	// Heard, if not nil, reports whether a part had the coarsest subbands of a vertex that is not in it.
	Heard func(part, vertex int) bool

	// These are kept from one Solve to the next, so only Heard may change in between.
	hops, bank *mat.Dense
	inverses   map[int]*mat.Dense // by part
}

// Dead is the Part of a vertex that is no survivor.
const Dead = -1

// Hard returns the hard threshold at a level.
func Hard(level float64) func(float64) float64 {
	return func(t float64) float64 {
		if math.Abs(t) <= level {
			return 0
		}
		return t
	}
}

// OnePart returns the Part of n vertices, of which some are dead and all others can reach each other.
func OnePart(n int, dead ...int) []int {
	part := make([]int, n)
	for _, v := range dead {
		part[v] = Dead
	}
	return part
}

// Solve returns each vertex's value in the part of its nearest survivor, or NaN if it is lost.
func (r *Recovery) Solve() []float64 {
	if r.hops == nil {
		r.hops, r.bank, r.inverses = Hops(r.Graph), Spline(r.Graph, r.Order), map[int]*mat.Dense{}
	}
	n, hops := r.Graph.Len(), r.hops
	keeperRadius := float64(min(r.Order, 2*r.Radius))
	nearest := func(v int, among func(part int) bool) (survivor int) {
		survivor = Dead
		for w, part := range r.Part {
			if part != Dead && among(part) && hops.At(v, w) <= keeperRadius && (survivor == Dead || hops.At(v, w) < hops.At(v, survivor)) {
				survivor = w
			}
		}
		return survivor
	}
	values, solved := slices.Repeat([]float64{math.NaN()}, n), map[int][]float64{}
	for v := range values {
		survivor := nearest(v, func(int) bool { return true })
		if survivor == Dead {
			continue
		}
		part := r.Part[survivor]
		if solved[part] == nil {
			kept := make([]float64, n)
			for w := range kept {
				if nearest(w, func(other int) bool { return other == part }) != Dead {
					kept[w] = 1
				}
			}
			solved[part] = r.solvePart(part, kept)
		}
		values[v] = solved[part][v]
	}
	return values
}

// solvePart returns y + c for one part. kept is 1 at its vertices and its wards, and 0 elsewhere.
func (r *Recovery) solvePart(part int, kept []float64) []float64 {
	n, h, scales := r.Graph.Len(), r.bank, Roots(r.Graph)
	if !r.Scaled {
		scales = slices.Repeat([]float64{1}, n)
	}
	readings := [][]float64{floats.MulTo(make([]float64, n), r.Reading, scales)}
	for level := range r.Levels {
		readings = append(readings, Apply(h, readings[level])[:n])
	}
	if r.inverses[part] == nil {
		var left mat.Dense
		left.Apply(func(i, j int, entry float64) float64 { return kept[i%n] * entry * kept[j] }, h)
		r.inverses[part] = PseudoInverse(&left)
	}

	correction := make([]float64, n)
	for level := r.Levels - 1; level >= 0; level-- {
		coarsest, changes := level == r.Levels-1, slices.Concat(correction, make([]float64, n))
		for v := range n {
			known, shot := slices.Clone(readings[level]), 0.0
			if own := r.Part[v] == part || coarsest && r.Heard != nil && r.Heard(part, v); !own {
				for w := range known {
					known[w] = kept[w]*known[w] + (1-kept[w])*readings[level][v]/scales[v]*scales[w]
				}
			} else if level == 0 {
				shot = r.HighShots[v]
			}
			low, high := floats.Dot(h.RawRowView(v), known), floats.Dot(h.RawRowView(n+v), known)
			if changes[n+v] = r.High(high+shot) - high; coarsest && r.Low != nil {
				changes[v] = r.Low(low) - low
			}
		}
		correction = Apply(r.inverses[part], changes)
	}
	floats.Div(correction, scales)
	return floats.AddTo(correction, correction, r.Reading)
}
