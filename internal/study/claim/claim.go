// Package claim has a type for each kind of finding. A claim holds the rows that it cites and its
// numbers, and its sentences are written from those alone. So a claim can be checked against the
// runs without reading any prose.
//
// A row is one setting of the sweep, a run is a row at one seed, and a run has one or more trials.
// Sentences name rows by their settings and never by number, which depends on the sweep's order.
package claim

import (
	"fmt"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Claim is one finding.
type Claim interface {
	// Sentences returns one or two.
	Sentences() string
}

// Rows is some rows of the table.
type Rows struct {
	// Numbers counts them from 1.
	Numbers []int
	// Name has the settings that set them apart. It is "" if they are all that there are.
	Name string
}

// with returns a sentence about the rows, from one that begins in lower case.
func (r Rows) with(format string, args ...any) string {
	sentence := fmt.Sprintf(format, args...)
	if r.Name == "" {
		return strings.ToUpper(sentence[:1]) + sentence[1:]
	}
	return "With " + r.Name + ", " + sentence
}

// suffix names the rows at the end of a phrase.
func (r Rows) suffix() string {
	if r.Name == "" {
		return ""
	}
	return " with " + r.Name
}

// Span is the range of a figure's mean over some rows.
type Span struct{ Low, High results.Number }

func (s Span) show(show func(results.Number) string) string {
	if low, high := show(s.Low), show(s.High); low != high {
		return low + " to " + high
	}
	return show(s.Low)
}

var signed = words.As("%+.1f")
