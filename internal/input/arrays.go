package input

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/input/container"
	"github.com/sdnsim/sdnsim/network"
)

var (
	graphSheets    = regexp.MustCompile(`(?i)edge|link|adj|graph|pipe`)
	positionSheets = regexp.MustCompile(`(?i)pos|coord|loc|node|station|sensor`)
	readingSheets  = regexp.MustCompile(`(?i)read|signal|data|value|measure`)
	positionArrays = regexp.MustCompile(`(?i)(^|\.)(xy|pos|positions?|coords?|coordinates|points|lonlat|latlon)$`)
)

// readBinary reads a graph from an array or a worksheet.
func (b *builder) readBinary(s *source) (err error) {
	want := wanted{what: "graph", key: "graph.variable", name: b.Variable, sheets: graphSheets, arrays: graphArrays}
	var t *table
	if s.binary.Sheets != nil {
		t, err = s.sheet(want)
	} else if b.array, err = s.array(want); err == nil {
		// Only a small square could also be a list of edges.
		if a := b.array; a.Rows == a.Columns && (a.Sparse || a.Rows > 3 || b.Format == "matrix") && !strings.HasPrefix(b.Format, "edge") {
			return b.readArray(a)
		}
		t, err = s.tableOf(b.array)
	}
	if err != nil {
		return err
	}
	return b.readTable(t)
}

func (b *builder) readArray(a *container.Array) error {
	if err := b.declare(0, a.Rows); err != nil {
		return err
	}
	b.bothWays = true
	for e := range a.NonZero() {
		if e.Row != e.Column && !(math.Abs(e.Value) <= maxMagnitude) {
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
	squares := keep(all, func(a *container.Array) bool { return a.Rows == a.Columns && a.Rows > 1 })
	if suiteSparse := keep(squares, func(a *container.Array) bool { return a.Name == "Problem.A" }); len(suiteSparse) > 0 {
		return suiteSparse
	}
	adjacencies := keep(squares, isAdjacency)
	if len(adjacencies) == 0 {
		return append(squares, keep(all, isEdgeArray)...)
	}
	// GSPBox keeps one graph as both W, with its weights, and A.
	if every(adjacencies[1:], func(a *container.Array) bool { return slices.Equal(pattern(a), pattern(adjacencies[0])) }) {
		weighted := slices.IndexFunc(adjacencies, func(a *container.Array) bool { return strings.HasSuffix("."+a.Name, ".W") })
		return adjacencies[max(weighted, 0):][:1]
	}
	return adjacencies
}

func isAdjacency(a *container.Array) (linked bool) {
	for e := range a.NonZero() {
		if e.Row == e.Column || !(e.Value > 0) {
			return false
		}
		linked = true
	}
	return linked
}

func isEdgeArray(a *container.Array) bool {
	if a.Rows == a.Columns || min(a.Rows, a.Columns) != 2 && a.Columns != 3 || positionArrays.MatchString(a.Name) {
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

// placeArrays returns the arrays that could hold the positions of n vertices, or of
// any number if n is 0.
func placeArrays(all []*container.Array, n int) []*container.Array {
	fitting := keep(all, func(a *container.Array) bool {
		fits := func(vertices, axes int) bool { return axes == 2 && (vertices == n || n == 0 && vertices > 2) }
		return !a.Sparse && (fits(a.Rows, a.Columns) || fits(a.Columns, a.Rows))
	})
	if named := keep(fitting, func(a *container.Array) bool { return positionArrays.MatchString(a.Name) }); len(named) > 0 {
		return named
	}
	return fitting
}

// readingArrays returns the arrays that could hold the readings of n vertices.
func readingArrays(all []*container.Array, n int) []*container.Array {
	return keep(all, func(a *container.Array) bool {
		isGraph := a.Rows == a.Columns && (a.Sparse || isAdjacency(a))
		return (a.Rows == n || a.Columns == n) && !isGraph && !positionArrays.MatchString(a.Name)
	})
}

// positionsBeside returns the positions that a file keeps beside its matrix, or nil.
func (s *source) positionsBeside(graph *container.Array, labels *Labels) *Positions {
	found := keep(placeArrays(s.binary.Arrays, labels.Len()), func(a *container.Array) bool {
		return a != graph && a.Columns == 2 && positionArrays.MatchString(a.Name) && !strings.Contains(strings.ToLower(a.Name), "lat")
	})
	if len(found) != 1 || !labels.positional() {
		return nil
	}
	p := new(Positions)
	for pair := range slices.Chunk(found[0].Dense(), 2) {
		if !(math.Abs(pair[0])+math.Abs(pair[1]) <= maxMagnitude) {
			return nil
		}
		p.Points = append(p.Points, network.Point{X: pair[0], Y: pair[1]})
	}
	s.notes.Add(s.path, "took the variable %s for the positions", found[0].Name)
	return p
}
