package claim

import (
	"fmt"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Shares says what faults did to the vertices of some rows.
type Shares struct {
	Rows
	// Faults has each kind, with those of the rows that it struck.
	Faults []Strike
	Intact Span
	// Worst is the rows with the least intact. Spoiled and Blank are those of its first.
	Worst          Rows
	Spoiled, Blank results.Number
}

// Strike is a kind of fault in some rows.
type Strike struct {
	Rows
	Fault results.Fault
}

var faultNames = map[results.Fault]string{
	results.FaultCrash: "failed agents", results.FaultShot: "shots", results.FaultCut: "cut links",
	results.FaultLoss: "lossy links", results.FaultDelay: "late messages", results.FaultGap: "missing readings",
}

// Sentences implements Claim.
func (c Shares) Sentences() string {
	var faults []string
	for _, strike := range c.Faults {
		name := faultNames[strike.Fault]
		if strike.Name != "" {
			name += " (" + strike.Name + ")"
		}
		faults = append(faults, name)
	}
	opening := c.with("%s leave %s of the vertices intact", words.List(faults, "and"), c.Intact.show(words.Percent))
	spoiled, blank := words.Percent(c.Spoiled), words.Percent(c.Blank)
	switch {
	case c.Intact.Low == 1:
		return opening + "."
	case c.Worst.Name == "":
		return fmt.Sprintf("%s, %s spoiled and %s blank.", opening, spoiled, blank)
	}
	return fmt.Sprintf("%s. The least is with %s, where %s are spoiled and %s blank.", opening, c.Worst.Name, spoiled, blank)
}

// Recovery says how long it took to get over the last crash or return, for each method.
type Recovery struct{ Spells []Spell }

// Spell has that time in some rows, and the cost of a whole trial.
type Spell struct {
	Rows
	Time, Transmissions Span
	InSeconds           bool
}

// Sentences implements Claim.
func (c Recovery) Sentences() string {
	var times, costs []string
	for _, spell := range c.Spells {
		time := spell.Time.show(func(time results.Number) string { return words.Time(time, spell.InSeconds) })
		times = append(times, time+spell.suffix())
		costs = append(costs, spell.Transmissions.show(words.Rounded)+" transmissions"+spell.suffix())
	}
	return fmt.Sprintf("From the last failure or return until the values held were right, the time was %s. A trial took %s.",
		strings.Join(times, ", and "), strings.Join(costs, ", and "))
}

// Repairs is for agents that looked for shots, and had some to find.
type Repairs struct {
	Rows
	// Undone is a share of the shots, and FalseAlarms a count in a trial. It is missing where
	// readings may hold real spikes.
	Undone, FalseAlarms Span
}

// Sentences implements Claim.
func (c Repairs) Sentences() string {
	undid := c.with("the agents undid %s of the shots", c.Undone.show(words.Percent))
	switch {
	case !c.FalseAlarms.High.Finite():
		return undid + ". Their false alarms cannot be told from real spikes in the readings."
	case c.FalseAlarms.High == 0:
		return undid + ", with no false alarm."
	}
	return fmt.Sprintf("%s, and changed good values by false alarms: %s in a trial.", undid, c.FalseAlarms.show(fewCount))
}

// fewCount never prints a count as none that is not.
func fewCount(n results.Number) string {
	if n > 0 && n < 0.1 {
		return words.Format("%.1g", n)
	}
	return words.Count(n)
}

// Replacements is for the test for spikes where no shot was injected.
type Replacements struct {
	Rows
	Readings Span
	// False is true if the readings are known to hold no spikes.
	False bool
}

// Sentences implements Claim.
func (c Replacements) Sentences() string {
	sentence := c.with("the test for spikes replaced %s of the readings in a trial.", c.Readings.show(fewCount))
	if c.False {
		return sentence + " Each was a false alarm."
	}
	return sentence
}

// Reach says how far shots that nobody looked for have spread.
type Reach struct {
	Rows
	Hops Span
}

// Sentences implements Claim.
func (c Reach) Sentences() string {
	return c.with("shots changed values by more than faults.affected_level as far as %s hops away.", c.Hops.show(words.As("%.0f")))
}
