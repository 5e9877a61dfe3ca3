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
	// With a bitrate or clocks, the time says more.
	if len(s.Published) > 0 || s.Any(AboutTime) {
		return
	}
	s.sayOfContests(results.GoalTransmissions, func(c results.Contest, winner *Row) string {
		cost := func(row *Row) string { return words.Relative(row.Transmissions, words.Rounded) }
		sentence := fmt.Sprintf("the cheapest way to meet the tolerance was %s: %s transmissions.", s.winner(c), cost(winner))
		if local, held := s.contestAmong(results.GoalRadius, c.Among); held && local.Winner != c.Winner {
			sentence += fmt.Sprintf(" For Algorithm 1 it was %s: %s.", s.winner(local), cost(s.Rows[local.Winner-1]))
		}
		if plain, held := s.contestAmong(results.GoalUndamped, c.Among); held && !s.wonBy(plain.Winner, results.GoalRadius, results.GoalTransmissions) {
			sentence += fmt.Sprintf(" Undamped, as in the paper, it was %s: %s.", s.winner(plain), cost(s.Rows[plain.Winner-1]))
		}
		for _, row := range s.Among(c) {
			if c.Seeds == 1 && row.Verdict.Met() && row.Transmissions.Mean < winner.Transmissions.Mean {
				sentence += fmt.Sprintf(" Run %d cost less, but was less accurate: it ended %s off the solution.", row.Runs[0], words.Error(row.First().SolutionError))
			}
		}
		return sentence
	})
}

func (s *Study) wonBy(row int, goals ...results.Goal) bool {
	return slices.ContainsFunc(s.Contests, func(c results.Contest) bool { return c.Winner == row && slices.Contains(goals, c.Goal) })
}

// findFastest gives energy beside a radio's time, and transmissions beside a clock's.
func (s *Study) findFastest() {
	s.sayOfContests(results.GoalTime, func(c results.Contest, winner *Row) string {
		sentence := fmt.Sprintf("the fastest was %s: %s", s.winner(c), words.Relative(winner.Time, s.ShowTime))
		if !s.Any(Timed) {
			return sentence + s.againstNextFastest(c, winner) + "."
		}
		if frugal, held := s.contestAmong(results.GoalEnergy, c.Among); held && frugal.Winner != c.Winner {
			sentence += fmt.Sprintf(". The busiest radio spent least with %s: %s", s.winner(frugal), words.Relative(s.Rows[frugal.Winner-1].Energy, words.Energy))
		} else {
			sentence += fmt.Sprintf(". Its busiest radio also spent least: %s", words.Relative(winner.Energy, words.Energy))
		}
		if local, held := s.contestAmong(results.GoalLocalTime, c.Among); held && local.Winner != c.Winner {
			row := s.Rows[local.Winner-1]
			sentence += fmt.Sprintf(". For Algorithm 1 it was %s: %s and %s", s.winner(local), s.ShowTime(row.Time.Mean), words.Energy(row.Energy.Mean))
		}
		return sentence + "."
	})
}

func (s *Study) againstNextFastest(c results.Contest, winner *Row) string {
	others := filter(s.Among(c), func(row *Row) bool { return row != winner && row.Verdict.Met() })
	if len(others) == 0 {
		return ""
	}
	next := slices.MinFunc(others, by(mean(Time)))
	return fmt.Sprintf(" against %s for %s, with %.2f times its transmissions", s.ShowTime(next.Time.Mean),
		words.Label(next.Params, s.Varying(s.Among(c))), winner.Transmissions.Mean/next.Transmissions.Mean)
}

func (s *Study) findShortDeadline() {
	overloaded := func(run *results.Run) bool { return run.Deadline > 0 && float64(run.Airtime) > run.Deadline }
	if subject, rows := s.some(overloaded); rows != nil {
		airtime := s.spanOfRuns(overloaded, func(f *results.Figures) results.Number { return f.Airtime }, words.Seconds)
		s.say("Warning: %s had a deadline shorter than the %s for which a radio is on the air in one phase, so real radios could not keep it.", lowered(subject), airtime)
	}
}

// findCost sets the cheapest row that can be trusted beside a sink, where a sink faces the
// same problem.
func (s *Study) findCost() {
	rows := filter(s.Rows, func(row *Row) bool { return row.Verdict.Compare(results.VerdictFixed) <= 0 })
	if len(s.Findings) == 0 && len(rows) > 0 {
		s.findPlainCost(rows)
	}
	if len(s.Rivals()) > 1 || len(s.Published) > 0 || s.Any(func(run *results.Run) bool { return !sinkCopes(run) }) {
		return
	}
	// Where the answers differ in quality, the cheapest is not the one to deploy.
	if len(s.ContestsFor(results.GoalSNR))+len(s.ContestsFor(results.GoalRisk)) > 0 {
		rows = filter(s.Named, func(row *Row) bool { return slices.Contains(rows, row) })
	}
	if len(rows) > 0 && s.Any(Timed) {
		s.findSink(slices.MinFunc(rows, by(mean(Time))))
	} else if len(rows) > 0 {
		s.findSink(slices.MinFunc(rows, by(mean(Transmissions))))
	}
}

func (s *Study) findSink(row *Row) {
	served := int(math.Round(float64(row.Sink(func(s *results.Sink) results.Number { return results.Number(s.Vertices) }))))
	serves := fmt.Sprintf("%s of the %s vertices", words.Whole(served), words.Whole(row.First().Graph.Vertices))
	if !row.SinkIsRival() {
		s.say("A central sink is no rival here: it could serve only %s.", serves)
		return
	}
	if serves = ", for " + serves; served == row.First().Graph.Vertices {
		serves = ""
	}

	sinks, own, show := row.Sink(func(s *results.Sink) results.Number { return s.Transmissions }), row.Transmissions.Mean, words.Rounded
	unit, better := " transmissions", "sends less"
	if Timed(row.First()) {
		sinks, own, show = row.Sink(func(s *results.Sink) results.Number { return s.Time }), row.Time.Mean, words.Seconds
		unit, better = "", "is faster"
	}
	verdict := map[[2]bool]string{
		{true, true}: "does better on both counts", {false, false}: "does worse on both counts",
		{true, false}: better + ", but drains one radio sooner", {false, true}: "spares the busiest radio, but costs more otherwise",
	}[[2]bool{sinks < own, row.Sink(SinkEnergy) < row.Energy.Mean}]
	s.say("A central sink %s: %s%s, and %s at its busiest radio (computed%s), against %s and %s%s.", verdict, show(sinks), unit,
		words.Energy(row.Sink(SinkEnergy)), serves, show(own), words.Energy(row.Energy.Mean), strings.TrimSuffix(" with "+s.Label(row), " with "))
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
