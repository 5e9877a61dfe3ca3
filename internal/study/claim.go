package study

import (
	"fmt"
	"strings"
)

// This file has a type for each kind of finding. A claim names rows of the study's table and quotes its
// cells. It has no figure of its own, so it can be checked against the table without reading any prose.
//
// A row is one setting of the sweep, a run is a row at one seed, and a run has one or more trials.
// Sentences name rows by their settings and never by number, which depends on the sweep's order.

// Claim is one finding.
type Claim interface {
	// Sentences returns the finding in words.
	Sentences() string
	// Cells returns the cells that the sentences quote.
	Cells() []Cell
}

// Cell is one figure of the table.
type Cell struct {
	// Row counts from 1. Sink is true for the row of the sink that stands beside it.
	Row  int
	Sink bool
	// Column is the heading, and Text the figure as it is printed, without the interval or the range that follows it.
	Column, Text string
}

// CitedRows is some rows of the table.
type CitedRows struct {
	// Numbers counts them from 1.
	Numbers []int
	// Name has the settings that set them apart. It is "" if they are all that there are.
	Name string
}

// with returns a sentence about the rows, from one that begins in lower case.
func (r CitedRows) with(format string, args ...any) string {
	sentence := fmt.Sprintf(format, args...)
	if r.Name == "" {
		return strings.ToUpper(sentence[:1]) + sentence[1:]
	}
	return "With " + r.Name + ", " + sentence
}

// suffix names the rows at the end of a phrase.
func (r CitedRows) suffix() string {
	if r.Name == "" {
		return ""
	}
	return " with " + r.Name
}

// Span is the lowest and the highest cell of one column, in some rows.
type Span struct{ Low, High Cell }

func (s Span) String() string {
	if s.Low.Text == s.High.Text {
		return s.Low.Text
	}
	return s.Low.Text + " to " + s.High.Text
}
