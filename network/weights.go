package network

import "slices"

// Weigh gives each edge a weight, which must be positive and finite. weight sees an
// edge from both ends, the smaller first either time.
func (g *Graph) Weigh(weight func(v, w int32) float64) {
	weights := make([]float64, 0, len(g.Adjacent))
	for v := range int32(g.Len()) {
		for _, w := range g.Neighbours(v) {
			weights = append(weights, weight(min(v, w), max(v, w)))
		}
	}
	g.Weights = weights
}

// Weight returns the weight of the edge to the i-th neighbour of v.
func (g *Graph) Weight(v int32, i int) float64 {
	if len(g.Weights) == 0 {
		return 1
	}
	return g.Weights[int(g.Start[v])+i]
}

// Strength returns the weighted degree of v.
func (g *Graph) Strength(v int32) (sum float64) {
	if len(g.Weights) == 0 {
		return float64(g.Degree(v))
	}
	for _, weight := range g.Weights[g.Start[v]:g.Start[v+1]] {
		sum += weight
	}
	return sum
}

// Strengths returns every vertex's weighted degree, or nil if there are no weights.
func (g *Graph) Strengths() (strengths []float64) {
	for v := 0; v < g.Len() && len(g.Weights) > 0; v++ {
		strengths = append(strengths, g.Strength(int32(v)))
	}
	return slices.Clip(strengths)
}
