package algorithm1

import (
	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Once the subbands of the dead are restored, most trials have the matrices of a healthy network, and
// share the solver's. A trial is damaged if it needs a local problem of its own: its ball has a vertex
// that is lost or was dead at the start, or its subbands have changed since the first step 1.

// solveFirst takes the first step 1.
func (e *erasure) solveFirst(k *solver, t *method.Turn) {
	e.solved = true
	e.keeper.Review(t.Lanes)
	damaged := t.Lanes & (k.sensor.Altered(k.method.updateRadius()) | e.keeper.Damaged())
	if damaged != t.Lanes {
		k.solve(t, e.withRestored(t, t.Lanes&^damaged))
	}
	e.solveApart(k, t, damaged)
}

// withRestored returns the subbands that were gathered, with those that keepers have sent in some trials.
func (e *erasure) withRestored(t *method.Turn, lanes fabric.Lanes) kernel.Rows {
	z, width := e.totals.z, e.totals.width
	copied := false
	e.keeper.EachSubbands(lanes, func(slot int32, lane int, subbands recovery.Pair) {
		if !copied {
			z, copied = copyOf(t, z), true
		}
		row := z.At(int(slot), 2*width)
		row[lane], row[width+lane] = subbands[0], subbands[1]
	})
	return z
}

// copyOf returns some subbands in scratch memory, with a row of its own for each slot.
func copyOf(t *method.Turn, z kernel.Rows) kernel.Rows {
	all := kernel.Rows{Index: t.Scratch.Index[:0], Values: t.Scratch.Outgoing[:0], Stride: z.Stride}
	for slot := range z.Index {
		all.Index, all.Values = append(all.Index, int32(2*slot)), append(all.Values, z.At(slot, 2*z.Stride)...)
	}
	t.Scratch.Index, t.Scratch.Outgoing = all.Index, all.Values
	return all
}

// solveApart gives some trials a local problem of their own, and solves it from the agent's view.
func (e *erasure) solveApart(k *solver, t *method.Turn, lanes fabric.Lanes) {
	if lanes == 0 {
		return
	}
	e.damaged |= lanes
	e.problems = kernel.Resize(e.problems, k.sensor.Width)
	for g := range k.sensor.Graphs(t, k.method.updateRadius(), lanes) {
		for lane := range g.Lanes.All() {
			e.keeper.Solve(t, &e.problems[lane], g, lane)
			e.subtractApart(k, t, e.totals.view, lane)
		}
	}
}

func (e *erasure) subtract(k *solver, t *method.Turn, v change) {
	moved := t.Lanes & v.lanes
	if moved&^e.damaged != 0 {
		e.totals.subtract(k, t, v)
	}
	for lane := range (moved & e.damaged).All() {
		e.subtractApart(k, t, v.Values, lane)
	}
}

// subtractApart takes F⁻¹H·v from a damaged trial's u_k, and puts that in the outbox. v is laid out like the view.
func (e *erasure) subtractApart(k *solver, t *method.Turn, v []float64, lane int) {
	p, outbox, width := &e.problems[lane], k.u(t), k.sensor.Width
	p.Subtract(t, p.U, v[lane:], width)
	for place, slot := range p.Slots[:p.Inner] {
		outbox[int(slot)*width+lane] = p.U[place]
	}
}
