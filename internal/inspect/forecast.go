package inspect

import (
	"context"

	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/rate"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// forecast adds each radius's rates, and what it takes at those to reach the tolerance.
func forecast(ctx context.Context, p *plan.Plan, setup *results.Setup) error {
	trial := p.Trial(0)
	tolerance, levels := trial.Tolerance/trial.Unit, results.Number(p.Bank.Levels)
	setup.Tolerance = results.Number(tolerance)

	for i := range setup.Radii {
		c := &setup.Radii[i]
		spectrum, err := rate.Of(ctx, p.World.Graph, &p.Algorithm1(c.Radius).Problem, true)
		if err != nil {
			return err
		}
		best := spectrum.BestDamping()
		c.Norm, c.AsyncRate, c.RatesEstimated = results.Number(spectrum.Norm), results.Number(spectrum.AsyncRate), spectrum.Estimated
		c.Rate, c.BestDamping, c.BestRate = results.Number(spectrum.Rate(1)), results.Number(best), results.Number(spectrum.Rate(best))

		at := func(factor results.Number) results.Forecast {
			iterations := levels * results.Number(rate.Iterations(float64(factor), tolerance))
			return results.Forecast{Iterations: iterations, Transmissions: levels*c.Setup.Transmissions + iterations*(c.U.Transmissions+c.V.Transmissions)}
		}
		c.Undamped, c.Damped = at(c.Rate), at(c.BestRate)
	}
	return nil
}
