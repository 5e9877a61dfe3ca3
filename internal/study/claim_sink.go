package study

import "fmt"

// Duel sets one cost of a sink beside that of the agents. Outcome is negative if the sink was shown to take less,
// and positive if the agents were.
type Duel struct {
	Sink, Agents Cell
	Outcome      int
}

// SinkClaim sets a central sink beside the agents of one row.
type SinkClaim struct {
	CitedRows
	// Cost is the time or the transmissions. Delivers is the sink's cell among the verdicts.
	Cost, Energy Duel
	Delivers     Cell
}

// Sentences implements Claim.
func (c SinkClaim) Sentences() string {
	amount := func(d Duel, less, what string) string {
		comparison := [...]string{less, "not clearly more or " + less, "more"}[1+d.Outcome]
		return fmt.Sprintf("%s %s, %s against %s", comparison, what, d.Sink.Text, d.Agents.Text)
	}
	cost := amount(c.Cost, "less", "time")
	if c.Cost.Sink.Column != "time" {
		cost = amount(c.Cost, "fewer", c.Cost.Sink.Column)
	}
	return fmt.Sprintf("Beside the agents%s, a central sink that %s takes %s. Its busiest radio spends %s.",
		c.suffix(), c.Delivers.Text, cost, amount(c.Energy, "less", "energy"))
}

// Cells implements Claim.
func (c SinkClaim) Cells() []Cell {
	return []Cell{c.Delivers, c.Cost.Sink, c.Cost.Agents, c.Energy.Sink, c.Energy.Agents}
}

// CrossoverClaim is for rows that differ only in their number of vertices. It has the busiest radio's energy, and perhaps the time.
type CrossoverClaim struct {
	CitedRows
	Costs []Crossing
}

// Crossing is the duel at the least size from which on the agents win, or at the largest if they do not win there.
type Crossing struct {
	Duel
	// Size is the setting, as in "N = 500".
	Size string
}

// Sentences implements Claim.
func (c CrossoverClaim) Sentences() (sentences string) {
	sentences = c.with("the agents "+c.Costs[0].outcome(), "a sink at the busiest radio")
	for _, time := range c.Costs[1:] {
		sentences += fmt.Sprintf(" In time they "+time.outcome(), "it")
	}
	return sentences
}

// outcome has a place for whom the agents beat.
func (c Crossing) outcome() string {
	figures := ", with " + c.Agents.Text + " against " + c.Sink.Text + "."
	if c.Outcome > 0 {
		return "beat %s from " + c.Size + " on" + figures
	}
	return "do not clearly beat %s even at " + c.Size + figures
}

// Cells implements Claim.
func (c CrossoverClaim) Cells() (cells []Cell) {
	for _, crossing := range c.Costs {
		cells = append(cells, crossing.Agents, crossing.Sink)
	}
	return cells
}
