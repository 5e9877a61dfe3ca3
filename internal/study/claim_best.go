package study

import (
	"strings"

	"github.com/sdnsim/sdnsim/scenario/results"
)

// BestClaim tells who won the contests for one goal.
type BestClaim struct {
	Goal     results.Goal
	Outcomes []Outcome
	// Partial is true if the table shows a better figure for a rival that took no part, since its answer was not as good.
	Partial bool
}

// Outcome is the result of some contests whose leaders have one name.
type Outcome struct {
	// Rows is all the rivals, and Leaders the winners, or those that Tie.
	CitedRows
	Leaders CitedRows
	Tie     bool
	// Span has the cells of the best in those contests.
	Span
}

var titles = map[results.Goal]string{
	results.GoalTransmissions: "the cheapest",
	results.GoalRadius:        "the cheapest for Algorithm 1",
	results.GoalUndamped:      "the cheapest for the paper's undamped Algorithm 1",
	results.GoalTime:          "the fastest",
	results.GoalLocalTime:     "the fastest for Algorithm 1",
	results.GoalEnergy:        "the most frugal",
	results.GoalSNR:           "the best denoiser",
	results.GoalRisk:          "the best denoiser by Stein's estimate",
}

// Sentences implements Claim.
func (c BestClaim) Sentences() string {
	title := titles[c.Goal]
	if c.Partial {
		title += " with a full answer"
	}
	var sentences []string
	for _, o := range c.Outcomes {
		leaders := o.Leaders.Name
		if o.Tie {
			leaders = "a tie among " + leaders
		}
		sentences, title = append(sentences, o.with("%s is %s, with %s.", title, leaders, o.amount())), "it"
	}
	return strings.Join(sentences, " ")
}

// amount names the column beside its cells.
func (s Span) amount() string {
	switch name := nameOf(s.Low); name {
	case "transmissions":
		return s.String() + " " + name
	case "busiest radio":
		return s.String() + " at the " + name
	case "time":
		return "a time of " + s.String()
	case "estimated gain":
		return "an " + name + " of " + s.String() + " dB"
	default:
		return "a " + name + " of " + s.String() + " dB"
	}
}

// Cells implements Claim.
func (c BestClaim) Cells() (cells []Cell) {
	for _, o := range c.Outcomes {
		cells = append(cells, o.Low, o.High)
	}
	return cells
}
