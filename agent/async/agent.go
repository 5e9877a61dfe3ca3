package async

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// agent is one vertex's state machine.
type agent struct {
	method *Method
	timer  method.Timer
	// now is the tick of the agent's last turn, and nextTurn that of the next that it needs.
	now, nextTurn int32
	// awaited is what the observer was waiting for in that turn.
	awaited int32

	iterate iteration
	returns returns
	// These are nil without erasure.
	watch  *watch
	keeper *recovery.Keeper

	// unfinished is true if the next firing has something to do, even if nothing comes. lastNews is
	// the last tick in which the agent sent more than a question or an answer.
	unfinished bool
	lastNews   int32

	setup  setup
	filter filter
}

// Start implements method.Method. Of the last run only memory is left, and matrices that still apply.
func (m *Method) Start(last method.Machine, in method.Input) method.Machine {
	k, recycled := last.(*agent)
	if !recycled {
		k = new(agent)
	} else if m.erasure() || k.method.erasure() || !m.Problem.Equal(&k.method.Problem) {
		k.iterate.problem.Forget()
	}
	*k = agent{method: m, filter: k.filter, setup: setup{exchanges: k.setup.exchanges[:0]}, iterate: k.iterate.emptied()}
	k.filter.start(&m.Bank, in)
	return k
}

// Take reads the mail. The setup and the answers to questions go on at once, and all else waits for the timer.
func (k *agent) Take(t *method.Turn) {
	if t.Phase == method.PhaseClose {
		return
	}
	first := k.now == 0
	k.now, k.nextTurn, k.awaited = t.Round, t.Round+1, t.Exchange
	if first {
		k.begin(t)
	} else if t.Back {
		k.comeBack(t)
	}
	for i := range t.Inbox.Parcels { // held mail has no slots
		if p := &t.Inbox.Parcels[i]; p.Phase == method.PhaseV && k.watch == nil { // most are
			k.iterate.totals.put(p.Slot, p.Round, p.Values[:1])
		} else {
			k.read(t, sensor.LetterIn(p))
		}
	}
	if first {
		return
	}

	// A turn that sends a message of the setup leaves the timer running.
	fires := !k.proceed(t) && k.timer.Fires(t.Round)
	if fires {
		k.fire(t)
	}
	// A firing may have used up the agent's patience with some peer, which the next turn acts on.
	if !fires || !k.setup.waiting && !k.watch.hasNews() {
		k.nextTurn = max(k.nextTurn, k.timer.Next())
	}
}

func (k *agent) begin(t *method.Turn) {
	id := t.Radio.Ball(0).IDs[0]
	k.timer = k.method.Clocks.Timer(int(id))
	k.beginIteration(t)
	if k.method.erasure() {
		k.beginErasure(t)
	}
	k.beginSetup(t, id)
}

func (k *agent) read(t *method.Turn, letter sensor.Letter) {
	switch letter.Phase {
	case method.PhaseV:
		k.iterate.totals.put(letter.From, letter.Round, letter.Values)
	case method.PhaseU:
		k.iterate.proposals.put(letter.From, letter.Round, letter.Values)
	case method.PhaseRequest:
		k.noteRequest(letter)
	case method.PhaseRejoin:
		k.welcome(t, letter)
	case method.PhaseQuestion:
		k.answer(t, letter)
	case method.PhaseAnswer:
		k.watch.noteAnswer(letter)
	// These are about a vertex other than their sender, so they are no sign of its life.
	case method.PhaseNotice:
		k.watch.noteStanding(letter.From, standing(letter.Values[0]))
		return
	case method.PhaseProxyU, method.PhaseProxyV, method.PhaseRestore:
		k.readForKeeper(t, letter)
		return
	default:
		k.setup.note(letter)
	}
	if k.watch != nil {
		k.watch.hear(letter.From)
	}
}

func (k *agent) fire(t *method.Turn) {
	k.unfinished = false
	k.chase(t)
	k.announceReturn(t)
	if k.watch != nil {
		k.keepWatch(t)
	}
	switch {
	case !k.iterate.begun:
	case k.keeper != nil:
		k.iterateWithKeeper(t)
	default:
		k.propose(t, k.iterate.totals.values)
		k.average(t)
	}
}

// NextTurn implements method.Timed.
func (k *agent) NextTurn() int32 { return k.nextTurn }

// Busy is for the observer, which ends the run when nobody has anything left to do.
func (k *agent) Busy() fabric.Lanes {
	var busy bool
	switch k.awaited {
	case awaitingAnalysis:
		busy = !k.setup.analysed
	case awaitingSetup:
		busy = !k.iterate.begun
	default:
		// With erasure the links are never silent, so the observer must be told what was sent since it last looked.
		busy = k.awake() || k.watch != nil && k.now-k.lastNews <= k.method.Clocks.LastTick(1)
	}
	if busy {
		return 1
	}
	return 0
}

func (k *agent) awake() bool {
	unread := k.iterate.proposals.changed || k.iterate.totals.changed
	return unread || k.unfinished || k.setup.waiting || k.watch.hasNews()
}

func (k *agent) Value(dst []float64) (blank fabric.Lanes) {
	dst[0] = (k.iterate.origin + k.iterate.own.X) / k.iterate.scale
	return 0
}

func (k *agent) View() method.View {
	view := k.filter.sensor.View()
	if view.Asleep = !k.awake(); k.watch != nil {
		view.Suspected, view.Watch = k.watch.suspected(), k.watch.sent
		view.Watch.Restoring = k.keeper.Sent
	}
	return view
}

func (k *agent) Bands() []float64 { return k.filter.sensor.Bands() }

func (k *agent) Repairs() []method.Repair {
	if k.keeper == nil {
		return k.filter.sensor.Repairs()
	}
	return slices.Concat(k.filter.sensor.Repairs(), k.keeper.Restored())
}
