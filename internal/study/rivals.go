package study

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Rows are rivals if they face the same problem. All rivals compete in denoising. Only
// those that also compute the same answer, by different solvers, compete in cost.

func problemOf(row *Row) string { return fmt.Sprint(row.First().Problem) }

// Rivals returns the sets of rows that face the same problem.
func (s *Study) Rivals() [][]*Row { return lists.Groups(s.sorted, problemOf) }

// SolverRivals returns the sets of rows that differ only in their solvers.
func (s *Study) SolverRivals() [][]*Row { return lists.Groups(s.sorted, s.answerOf) }

// answerOf is the same for rows that compute one answer to one problem, and measure it alike.
func (s *Study) answerOf(row *Row) string {
	alike := fmt.Sprint(row.First().Problem, row.design, row.First().Accuracy) // a case may set that
	for _, key := range s.settings {
		if spec.RoleOf(key) == spec.RoleMeasure {
			alike += " " + row.settings[key]
		}
	}
	return alike
}

// sortDesigns numbers the answers that the rows compute. No key says whether a user's own algorithm computes the bank's, or whether
// its parameters change it, so a study that has one goes by the central solutions themselves.
func (s *Study) sortDesigns() {
	own := s.Any(func(run *results.Run) bool { return run.OwnMethod })
	for _, row := range s.sorted {
		run := row.First()
		if row.design = run.Design; own && run.Answer != 0 {
			row.design = -1 - slices.IndexFunc(s.sorted, func(other *Row) bool {
				return scalar.EqualWithinRel(float64(other.First().Answer), float64(run.Answer), 1e-6)
			})
		}
	}
}

// Among returns the rows of a contest.
func (s *Study) Among(c results.Contest) (rows []*Row) {
	for _, number := range c.Among {
		rows = append(rows, s.Rows[number-1])
	}
	return rows
}

// ContestsFor returns the contests with a goal.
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
	s.poolRatios()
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
	if len(rivals) < 2 {
		return
	}
	enter := func(goal results.Goal, rows []*Row) {
		c := s.hold(goal, rows, s.costRules(costOf[goal], rows))
		if s.AtAccuracy {
			c.Accuracy = rows[0].accuracy
		}
		s.contests = append(s.contests, c)
	}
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

// Solvers that stop at a tolerance leave differences this small between answers that are the same.
const decibelResolution, riskResolution = 0.005, 1e-4

func (s *Study) rankDenoisers(rivals []*Row) {
	enter := func(goal results.Goal, rows []*Row, score func(*results.Run) results.Number, resolution float64) {
		// A user's own nodes may leave live vertices without a value.
		whole := func(row *Row) bool { return row.trusted() && !(row.Describe(figure.Undetermined.In).Mean > 0) }
		r := rules{score: score, lead: difference, resolution: resolution, admitted: whole, finished: whole}
		// Solvers of one bank all have the same answer.
		if slices.ContainsFunc(rows, func(row *Row) bool { return row.design != rows[0].design }) {
			s.contests = append(s.contests, s.hold(goal, rows, r))
		}
	}
	negated := func(f *figure.Figure) func(*results.Run) results.Number {
		return func(run *results.Run) results.Number { return -f.In(run) }
	}
	denoisers := lists.Keep(rivals, func(row *Row) bool { return row.any(Denoises) })
	if gain := s.ComparedGain; gain == figure.GainLiving || !keepersDiffer(rivals) {
		enter(results.GoalSNR, denoisers, negated(gain), decibelResolution)
	}
	if !keepersDiffer(rivals) { // only the gain is also measured over the living
		enter(results.GoalRisk, lists.Keep(rivals, func(row *Row) bool { return row.any(Estimates) }), riskOf, riskResolution)
		enter(results.GoalSNRLinf, denoisers, negated(figure.SNRLinf), decibelResolution)
	}
}

// keepersDiffer reports whether some rivals may have values at different vertices. All lose the same agents, but keepers hold
// values for some of those.
func keepersDiffer(rivals []*Row) bool {
	kept := func(run *results.Run) bool {
		return run.Faults.Dead+run.Faults.Undetermined > run.Headline.WithoutValue
	}
	return slices.ContainsFunc(rivals, func(row *Row) bool { return row.design != rivals[0].design }) &&
		slices.ContainsFunc(rivals, func(row *Row) bool { return row.any(kept) })
}

// chooseGain returns the ComparedGain.
func (s *Study) chooseGain() *figure.Figure {
	if slices.ContainsFunc(s.Rivals(), keepersDiffer) && s.Any(func(run *results.Run) bool { return run.Headline.GainLiving.Finite() }) {
		return figure.GainLiving
	}
	return figure.Gain
}
