package central

import "github.com/sdnsim/sdnsim/internal/base/lists"

// Region is some vertices of a graph, in an order of their own. One Region can hold many in turn, at a cost that
// depends only on their sizes.
type Region struct {
	Vertices []int32
	numbers  []int32 // by vertex, and one too high so that 0 is none
}

// NewRegion returns an empty region in a graph of n vertices.
func NewRegion(n int) *Region { return &Region{numbers: make([]int32, n)} }

// Set replaces the vertices.
func (r *Region) Set(vertices []int32) {
	for _, v := range r.Vertices {
		r.numbers[v] = 0
	}
	r.Vertices = append(r.Vertices[:0], vertices...)
	for i, v := range vertices {
		r.numbers[v] = int32(i + 1)
	}
}

// Number returns the number of a vertex in the region, or -1.
func (r *Region) Number(v int32) int32 { return r.numbers[v] - 1 }

// Of returns the region's entries of a signal, or nil for nil.
func (r *Region) Of(signal []float64) []float64 {
	if signal == nil {
		return nil
	}
	return lists.Map(r.Vertices, func(v int32) float64 { return signal[v] })
}
