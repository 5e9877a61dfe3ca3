package async

import (
	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
)

// iteration is the state of the two steps that a timer sets off.
type iteration struct {
	// The proposals are the problem's U, less its coupling times the totals.
	problem recovery.Problem
	// begun is true once the agent has its subbands. outdated is true if the problem is yet to be solved for them.
	begun, outdated bool
	// These have the newest that each peer has sent, and the agent's own in slot 0.
	proposals, totals newest
	proposed          []sensor.Outgoing // by slot

	own   sensor.Averaged
	total sensor.Outgoing
	// The output is (origin + own.X) / scale. Without erasure the origin is 0.
	origin, scale float64
}

// emptied returns the state before the first turn, in the memory of this one.
func (i *iteration) emptied() iteration {
	i.proposals.reset(0, 0)
	i.totals.reset(0, 0)
	return iteration{problem: i.problem, proposals: i.proposals, totals: i.totals, proposed: i.proposed[:0], scale: 1}
}

func (k *agent) beginIteration(t *method.Turn) {
	m, i := k.method, &k.iterate
	i.proposals.reset(t.Radio.Within(m.Problem.Radius), 1)
	i.totals.reset(t.Radio.Within(m.Problem.UpdateRadius()), 1)
	i.proposed, i.own.Past = kernel.Zeros(i.proposed, len(i.proposals.rounds)), method.NewHistory(m.Rule, 1)
	// With erasure the subbands change as keepers restore them, and the matrices mostly do not.
	i.problem.Reuse = m.Reuse || m.erasure()
}

// pose follows a change of the subbands, if anew, or of the suspects. With erasure more news often comes
// before the next firing, so the problem is solved only then.
func (k *agent) pose(t *method.Turn, anew bool) {
	i, settings, z := &k.iterate, &k.method.Problem, k.setup.subbands()
	z.changed, i.totals.changed, i.begun = false, true, true
	for g := range k.filter.sensor.Graphs(t, settings.UpdateRadius(), 1) {
		i.scale = k.filter.cascade.ScaleOf(g.Ball, 0)
		if k.keeper == nil {
			i.problem.SolveWhole(t, settings, g, func(slot int32) recovery.Pair { return recovery.Pair(z.of(slot)) })
			continue
		}
		i.origin, _ = k.filter.cascade.Reading(0, 0)
		i.outdated = k.keeper.Regroup(t, g) != 0 || anew || i.outdated
	}
}

// propose sends x(i) + u_k(i) to each living i of B(k, r) for which it has moved, given a view of x. It returns
// all the proposals by place, in scratch memory.
func (k *agent) propose(t *method.Turn, view []float64) []float64 {
	i := &k.iterate
	proposals := append(t.Scratch.Sum[:0], i.problem.U...)
	t.Scratch.Sum, i.totals.changed = proposals, false
	i.problem.Subtract(t, proposals, view, 1)
	for place := range proposals {
		proposals[place] += view[i.problem.Slots[place]]
	}

	i.proposals.put(0, t.Round, proposals[:1])
	for place := 1; place < i.problem.Inner; place++ {
		slot := i.problem.Slots[place]
		if proposed := &i.proposed[slot]; !k.watch.suspects(slot) && k.due(proposed, proposals[place]) {
			t.Radio.Send(sensor.Single(method.PhaseU, proposed.Sent), slot, 0)
		}
	}
	return proposals
}

// hasSay reports whether a peer's proposal counts. Without erasure one that is yet to come counts as 0, and
// so need not be sent if it is. A peer that the agent has given up on has no say.
func (k *agent) hasSay(slot int32) bool {
	if k.watch == nil {
		return k.iterate.proposals.has(slot) || k.setup.subbands().has(slot)
	}
	return k.iterate.proposals.has(slot) && !k.watch.suspects(slot)
}

// average moves x(k) to the mean of the proposals, and sends it if it has moved.
func (k *agent) average(t *method.Turn) {
	m, i := k.method, &k.iterate
	sum, count := 0.0, 0.0
	for _, slot := range i.problem.Slots[:i.problem.Inner] {
		if k.hasSay(slot) {
			sum, count = sum+i.proposals.values[slot], count+1
		}
	}
	i.proposals.changed = false
	k.unfinished = i.own.Step(m.Rule, sum/count, m.Tolerance) || k.unfinished
	if k.due(&i.total, i.own.X) {
		i.totals.values[0] = i.total.Sent // it proposes from the same x as its peers do
		to := k.receivers(t, m.Problem.UpdateRadius())
		if len(to) == t.Radio.Within(t.Radius) {
			to = nil // which is quicker
		}
		t.Radio.Broadcast(sensor.Single(method.PhaseV, i.totals.values[:1]...), to)
	}
}
