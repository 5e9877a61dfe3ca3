package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

func (s *Study) findCheapest() {
	if len(s.Published) > 0 {
		return
	}
	s.sayOfContests(results.GoalTransmissions, func(c results.Contest, winner *Row) string {
		cost := func(row *Row) string { return words.Relative(row.Transmissions, words.Rounded) }
		sentence := fmt.Sprintf("the cheapest way to meet the tolerance was %s: %s transmissions.", s.winner(c), cost(winner))
		if local, held := s.contestAmong(results.GoalRadius, c.Among); held && local.Winner != c.Winner {
			sentence += fmt.Sprintf(" For Algorithm 1 it was %s: %s.", s.winner(local), cost(s.Rows[local.Winner-1]))
		}
		for _, row := range s.Among(c) {
			if c.Seeds == 1 && row.Verdict.Met() && row.Transmissions.Mean < winner.Transmissions.Mean {
				sentence += fmt.Sprintf(" Run %d cost less, but was less accurate: it ended %s off the solution.", row.Runs[0], words.Error(row.First().SolutionError))
			}
		}
		return sentence
	})
}

// findCost sets the cheapest row that can be trusted beside a sink, where a sink faces the
// same problem.
func (s *Study) findCost() {
	rows := filter(s.Rows, func(row *Row) bool { return row.Verdict.Compare(results.VerdictFixed) <= 0 })
	if len(s.Findings) == 0 && len(rows) > 0 {
		s.findPlainCost(rows)
	}
	if len(s.Rivals()) > 1 || len(s.Published) > 0 || s.Any(func(run *results.Run) bool { return Struck(run) || Lossy(run) || run.Sink == nil }) {
		return
	}
	// Where the answers differ in quality, the cheapest is not the one to deploy.
	if len(s.ContestsFor(results.GoalSNR))+len(s.ContestsFor(results.GoalRisk)) > 0 {
		rows = filter(s.Named, func(row *Row) bool { return slices.Contains(rows, row) })
	}
	if len(rows) == 0 {
		return
	}

	row := slices.MinFunc(rows, by(mean(Transmissions)))
	sink := func(of func(*results.Sink) results.Number) results.Number {
		return row.EstimateOf(func(run *results.Run) results.Number { return of(run.Sink) }).Mean
	}
	served := sink(func(s *results.Sink) results.Number { return results.Number(s.Vertices) })
	serves := fmt.Sprintf("%s of the %s vertices", words.Count(results.Number(math.Round(float64(served)))), words.Whole(row.First().Graph.Vertices))
	if !row.SinkIsRival() {
		s.say("A central sink is no rival here: it could serve only %s.", serves)
		return
	}
	if serves = ", for " + serves; int(served) == row.First().Graph.Vertices {
		serves = ""
	}
	s.say("A central sink would take %s transmissions and %s at its own radio (computed%s), against %s and %s at the busiest radio%s.",
		words.Rounded(sink(func(s *results.Sink) results.Number { return s.Transmissions })), words.Energy(sink(func(s *results.Sink) results.Number { return s.Energy })),
		serves, words.Rounded(row.Transmissions.Mean), words.Energy(row.Energy.Mean), strings.TrimSuffix(" with "+s.Label(row), " with "))
}

// findPlainCost is for a study with nothing else to say.
func (s *Study) findPlainCost(rows []*Row) {
	subject, _ := s.some(func(*results.Run) bool { return true })
	ending := "met the tolerance"
	if s.Any(judged(results.VerdictFixed)) {
		ending = "took a fixed number of iterations"
	}
	s.say("%s %s, with %s transmissions in a trial.", subject, ending, span(rows, mean(Transmissions), words.Rounded))
}
