package study

import (
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// findCosts leads with the time where there is a bitrate or clocks, and with the cost itself if there is no other answer.
func (s *Study) findCosts() []Claim {
	timing := slices.Concat(s.findCrossovers(), s.findBest(results.GoalTime), s.findBest(results.GoalEnergy, results.GoalTime),
		s.quoteTrusted(Lifetime, s.lifetimeColumn()))
	traffic := slices.Concat(s.findBest(results.GoalLocalTime, results.GoalTime), s.findBest(results.GoalTransmissions, results.GoalTime),
		s.findBest(results.GoalRadius, results.GoalTransmissions, results.GoalLocalTime),
		s.findBest(results.GoalUndamped, results.GoalRadius, results.GoalTransmissions))
	if len(timing)+len(traffic) == 0 && !s.AboutFaults && len(s.findDenoisers())+len(s.findGain())+len(s.findHarm()) == 0 {
		timing = s.quoteTrusted(Cost, transmissionsColumn)
	}
	if s.Any(Timed) {
		return slices.Concat(timing, s.findSink(figure.Time), traffic)
	}
	return slices.Concat(timing, traffic, s.findSink(figure.Transmissions))
}

// mostOutcomes is the number of different winners that one finding can tell of.
const mostOutcomes = 3

// findBest tells of the contests for a goal. It leaves out those that had no two rivals to tell apart, or that are not settled,
// or whose leaders are those of a contest for a wider goal.
func (s *Study) findBest(goal results.Goal, wider ...results.Goal) []Claim {
	best, column := BestClaim{Goal: goal}, s.columnFor(goal)
	contests := lists.Keep(s.contests, func(c contest) bool {
		told := func(other contest) bool {
			return slices.Contains(wider, other.Goal) && slices.Equal(other.leaders, c.leaders)
		}
		return c.Goal == goal && c.decided && len(lists.Unique(lists.Map(c.rivals, column.Cell))) > 1 && !slices.ContainsFunc(s.contests, told)
	})
	// Rows with the same figures on every seed are one rival, under the name that they share.
	leadersOf := func(c contest) CitedRows {
		if c.tie {
			return s.citeEach(c.leaders, c.rivals)
		}
		return s.cite(c.leaders, c.rivals)
	}
	for _, alike := range lists.Groups(contests, func(c contest) string { return fmt.Sprint(leadersOf(c).Name, c.tie) }) {
		var bests, leaders []*Row
		for _, c := range alike {
			bests, leaders = append(bests, c.best), append(leaders, c.leaders...)
			best.Partial = best.Partial || slices.ContainsFunc(c.excluded, func(row *Row) bool {
				lead := column.value(row) - column.value(c.best)
				return costOf[goal] == nil && lead >= 0 || costOf[goal] != nil && lead <= 0
			})
		}
		// The setting is that of all the rivals, also where only some of them took part.
		rivals := lists.Keep(s.sorted, func(row *Row) bool {
			return slices.ContainsFunc(bests, func(best *Row) bool {
				return problemOf(row) == problemOf(best) && (costOf[goal] == nil || s.answerOf(row) == s.answerOf(best))
			})
		})
		best.Outcomes = append(best.Outcomes, Outcome{
			CitedRows: s.cite(rivals, s.sorted), Leaders: CitedRows{Numbers: numbers(leaders), Name: leadersOf(alike[0]).Name},
			Tie: alike[0].tie, Span: column.span(bests),
		})
	}
	if len(best.Outcomes) == 0 || len(best.Outcomes) > mostOutcomes {
		return nil
	}
	return []Claim{best}
}

// columnFor returns the column that shows who wins a contest.
func (s *Study) columnFor(goal results.Goal) *Column {
	if cost := costOf[goal]; cost != nil {
		return s.column(costColumns[cost])
	}
	return s.column(map[results.Goal]string{results.GoalSNR: s.gainColumn(), results.GoalRisk: estimateColumn}[goal])
}

// findShort is for a scenario that gives an accuracy.
func (s *Study) findShort() []Claim {
	rows := lists.Keep(s.sorted, func(row *Row) bool {
		return row.Verdict.Met() && row.First().Tolerance > 0 && !row.any(isFixed) && !row.meetsAccuracy()
	})
	if len(rows) == 0 {
		return nil
	}
	return []Claim{ShortClaim{CitedRows: s.cite(rows, s.sorted)}}
}
