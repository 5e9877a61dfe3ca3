package algorithm1

import (
	"math/bits"

	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// problem is that of a trial in which the agent's ball has lost vertices, or their rows. The
// other trials share the solver's matrices, which therefore last from trial to trial.
type problem struct {
	recovery.Problem
	adoptees []adoptee
}

// reset replaces all but the memory.
func (p *problem) reset() {
	p.Reset()
	*p = problem{Problem: p.Problem, adoptees: p.adoptees[:0]}
}

// regroup drops the suspects' rows in some trials, finds their keepers, and solves anew.
func (e *erasure) regroup(k *solver, t *method.Turn, lanes fabric.Lanes) {
	if lanes == 0 {
		return
	}
	for g := range k.sensor.Graphs(t, k.method.reach(), lanes) {
		near := &recovery.Ball{Graph: g}
		for lane := range g.Lanes.All() {
			e.regroupIn(k, t, near, lane)
		}
	}
}

func (e *erasure) regroupIn(k *solver, t *method.Turn, near *recovery.Ball, lane int) {
	p, settings := &e.problems[lane], &k.method.Problem
	erased := func(slot int32) bool {
		return (e.suspected[slot] | ^k.sensor.Arrived(t, e.totals.z.Index[slot])).Has(lane)
	}
	if changed := p.Pose(settings, near, e.appointKeepers(k, near, lane), erased); !changed && e.damaged.Has(lane) {
		return
	}
	e.damaged |= 1 << lane
	p.Solve(t, settings, near, e.totals.z, lane, k.sensor.Width)
	p.AddProbe()
	p.subtract(k, t, e.totals.changeBy(t, e.totals.view).Rows, lane) // from x = 0 to the agent's view
}

func (e *erasure) subtract(k *solver, t *method.Turn, v change) {
	if t.Lanes&v.lanes&^e.damaged != 0 {
		e.totals.subtract(k, t, v)
	}
	damaged := t.Lanes & v.lanes & e.damaged
	for lane := range damaged.All() {
		if later := damaged >> lane >> 1; later != 0 {
			e.problems[lane+1+bits.TrailingZeros64(uint64(later))].Warm()
		}
		e.problems[lane].subtract(k, t, v.Rows, lane)
	}
}

// subtract takes F⁻¹H·v from one trial's u_k, and puts that in the outbox.
func (p *problem) subtract(k *solver, t *method.Turn, v kernel.Rows, lane int) {
	outbox, width := k.u(t), k.sensor.Width
	p.Subtract(t, v, lane, width)
	for place, slot := range p.Slots[:p.Inner] {
		at := 2*int(slot)*width + lane
		outbox[at], outbox[at+width] = p.U[2*place], p.U[2*place+1]
	}
}
