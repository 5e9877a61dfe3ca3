package async

import (
	"math"

	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/step3"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// iteration is the state of the two steps that a timer sets off.
type iteration struct {
	// The proposals are the problem's U, less its coupling times the totals.
	problem recovery.Problem
	// These have the newest that each peer has sent, and the agent's own in slot 0.
	proposals, totals newest
	proposed          []outgoing // by slot
	own               value
}

// value is one that the agent takes steps 3 and 4 for: its own, or that of a dead vertex.
type value struct {
	x     recovery.Pair
	scale float64 // between the reading and x
	past  step3.History
	total outgoing
}

func (i *iteration) solved() bool { return len(i.problem.U) > 0 }

// emptied returns the state before the first turn, in the memory of this one.
func (i *iteration) emptied() iteration {
	i.proposals.reset(0, 0)
	i.totals.reset(0, 0)
	i.problem.U = i.problem.U[:0]
	return iteration{problem: i.problem, proposals: i.proposals, totals: i.totals, proposed: i.proposed[:0], own: value{scale: 1}}
}

func (k *agent) beginIteration(t *method.Turn) {
	m, i := k.method, &k.iterate
	i.proposals.reset(t.Radio.Within(m.Problem.Radius), m.parts())
	i.totals.reset(t.Radio.Within(m.Problem.Reach()), m.parts())
	i.proposed, i.own.past = kernel.Zeros(i.proposed, len(i.proposals.rounds)), step3.NewHistory(m.Rule, m.parts())
}

// solve builds the matrices and the constant part of the proposals, if anew or if the rows have changed.
func (k *agent) solve(t *method.Turn, anew bool) {
	i, settings, z := &k.iterate, &k.method.Problem, k.setup.subbands()
	erased := func(slot int32) bool { return k.watch != nil && (k.watch.suspects(slot) || !z.has(slot)) }
	z.changed, i.totals.changed = false, true
	for g := range k.filter.sensor.Graphs(t, settings.Reach(), 1) {
		ball, overhang := &recovery.Ball{Graph: g}, 0
		if k.keeper != nil {
			overhang = k.appointKeepers(ball)
		}
		if changed := i.problem.Pose(settings, ball, overhang, erased); !changed && !anew {
			return
		}
		i.own.scale = k.filter.cascade.ScaleOf(g.Ball, 0)
		rows := kernel.Rows{Index: t.Scratch.Sequence(len(z.rounds)), Values: z.values, Stride: 2}
		i.problem.Solve(t, settings, ball, rows, 0, 1)
		if k.keeper != nil {
			i.problem.AddProbe()
		} else if k.method.Reuse {
			i.problem.Keep(ball)
		}
	}
}

// propose sends x(i) + u_k(i) to each i of B(k, r) for which it has moved, or to the keeper of one that is dead.
func (k *agent) propose(t *method.Turn) {
	i, parts, view := &k.iterate, k.method.parts(), k.iterate.totals.values
	if k.keeper != nil {
		view = k.lookAround()
	}
	u := append(t.Scratch.Sum[:0], i.problem.U...)
	t.Scratch.Sum, i.totals.changed = u, false
	i.problem.Coupling.Update(u, parts, kernel.Rows{Index: i.problem.Slots, Values: view, Stride: parts}, &t.Scratch.Workspace)
	proposalFor := func(place sensor.Place) (p recovery.Pair) {
		for part := range parts {
			p[part] = view[int(i.problem.Slots[place])*parts+part] + u[int(place)*parts+part]
		}
		return p
	}

	own := proposalFor(0)
	i.proposals.put(0, t.Round, own[:])
	for place := sensor.Place(1); int(place) < i.problem.Inner; place++ {
		slot := i.problem.Slots[place]
		if proposed := &i.proposed[slot]; !k.watch.suspects(slot) && k.due(proposed, proposalFor(place)) {
			t.Radio.Send(sensor.Single(fabric.U, proposed.sent[:parts]...), slot, 0)
		}
	}
	for j := 0; k.keeper != nil && j < len(k.keeper.adoptees); j++ {
		w := &k.keeper.adoptees[j]
		k.proposeFor(t, w, proposalFor(w.Place))
	}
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
	i := &k.iterate
	var all tally
	for _, slot := range i.problem.Slots[:i.problem.Inner] {
		if k.hasSay(slot) {
			all.add(i.proposals.pair(slot))
		}
	}
	i.proposals.changed = false
	if total := i.own.total.sent[:k.method.parts()]; k.step(&i.own, all) {
		copy(i.totals.of(0), total) // it proposes from the same x as its peers do
		to := k.receivers(t, k.method.Problem.Reach())
		if len(to) == t.Radio.Within(t.Radius) {
			to = nil // which is quicker
		}
		t.Radio.Broadcast(sensor.Single(fabric.V, total...), to)
	}
}

// tally sums some proposals.
type tally struct {
	sum   recovery.Pair
	count float64
}

func (all *tally) add(p recovery.Pair) {
	*all = tally{recovery.Pair{all.sum[0] + p[0], all.sum[1] + p[1]}, all.count + 1}
}

// step is step 3 for a value. It reports whether the total is due.
func (k *agent) step(v *value, all tally) bool {
	m := k.method
	var steps recovery.Pair
	for part := range m.parts() {
		mean := all.sum[part] / all.count
		steps[part] = v.past.Step(m.Rule, part, mean-v.x[part], 1)
		v.x[part] += steps[part]
		// Any rule but the paper's leaves part of the way for the next firing.
		k.unfinished = k.unfinished || math.Abs(mean-v.x[part]) > m.Tolerances[part]
	}
	v.past.Add(m.Rule, steps[:])
	for at, past := range v.past {
		k.unfinished = k.unfinished || math.Abs(past) > m.Tolerances[at/m.Rule.Memory()]
	}
	return k.due(&v.total, v.x)
}
