// Package dense writes the paper's formulas out with dense matrices, for tests
// to compare with. It shares no arithmetic with the simulator.
package dense

import (
	"cmp"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/sdnsim/sdnsim/network"
)

// RandomGraph returns a sparse graph on n vertices, which usually has isolated
// vertices and several components.
func RandomGraph(random *rand.Rand, n int) *network.Graph {
	edges := make([]network.Edge, random.IntN(2*n))
	for i := range edges {
		v := random.IntN(n)
		edges[i] = network.Edge{int32(v), int32(min(v+1+random.IntN(4), n-1))}
	}
	g, err := network.NewGraph(n, edges)
	if err != nil {
		panic(err)
	}
	return g
}

// Hops returns the distances between all vertices, +Inf where there is no path.
func Hops(g *network.Graph) *mat.Dense {
	u := simple.NewUndirectedGraph()
	for v := range g.Len() {
		u.AddNode(simple.Node(v))
	}
	for _, e := range g.Edges() {
		u.SetEdge(simple.Edge{F: simple.Node(e[0]), T: simple.Node(e[1])})
	}
	paths, _ := path.FloydWarshall(u)
	hops := mat.NewDense(g.Len(), g.Len(), nil)
	hops.Apply(func(i, j int, _ float64) float64 { return paths.Weight(int64(i), int64(j)) }, hops)
	return hops
}

// Adjacency returns the matrix of the weights.
func Adjacency(g *network.Graph) *mat.Dense {
	a := mat.NewDense(g.Len(), g.Len(), nil)
	for v := range int32(g.Len()) {
		for i, w := range g.Neighbours(v) {
			a.Set(int(v), int(w), g.Weight(v, i))
		}
	}
	return a
}

// Roots returns the diagonal of D^½, with 1 for an isolated vertex.
func Roots(g *network.Graph) []float64 {
	roots, adjacency := make([]float64, g.Len()), Adjacency(g)
	for v := range roots {
		roots[v] = math.Sqrt(cmp.Or(mat.Sum(adjacency.RowView(v)), 1))
	}
	return roots
}

// Polynomial returns Σ cᵢLⁱ for the normalized Laplacian L.
func Polynomial(g *network.Graph, coefficients ...float64) *mat.Dense {
	n, roots, adjacency := g.Len(), Roots(g), Adjacency(g)
	laplacian, sum := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	for _, e := range g.Edges() {
		for _, ends := range [][2]int{{int(e[0]), int(e[1])}, {int(e[1]), int(e[0])}} {
			laplacian.Set(ends[0], ends[0], 1)
			laplacian.Set(ends[0], ends[1], -adjacency.At(ends[0], ends[1])/(roots[ends[0]]*roots[ends[1]]))
		}
	}
	for i, c := range coefficients {
		var term mat.Dense
		term.Pow(laplacian, i)
		term.Scale(c, &term)
		sum.Add(sum, &term)
	}
	return sum
}

// Spline returns H₀ stacked on H₁ for the spline bank of an order.
func Spline(g *network.Graph, order int) *mat.Dense {
	var low, high, both mat.Dense
	low.Pow(Polynomial(g, 1, -0.5), order)
	high.Pow(Polynomial(g, 0, 0.5), order)
	both.Stack(&low, &high)
	return &both
}

// Product multiplies matrices.
func Product(factors ...mat.Matrix) *mat.Dense {
	var product mat.Dense
	product.Product(factors...)
	return &product
}

// Apply returns a·x.
func Apply(a mat.Matrix, x []float64) []float64 {
	return mat.Col(nil, 0, Product(a, mat.NewVecDense(len(x), x)))
}

// PseudoInverse returns the Moore–Penrose inverse.
func PseudoInverse(a mat.Matrix) *mat.Dense {
	var svd mat.SVD
	var u, v mat.Dense
	if !svd.Factorize(a, mat.SVDThin) {
		panic("the SVD did not converge")
	}
	svd.UTo(&u)
	svd.VTo(&v)
	values := svd.Values(nil)
	for i, value := range values {
		if values[i] = 1 / value; value < 1e-9 {
			values[i] = 0
		}
	}
	return Product(&v, mat.NewDiagDense(len(values), values), u.T())
}

// Truncation returns χ, which keeps the vertices within radius of k.
func Truncation(hops *mat.Dense, k, radius int) *mat.DiagDense {
	keep := mat.Row(nil, k, hops)
	for i, distance := range keep {
		if keep[i] = 0; distance <= float64(radius) {
			keep[i] = 1
		}
	}
	return mat.NewDiagDense(len(keep), keep)
}

// Patched returns the paper's J = (Σχₖʳ)⁻¹ Σ χₖʳ (χₖ²ʳHχₖ²ʳ)⁻¹ χₖ²ʳ.
func Patched(g *network.Graph, h *mat.Dense, radius int) *mat.Dense {
	n, hops := g.Len(), Hops(g)
	sum, cover := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	for k := range n {
		inner, outer := Truncation(hops, k, radius), Truncation(hops, k, 2*radius)
		sum.Add(sum, Product(inner, PseudoInverse(Product(outer, h, outer)), outer))
		cover.Add(cover, inner)
	}
	return Product(PseudoInverse(cover), sum)
}
