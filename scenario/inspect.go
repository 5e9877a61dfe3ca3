package scenario

import (
	"context"
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/internal/central"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Inspect describes each different graph and bank in the sweep, and predicts
// the cost of each radius. dimension is the Beurling dimension for the bounds,
// or 0 to estimate it.
func (s *Scenario) Inspect(ctx context.Context, dimension int) (*results.Inspection, error) {
	radii := []int{0, 1, 2, 3, 4}
	for _, point := range s.document.Points {
		radii = append(radii, point.Solver.Radius)
	}
	slices.Sort(radii)
	radii = slices.Compact(radii)
	var setups []results.Setup
	seen := map[string]bool{}
	for _, point := range s.document.Points {
		p, err := s.plan(point)
		if err != nil {
			return nil, err
		}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if key := fmt.Sprint(p.world.key, p.analysis.Pair); !seen[key] {
			seen[key] = true
			setup := results.Setup{Params: s.params(point), Graph: p.world.structure(dimension), Bank: p.stability(dimension)}
			setup.Radii, setup.Estimated = p.costs(radii, dimension)
			setups = append(setups, setup)
		}
	}
	return &results.Inspection{Format: results.Format, Setup: setups[0], Others: setups[1:]}, nil
}

func (w *world) structure(dimension int) results.Structure {
	const listedRadii = 9
	growth, bounds := w.growth(), w.bounds(nil, dimension)
	listed := min(listedRadii, len(growth.Mean))
	s := results.Structure{
		Graph: w.size(), MinDegree: w.Len(), MeanDegree: results.Number(len(w.Adjacent)) / results.Number(w.Len()),
		MeanBall: numbers(growth.Mean[:listed], 1), LargestBall: growth.Largest[:listed],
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

func (p *plan) stability(dimension int) results.Stability {
	a, bounds := p.analysis, p.world.bounds(p.analysis, dimension)
	interval := func(lower, upper float64) results.Interval {
		return results.Interval{Lower: results.Number(lower), Upper: results.Number(upper)}
	}
	least, most := central.New(p.world.Graph).Range(a.Gram)
	scale, rate := bounds.Decay()
	s := results.Stability{
		Bandwidth: a.Bandwidth(), SeparatesConstant: a.SeparatesConstant(),
		Kappa: results.Number(a.Condition()), KappaOnGraph: results.Number(most / least),
		L2: interval(bounds.StabilityL2()), Lp: interval(bounds.StabilityLp()),
		DecayScale: results.Number(scale), DecayRate: results.Number(rate),
		LeastSquaresError: results.Number(bounds.LeastSquaresError()), BezoutError: missing,
		SubbandChange: results.Number(max(p.protocol.Lowpass.MaxChange(), p.protocol.Highpass[0].MaxChange())),
	}
	// A bank that is run by least squares need not have a Bezout synthesis.
	if synthesis, err := a.Bezout(p.Bank.Lift, p.Bank.Free); err == nil {
		s.BezoutError = results.Number(bounds.BezoutError(synthesis))
	}
	return s
}

// costs predicts the traffic and memory of Algorithm 1 from the sizes of balls.
func (p *plan) costs(radii []int, dimension int) (costs []results.Cost, estimated bool) {
	protocol := agent.Protocol{Problem: p.protocol.Problem, Highpass: p.protocol.Highpass, Fixed: p.protocol.Fixed, Final: p.protocol.Final}
	protocol.Radius = slices.Max(radii)
	balls := sampleBalls(p.world.Graph, protocol.Reach(), 2e8)
	// exchange is the cost of every agent sending some values to a radius.
	exchange := func(radius, values int) results.Load {
		var messages, hops float64
		for _, ball := range balls.balls {
			messages += float64(ball.Within(radius) - 1)
			hops += float64(ball.TotalHops(radius))
		}
		scale := float64(p.world.Len()) / float64(len(balls.balls))
		return load(scale*messages, scale*hops, scale*hops*float64(fabric.HeaderBytes+8*values))
	}
	for _, protocol.Radius = range radii {
		footprint := func(ball network.Shells) float64 { return float64(protocol.Footprint(ball.Within)) }
		analysis, gather := exchange(protocol.Bandwidth(), 1), exchange(protocol.GatherRadius(), 2)
		costs = append(costs, results.Cost{
			Radius: protocol.Radius, Delta: results.Number(p.world.bounds(p.analysis, dimension).Contraction(protocol.Radius)),
			Setup: results.Load{
				Messages: analysis.Messages + gather.Messages, Transmissions: analysis.Transmissions + gather.Transmissions, Bytes: analysis.Bytes + gather.Bytes,
			},
			U: exchange(protocol.Radius, 1), V: exchange(protocol.Reach(), 1),
			Memory:         results.Memory{Mean: results.Number(balls.mean(footprint)), Largest: results.Number(balls.largest(footprint))},
			SimulatorBytes: results.Number(p.needOf(&protocol, balls).least(1)),
		})
	}
	return costs, len(balls.balls) < p.world.Len()
}
