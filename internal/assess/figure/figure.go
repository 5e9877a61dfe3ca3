// Package figure declares each figure of a trial once: where it is kept, how it is reduced
// over trials, how it is pooled over seeds, and its column in summary.csv.
package figure

import (
	"math"

	"github.com/sdnsim/sdnsim/scenario/results"
)

// Missing is a figure that does not apply.
var Missing = results.Number(math.NaN())

// Figure is one number of a trial, or of a run.
type Figure struct {
	// Column is its heading in summary.csv, or "" if it has none.
	Column string
	Kind   Kind
	// Of reads it.
	Of func(*results.Figures) results.Number
	// Pooled, if not nil, is where a pool keeps it.
	Pooled func(*results.Pool) *results.Estimate
	// Priced and PooledPrice, if not nil, are where a run and a pool keep it up to an accuracy.
	Priced      func(*results.Price) *results.Number
	PooledPrice func(*results.Costs) *results.Estimate
	// field is nil if it follows from other figures.
	field func(*results.Figures) *results.Number
	// has, if not nil, picks the trials that it is reduced over.
	has func(*results.Figures) bool
}

// Kind says how a figure varies from graph to graph, and so which interval can be trusted.
type Kind uint8

// The kinds. Less is better, unless it says otherwise.
const (
	Skewed    Kind = iota // an error or a count of faults, whose mean a few graphs decide
	Cost                  // it is paid in whole iterations
	Decibels              // more is better
	GoodShare             // it lies between 0 and 1, and more is better
	BadShare
	Lasting // the inverse of a cost, and so skewed; more is better
)

// All lists every figure.
var All []*Figure

// Costs lists those that are priced.
var Costs []*Figure

func stored(column string, field func(*figures) *number) *Figure {
	f := derived(column, func(from *figures) number { return *field(from) })
	f.field = field
	return f
}

func derived(column string, of func(*figures) number) *Figure {
	All = append(All, &Figure{Column: column, Of: of})
	return All[len(All)-1]
}

func (f *Figure) pooled(kind Kind, at func(*pool) *estimate) *Figure {
	f.Kind, f.Pooled = kind, at
	return f
}

func (f *Figure) priced(inRun func(*price) *number, inPool func(*costs) *estimate) *Figure {
	f.Priced, f.PooledPrice, Costs = inRun, inPool, append(Costs, f)
	return f
}

func (f *Figure) ofKind(kind Kind) *Figure { return f.pooled(kind, nil) }

func (f *Figure) overTrialsWith(has func(*figures) bool) *Figure {
	f.has = has
	return f
}

// In returns a run's figure.
func (f *Figure) In(run *results.Run) results.Number { return f.Of(&run.Figures) }

// Numbers returns the values over a divisor, as figures.
func Numbers(values []float64, divisor float64) []results.Number {
	converted := make([]results.Number, len(values))
	for i, value := range values {
		converted[i] = results.Number(value / divisor)
	}
	return converted
}
