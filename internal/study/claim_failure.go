package study

import (
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// FailureClaim is for the rows with the worst verdict of a study.
type FailureClaim struct {
	CitedRows
	Verdict results.Verdict
	// First is the verdict of the first of those rows, without its count of trials. Some is true unless all their trials got it.
	First Cell
	Some  bool
	// Causes has those that were shown, each in at least one trial.
	Causes []results.Cause
	// Advice has the changes that every one of the rows would accept.
	Advice []string
}

// Sentences implements Claim.
func (c FailureClaim) Sentences() string {
	verdict := "the verdict is"
	if c.Some {
		verdict = "the verdict on some trials is"
	}
	sentences := c.with(`%s "%s".`, verdict, c.First.Text)
	if causes := lists.Map(c.Causes, func(cause results.Cause) string { return string(cause) }); len(causes) == 1 {
		sentences += " The cause shown is " + causes[0] + "."
	} else if len(causes) > 1 {
		sentences += " The causes shown are " + text.List(causes, "and") + "."
	}
	if c.Advice != nil {
		sentences += " Try " + text.List(c.Advice, "or") + "."
	}
	return sentences
}

// Cells implements Claim.
func (c FailureClaim) Cells() []Cell { return []Cell{c.First} }

// ShortClaim is for rows that met their tolerance, but not the accuracy that the scenario asks for.
type ShortClaim struct{ CitedRows }

// Sentences implements Claim.
func (c ShortClaim) Sentences() string {
	return c.with("the tolerance stopped the agents short of the accuracy. Try a lower solver.tolerance.")
}

// Cells implements Claim.
func (ShortClaim) Cells() []Cell { return nil }
