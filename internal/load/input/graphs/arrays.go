package graphs

import (
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/account"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

// readBinary reads a graph from an array or a worksheet.
func readBinary(b *builder, s *input.File) (err error) {
	want := input.Wanted{What: "graph", Key: "graph.variable", Name: b.options.Variable, Sheets: input.GraphSheets, Arrays: graphArrays}
	var t *input.Table
	if s.Binary.Sheets != nil {
		t, err = s.Sheet(want)
	} else if b.array, err = s.Array(want); err == nil {
		// Only a small square could also be a list of edges.
		a, asksForEdges := b.array, strings.HasPrefix(b.options.Format, "edge")
		if a.Rows == a.Columns && (a.Sparse || a.Rows > 3 || b.options.Format == "matrix") && !asksForEdges {
			b.account = account.File{Path: s.Path, Format: "an adjacency matrix", Part: "the array " + input.Describe(a)}
			return readArray(b, a)
		}
		t, err = s.TableOf(b.array)
	}
	if err != nil {
		return err
	}
	return readTable(b, t)
}

func readArray(b *builder, a *container.Array) error {
	if err := b.declare(0, a.Rows); err != nil {
		return err
	}
	b.bothWays = true
	for e := range a.NonZero() {
		if e.Row != e.Column && !(math.Abs(e.Value) <= input.MaxMagnitude) {
			return b.errorf(0, "the entry in row %d and column %d is %v, so it is unclear whether that is an edge", e.Row+1, e.Column+1, e.Value)
		}
		if err := b.enter(0, e.Row, e.Column, e.Value); err != nil {
			return err
		}
	}
	return nil
}

// graphArrays returns the arrays that are likeliest to be the graph.
func graphArrays(all []*container.Array) []*container.Array {
	squares := lists.Keep(all, func(a *container.Array) bool { return a.Rows == a.Columns && a.Rows > 1 })
	if suiteSparse := lists.Keep(squares, func(a *container.Array) bool { return a.Name == "Problem.A" }); len(suiteSparse) > 0 {
		return suiteSparse
	}
	adjacencies := lists.Keep(squares, input.IsAdjacency)
	if len(adjacencies) == 0 {
		return append(squares, lists.Keep(all, isEdgeArray)...)
	}
	// GSPBox keeps one graph as both W, with its weights, and A.
	if input.Every(adjacencies[1:], func(a *container.Array) bool { return slices.Equal(pattern(a), pattern(adjacencies[0])) }) {
		weighted := slices.IndexFunc(adjacencies, func(a *container.Array) bool { return strings.HasSuffix("."+a.Name, ".W") })
		return adjacencies[max(weighted, 0):][:1]
	}
	return adjacencies
}

func isEdgeArray(a *container.Array) bool {
	if a.Rows == a.Columns || min(a.Rows, a.Columns) != 2 && a.Columns != 3 || input.PositionArrays.MatchString(a.Name) {
		return false
	}
	for e := range a.NonZero() {
		if e.Value != math.Trunc(e.Value) && (a.Columns != 3 || e.Column != 2) {
			return false
		}
	}
	return a.Rows > 1
}

func pattern(a *container.Array) (entries []int) {
	for e := range a.NonZero() {
		entries = append(entries, int(e.Row)*a.Columns+int(e.Column))
	}
	slices.Sort(entries)
	return append(entries, a.Rows)
}

// positionsBeside returns the positions that a file keeps beside its matrix, or nil.
func positionsBeside(s *input.File, graph *container.Array, labels *input.Labels) *input.Positions {
	found := lists.Keep(input.PlaceArrays(s.Binary.Arrays, labels.Len(), 2), func(a *container.Array) bool {
		return a != graph && a.Columns == 2 && input.PositionArrays.MatchString(a.Name) && !strings.Contains(strings.ToLower(a.Name), "lat")
	})
	if len(found) != 1 || !labels.Positional() {
		return nil
	}
	p := positionsOf(slices.Collect(slices.Chunk(lists.Map(found[0].Dense(), input.Spell), 2)), false)
	if p == nil {
		return nil
	}
	s.Notes.Add(s.Path, "took the variable %s for the positions", found[0].Name)
	return p
}
