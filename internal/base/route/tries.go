package route

import (
	"container/heap"
	"iter"
	"slices"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/network"
)

// Link returns the index in g.Adjacent of the link from v to its neighbour w, or -1 if there is none.
func Link(g *network.Graph, v, w int32) int32 {
	if i := slices.Index(g.Neighbours(v), w); i >= 0 {
		return g.Start[v] + int32(i)
	}
	return -1
}

// Carried returns the qualities of a part of a graph. originals has the number in the whole of each of the
// part's vertices, or is nil if they keep theirs.
func Carried(qualities []float64, whole, part *network.Graph, originals []int32) []float64 {
	if qualities == nil {
		return nil
	}
	carried := make([]float64, 0, len(part.Adjacent))
	for v := range int32(part.Len()) {
		for _, w := range part.Neighbours(v) {
			from, to := v, w
			if originals != nil {
				from, to = originals[v], originals[w]
			}
			carried = append(carried, qualities[Link(whole, from, to)])
		}
	}
	return carried
}

// Reversed returns the qualities of the links in the other direction.
func Reversed(g *network.Graph, qualities []float64) (reversed []float64) {
	for v := int32(0); qualities != nil && int(v) < g.Len(); v++ {
		for _, w := range g.Neighbours(v) {
			reversed = append(reversed, qualities[Link(g, w, v)])
		}
	}
	return reversed
}

// way is a route to a vertex that the search has yet to take or discard.
type way struct {
	tries float64
	// order settles ties, in a manner that does not depend on how the vertices are numbered.
	order, vertex, parent int32
}

// frontier is a heap of ways, with the fewest tries first.
type frontier []way

func (f *frontier) Len() int      { return len(*f) }
func (f *frontier) Swap(i, j int) { (*f)[i], (*f)[j] = (*f)[j], (*f)[i] }
func (f *frontier) Push(w any)    { *f = append(*f, w.(way)) }

func (f *frontier) Less(i, j int) bool {
	a, b := (*f)[i], (*f)[j]
	return a.tries < b.tries || a.tries == b.tries && a.order < b.order
}

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// byTries is Dijkstra's search, in which a link costs its expected tries (De Couto, Aguayo, Bicket and
// Morris, 2003). It goes no further from a vertex whose best route has reached the hop limit.
func (f *Finder) byTries(links *Topology, receivers []int32, hopLimit int) {
	var open frontier
	var order int32
	leave := func(node int32, tries float64) {
		v := f.visited[node]
		for i, next := range links.Graph.Neighbours(v) {
			if order++; f.nodeOf[next] == 0 && int(f.depths[node]) < hopLimit {
				heap.Push(&open, way{tries + 1/links.Qualities[int(links.Graph.Start[v])+i], order, next, node})
			}
		}
	}
	leave(0, 0)
	for _, to := range receivers {
		for links.joins(f.visited[0], to) && f.nodeOf[to] == 0 && len(open) > 0 {
			if best := heap.Pop(&open).(way); f.nodeOf[best.vertex] == 0 {
				f.visit(best.vertex, best.parent)
				leave(f.nodeOf[best.vertex]-1, best.tries)
			}
		}
	}
}

// Balls yields the routes over some links from each vertex to those within a radius on the whole graph.
// It leaves out the vertices that do not count, unless that is nil.
func Balls(whole *network.Graph, links *Topology, radius int, counts func(int32) bool) iter.Seq[*Tree] {
	return func(yield func(*Tree) bool) {
		balls, finder := network.NewWalker(whole), new(Finder)
		for v := range int32(whole.Len()) {
			if counts != nil && !counts(v) {
				continue
			}
			ball, _ := balls.Walk(radius, v)
			if counts != nil {
				ball = lists.Keep(ball, counts)
			}
			if !yield(finder.Search(links, v, ball, whole.Len())) {
				return
			}
		}
	}
}
