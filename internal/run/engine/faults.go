package engine

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sort"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/network"
)

// Fault is one thing that happens to a vertex in a trial.
type Fault struct {
	// Moment is method.AtStart, method.AtSynthesis or an iteration.
	Moment int
	Kind   FaultKind
	// Other is the far end of a Cut.
	Vertex, Other int32
	// Relays is true of a Crash after which the agent still forwards others' messages.
	Relays bool
	// Amplitude is what a shot adds.
	Amplitude float64
}

// FaultKind says what happens. The faults of one moment strike in this order.
type FaultKind uint8

// The kinds of fault. A ReadingShot is already part of its input's Reading.
const (
	Cut FaultKind = iota
	Return
	Crash
	ReadingShot
	LowShot
	HighShot
)

// IsShot reports whether the fault alters a value. The others alter the network.
func (f Fault) IsShot() bool { return f.Kind >= ReadingShot }

// Faults is all that happens in a trial, in order of time. The engine strikes by it, and the judge reads it.
type Faults []Fault

// With returns a new list that has some more.
func (all Faults) With(more ...Fault) Faults {
	all = slices.Concat(all, more)
	slices.SortStableFunc(all, func(a, b Fault) int { return cmp.Or(cmp.Compare(a.Moment, b.Moment), cmp.Compare(a.Kind, b.Kind)) })
	return all
}

// Has reports whether any fault is of a kind.
func (all Faults) Has(kind FaultKind) bool {
	return slices.ContainsFunc(all, func(f Fault) bool { return f.Kind == kind })
}

// Until returns the faults up to and including a moment.
func (all Faults) Until(moment int) Faults {
	return all[:sort.Search(len(all), func(i int) bool { return all[i].Moment > moment })]
}

// At returns the faults of one moment.
func (all Faults) At(moment int) Faults { return all.Until(moment)[len(all.Until(moment-1)):] }

// Last returns the moment of the last fault, or method.AtStart if there is none.
func (all Faults) Last() int {
	if len(all) == 0 {
		return method.AtStart
	}
	return all[len(all)-1].Moment
}

// OfNetwork leaves out the shots.
func (all Faults) OfNetwork() Faults { return slices.DeleteFunc(slices.Clone(all), Fault.IsShot) }

// Moments lists in order the start, and each moment at which the network changes.
func (all Faults) Moments() []int {
	return slices.Compact(append([]int{method.AtStart}, lists.Map(all.OfNetwork(), func(f Fault) int { return f.Moment })...))
}

// Vertices lists in order those that suffer a kind of fault.
func (all Faults) Vertices(kind FaultKind) []int32 { return slices.Sorted(maps.Keys(all.Sums(kind))) }

// Sums returns, for each vertex that suffers a kind of fault, the sum of the amplitudes.
func (all Faults) Sums(kind FaultKind) map[int32]float64 {
	sums := map[int32]float64{}
	for _, f := range all {
		if f.Kind == kind {
			sums[f.Vertex] += f.Amplitude
		}
	}
	return sums
}

// GoneBy lists in order the vertices that have crashed by a moment, and never return.
func (all Faults) GoneBy(moment int) []int32 {
	returning := all.Sums(Return)
	return slices.DeleteFunc(all.Until(moment).Vertices(Crash), func(v int32) bool {
		_, returns := returning[v]
		return returns
	})
}

// BreakLinks reports whether any route may be broken.
func (all Faults) BreakLinks() bool {
	return slices.ContainsFunc(all, func(f Fault) bool { return f.Kind == Cut || f.Kind == Crash && !f.Relays })
}

// Alive returns, by vertex, who is alive once all faults have struck.
func (in *Input) Alive() []bool {
	alive, _ := in.After(math.MaxInt)
	return alive
}

// After returns, by vertex, who is alive and who relays once the faults of a moment have struck.
func (in *Input) After(moment int) (alive, relays []bool) {
	alive = slices.Repeat([]bool{true}, len(in.Reading))
	relays = slices.Clone(alive)
	for _, f := range in.Faults.Until(moment) {
		switch v := f.Vertex; f.Kind {
		case Return:
			alive[v], relays[v] = true, true
		case Crash:
			alive[v], relays[v] = false, relays[v] && f.Relays
		default:
		}
	}
	return alive, relays
}

// Works returns a test of whether a link carries messages, given who relays.
func (in *Input) Works(relays []bool) func(v, w int32) bool {
	cut := map[network.Edge]bool{}
	for _, f := range in.Faults {
		if f.Kind == Cut {
			cut[network.Edge{f.Vertex, f.Other}], cut[network.Edge{f.Other, f.Vertex}] = true, true
		}
	}
	return func(v, w int32) bool { return relays[v] && relays[w] && !cut[network.Edge{v, w}] }
}
