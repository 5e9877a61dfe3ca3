package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/keys"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Rows are rivals if they face the same problem. All rivals compete in denoising. Only
// those that also compute the same answer, by different solvers, compete in cost.

func problemOf(row *Row) string { return fmt.Sprint(row.First().Problem) }

// Rivals returns the sets of rows that face the same problem.
func (s *Study) Rivals() [][]*Row { return lists.Groups(s.sorted, problemOf) }

// SolverRivals returns the sets of rows that differ only in their solvers.
func (s *Study) SolverRivals() [][]*Row {
	measures := lists.Keep(s.settings, func(key string) bool { return keys.RoleOf(key) == keys.Measure })
	return lists.Groups(s.sorted, func(row *Row) string {
		alike := fmt.Sprint(row.First().Problem, row.First().Design, row.First().Accuracy) // a case may set that
		for _, key := range measures {
			alike += " " + row.settings[key]
		}
		return alike
	})
}

// Among returns the rows of a contest.
func (s *Study) Among(c results.Contest) (rows []*Row) {
	for _, number := range c.Among {
		rows = append(rows, s.Rows[number-1])
	}
	return rows
}

// ContestsFor returns those with a goal.
func (s *Study) ContestsFor(goal results.Goal) []results.Contest {
	return lists.Keep(s.Contests, func(c results.Contest) bool { return c.Goal == goal })
}

func (s *Study) holdContests() {
	for _, rivals := range s.SolverRivals() {
		s.rankSolvers(rivals)
	}
	for _, rivals := range s.Rivals() {
		s.rankDenoisers(rivals)
	}
	s.Contests = nil
	for _, c := range s.contests {
		s.Contests = append(s.Contests, c.Contest)
	}
	slices.SortStableFunc(s.Contests, func(a, b results.Contest) int { return a.Among[0] - b.Among[0] })
}

// costOf has the figure that each goal of solvers is about.
var costOf = map[results.Goal]*figure.Figure{
	results.GoalTransmissions: figure.Transmissions, results.GoalRadius: figure.Transmissions, results.GoalUndamped: figure.Transmissions,
	results.GoalTime: figure.Time, results.GoalLocalTime: figure.Time, results.GoalEnergy: figure.Energy,
}

func (s *Study) rankSolvers(rivals []*Row) {
	accuracy := commonAccuracy(rivals)
	for _, row := range rivals {
		row.poolPrices(accuracy)
	}
	if len(rivals) < 2 || !Priced(rivals[0].First()) {
		return
	}
	enter := func(goal results.Goal, rows []*Row) { s.contests = append(s.contests, s.holdAt(goal, rows, accuracy)) }
	// A contest among some is worth holding only if they are several, and not all.
	enterSome := func(goal results.Goal, some, all []*Row) {
		if len(some) > 1 && len(some) < len(all) {
			enter(goal, some)
		}
	}
	local := lists.Keep(rivals, isLocal)
	enter(results.GoalTransmissions, rivals)
	enterSome(results.GoalRadius, local, rivals)
	enterSome(results.GoalUndamped, lists.Keep(local, func(row *Row) bool { return row.First().Rule == "" }), local)
	if !aboutTime(rivals) {
		return
	}
	enter(results.GoalEnergy, rivals)
	if samePeriod(rivals) {
		enter(results.GoalTime, rivals)
	}
	if samePeriod(local) {
		enterSome(results.GoalLocalTime, local, rivals)
	}
}

func aboutTime(rows []*Row) bool {
	return slices.ContainsFunc(rows, func(row *Row) bool { return row.any(AboutTime) })
}

// samePeriod is false where each solver has its own default, which would decide the time.
func samePeriod(rows []*Row) bool {
	return !slices.ContainsFunc(rows, func(row *Row) bool { return row.First().Period != rows[0].First().Period })
}

// answers reports whether a row may be on its way to the solution in every trial.
func answers(row *Row) bool { return row.Verdict.Compare(results.VerdictDiverged) < 0 }

// commonAccuracy returns the scenario's, or else the least power of ten that every rival which met its
// tolerance reached on every seed. If none met it, all that got anywhere count. It is 0 if none did.
func commonAccuracy(rivals []*Row) float64 {
	if given := rivals[0].First().Accuracy; given > 0 {
		return given
	}
	met := func(row *Row) bool {
		count, all := row.Trials(results.VerdictMet, results.VerdictShotsLeft, results.VerdictValuesMissing)
		return count == all
	}
	common := func(rows []*Row) (accuracy float64) {
		for _, row := range rows {
			accuracy = max(accuracy, finestReached(row))
		}
		return accuracy
	}
	return cmp.Or(common(lists.Keep(rivals, met)), common(lists.Keep(rivals, answers)))
}

func finestReached(row *Row) (accuracy float64) {
	for _, price := range row.First().ToAccuracy {
		if row.reaches(price.Accuracy) {
			accuracy = price.Accuracy
		}
	}
	return accuracy
}

// costRules compare a cost up to an accuracy. A rival that ends with fewer values than another has done
// less, and takes no part. Nor does one that was stopped too soon, if the same solver got there in another row.
func costRules(cost *figure.Figure, rivals []*Row, accuracy float64) rules {
	finished := func(row *Row) bool { return row.reaches(accuracy) }
	lacking := meanOf(figure.Lacking)
	solverOf := func(row *Row) string {
		return fmt.Sprint(row.First().Method, *cmp.Or(row.First().Radius, new(0)), row.First().Rule)
	}
	fewest, gotThere := results.Number(math.Inf(1)), map[string]bool{}
	for _, row := range lists.Keep(lists.Keep(rivals, answers), finished) {
		fewest, gotThere[solverOf(row)] = min(fewest, lacking(row)), true
	}
	admitted := func(row *Row) bool {
		if finished(row) {
			return answers(row) && lacking(row) <= fewest
		}
		return answers(row) && !gotThere[solverOf(row)]
	}
	return rules{score: pricedAt(cost, accuracy), lead: proportion, resolution: costResolution, admitted: admitted, finished: finished}
}

// costResolution is the proportion of a time or an energy that rounding can account for.
const costResolution = 1e-9

func (s *Study) holdAt(goal results.Goal, rivals []*Row, accuracy float64) contest {
	c := s.hold(goal, rivals, costRules(costOf[goal], rivals, accuracy))
	c.Accuracy = accuracy
	return c
}

// Solvers that stop at a tolerance leave differences this small between answers that are the same.
const decibelResolution, riskResolution = 0.005, 1e-4

func (s *Study) rankDenoisers(rivals []*Row) {
	enter := func(goal results.Goal, rows []*Row, score func(*results.Run) results.Number, resolution float64) {
		r := rules{score: score, lead: difference, resolution: resolution, admitted: (*Row).trusted, finished: (*Row).trusted}
		// Solvers of one bank all have the same answer.
		if slices.ContainsFunc(rows, func(row *Row) bool { return row.First().Design != rows[0].First().Design }) {
			s.contests = append(s.contests, s.hold(goal, rows, r))
		}
	}
	negated := func(f *figure.Figure) func(*results.Run) results.Number {
		return func(run *results.Run) results.Number { return -f.In(run) }
	}
	enter(results.GoalRisk, lists.Keep(rivals, func(row *Row) bool { return row.any(Estimates) }), riskOf, riskResolution)
	denoisers := lists.Keep(rivals, func(row *Row) bool { return row.any(Denoises) })
	enter(results.GoalSNR, denoisers, negated(figure.SNR), decibelResolution)
	enter(results.GoalSNRLinf, denoisers, negated(figure.SNRLinf), decibelResolution)
}
