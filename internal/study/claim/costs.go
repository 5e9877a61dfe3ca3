package claim

import (
	"fmt"

	"github.com/sdnsim/sdnsim/internal/base/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Best is the outcome of the contests for one goal in some rows. There are several only if they
// have winners of one name, at one accuracy.
type Best struct {
	Rows
	Contests []results.Contest
	// Leaders is the winners, or those that tie.
	Leaders Rows
	// Alone is true if no rival of the winner's could take part.
	Alone bool
	// Figure is that of the best in the first contest, and Figures has its range over all. It is the
	// cost, or the gain in dB.
	Figure  results.Estimate
	Figures Span
	// InSeconds is for a time. Sample is what a seed gives: a graph, or a seed.
	InSeconds bool
	Sample    string
	// Unsettled is those of the Leaders that the key StoppedBy kept from reaching the accuracy.
	Unsettled Rows
	StoppedBy string
	// Coarser, if it has an accuracy, is the finest power of ten above theirs at which others lead.
	Coarser Upset
	// Levels is true if there are several, so that the coarser ones were paid for in full.
	Levels bool
}

// Upset is those that lead at another accuracy.
type Upset struct {
	Rows
	Accuracy float64
}

// title is what the winner is.
func (c Best) title() string {
	first := c.Contests[0]
	toAccuracy := " to come within " + words.Accuracy(first.Accuracy) + " of the solution"
	return map[results.Goal]string{
		results.GoalTransmissions: "the cheapest way" + toAccuracy,
		results.GoalRadius:        "the cheapest way for Algorithm 1" + toAccuracy,
		results.GoalUndamped:      "the cheapest way for the paper's undamped Algorithm 1" + toAccuracy,
		results.GoalTime:          "the fastest way" + toAccuracy,
		results.GoalLocalTime:     "the fastest way for Algorithm 1" + toAccuracy,
		results.GoalEnergy:        "the way that spares the busiest radio most" + toAccuracy,
		results.GoalSNR:           "the setting with the highest SNR",
		results.GoalSNRLinf:       "the setting with the highest ℓ∞ SNR",
		results.GoalRisk:          "the best by Stein's estimate",
	}[first.Goal]
}

// figure is what the best had, after a colon.
func (c Best) figure() string {
	pooled, show, layout := words.Relative, words.Rounded, ": %s transmissions"
	switch c.Contests[0].Goal {
	case results.GoalTime, results.GoalLocalTime:
		show, layout = func(time results.Number) string { return words.Time(time, c.InSeconds) }, ": a time of %s"
	case results.GoalEnergy:
		show, layout = words.Energy, ": %s"
	case results.GoalSNR:
		pooled, show, layout = words.Absolute, signed, ": a gain of %s dB"
	case results.GoalSNRLinf, results.GoalRisk:
		return ""
	default:
	}
	if len(c.Contests) > 1 {
		return fmt.Sprintf(layout, c.Figures.show(show))
	}
	return fmt.Sprintf(layout, pooled(c.Figure, show))
}

// Sentences implements Claim.
func (c Best) Sentences() (sentences string) {
	switch first := c.Contests[0]; {
	case c.StoppedBy != "":
		return c.with("%s is not settled. With %s, %s ended a trial sooner, before it had clearly spent more than the best.",
			c.title(), c.Unsettled.Name, c.StoppedBy)
	case first.Winner == 0 && first.Seeds > 1:
		sentences = c.with("%s is a tie among %s, which %d %ss do not tell apart%s.", c.title(),
			c.Leaders.Name, first.Seeds, c.Sample, c.figure())
	case first.Winner == 0:
		sentences = c.with("%s is a tie among %s%s.", c.title(), c.Leaders.Name, c.figure())
	case c.Alone:
		sentences = c.with("%s is %s, since no rival got as good an answer in every trial%s.", c.title(), c.Leaders.Name, c.figure())
	case len(c.Contests) == 1 && first.Seeds > 1:
		sentences = c.with("%s is %s, on %d of %d %ss%s.", c.title(), c.Leaders.Name, first.Wins, first.Seeds, c.Sample, c.figure())
	default:
		sentences = c.with("%s is %s%s.", c.title(), c.Leaders.Name, c.figure())
	}
	switch {
	case c.Levels:
		return sentences + " That counts each coarser level in full, down to solver.tolerance."
	case c.Coarser.Accuracy > 0:
		return sentences + fmt.Sprintf(" Within %s it is %s.", words.Accuracy(c.Coarser.Accuracy), c.Coarser.Name)
	}
	return sentences
}

// UnequalPeriods is for rivals that cannot be ranked by time.
type UnequalPeriods struct{ Rows }

// Sentences implements Claim.
func (c UnequalPeriods) Sentences() string {
	return c.with("the solvers are no rivals for time, since each has its own default period. " +
		"Set network.clocks.period to give them the same.")
}

// Sink sets a central sink beside the agents of one row, at an accuracy.
type Sink struct {
	Rows
	Accuracy float64
	// Served is the share of the vertices that it reaches.
	Served results.Number
	// Cost is the time if Timed, and otherwise the transmissions. Energy is that of the busiest radio.
	Timed        bool
	Cost, Energy Duel
	// Coarser, if it has an accuracy, is the finest power of ten at which agents beat the sink's Cost,
	// or failing that its Energy, though they do not at this one.
	Coarser  Upset
	OnEnergy bool
}

// Duel has the means of one figure. Outcome is negative if the sink was shown to take less, and
// positive if the agents were.
type Duel struct {
	Sink, Agents results.Number
	Outcome      int
}

// show says how much of something the sink takes, with the words for less of it and for as much.
func (d Duel) show(what, less, same string, show func(results.Number) string) string {
	amount := [...]string{less, "not clearly more or " + less, "more"}[1+d.Outcome]
	if d.Sink == d.Agents {
		amount = same
	}
	return fmt.Sprintf("%s %s (%s against %s)", amount, what, show(d.Sink), show(d.Agents))
}

// Sentences implements Claim.
func (c Sink) Sentences() string {
	cost := c.Cost.show("transmissions", "fewer", "as many", words.Rounded)
	if c.Timed {
		cost = c.Cost.show("time", "less", "as much", words.Seconds)
	}
	energy := c.Energy.show("energy", "less", "as much", words.Energy)
	upset, count := "", "transmissions"
	if c.OnEnergy {
		count = "energy"
	} else if c.Timed {
		count = "time"
	}
	if c.Coarser.Accuracy > 0 {
		upset = fmt.Sprintf("; at an accuracy of %s the agents%s beat it on %s", words.Accuracy(c.Coarser.Accuracy), c.Coarser.suffix(), count)
	}
	return fmt.Sprintf("Beside the agents%s at an accuracy of %s, a central sink takes %s, and its busiest radio %s. "+
		"The sink is computed, for %s of the vertices%s.",
		c.suffix(), words.Accuracy(c.Accuracy), cost, energy, words.Percent(c.Served), upset)
}

// Crossover is for rows that differ only in their number of vertices. Energy and Time are the least size from which
// on the agents were shown to take less than a sink, or 0. Time counts only if Timed.
type Crossover struct {
	Rows
	Accuracy     float64
	Sizes        Span
	Energy, Time int
	Timed        bool
}

// Sentences implements Claim.
func (c Crossover) Sentences() string {
	from := func(size int) string {
		switch results.Number(size) {
		case 0:
			return "not at the largest size"
		case c.Sizes.Low:
			return "at every size"
		}
		return "from " + words.Whole(size) + " vertices on"
	}
	time := ""
	if c.Timed {
		time = ", and in time " + from(c.Time)
	}
	return c.with("to an accuracy of %s, the agents beat a computed sink in the busiest radio's energy %s%s. The sizes tried are %s.",
		words.Accuracy(c.Accuracy), from(c.Energy), time, c.Sizes.show(words.Count))
}

// Lifetime is for rows with batteries.
type Lifetime struct {
	Rows
	// These are cells of the table.
	Shortest, Longest string
}

// Sentences implements Claim.
func (c Lifetime) Sentences() string {
	if c.Shortest == c.Longest {
		return c.with("the first battery lasts %s.", c.Shortest)
	}
	return c.with("the first battery lasts from %s to %s.", c.Shortest, c.Longest)
}

// NoSink is for a graph whose largest component is too small.
type NoSink struct {
	Rows
	Served results.Number
}

// Sentences implements Claim.
func (c NoSink) Sentences() string {
	return "A central sink is no rival here: it could serve only " + words.Percent(c.Served) + " of the vertices."
}

// Cost is for rows with no other answer. They met the tolerance, unless Fixed.
type Cost struct {
	Rows
	Transmissions Span
	Fixed         bool
}

// Sentences implements Claim.
func (c Cost) Sentences() string {
	ending := "met the tolerance"
	if c.Fixed {
		ending = "took a fixed number of iterations"
	}
	return c.with("the agents %s, with %s transmissions in a trial.", ending, c.Transmissions.show(words.Rounded))
}
