package fabric

import (
	"cmp"
	"errors"
	"slices"

	"github.com/sdnsim/sdnsim/network"
)

// Region is the piece of a network that one fabric holds: its own vertices,
// then the halo of other parts' vertices through which their messages can run.
//
// Neighbours keep the order they have in the whole graph. Searches, and with
// them the order of every sum, are therefore the same however it is split.
type Region struct {
	network.Graph
	// IDs, Degrees and Owners give each vertex's number, degree and part in
	// the whole network.
	IDs, Degrees, Owners []int32
	// WeightedDegrees is nil for a graph without weights.
	WeightedDegrees []float64
	// Qualities is nil, or has for each entry of Adjacent the share of transmissions that get to that neighbour.
	Qualities []float64
	// Own is the number of own vertices.
	Own int
	// Part is this region's number among the Parts.
	Part, Parts int
}

// NewRegion returns the region of one part of g, with a halo of the given depth.
func NewRegion(g *network.Graph, parts [][]int32, part, halo int) *Region {
	members, _ := network.NewWalker(g).Walk(halo, parts[part]...)
	r := &Region{IDs: members, Own: len(parts[part]), Part: part, Parts: len(parts)}
	position := slices.Repeat([]int32{-1}, g.Len())
	for i, v := range members {
		position[v] = int32(i)
	}
	r.Owners = make([]int32, len(members))
	for owner, vertices := range parts {
		for _, v := range vertices {
			if position[v] >= 0 {
				r.Owners[position[v]] = int32(owner)
			}
		}
	}
	r.Start = []int32{0}
	for _, v := range members {
		for i, w := range g.Neighbours(v) {
			if position[w] < 0 {
				continue
			}
			r.Adjacent = append(r.Adjacent, position[w])
			if len(g.Weights) > 0 {
				r.Weights = append(r.Weights, g.Weight(v, i))
			}
		}
		if len(g.Weights) > 0 {
			r.WeightedDegrees = append(r.WeightedDegrees, g.Strength(v))
		}
		r.Start, r.Degrees = append(r.Start, int32(len(r.Adjacent))), append(r.Degrees, int32(g.Degree(v)))
	}
	return r
}

// Check verifies the sizes and indices of a region that came from elsewhere.
func (r *Region) Check() error {
	n := len(r.IDs)
	if len(r.Start) != n+1 || len(r.Degrees) != n || len(r.Owners) != n || r.Own < 0 || r.Own > n {
		return errors.New("the region's arrays disagree in size")
	}
	if len(r.Weights)+len(r.WeightedDegrees) > 0 && (len(r.Weights) != len(r.Adjacent) || len(r.WeightedDegrees) != n) {
		return errors.New("the region's weights do not fit its edges")
	}
	if slices.ContainsFunc(r.Qualities, func(q float64) bool { return !(q > 0 && q <= 1) }) {
		return errors.New("the region has a quality that is no share")
	}
	if r.Start[0] != 0 || int(r.Start[n]) != len(r.Adjacent) || !slices.IsSorted(r.Start) {
		return errors.New("the region's adjacency offsets are out of order")
	}
	if slices.ContainsFunc(r.Adjacent, func(v int32) bool { return v < 0 || int(v) >= n }) {
		return errors.New("the region has an edge to a vertex that it does not hold")
	}
	if r.Part < 0 || r.Part >= r.Parts {
		return errors.New("the region is not one of the parts")
	}
	for v, owner := range r.Owners {
		if owner < 0 || int(owner) >= r.Parts || (int(owner) == r.Part) != (v < r.Own) {
			return errors.New("the region gives a vertex to the wrong part")
		}
		if r.IDs[v] < 0 || int(r.Degrees[v]) < r.Degree(int32(v)) {
			return errors.New("the region has an impossible vertex number or degree")
		}
		if !r.mutual(int32(v)) {
			return errors.New("the region has an edge that is repeated, out of order or one-way")
		}
	}
	return nil
}

// mutual reports whether v's neighbours are in order of ID and all list v.
func (r *Region) mutual(v int32) bool {
	byID := func(a, b int32) int { return cmp.Compare(r.IDs[a], r.IDs[b]) }
	neighbours := r.Neighbours(v)
	for i, w := range neighbours {
		at, found := slices.BinarySearchFunc(r.Neighbours(w), v, byID)
		if !found || r.Neighbours(w)[at] != v || i > 0 && byID(neighbours[i-1], w) >= 0 {
			return false
		}
	}
	return true
}
