package async

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/step3"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// keeper is an agent's state in solving for the dead.
type keeper struct {
	ids      []int32 // by slot
	adoptees []adoptee
	// proposals has the newest of each sender for each vertex, in order of those. They are kept whether
	// or not the agent knows of the death yet, since a sender that knew sooner will not send again.
	proposals []proposal
	// totals has the newest of any keeper for each slot, and senders that keeper's ID.
	totals  newest
	senders []int32
	// view is the x that the agent last proposed from, and probeStep the most that a probe had moved in it.
	view      []float64
	probeStep float64
	// restless counts the firings at which a dead peer's total had moved, and exact is true in one that sends every move.
	restless int
	exact    bool
}

// exactEvery is how many restless firings make an agent send even the moves that are below ε.
//
// What peers hold of its values is off by up to ε. That leaves a residual, which the keepers turn into the same
// step at every firing. Where the data leaves values free, nothing pushes back, and so they can drift for ever.
// Each exact firing shrinks the residual, until the step is below ε too. Such firings cannot keep each other
// going, since only a move of more than ε is counted.
const exactEvery = 16

type adoptee struct {
	recovery.Adoptee
	value
	// proposed is the agent's proposal, if another is the keeper.
	proposed outgoing
}

type proposal struct {
	about, from int32 // slots
	round       int32
	value       recovery.Pair
}

// asItIs stands for the proposal to leave a value alone, which is a message without values.
//
// Where the data leaves a value free, a proposal only repeats the x that its sender last heard. A keeper
// that took it as it stands would swing between its own past values, long after all else had come to rest.
// Leaving x alone is safe, since the sender hears of any move, and then proposes anew.
var asItIs = recovery.Pair{0, math.MaxFloat64}

func proxyProposal(p recovery.Pair) fabric.Message {
	if p == asItIs {
		return sensor.Single(fabric.ProxyU)
	}
	return sensor.Single(fabric.ProxyU, p[:]...)
}

func (k *agent) beginErasure(t *method.Turn) {
	i, ids := &k.iterate, slices.Clone(sensor.IDs(t, k.method.reach()))
	slots := len(i.totals.rounds)
	for slot := range int32(slots) {
		i.totals.of(slot)[1] = recovery.ProbeStart(ids[slot])
	}
	i.own.x = i.totals.pair(0)
	i.own.total.sent = i.own.x
	for slot := range i.proposed {
		i.proposed[slot] = unsent()
	}
	k.keeper = &keeper{ids: ids, senders: make([]int32, slots), view: slices.Clone(i.totals.values), probeStep: math.Inf(1)}
	k.keeper.totals.reset(slots, 2)
	k.beginWatch(t)
}

func (e *keeper) noteProposal(letter sensor.Letter) {
	p := proposal{letter.From, int32(slices.Index(e.ids, letter.Sender)), letter.Round, asItIs}
	copy(p.value[:], letter.Values)
	at, known := slices.BinarySearchFunc(e.proposals, p, func(a, b proposal) int {
		return cmp.Or(cmp.Compare(a.about, b.about), cmp.Compare(a.from, b.from))
	})
	if !known {
		e.proposals = slices.Insert(e.proposals, at, p)
	} else if p.round >= e.proposals[at].round {
		e.proposals[at] = p
	}
	e.totals.changed = true
}

// noteTotal takes the newest of any keeper, and of two that are as new that of the lower ID. So all who
// have heard the same keepers hold the same total, in whatever order they heard them.
func (e *keeper) noteTotal(letter sensor.Letter) {
	slot := letter.From
	if int(slot) >= len(e.senders) {
		return
	}
	if held := e.totals.rounds[slot]; letter.Round > held || letter.Round == held && letter.Sender < e.senders[slot] {
		e.totals.put(slot, letter.Round, letter.Values)
		e.senders[slot] = letter.Sender
	}
}

// totalOf returns a peer's own, unless it is taken for dead and a keeper has spoken for it since. The two
// are held apart, so that a keeper's last word cannot replace that of a peer who is alive after all.
func (k *agent) totalOf(slot int32) recovery.Pair {
	if own, kept := &k.iterate.totals, &k.keeper.totals; k.watch.suspects(slot) && kept.rounds[slot] > own.rounds[slot] {
		return kept.pair(slot)
	}
	return k.iterate.totals.pair(slot)
}

// lookAround brings the view up to date, and returns it.
func (k *agent) lookAround() []float64 {
	e := k.keeper
	e.probeStep, e.totals.changed = 0, false
	deadMoved := false
	for _, slot := range k.iterate.problem.Slots {
		total, seen := k.totalOf(slot), e.view[2*slot:][:2]
		deadMoved = deadMoved || k.watch.suspects(slot) && k.method.differ(total, recovery.Pair(seen))
		e.probeStep = max(e.probeStep, math.Abs(total[1]-seen[1]))
		copy(seen, total[:])
	}
	if deadMoved {
		e.restless++
	}
	e.exact = deadMoved && e.restless%exactEvery == 0
	// Only a firing at which no probe has moved can show that one has stopped short of 0.
	k.unfinished = k.unfinished || e.probeStep > k.method.Tolerances[1]
	return e.view
}

// appointKeepers lists the adoptees, and returns how far beyond r the farthest is. A new keeper has
// heard nothing from the agent, so all is sent to it, or by it, afresh.
func (k *agent) appointKeepers(ball *recovery.Ball) (overhang int) {
	e, before := k.keeper, k.keeper.adoptees
	e.adoptees = nil
	return ball.Adopt(&k.method.Problem, k.watch.suspects, func(a recovery.Adoptee) {
		w := adoptee{value: value{x: k.totalOf(a.Slot), past: step3.NewHistory(k.method.Rule, 2), total: unsent()}, proposed: unsent()}
		if i := slices.IndexFunc(before, func(old adoptee) bool { return old.Slot == a.Slot && old.Keeper == a.Keeper }); i >= 0 {
			w = before[i]
		}
		w.Adoptee, w.scale = a, k.filter.cascade.ScaleOf(ball.Ball, a.Place)
		e.adoptees = append(e.adoptees, w)
	})
}

// proposeFor sends the agent's proposal to an adoptee's keeper. If that is the agent, it takes steps 3 and 4.
func (k *agent) proposeFor(t *method.Turn, w *adoptee, own recovery.Pair) {
	e := k.keeper
	if w.Keeper != 0 {
		seen := recovery.Pair(e.view[2*w.Slot:])
		if !k.method.differ(own, seen) && recovery.Free(seen[1], 0, k.method.Tolerances[1]) {
			own = asItIs
		}
		if k.due(&w.proposed, own) {
			t.Radio.Send(proxyProposal(w.proposed.sent), w.Keeper, w.Slot)
		}
		return
	}
	all := tally{own, 1}
	for _, p := range e.proposals {
		switch {
		case p.about != w.Slot, k.watch.suspects(p.from):
		case p.value == asItIs:
			all.add(w.x)
		default:
			all.add(p.value)
		}
	}
	// An earlier keeper may have had the last word, which this one must then replace.
	if k.method.differ(e.totals.pair(w.Slot), w.total.sent) {
		w.total = unsent()
	}
	if total := w.total.sent[:]; k.step(&w.value, all) {
		e.noteTotal(sensor.Letter{From: w.Slot, Round: t.Round, Sender: e.ids[0], Values: total})
		t.Radio.Announce(sensor.Single(fabric.ProxyV, total...), w.Slot, t.Radius)
	}
}

func (k *agent) free(v *value) bool {
	return recovery.Free(v.x[1], k.keeper.probeStep, k.method.Tolerances[1])
}

func (k *agent) Wards() (estimates []method.Estimate) {
	for i := 0; k.keeper != nil && i < len(k.keeper.adoptees); i++ {
		if w := &k.keeper.adoptees[i]; w.Keeper == 0 {
			estimates = append(estimates, w.Estimate(w.x[0]/w.scale, k.free(&w.value), 0))
		}
	}
	return estimates
}
