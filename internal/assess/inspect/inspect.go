// Package inspect describes a scenario's graphs and banks without running it.
package inspect

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/bank"
	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/measure"
	"github.com/sdnsim/sdnsim/internal/base/central"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Sweep describes each different graph and bank of a sweep, and predicts the cost
// of each radius.
func Sweep(ctx context.Context, d *spec.Document, planner *plan.Planner, dimension int) (*results.Inspection, error) {
	radii := []int{0, 1, 2, 3, 4}
	for _, point := range d.Points {
		radii = append(radii, *point.Solver.Radius)
	}
	slices.Sort(radii)
	radii = slices.Compact(radii)
	groups, err := alike(ctx, d, planner)
	if err != nil {
		return nil, err
	}
	var setups []results.Setup
	for _, points := range groups {
		p, err := planner.Plan(points[0])
		if err != nil {
			return nil, err
		}
		setup := results.Setup{Params: d.Params(points[0]), Graph: structure(p.World, dimension)}
		if p.Recipe.Problem != nil {
			setup.Bank, setup.LeftOut = stability(p, dimension), leftOut(points)
			setup.Radii, setup.Estimated = costs(p, radii, dimension)
			if err := forecast(ctx, p, points, &setup); err != nil {
				return nil, err
			}
		}
		setups = append(setups, setup)
	}
	return &results.Inspection{Format: results.Format, Setup: setups[0], Others: setups[1:]}, nil
}

// leftOut lists the keys of any of the points that the forecasts take no account of.
func leftOut(points []*spec.Point) (keys []string) {
	add := func(key string, has func(*spec.Point) bool) {
		if slices.ContainsFunc(points, has) {
			keys = append(keys, key)
		}
	}
	add("graph.quality", (*spec.Point).MeasuredLinks)
	add("network.frame", func(p *spec.Point) bool { return p.Network.Frame > 0 })
	add("network.link_loss", func(p *spec.Point) bool { return p.Network.LinkLoss > 0 })
	add("network.loss", func(p *spec.Point) bool { return p.Network.Loss > 0 })
	add("network.routing", func(p *spec.Point) bool { return p.Network.Routing == "least-tries" })
	return keys
}

// alike sorts the points by what they have in common: the graph, the bank, the delivery and the accuracy.
func alike(ctx context.Context, d *spec.Document, planner *plan.Planner) (groups [][]*spec.Point, err error) {
	groupOf := map[string]int{}
	for _, point := range d.Points {
		// Repeats only draw more graphs of the same kind.
		if point.Repeats > 1 && *point.Seed != *d.Points[0].Seed {
			continue
		}
		p, err := planner.Plan(point)
		if err = cmp.Or(err, context.Cause(ctx)); err != nil {
			return nil, err
		}
		key := fmt.Sprint(p.World.Key, p.Recipe.Filters.Lowpass, p.Recipe.Filters.Highpass, p.Bank.Matrices, p.Network.Delivery, p.Accuracy)
		if _, known := groupOf[key]; !known {
			groupOf[key], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[key]] = append(groups[groupOf[key]], point)
	}
	return groups, nil
}

func structure(w *world.World, dimension int) results.Structure {
	const listedRadii = 9
	growth, bounds := w.Growth(), w.Bounds(nil, dimension)
	listed := min(listedRadii, len(growth.Mean))
	s := results.Structure{
		Graph: w.Size(), MinDegree: w.Len(), MeanDegree: results.Number(len(w.Adjacent)) / results.Number(w.Len()),
		MeanBall: figure.Numbers(growth.Mean[:listed], 1), LargestBall: growth.Largest[:listed],
		Dimension: bounds.Dimension, Density: results.Number(bounds.Density), DensityRadius: len(growth.Mean) - 1, DensityExact: growth.Complete,
	}
	component, count := w.Components()
	sizes := make([]int, count)
	for v, c := range component {
		sizes[c]++
		degree := w.Degree(int32(v))
		if s.MinDegree, s.MaxDegree = min(s.MinDegree, degree), max(s.MaxDegree, degree); degree == 0 {
			s.Isolated++
		}
	}
	s.Components, s.LargestComponent = count, slices.Max(sizes)
	return s
}

func stability(p *plan.Plan, dimension int) results.Stability {
	if m := p.Recipe.Problem.Matrices; m != nil {
		return stabilityOfMatrices(m)
	}
	a, bounds := p.Recipe.Analysis, p.World.Bounds(p.Recipe.Analysis, dimension)
	interval := func(lower, upper float64) results.Interval {
		return results.Interval{Lower: results.Number(lower), Upper: results.Number(upper)}
	}
	least, most := central.Range(central.New(p.World.Graph).Polynomials(a.Pair, a.Gram), a.Gram.Degree()*(p.World.Len()+len(p.World.Adjacent)))
	scale, rate := bounds.Decay()
	operators := p.Algorithm1(0).Bank
	s := results.Stability{
		Bandwidth: a.Bandwidth(), SeparatesConstant: a.SeparatesConstant(),
		Kappa: results.Number(a.Condition()), KappaOnGraph: results.Number(most / least),
		L2: interval(bounds.StabilityL2()), Lp: interval(bounds.StabilityLp()),
		DecayScale: results.Number(scale), DecayRate: results.Number(rate),
		LeastSquaresError: results.Number(bounds.LeastSquaresError()), BezoutError: figure.Missing,
		SubbandChange: results.Number(max(operators.Lowpass.MaxChange(), operators.Highpass[0].MaxChange())),
	}
	// A bank that is run by least squares need not have a Bezout synthesis.
	if synthesis, err := a.Bezout(*p.Bank.Lift, p.Bank.Free); err == nil {
		s.BezoutError = results.Number(bounds.BezoutError(synthesis))
	}
	return s
}

// stabilityOfMatrices has no bounds, since those need a filter's response.
func stabilityOfMatrices(m *bank.Matrices) results.Stability {
	least, most := central.Range(central.Matrices(m), 4*len(m.Column))
	missing := figure.Missing
	return results.Stability{
		Bandwidth: m.Bandwidth, Kappa: missing, KappaOnGraph: results.Number(most / least),
		L2:         results.Interval{Lower: results.Number(math.Sqrt(least)), Upper: results.Number(math.Sqrt(most))},
		Lp:         results.Interval{Lower: missing, Upper: missing},
		DecayScale: missing, DecayRate: missing, LeastSquaresError: missing, BezoutError: missing, SubbandChange: missing,
	}
}

// costs predicts the traffic and memory of Algorithm 1 from the sizes of balls.
func costs(p *plan.Plan, radii []int, dimension int) (costs []results.Cost, estimated bool) {
	balls := world.SampleBalls(p.World.Graph, p.Algorithm1(slices.Max(radii)).Traits().Ball, 2e8)
	// price is the cost of every agent taking part in some exchanges.
	price := func(exchanges ...method.Exchange) results.Load {
		var messages, hops, bytes float64
		for _, e := range exchanges {
			sent := balls.Total(func(i int) float64 {
				return float64(transmissions(balls.Balls[i], balls.Forwarders[i], e, p.Network.Delivery))
			})
			messages += balls.Total(func(i int) float64 { return float64(balls.Balls[i].Within(e.Radius) - 1) })
			hops, bytes = hops+sent, bytes+sent*float64(e.Bytes())
		}
		return measure.Load(messages, hops, bytes)
	}
	for _, radius := range radii {
		m := p.Algorithm1(radius)
		of := m.Traits().Exchange
		footprint := func(ball network.Shells) float64 { return float64(8 * m.Memory(ball.Within).Device) }
		costs = append(costs, results.Cost{
			Radius: radius, Delta: p.Delta(radius, dimension),
			Setup: price(of(method.PhaseAnalysis), of(method.PhaseGather)), U: price(of(method.PhaseU)), V: price(of(method.PhaseV)),
			Memory:         results.Memory{Mean: results.Number(balls.Mean(footprint)), Largest: results.Number(balls.Largest(footprint))},
			SimulatorBytes: results.Number(p.NeedOf(m, balls).Least(1)),
		})
	}
	return costs, len(balls.Balls) < p.World.Len()
}

// transmissions counts the transmissions of one agent in an exchange. Scattered values share none.
func transmissions(ball, forwarders network.Shells, e method.Exchange, delivery string) int {
	switch {
	case e.Scattered || delivery == "unicast":
		return ball.TotalHops(e.Radius)
	case delivery == "multicast":
		return ball.Within(e.Radius) - 1
	}
	return forwarders.Within(e.Radius)
}
