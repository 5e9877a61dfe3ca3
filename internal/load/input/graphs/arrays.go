package graphs

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/account"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

func (b *builder) wanted() input.Wanted {
	return input.Wanted{What: "graph", Key: "graph.variable", Name: b.keys.Variable, Usual: input.GraphParts, Arrays: graphArrays}
}

// readArrays reads a graph from a MATLAB or NumPy file.
func readArrays(b *builder) error {
	a, err := b.Array(b.wanted())
	if err != nil {
		return err
	}
	// Only a small square could also be a list of edges.
	if a.Rows != a.Columns || !a.Sparse && a.Rows <= 3 && b.keys.Format != "matrix" || strings.HasPrefix(b.keys.Format, "edge") {
		g, err := b.ArrayGrid(a)
		if err != nil {
			return err
		}
		return readGrid(b, g)
	}
	b.account, b.bothWays = account.File{Path: b.Path, Format: "an adjacency matrix", Part: "the array " + input.Describe(a)}, true
	err = b.enterArray(a)
	b.findPositionsBeside()
	return err
}

func (b *builder) enterArray(a *container.Array) error {
	err := b.declare(0, a.Rows)
	for e := range a.NonZero() {
		if e.Row != e.Column && !(math.Abs(e.Value) <= input.MaxMagnitude) {
			err = b.Errorf(0, "the entry in row %d and column %d is %v, which is no finite number", e.Row+1, e.Column+1, e.Value)
		}
		if err = cmp.Or(err, b.enter(0, e.Row, e.Column, e.Value)); err != nil {
			return err
		}
	}
	return err
}

// graphArrays returns the arrays that are likeliest to be the graph.
func graphArrays(all []*container.Array) []*container.Array {
	squares := lists.Keep(all, func(a *container.Array) bool { return a.Rows == a.Columns && a.Rows > 1 })
	if suiteSparse := lists.Keep(squares, func(a *container.Array) bool { return a.Name == "Problem.A" }); len(suiteSparse) > 0 {
		return suiteSparse
	}
	adjacencies := lists.Keep(squares, input.IsAdjacency)
	if len(adjacencies) == 0 {
		return lists.Keep(all, func(a *container.Array) bool {
			return min(a.Rows, a.Columns) > 1 && !input.PositionParts.MatchString(a.Name)
		})
	}
	// GSPBox keeps one graph as both W, with its weights, and A.
	if len(adjacencies) == 2 && slices.ContainsFunc(adjacencies, func(a *container.Array) bool { return a.Name == "G.A" }) {
		return lists.Keep(adjacencies, func(a *container.Array) bool { return a.Name == "G.W" })
	}
	return adjacencies
}

// findPositionsBeside takes those that a file keeps beside its matrix under a usual name, unless a table of them follows.
func (b *builder) findPositionsBeside() {
	found := lists.Keep(b.Binary.Arrays, func(a *container.Array) bool {
		onEarth := strings.Contains(strings.ToLower(a.Name), "lat") // which needs graph.coordinates
		return a.Rows == b.numbered && a.Columns == 2 && input.PositionParts.MatchString(a.Name) && !onEarth
	})
	for v := 0; len(found) == 1 && b.keys.Coordinates == "" && v < b.numbered; v++ {
		b.nodes.set(int32(v), "pos", found[0].Spell(v, 0)+","+found[0].Spell(v, 1))
	}
}
