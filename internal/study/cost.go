package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// A study shows one kind of cost. Each solver reads the tolerance in its own way, so solvers are compared up to one accuracy.
// But a battery, a sink and a fault meet the network as it really runs, and fixed iterations are paid in full.

// chooseCost prices every row at the accuracy of its rivals, and sets AtAccuracy.
func (s *Study) chooseCost() {
	for _, rivals := range s.SolverRivals() {
		accuracy := commonAccuracy(rivals)
		for _, row := range rivals {
			row.poolPrices(accuracy)
			s.AtAccuracy = s.AtAccuracy || len(rivals) > 1 && row.ToAccuracy != nil
		}
	}
	s.AtAccuracy = s.AtAccuracy && !s.AboutFaults && !s.sweepsSize() && !s.Any(HasLifetime) && !s.Any(isFixed)
}

// CostKind names that kind, for a heading or a caption.
func (s *Study) CostKind() string {
	switch accuracies := s.accuracies(); {
	case s.AtAccuracy && len(accuracies) == 1:
		return "the costs of coming within " + words.Accuracy(accuracies[0]) + " of the solution"
	case s.AtAccuracy:
		return "the costs of coming within each row's accuracy of the solution"
	case lists.Every(s.Runs, isFixed):
		return "the costs of the fixed iterations"
	}
	return "the costs until the agents stop"
}

// accuracies lists the accuracies at which the rows are priced.
func (s *Study) accuracies() []float64 {
	priced := lists.Keep(s.Rows, func(row *Row) bool { return row.ToAccuracy != nil })
	return lists.Unique(lists.Map(priced, func(row *Row) float64 { return row.accuracy }))
}

// Cost returns a row's cost of the study's kind. It is missing if the row did not get there.
func (s *Study) Cost(row *Row, cost *figure.Figure) results.Estimate {
	switch {
	case !s.AtAccuracy:
		return row.Estimate(cost)
	case row.ToAccuracy == nil:
		return missing()
	}
	return *cost.PooledPrice(row.ToAccuracy)
}

func missing() results.Estimate { return describe([]float64{math.NaN()}, false) }

// answers reports whether a row may be on its way to the solution in every trial.
func answers(row *Row) bool { return row.Verdict.Compare(results.VerdictDiverged) < 0 }

// rested reports whether the values held came to rest at the solution in every trial.
func rested(row *Row) bool {
	count, all := row.Trials(results.VerdictMet, results.VerdictShotsLeft, results.VerdictValuesMissing)
	return count == all
}

// commonAccuracy returns the scenario's, or else the least power of ten that every rival which met its
// tolerance reached on every seed. If none met it, all that got anywhere count. It is 0 if none did.
func commonAccuracy(rivals []*Row) float64 {
	if given := rivals[0].First().Accuracy; given > 0 {
		return given
	}
	common := func(rows []*Row) (accuracy float64) {
		for _, row := range rows {
			accuracy = max(accuracy, finestReached(row))
		}
		return accuracy
	}
	return cmp.Or(common(lists.Keep(rivals, rested)), common(lists.Keep(rivals, answers)))
}

func finestReached(row *Row) (accuracy float64) {
	for _, price := range row.First().ToAccuracy {
		if row.reaches(price.Accuracy) {
			accuracy = price.Accuracy
		}
	}
	return accuracy
}

// costResolution is the logarithm of a ratio of times or energies that rounding can account for.
const costResolution = 2e-9

// costRules compare the study's kind of cost. A rival that ends with fewer values than another has done less, and takes
// no part. One that was stopped short of the accuracy has lost only if it had already spent more,
// or if its solver got there in another row.
func (s *Study) costRules(cost *figure.Figure, rivals []*Row) rules {
	r := rules{score: cost.In, lead: logRatio, resolution: costResolution, finished: s.GotThere}
	lacking := func(row *Row) results.Number { return row.Describe(figure.Lacking.In).Mean }
	solverOf := func(row *Row) string {
		return fmt.Sprint(row.First().Method, *cmp.Or(row.First().Radius, new(0)), row.First().Rule)
	}
	fewest, gotThere := results.Number(math.Inf(1)), map[string]bool{}
	for _, row := range lists.Keep(rivals, s.GotThere) {
		fewest, gotThere[solverOf(row)] = min(fewest, lacking(row)), isBank(row.First())
	}
	r.admitted = func(row *Row) bool {
		if s.GotThere(row) {
			return !(lacking(row) > fewest)
		}
		return s.AtAccuracy && answers(row) && !gotThere[solverOf(row)]
	}
	if s.AtAccuracy {
		r.score = pricedAt(cost, rivals[0].accuracy)
	}
	return r
}

// GotThere reports whether a row's cost is that of a right answer.
func (s *Study) GotThere(row *Row) bool {
	if s.AtAccuracy {
		return answers(row) && row.ToAccuracy != nil
	}
	return rested(row) && row.meetsAccuracy()
}

// meetsAccuracy reports whether a row is within the one that the scenario asks for, if it does and there is a solution.
func (r *Row) meetsAccuracy() bool {
	return r.First().Accuracy == 0 || !r.First().SolutionError.Finite() || r.reaches(r.First().Accuracy)
}

// RatedCost returns the cost that each row has as a ratio: the time if solvers compete in that, and otherwise the transmissions.
func (s *Study) RatedCost() *figure.Figure {
	if slices.ContainsFunc(s.contests, func(c contest) bool { return c.Goal == results.GoalTime }) {
		return figure.Time
	}
	return figure.Transmissions
}

// poolRatios sets each row's cost against its cheapest rival's, seed by seed. What a graph and its faults do to both then
// cancels, so the ratio has an interval even where the costs have none.
func (s *Study) poolRatios() {
	for _, row := range s.Rows {
		row.Ratio = missing()
	}
	sets := s.SolverRivals()
	if len(sets) == len(s.Rows) && !s.AtAccuracy {
		sets = s.Rivals()
	}
	for _, rivals := range lists.Keep(sets, func(rivals []*Row) bool { return len(rivals) > 1 }) {
		rules, bySeed := s.costRules(s.RatedCost(), rivals), runsBySeed(rivals)
		rules.admitted = func(row *Row) bool { return s.GotThere(row) || !slices.ContainsFunc(rivals, s.GotThere) }
		rules.finished = rules.admitted
		cheapest := slices.Index(rivals, s.hold("", rivals, rules).best)
		for i, row := range rivals {
			if cheapest < 0 || s.AtAccuracy && row.ToAccuracy == nil {
				continue
			}
			cost := func(run int) float64 { return float64(rules.score(s.Runs[run-1])) }
			e := student(lists.Map(bySeed, func(runs []int) float64 { return logRatio(cost(runs[cheapest]), cost(runs[i])) }), false, 0)
			for _, n := range []*results.Number{&e.Mean, &e.Low, &e.High, &e.Median, &e.Worst, &e.Best} {
				*n = results.Number(math.Exp(float64(*n)))
			}
			row.Ratio = e
		}
	}
}
