package graphs

import (
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

func (b *builder) enterArray(a *input.Part) {
	b.declare(a.Rows)
	for e := range a.NonZero() {
		if e.Row != e.Column && !(math.Abs(e.Value) <= input.MaxMagnitude) {
			b.fail("the entry in row %d and column %d is %v, which is no finite number", e.Row+1, e.Column+1, e.Value)
		}
		b.enter(e.Row, e.Column, e.Value)
	}
}

// graphTest returns the strictest test of a graph that any of some arrays passes.
func graphTest(all []*input.Part) func(*input.Part) bool {
	// SuiteSparse has its matrix under one name, and GSPBox keeps one graph as both W, with its weights, and A.
	isKnown := func(a *input.Part) bool { return a.Name == "Problem.A" || a.Name == "G.W" }
	isRival := func(a *input.Part) bool { return !isKnown(a) && a.Name != "G.A" && input.IsAdjacency(a) }
	if slices.ContainsFunc(all, isKnown) && !slices.ContainsFunc(all, isRival) {
		return isKnown
	} else if slices.ContainsFunc(all, input.IsAdjacency) {
		return input.IsAdjacency
	}
	return func(a *input.Part) bool {
		return min(a.Rows, a.Columns) > 1 && !input.PositionParts.MatchString(a.Name)
	}
}

// findPositionsBeside takes those that a file keeps beside its matrix under a usual name, unless a table of them follows.
func (b *builder) findPositionsBeside() {
	found := lists.Keep(b.Parts, func(a *input.Part) bool {
		onEarth := strings.Contains(strings.ToLower(a.Name), "lat") // which needs graph.coordinates
		return a.Rows == b.numbered && a.Columns == 2 && a.Unread == "" && input.PositionParts.MatchString(a.Name) && !onEarth
	})
	for v := 0; len(found) == 1 && b.keys.Coordinates == "" && v < b.numbered; v++ {
		b.nodes.set(int32(v), "pos", strings.Join(found[0].Row(v), ","))
	}
}
