package recovery

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/localsolve"
)

// Problem is the local problem of one trial, whose ball may lack those dead at the start, and the lost.
type Problem struct {
	// Slots has the slot of each place in the ball. Of the places, Inner are within r.
	Slots []int32
	Inner int
	// U is u_k at x = 0, for each place that the agent proposes for.
	U        []float64
	Coupling localsolve.Coupling
	// Reuse keeps the matrices for as long as they apply, at a cost in memory.
	Reuse bool

	// These say which matrices the problem has. opening is nil unless they are kept.
	lost     []bool // by place
	overhang int
	opening  *localsolve.Opening
}

// Forget drops the matrices, which is needed when the ball or the bank changes.
func (p *Problem) Forget() { p.opening = nil }

// SolveWhole solves a problem from which nobody is lost, given the subbands of each slot.
func (p *Problem) SolveWhole(t *method.Turn, settings *localsolve.Problem, g sensor.Graph, subbands func(slot int32) Pair) {
	p.solve(t, settings, g, 0, func(slot int32) (Pair, bool) { return subbands(slot), false })
}

// rowOf gives all that a local problem takes from the vertex in a slot.
type rowOf func(slot int32) (subbands Pair, lost bool)

func (p *Problem) solve(t *method.Turn, settings *localsolve.Problem, g sensor.Graph, overhang int, row rowOf) {
	p.Slots, p.Inner = kernel.Resize(p.Slots, g.Len()), g.Shells.Within(settings.Radius)
	for place := range p.Slots {
		p.Slots[place] = g.Slot(sensor.Place(place))
	}
	rows := g.Shells.Within(settings.GatherRadius())
	changed := overhang != p.overhang || rows != len(p.lost)
	p.lost, p.overhang = kernel.Resize(p.lost, rows), overhang
	z := kernel.Rows{Index: t.Scratch.Index[:0], Values: t.Scratch.Column[:0], Stride: 1}
	for place, slot := range p.Slots[:rows] {
		subbands, lost := row(slot)
		changed, p.lost[place] = changed || lost != p.lost[place], lost
		z.Index, z.Values = append(z.Index, int32(len(z.Values))), append(z.Values, subbands[:]...)
	}
	t.Scratch.Index, t.Scratch.Column = z.Index, z.Values

	opening := p.opening
	if opening == nil || changed {
		opening = p.factor(&t.Scratch.Workspace, *settings, g)
	}
	p.U = kernel.Resize(p.U, g.Shells.Within(settings.Radius+overhang))
	opening.Solve(p.U, z, &t.Scratch.Workspace)
}

func (p *Problem) factor(work *localsolve.Workspace, settings localsolve.Problem, g sensor.Graph) *localsolve.Opening {
	lost := p.lost
	if !slices.Contains(lost, true) {
		lost = nil // which is quicker
	}
	settings.Overhang = p.overhang
	opening := work.Factor(g.Ball, &settings, lost, &p.Coupling)
	if p.opening = nil; p.Reuse {
		p.opening = opening.Clone()
	}
	return opening
}

// Subtract takes F⁻¹H·v from a u that has a value for each of U. v is by slot, with one value in each row.
func (p *Problem) Subtract(t *method.Turn, u, v []float64, stride int) {
	p.Coupling.Update(u, 1, kernel.Rows{Index: p.Slots, Values: v, Stride: stride}, &t.Scratch.Workspace)
}
