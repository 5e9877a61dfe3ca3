// Package recovery is how Algorithm 1 does without the dead, whatever its timing: the local problem that
// lacks their rows, the choice of their keepers, and the probe that finds the values left free.
package recovery

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Pair is one trial's value and its probe, or its two subbands.
type Pair = [fabric.MaxParts]float64

// Ball is an agent's, in some trials.
type Ball struct {
	sensor.Graph
	// These are made on first use.
	walker *network.Walker
	slots  []int32
	// solved is the last problem that was factored on this ball, and opening its opening.
	solved  *Problem
	opening *localsolve.Opening
}

// allSlots returns that of each place, in memory that outlasts the ball.
func (b *Ball) allSlots() []int32 {
	if b.slots == nil {
		b.slots = make([]int32, b.Len())
		for place := range b.slots {
			b.slots[place] = b.Slot(sensor.Place(place))
		}
	}
	return b.slots
}

// Problem is the local problem of one trial, whose ball may have lost vertices, or their rows.
type Problem struct {
	// Slots has that of each place in the ball, whose other problems share it. Of the places, so many are within r.
	Slots []int32
	Inner int
	// U has a row for each place solved for.
	U        []float64
	Coupling localsolve.Coupling

	erased []bool // by place
	// overhang is how far beyond r the agent solves, for dead vertices.
	overhang int
	// kept is nil unless the matrices are to be used again.
	kept *localsolve.Opening
}

// Reset replaces all but the memory. Nothing reads the coupling before it is factored anew.
func (p *Problem) Reset() {
	*p = Problem{erased: p.erased[:0], Coupling: p.Coupling, U: p.U[:0]}
}

// Pose says whose rows are erased, and how far the farthest adoptee is beyond r. It reports whether
// either has changed.
func (p *Problem) Pose(settings *localsolve.Problem, b *Ball, overhang int, erased func(slot int32) bool) (changed bool) {
	changed = overhang != p.overhang
	p.erased, p.overhang = kernel.Resize(p.erased, b.Shells.Within(settings.GatherRadius())), overhang
	for place, was := range p.erased {
		p.erased[place] = erased(b.Slot(sensor.Place(place)))
		changed = changed || p.erased[place] != was
	}
	return changed
}

// Solve builds the matrices, and sets U to u_k at x = 0, in a single column. z has the subbands of so
// many trials, by slot.
func (p *Problem) Solve(t *method.Turn, settings *localsolve.Problem, b *Ball, z kernel.Rows, lane, width int) {
	work := &t.Scratch.Workspace
	p.Slots, p.Inner = b.allSlots(), b.Shells.Within(settings.Radius)
	if p.kept != nil {
		b.opening = p.kept
	} else {
		p.factor(*settings, work, b)
	}
	z = kernel.Rows{Values: column(t, z, p.Slots[:len(p.erased)], lane, width), Index: t.Scratch.Index[:0], Stride: 1}
	for place := range int32(len(p.erased)) {
		z.Index = append(z.Index, 2*place)
	}
	t.Scratch.Index = z.Index
	rows := b.Shells.Within(settings.Radius + p.overhang)
	p.U = kernel.Resize(p.U, 2*rows)[:rows] // with room for the probe
	b.opening.Solve(p.U, z, work)
}

// Keep has the matrices that Solve has just built used until the next Reset. Nothing may be erased meanwhile.
func (p *Problem) Keep(b *Ball) {
	if p.kept == nil {
		p.kept = b.opening.Clone()
	}
}

// AddProbe gives U the probe's column.
func (p *Problem) AddProbe() {
	p.U = p.U[:2*len(p.U)]
	AddProbeColumns(p.U, 1)
}

// Warm starts to fetch what Subtract will need from memory.
func (p *Problem) Warm() {
	kernel.Prefetch(p.Slots)
	kernel.Prefetch(p.U)
	p.Coupling.Warm()
}

// Subtract takes F⁻¹H·v from U, which must have the probe's column. v has so many trials, by slot.
func (p *Problem) Subtract(t *method.Turn, v kernel.Rows, lane, width int) {
	own := kernel.Rows{Index: t.Scratch.Sequence(len(p.Slots)), Values: column(t, v, p.Slots, lane, width), Stride: 2}
	p.Coupling.Update(p.U, 2, own, &t.Scratch.Workspace)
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
func (p *Problem) factor(settings localsolve.Problem, work *localsolve.Workspace, b *Ball) {
	if last := b.solved; last != nil && last.overhang == p.overhang && slices.Equal(last.erased, p.erased) {
		p.Coupling.CopyFrom(&last.Coupling)
		return
	}
	erased := p.erased
	if !slices.Contains(erased, true) {
		erased = nil
	}
	if settings.Overhang = p.overhang; b.solved == nil {
		work.Assemble(b.Ball, &settings)
	}
	b.opening, b.solved = work.FactorWithout(b.Ball, &settings, erased, &p.Coupling), p
}
