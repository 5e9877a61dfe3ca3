package scenario

import (
	"context"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/scenario/internal/central"
	"github.com/sdnsim/sdnsim/scenario/internal/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// judge compares the values that the agents hold with the central solution.
func (p *plan) judge(ctx context.Context, m *measurement, t *trial, run *engine.Trial) {
	solution := p.solution(ctx, t, run)
	gap := compare(solution, run.Output, func(v int) bool { return run.States[v].HasValue() })
	scale := gap.signalMax
	if scale == 0 {
		scale = 1
	}
	allowed := 1e-6 * scale
	switch m.settled = run.Status <= engine.Converged; p.protocol.Method {
	case agent.Local:
		allowed = max(allowed, 100*p.Solver.Tolerance)
		m.settled = m.settled && (!p.protocol.Fixed || run.Change[len(run.Change)-1] <= p.Solver.Tolerance)
	case agent.Chebyshev:
		allowed = max(allowed, 100*p.Solver.Tolerance*scale)
	default:
	}
	if m.SolutionError = results.Number(gap.errorMax / scale); !slices.ContainsFunc(run.States, engine.State.HasValue) {
		m.SolutionError = missing
	}
	// Agents that lack a message for good often never rest: each one that falls
	// asleep shifts its neighbours' means, and is woken again.
	repairable := p.protocol.Totals && (p.protocol.Erasure || m.Faults.Dead == 0)
	hopeless := m.Traffic["total"].Dropped > 0 && !repairable && run.Status != engine.Diverged
	m.wrong = (m.settled || hopeless) && !(float64(m.SolutionError) <= allowed/scale)
	// A keeper's value counts as recovered only if it is right.
	for v, state := range run.States {
		if state == engine.Adopted && math.Abs(run.Output[v]-solution[v]) <= allowed {
			m.Faults.Recovered++
		}
	}
}

// solution returns the answer that the protocol is meant to give: that of a
// network with no crash and no loss, or with erasure that of the data left.
func (p *plan) solution(ctx context.Context, t *trial, run *engine.Trial) []float64 {
	in, protocol := &t.faulty, &p.protocol
	if !p.processes() && len(in.LowShots)+len(in.HighShots) == 0 {
		return in.Reading // the reconstruction is perfect
	}
	graph := p.world.Graph
	problem := central.Problem{Reading: in.Reading, LowShots: in.LowShots, HighShots: in.HighShots, Low: run.Low, High: run.High}
	if protocol.Erasure {
		gone := map[int32]bool{}
		for _, crash := range in.crashes[engine.AtStart] {
			gone[crash.Vertex] = true
		}
		graph = graph.Filter(func(v, w int32) bool { return !gone[v] && !gone[w] })
		for v, state := range run.States {
			if state >= engine.Adopted && !gone[int32(v)] {
				problem.Erased = append(problem.Erased, int32(v))
			}
		}
	}
	return central.New(graph).Solve(protocol, problem, func() bool { return ctx.Err() != nil })
}
