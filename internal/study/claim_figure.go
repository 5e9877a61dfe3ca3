package study

import (
	"fmt"
	"strings"
)

// Topic is what a Figure is about.
type Topic uint8

// The topics.
const (
	Intact Topic = iota
	ShotsUndone
	Reach
	Gain
	// Harm is a gain, or an estimate of it, that was shown to be below 0.
	Harm
	Lifetime
	Cost
)

// NamesHighest reports whether it is the rows with the highest cell that are named, and not those with the lowest.
func (t Topic) NamesHighest() bool { return t == Reach || t == Lifetime || t == Cost }

// layouts have a place for the name of the column, and one for its cells.
var layouts = [...]string{
	Intact:      "the faults leave %[2]s of the vertices %[1]s",
	ShotsUndone: "the share of %s is %s",
	Reach:       "the shots' %s is %s",
	Gain:        "the %s from filtering is %s dB",
	Harm:        "filtering does harm: the %s is %s dB",
	Lifetime:    "the %s is %s",
	Cost:        "a trial takes %[2]s %[1]s",
}

// FigureClaim quotes one column in some rows.
type FigureClaim struct {
	CitedRows
	Topic Topic
	Span
	// Extreme cites the rows that have the cell at one end. It has no name if all have it.
	Extreme CitedRows
	// Failures is true if it leaves out some rows that failed.
	Failures bool
	// Input, if it has text, is the SNR of the readings in all the rows.
	Input Cell
}

// Sentences implements Claim.
func (c FigureClaim) Sentences() string {
	sentences := c.with(layouts[c.Topic], nameOf(c.Low), c.Span)
	if c.Input.Text != "" {
		sentences += fmt.Sprintf(", on readings with an %s of %s dB", nameOf(c.Input), c.Input.Text)
	}
	if c.Failures {
		sentences += ", in the rows that did not fail"
	}
	if c.Extreme.Name != "" {
		end := "least"
		if c.Topic.NamesHighest() {
			end = "most"
		}
		sentences += ". The " + end + " is" + c.Extreme.suffix()
	}
	return sentences + "."
}

// Cells implements Claim.
func (c FigureClaim) Cells() []Cell {
	if c.Input.Text == "" {
		return []Cell{c.Low, c.High}
	}
	return []Cell{c.Low, c.High, c.Input}
}

// nameOf returns the heading of a cell's column, without its unit.
func nameOf(c Cell) string { return strings.TrimSuffix(c.Column, " dB") }

// agreementClaim quotes the largest difference from the published values of one field.
type agreementClaim struct {
	// Field is "" if there is no other.
	Field string
	// Series is the label of the published row, and At the heading of its column.
	Series, At          string
	Published, Measured string
}

// Sentences implements Claim.
func (c agreementClaim) Sentences() string {
	return fmt.Sprintf("The largest difference%s is for %s at %s, where sdnsim has %s and the published value is %s.",
		strings.TrimSuffix(" in "+c.Field, " in "), c.Series, c.At, c.Measured, c.Published)
}

// Cells implements Claim. The tables of published values are always shown whole.
func (agreementClaim) Cells() []Cell { return nil }
