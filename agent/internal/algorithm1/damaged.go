package algorithm1

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// pair is one trial's value and its probe, or its two subbands.
type pair = [fabric.MaxParts]float64

// problem is the local problem of a trial in which the agent's ball has lost vertices, or
// their rows. The other trials share the solver's matrices, which therefore last from trial
// to trial.
type problem struct {
	// slots has that of each place in the trial's ball. Of the places, so many are within r.
	slots  []int32
	inner  int
	erased []bool // by place
	// overhang is how far beyond r the agent solves, for dead vertices.
	overhang int
	coupling localsolve.Coupling
	u        []float64 // a pair for each place solved for
	adoptees []adoptee
}

// reset replaces all but the memory. Nothing reads the coupling before it is factored anew.
func (p *problem) reset() {
	*p = problem{slots: p.slots[:0], erased: p.erased[:0], coupling: p.coupling, u: p.u[:0], adoptees: p.adoptees[:0]}
}

// column copies one trial's pairs, for some slots, out of rows that hold several trials.
func column(t *method.Turn, rows kernel.Rows, slots []int32, lane, width int) []float64 {
	pairs := kernel.Resize(t.Scratch.Column, 2*len(slots))
	for place, slot := range slots {
		at := int(rows.Index[slot])*rows.Stride + lane
		pairs[2*place], pairs[2*place+1] = rows.Values[at], rows.Values[at+width]
	}
	t.Scratch.Column = pairs
	return pairs
}

// factor builds a problem's matrices, or copies those of the last trial that had the same.
func (p *problem) factor(settings localsolve.Problem, work *localsolve.Workspace, g *searchableBall) (err error) {
	if last := g.solved; last != nil && last.overhang == p.overhang && slices.Equal(last.erased, p.erased) {
		p.coupling.CopyFrom(&last.coupling)
		return nil
	}
	erased := p.erased
	if !slices.Contains(erased, true) {
		erased = nil
	}
	g.solved, settings.Overhang = p, p.overhang
	g.opening, err = work.Factor(g.Ball, &settings, erased, &p.coupling)
	return err
}

// solve finds one trial's u_k for the agent's view.
func (e *erasure) solve(k *solver, t *method.Turn, g *searchableBall, lane int) error {
	p, work, settings := &e.problems[lane], &t.Scratch.Workspace, k.method.Problem
	p.slots, p.inner = kernel.Resize(p.slots, g.Len()), g.Shells.Within(settings.Radius)
	for place := range p.slots {
		p.slots[place] = g.Slot(sensor.Place(place))
	}
	if err := p.factor(settings, work, g); err != nil {
		return err
	}
	z := kernel.Rows{Index: t.Scratch.Index[:0], Values: column(t, e.totals.z, p.slots[:len(p.erased)], lane, k.sensor.Width), Stride: 1}
	for place := range int32(len(p.erased)) {
		z.Index = append(z.Index, 2*place)
	}
	t.Scratch.Index = z.Index
	p.u = kernel.Resize(p.u, 2*g.Shells.Within(settings.Radius+p.overhang))
	g.opening.Solve(p.u, z, work)
	addProbeColumns(p.u, 1)
	p.subtract(k, t, e.totals.rows(t, e.totals.view), lane) // from x = 0 to the agent's view
	return nil
}

func (e *erasure) subtract(k *solver, t *method.Turn, v kernel.Rows) {
	if t.Lanes&^e.damaged != 0 {
		e.totals.subtract(k, t, v)
	}
	for lane := range (t.Lanes & e.damaged).All() {
		e.problems[lane].subtract(k, t, v, lane)
	}
}

// subtract takes F⁻¹H·v from one trial's u_k, and puts that in the outbox.
func (p *problem) subtract(k *solver, t *method.Turn, v kernel.Rows, lane int) {
	own := kernel.Rows{Index: t.Scratch.Sequence(len(p.slots)), Values: column(t, v, p.slots, lane, k.sensor.Width), Stride: 2}
	p.coupling.Update(p.u, 2, own, &t.Scratch.Workspace)
	outbox, width := k.u(t), k.sensor.Width
	for place, slot := range p.slots[:p.inner] {
		at := 2*int(slot)*width + lane
		outbox[at], outbox[at+width] = p.u[2*place], p.u[2*place+1]
	}
}
