package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/measure"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Rows are rivals if they face the same problem. All rivals compete in denoising. Only
// those that also compute the same answer, by different solvers, compete in cost.

// solverKeys are the swept keys that choose how an answer is reached.
var solverKeys = []string{"solver", "solver.kind", "solver.radius", "solver.damping", "case"}

// Rivals returns the sets of rows that face the same problem.
func (s *Study) Rivals() [][]*Row {
	return Groups(s.Rows, func(row *Row) string { return fmt.Sprint(row.First().Problem) })
}

func (s *Study) solverRivals() [][]*Row {
	return Groups(s.Rows, func(row *Row) string {
		return fmt.Sprint(row.First().Problem, row.First().Design, valuesOf(row.Params, without(s.Keys, solverKeys...)))
	})
}

// To be a rival a sink must reach this share of the vertices, and get this share of their
// readings there and back.
const sinkReach, sinkDelivery = 0.9, 0.99

// sinkCopes reports whether a run has no fault that its sink is not priced for.
func sinkCopes(run *results.Run) bool {
	// Earlier releases did not store what is delivered.
	return run.Sink != nil && !Struck(run) && run.Faults.Dead == 0 && (run.Sink.Delivered >= sinkDelivery || run.Sink.BusiestEnergy == 0 && !Lossy(run))
}

// SinkIsRival reports whether a sink would face the problem of a row's runs.
func (r *Row) SinkIsRival() bool {
	reached := r.EstimateOf(func(run *results.Run) results.Number {
		if !sinkCopes(run) {
			return measure.Missing
		}
		return results.Number(run.Sink.Vertices) / results.Number(run.Graph.Vertices)
	})
	return reached.Mean >= sinkReach
}

// Sink pools a figure of the sinks of a row for which they are rivals.
func (r *Row) Sink(of func(*results.Sink) results.Number) results.Number {
	return r.EstimateOf(func(run *results.Run) results.Number { return of(run.Sink) }).Mean
}

// SinkEnergy is that of the busiest radio. Earlier releases stored only the sink's own.
func SinkEnergy(s *results.Sink) results.Number { return max(s.Energy, s.BusiestEnergy) }

// Among returns the rows of a contest.
func (s *Study) Among(c results.Contest) (rows []*Row) {
	for _, number := range c.Among {
		rows = append(rows, s.Rows[number-1])
	}
	return rows
}

// ContestsFor returns those with a goal.
func (s *Study) ContestsFor(goal results.Goal) []results.Contest {
	return filter(s.Contests, func(c results.Contest) bool { return c.Goal == goal })
}

func (s *Study) holdContests() {
	s.Contests, s.Cheapest, s.Recommended = nil, nil, nil
	for _, rivals := range s.solverRivals() {
		s.priceSolvers(rivals)
	}
	for _, rivals := range s.Rivals() {
		s.rankDenoisers(rivals)
	}
	slices.SortFunc(s.Cheapest, func(a, b results.Cheapest) int { return a.Among[0] - b.Among[0] })
	slices.Sort(s.Recommended)
}

func (s *Study) priceSolvers(rivals []*Row) {
	local := filter(rivals, func(row *Row) bool { return row.First().Radius != nil })
	if len(rivals) < 2 || len(local) == 0 && !slices.ContainsFunc(rivals, func(row *Row) bool { return row.First().Clocked }) {
		return
	}
	cheapest := s.least(Transmissions)
	s.hold(results.GoalTransmissions, rivals, cheapest)
	someLocal := len(local) > 1 && len(local) < len(rivals)
	if someLocal {
		s.hold(results.GoalRadius, local, cheapest)
	}
	if undamped := filter(local, func(row *Row) bool { return row.First().Damping == 1 }); len(undamped) > 1 && len(undamped) < len(local) {
		s.hold(results.GoalUndamped, undamped, cheapest)
	}
	if slices.ContainsFunc(rivals, func(row *Row) bool { return AboutTime(row.First()) }) {
		s.hold(results.GoalTime, rivals, s.least(Time))
		s.hold(results.GoalEnergy, rivals, s.least(Energy))
		if someLocal {
			s.hold(results.GoalLocalTime, local, s.least(Time))
		}
	}

	for _, heat := range heats(rivals) {
		c := results.Cheapest{Among: heat}
		if run := cheapest(heat); run > 0 {
			c.Run = &run
		}
		if run := cheapest(filter(heat, func(run int) bool { return s.Runs[run-1].Radius != nil })); run > 0 {
			c.LocalRun, c.Radius = &run, s.Runs[run-1].Radius
		}
		s.Cheapest = append(s.Cheapest, c)
	}
}

func (s *Study) rankDenoisers(rivals []*Row) {
	// differ is false for solvers of one bank, whose answers are the same.
	differ := func(rows []*Row) bool {
		return slices.ContainsFunc(rows, func(row *Row) bool { return row.First().Design != rows[0].First().Design })
	}
	if rows := filter(rivals, func(row *Row) bool { return Estimates(row.First()) }); len(rows) > 1 {
		leastRisk := s.highest(func(run *results.Run) results.Number { return -riskOf(run) })
		s.hold(results.GoalRisk, rows, leastRisk)
		for _, heat := range heats(rows) {
			if run := leastRisk(heat); run > 0 {
				s.Recommended = append(s.Recommended, run)
			}
		}
	}
	if rows := filter(rivals, func(row *Row) bool { return Denoises(row.First()) }); differ(rows) {
		s.hold(results.GoalSNR, rows, s.highest(func(run *results.Run) results.Number { return SNR(&run.Figures) }))
		s.hold(results.GoalSNRLinf, rows, s.highest(func(run *results.Run) results.Number { return SNRLinf(&run.Figures) }))
	}
}

// heats returns the runs of some rivals, for each seed that all of them have finished.
func heats(rivals []*Row) (all [][]int) {
	for _, run := range rivals[0].Members {
		var heat []int
		for _, row := range rivals {
			heat = append(heat, row.runOf[seedOf(run)])
		}
		if !slices.Contains(heat, 0) {
			all = append(all, heat)
		}
	}
	return all
}

// hold counts the heats that each rival wins. pick returns a heat's winning run, or 0.
func (s *Study) hold(goal results.Goal, rivals []*Row, pick func(heat []int) int) {
	c, wins := results.Contest{Goal: goal}, make([]int, len(rivals))
	for _, heat := range heats(rivals) {
		c.Seeds++
		if at := slices.Index(heat, pick(heat)); at >= 0 {
			wins[at]++
		}
	}
	for i, row := range rivals {
		c.Among = append(c.Among, row.Number)
		if wins[i] > c.Wins {
			c.Winner, c.Wins = row.Number, wins[i]
		}
	}
	s.Contests = append(s.Contests, c)
}

// highest picks the run with the highest score, of those whose answers are not wrong.
func (s *Study) highest(score func(*results.Run) results.Number) func([]int) int {
	return func(heat []int) (best int) {
		for _, number := range heat {
			run := s.Runs[number-1]
			if score(run).Finite() && !run.WrongAnswer && (best == 0 || score(run) > score(s.Runs[best-1])) {
				best = number
			}
		}
		return best
	}
}

// least picks the run with the least cost, of those that are accurate.
func (s *Study) least(cost Figure) func([]int) int {
	cheapest := s.highest(func(run *results.Run) results.Number { return -cost(&run.Figures) })
	return func(heat []int) int { return cheapest(s.accurate(heat)) }
}

// accurate returns the runs that met the tolerance, and are as accurate as any rival was
// asked to be. If none is, the most accurate sets the bar.
func (s *Study) accurate(heat []int) []int {
	met := filter(heat, func(number int) bool { return s.Runs[number-1].MetTolerance })
	asked, best := results.Number(plan.CoarsestTolerance), results.Number(math.Inf(1))
	for _, number := range met {
		run := s.Runs[number-1]
		asked, best = min(asked, cmp.Or(run.RelativeTolerance, asked)), min(best, run.SolutionError)
	}
	// Errors at the level of rounding are all equally good.
	bar := max(asked, best, plan.FinestTolerance)
	return filter(met, func(number int) bool { return s.Runs[number-1].SolutionError <= bar })
}
