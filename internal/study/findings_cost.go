package study

import (
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/study/claim"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// findCosts leads with the time where there is a bitrate or clocks. With a bitrate the study is of what to
// deploy, so the sink comes early.
func (s *Study) findCosts() []claim.Claim {
	if len(s.Published) > 0 { // whose tables have every figure
		return nil
	}
	several := lists.Keep(s.SolverRivals(), func(rivals []*Row) bool { return len(rivals) > 1 })
	if len(several) > 0 && !s.Any(Priced) {
		return []claim.Claim{claim.NotPriced}
	}
	unequal := slices.Concat(lists.Keep(several, func(rivals []*Row) bool { return !samePeriod(rivals) })...)
	timing := append(s.findBest(results.GoalTime), s.about(
		func(row *Row) bool { return slices.Contains(unequal, row) },
		func(cited claim.Rows, _ []*Row) claim.Claim { return claim.UnequalPeriods{Rows: cited} })...)
	if s.Any(Timed) {
		timing = slices.Concat(timing, s.findBest(results.GoalEnergy), s.findLifetime(), s.findSink(figure.Time))
	} else {
		timing = append(timing, s.findLifetime()...)
	}
	return slices.Concat(timing, s.findBest(results.GoalLocalTime, results.GoalTime),
		s.findBest(results.GoalTransmissions), s.findBest(results.GoalRadius, results.GoalTransmissions),
		s.findBest(results.GoalUndamped, results.GoalRadius, results.GoalTransmissions))
}

// findLifetime is about the rows that need the least energy, or else all that gave an answer.
func (s *Study) findLifetime() []claim.Claim {
	frugal := s.leadersFor(results.GoalEnergy)
	lasts := func(row *Row) bool {
		return row.Lifetime.Mean.Finite() && answers(row) && (frugal == nil || slices.Contains(frugal, row))
	}
	return s.about(lasts, func(cited claim.Rows, rows []*Row) claim.Claim {
		length := by(meanOf(figure.Lifetime))
		if lists.Every(rows, func(row *Row) bool { return LastsDays(row.First()) }) {
			length = by(meanOf(figure.LifetimeTime))
		}
		return claim.Lifetime{Rows: cited, Shortest: slices.MinFunc(rows, length).Lasts(), Longest: slices.MaxFunc(rows, length).Lasts()}
	})
}

// leadersFor returns those of the contests for the first of some goals that has any.
func (s *Study) leadersFor(goals ...results.Goal) (leaders []*Row) {
	for _, goal := range goals {
		for _, c := range lists.Keep(s.contests, func(c contest) bool { return c.Goal == goal }) {
			leaders = append(leaders, c.leaders...)
		}
		if leaders != nil {
			break
		}
	}
	return leaders
}

// findBest tells of the contests for a goal, but for those with the leaders of a contest for a wider one.
// Contests that have the same outcome share a claim.
func (s *Study) findBest(goal results.Goal, wider ...results.Goal) (claims []claim.Claim) {
	told := func(c contest) bool {
		return slices.ContainsFunc(s.contests, func(other contest) bool {
			return slices.Contains(wider, other.Goal) && slices.Equal(other.leaders, c.leaders)
		})
	}
	var all []claim.Best
	for _, c := range s.contests {
		if c.Goal == goal && c.best != nil && !told(c) {
			all = append(all, s.bestOf(c))
		}
	}
	outcome := func(b claim.Best) string {
		c := b.Contests[0]
		names := []string{b.Leaders.Name, b.StoppedBy, b.Unsettled.Name, b.Coarser.Name}
		return fmt.Sprint(names, c.Accuracy, b.Coarser.Accuracy, len(c.Tied), b.Alone, b.InSeconds, b.Levels)
	}
	for _, alike := range lists.Groups(all, outcome) {
		claims = append(claims, s.merge(alike))
	}
	return claims
}

func (s *Study) bestOf(c contest) claim.Best {
	b := claim.Best{
		Rows: claim.Rows{Numbers: c.Among}, Contests: []results.Contest{c.Contest}, Leaders: s.citeEach(c.leaders, c.rivals),
		Alone: c.entrants == 1, Figure: c.best.Gain, Sample: s.Sample(),
	}
	if cost := costOf[c.Goal]; cost != nil {
		b.Figure, b.InSeconds, b.Levels = *cost.PooledPrice(c.best.ToAccuracy), c.best.any(Timed), c.best.First().Levels > 1
		if short := lists.Keep(c.leaders, func(row *Row) bool { return !row.reaches(c.Accuracy) }); len(short) > 0 {
			b.Unsettled, b.StoppedBy = s.citeEach(short, c.rivals), stoppedBy(short)
		} else if !b.Levels {
			b.Coarser = s.upset(c)
		}
	}
	b.Figures = claim.Span{Low: b.Figure.Mean, High: b.Figure.Mean}
	return b
}

// stoppedBy returns the key that ended some rows before they reached an accuracy.
func stoppedBy(rows []*Row) string {
	if slices.ContainsFunc(rows, func(row *Row) bool {
		limited, _ := row.Trials(results.VerdictOutOfIterations, results.VerdictFixed)
		return limited > 0
	}) {
		return "solver.max_iterations"
	}
	return "solver.tolerance"
}

// upset finds the finest accuracy above a contest's at which all its leaders are beaten.
func (s *Study) upset(c contest) claim.Upset {
	for _, accuracy := range coarserThan(c.Accuracy) {
		leaders := s.holdAt(c.Goal, c.rivals, accuracy).leaders
		if fresh := lists.Without(leaders, c.leaders...); len(fresh) == len(leaders) && len(leaders) > 0 {
			return claim.Upset{Rows: s.citeEach(leaders, c.rivals), Accuracy: accuracy}
		}
	}
	return claim.Upset{}
}

// coarserThan lists the powers of ten between an accuracy and 1, from the finest.
func coarserThan(accuracy float64) (coarser []float64) {
	for power := -1; math.Pow10(power) > accuracy; power-- {
		coarser = append(coarser, math.Pow10(power))
	}
	slices.Reverse(coarser)
	return coarser
}

// merge makes one claim of some that have the same outcome, and names the setting of their contests.
func (s *Study) merge(alike []claim.Best) claim.Best {
	b := alike[0]
	for _, more := range alike[1:] {
		b.Contests = append(b.Contests, more.Contests...)
		b.Figures = claim.Span{Low: min(b.Figures.Low, more.Figures.Low), High: max(b.Figures.High, more.Figures.High)}
		b.Numbers = slices.Concat(b.Numbers, more.Numbers)
		b.Leaders.Numbers = slices.Concat(b.Leaders.Numbers, more.Leaders.Numbers)
		b.Unsettled.Numbers = slices.Concat(b.Unsettled.Numbers, more.Unsettled.Numbers)
		b.Coarser.Numbers = slices.Concat(b.Coarser.Numbers, more.Coarser.Numbers)
	}
	// The setting is that of all the rivals, also where only some of them took part.
	sets := s.Rivals()
	if costOf[b.Contests[0].Goal] != nil {
		sets = s.SolverRivals()
	}
	rivals := slices.Concat(lists.Keep(sets, func(rows []*Row) bool {
		return slices.ContainsFunc(rows, func(row *Row) bool { return slices.Contains(b.Numbers, row.Number) })
	})...)
	b.Name = s.cite(lists.Keep(s.sorted, func(row *Row) bool { return slices.Contains(rivals, row) }), s.sorted).Name
	return b
}

// findPlainCost is for a study with no other answer.
func (s *Study) findPlainCost() []claim.Claim {
	ended := func(row *Row) bool { return row.Verdict.Met() }
	fixed := !slices.ContainsFunc(s.Rows, ended)
	if fixed {
		ended = func(row *Row) bool { return row.Verdict == results.VerdictFixed }
	}
	return s.about(ended, func(cited claim.Rows, rows []*Row) claim.Claim {
		return claim.Cost{Rows: cited, Transmissions: span(rows, meanOf(figure.Transmissions)), Fixed: fixed}
	})
}
