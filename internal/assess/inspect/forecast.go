package inspect

import (
	"cmp"
	"context"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/central"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// forecast adds each radius's rates, and what it takes at those to reach the accuracy. points are
// those of the sweep that share the setup.
func forecast(ctx context.Context, p *plan.Plan, points []*spec.Point, setup *results.Setup) error {
	trial := p.Trial(0)
	tolerance, levels := trial.Tolerance/trial.Unit, results.Number(p.Bank.Levels)
	accuracy := cmp.Or(p.Accuracy, tolerance)
	setup.Tolerance, setup.Accuracy, setup.Delivery = results.Number(tolerance), results.Number(accuracy), p.Network.Delivery
	solution, scales := p.Algorithm1(0).Solve(firstProblem(ctx, p, trial)), scalesOf(p)

	for i := range setup.Radii {
		c := &setup.Radii[i]
		iteration, err := IterationOf(ctx, p.World.Graph, &p.Algorithm1(c.Radius).Problem, true)
		if err != nil {
			return err
		}
		price := func(iterations float64) results.Forecast {
			all := levels * results.Number(iterations)
			return results.Forecast{Iterations: all, Transmissions: levels*c.Setup.Transmissions + all*(c.U.Transmissions+c.V.Transmissions)}
		}
		outlook := func(rule method.Rule) results.Outlook {
			return results.Outlook{
				Radius: c.Radius, Damping: results.Number(method.Damping(rule)), Rule: method.Departure(rule),
				Rate: results.Number(iteration.Rate(rule)), AsyncRate: results.Number(method.AsyncRate(rule, iteration.AsyncRate)),
				Forecast: price(iteration.ToAccuracy(solution, scales, rule, accuracy)),
			}
		}
		for _, rule := range rulesAt(c.Radius, points) {
			given := outlook(rule)
			setup.ToAccuracy, c.AsyncRate = append(setup.ToAccuracy, given), max(c.AsyncRate, given.AsyncRate)
		}
		c.BestToAccuracy = outlook(iteration.BestDamping())
		c.Norm, c.Rate, c.RatesEstimated = results.Number(iteration.Norm), results.Number(iteration.Rate(method.PaperRule)), iteration.Estimated
		c.BestDamping, c.BestRate = c.BestToAccuracy.Damping, c.BestToAccuracy.Rate
		c.Undamped, c.Damped = price(iterationsAtRate(float64(c.Rate), tolerance)), price(iterationsAtRate(float64(c.BestRate), tolerance))
	}
	return nil
}

// firstProblem returns the problem of a trial without its faults.
func firstProblem(ctx context.Context, p *plan.Plan, trial *plan.Trial) *method.Problem {
	return &method.Problem{Graph: p.World.Graph, Reading: trial.Baseline.Reading, Halted: func() bool { return ctx.Err() != nil }}
}

// scalesOf returns the factor between each vertex's value and what its agent holds.
func scalesOf(p *plan.Plan) []float64 {
	if p.Bank.Scaling == "degree" {
		return central.New(p.World.Graph).Roots()
	}
	return slices.Repeat([]float64{1}, p.World.Len())
}

// rulesAt lists the rules of the points with a radius, or else the rule of the first point.
func rulesAt(radius int, points []*spec.Point) (rules []method.Rule) {
	for _, point := range points {
		if *point.Solver.Radius == radius {
			rules = append(rules, plan.RuleOf(point.Solver))
		}
	}
	if rules == nil {
		return []method.Rule{plan.RuleOf(points[0].Solver)}
	}
	slices.SortFunc(rules, func(a, b method.Rule) int {
		return cmp.Or(cmp.Compare(method.Damping(a), method.Damping(b)), cmp.Compare(method.Departure(a), method.Departure(b)))
	})
	return slices.CompactFunc(rules, func(a, b method.Rule) bool { return method.Departure(a) == method.Departure(b) })
}
