package network

// Ball is the neighbourhood B(k, radius) as agent k knows it. Its vertices are
// numbered from 0, which is k, in order of distance from k.
//
// Only vertices nearer than the radius list their neighbours: no path of at
// most radius hops from k uses an edge between two vertices of the rim.
type Ball struct {
	Graph
	// IDs names each vertex in the whole network.
	IDs []int32
	// Degrees holds each vertex's degree in the whole network.
	Degrees []int32
	// WeightedDegrees is the same with the weights, or nil if there are none.
	WeightedDegrees []float64
	// Shells gives the sizes of the smaller balls inside this one.
	Shells Shells
}

// Mass returns what stands for the i-th vertex's degree in D^½: its weighted degree in
// the whole network, or 1 if it is isolated.
func (b *Ball) Mass(i int32) float64 {
	if b.WeightedDegrees == nil || b.Degrees[i] == 0 {
		return float64(max(b.Degrees[i], 1))
	}
	return b.WeightedDegrees[i]
}

// Cutter cuts balls out of a graph. It serves one goroutine at a time.
type Cutter struct {
	graph        *Graph
	ids, degrees []int32
	strengths    []float64
	position     []int32
	ball         Ball
}

// NewCutter returns a cutter on g, which may be a piece of a larger network:
// ids and degrees describe g's vertices in that network.
func NewCutter(g *Graph, ids, degrees []int32) *Cutter {
	return &Cutter{graph: g, ids: ids, degrees: degrees, position: make([]int32, g.Len())}
}

// Weighted gives the cutter the vertices' weighted degrees in the whole network, which
// may be nil, and returns it.
func (c *Cutter) Weighted(strengths []float64) *Cutter {
	c.strengths = strengths
	return c
}

// Cut returns the ball of the given radius, from the vertices and shells that
// a Walk of that radius found. The ball is valid until the next call.
func (c *Cutter) Cut(radius int, members []int32, shells Shells) *Ball {
	b := &c.ball
	b.IDs, b.Degrees, b.Shells = b.IDs[:0], b.Degrees[:0], append(b.Shells[:0], shells...)
	for i, v := range members {
		c.position[v] = int32(i)
		b.IDs, b.Degrees = append(b.IDs, c.ids[v]), append(b.Degrees, c.degrees[v])
	}
	interior := 0
	if radius > 0 {
		interior = shells.Within(radius - 1)
	}
	start, adjacent := append(b.Start[:0], 0), b.Adjacent[:0]
	for i, v := range members {
		if i < interior {
			for _, w := range c.graph.Neighbours(v) {
				adjacent = append(adjacent, c.position[w])
			}
		}
		start = append(start, int32(len(adjacent)))
	}
	b.Start, b.Adjacent = start, adjacent
	if len(c.strengths) > 0 {
		c.weigh(members, interior)
	}
	return b
}

func (c *Cutter) weigh(members []int32, interior int) {
	b, g := &c.ball, c.graph
	b.Weights, b.WeightedDegrees = b.Weights[:0], b.WeightedDegrees[:0]
	for i, v := range members {
		b.WeightedDegrees = append(b.WeightedDegrees, c.strengths[v])
		if i < interior {
			b.Weights = append(b.Weights, g.Weights[g.Start[v]:g.Start[v+1]]...)
		}
	}
}

// Ball returns B(centre, radius). It costs time in proportion to the whole
// graph; for many balls use a Walker and a Cutter.
func (g *Graph) Ball(centre int32, radius int) *Ball {
	ids, degrees := make([]int32, g.Len()), make([]int32, g.Len())
	for v := range int32(g.Len()) {
		ids[v], degrees[v] = v, int32(g.Degree(v))
	}
	members, shells := NewWalker(g).Walk(radius, centre)
	return NewCutter(g, ids, degrees).Weighted(g.Strengths()).Cut(radius, members, shells)
}
