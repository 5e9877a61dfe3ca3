package scenario

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// measureDamage compares a trial with the same trial without its faults.
func (p *plan) measureDamage(m *measurement, t *trial, run, baseline *engine.Trial) {
	distance := p.world.Distances(slices.Collect(maps.Keys(t.struck))...)
	largest := make([]float64, slices.Max(distance)+1)
	radius, reach := int32(-1), int32(0)
	level := p.affectedLevel(t.index)
	for v, hops := range distance {
		if hops < 0 {
			continue
		}
		change := math.Abs(run.Output[v] - baseline.Output[v])
		if largest[hops] = max(largest[hops], change); !(change <= level) {
			m.Faults.Affected++
			radius = max(radius, hops)
		}
		if run.Low[v] != baseline.Low[v] || run.High[v] != baseline.High[v] {
			reach = max(reach, hops)
		}
	}
	if m.ErrorByDistance = numbers(largest, 1); radius >= 0 {
		m.Faults.AffectedRadius = results.Number(radius)
	}
	// Theorem VI.1 bounds the response to the faults read as shots in the
	// subbands. It is about one level of least-squares synthesis.
	shots := floats.Distance(run.Low, baseline.Low, 1) + floats.Distance(run.High, baseline.High, 1)
	if p.protocol.Method == agent.Bezout || p.protocol.Levels() > 1 || shots == 0 {
		return
	}
	scale, rate := p.world.bounds(p.analysis, 0).Decay()
	for hops := range int32(len(largest)) {
		m.DecayBound = append(m.DecayBound, results.Number(shots*scale*math.Exp(-rate*float64(max(0, hops-reach)))))
	}
}
