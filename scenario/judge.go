package scenario

import (
	"context"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/internal/central"
	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// wrongLevel is the relative distance from the solution beyond which an answer
// counts as off.
const wrongLevel = 1e-6

// yardstick is the answer that the protocol is meant to give in one trial: that
// of a network with no crash and no loss, or with erasure that of the data left.
type yardstick struct {
	solution []float64
	// free marks the values that the data left does not determine. It is nil
	// where no verdict depends on it.
	free []bool
	// retains is true if agents died in mid-run. A keeper may then hold a good
	// value from before, though it is free now.
	retains bool
	unit    float64
}

// gap returns how far the values held are from the solution, and its size.
func (y *yardstick) gap(run *engine.Trial) (distance, scale float64) {
	n := compare(y.solution, run.Output, func(v int) bool { return run.States[v].HasValue() && (!y.retains || !y.free[v]) })
	// A solution that is all rounding error gives no scale.
	return n.errorMax, max(n.signalMax, 1e-3*y.unit)
}

// off reports whether the values held are not the solution.
func (y *yardstick) off(run *engine.Trial) bool {
	distance, scale := y.gap(run)
	return !(distance <= wrongLevel*scale)
}

// yardstick solves a trial centrally. With approximate, it keeps the error that
// the Chebyshev solver has by design.
func (p *plan) yardstick(ctx context.Context, t *trial, run *engine.Trial, approximate bool) *yardstick {
	in, protocol := &t.faulty, &p.protocol
	y := &yardstick{solution: in.Reading, unit: p.unit(t.index)}
	problem := &central.Problem{
		Reading: in.Reading, LowShots: in.LowShots, HighShots: in.HighShots, Bands: run.Bands,
		Approximate: approximate, Halted: func() bool { return ctx.Err() != nil },
	}
	if protocol.Erasure {
		problem.Erased = t.erased(run)
	}
	perfect := !p.processes() && len(in.LowShots)+len(in.HighShots) == 0 && !approximate
	if perfect && len(problem.Erased) == 0 {
		return y
	}
	filterer := central.New(p.survivingGraph(t))
	if !perfect {
		y.solution = filterer.Solve(protocol, problem)
	}
	y.retains = len(problem.Erased) > 0 && t.diesInMidRun()
	if y.retains || len(problem.Erased) > 0 && p.settled(t, run) {
		y.free = make([]bool, len(y.solution))
		for _, v := range filterer.Free(protocol, problem) {
			y.free[v] = true
		}
		for _, crash := range in.crashes[engine.AtStart] {
			y.free[crash.Vertex] = true
		}
	}
	return y
}

// settled reports whether the agents came to rest.
func (p *plan) settled(t *trial, run *engine.Trial) bool {
	if p.protocol.Method == agent.Local && p.protocol.Fixed && !(run.Change[len(run.Change)-1] <= p.tolerance(t.index)) {
		return false
	}
	return run.Status <= engine.Converged
}

// judge compares the values that the agents hold with the central solution.
func (p *plan) judge(ctx context.Context, m *measurement, t *trial, run *engine.Trial) {
	y := p.yardstick(ctx, t, run, false)
	distance, scale := y.gap(run)
	m.SolutionError = results.Number(distance / scale)
	if !slices.ContainsFunc(run.States, engine.State.HasValue) {
		m.SolutionError = missing
	}
	switch p.protocol.Method {
	case agent.Local:
		m.tolerance = p.tolerance(t.index) / scale
	case agent.Chebyshev:
		m.tolerance = p.protocol.Tolerance
	default:
	}
	// Step 6 bounds the last change, and a slow iteration ends many of those away.
	allowed := scale * min(max(100*m.tolerance, wrongLevel), 0.1)
	blanked := false
	for v, state := range run.States {
		// A keeper's value counts as recovered only if it is right.
		if state == engine.Adopted && math.Abs(run.Output[v]-y.solution[v]) <= allowed {
			m.Faults.Recovered++
		}
		blanked = blanked || y.free != nil && !y.free[v] && !state.HasValue()
	}
	p.countStranded(m, t, run)
	answered := m.SolutionError.Finite() || m.Faults.Dead == m.Faults.MissingReadings
	m.met = p.settled(t, run) && answered && distance <= allowed && !blanked && m.Faults.Stranded == 0
	m.verdict = p.firstVerdict(ctx, m, t, run, y)
}

// countStranded counts the dead vertices that need a keeper and have none.
func (p *plan) countStranded(m *measurement, t *trial, run *engine.Trial) {
	protocol := &p.protocol
	if !protocol.Erasure || protocol.Method != agent.Local || protocol.KeeperRadius() >= protocol.Bandwidth() {
		return
	}
	var alive []int32
	for v, state := range run.States {
		if state < engine.Adopted {
			alive = append(alive, int32(v))
		}
	}
	for _, hops := range p.survivingGraph(t).Distances(alive...) {
		if int(hops) > protocol.KeeperRadius() && int(hops) <= protocol.Bandwidth() {
			m.Faults.Stranded++
			// Half this radius would find a keeper too, but the iteration may then diverge.
			m.radiusNeeded = max(m.radiusNeeded, int(hops))
		}
	}
}
