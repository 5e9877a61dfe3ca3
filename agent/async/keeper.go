package async

import (
	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
)

// With erasure the agent has a recovery.Keeper, which takes all its turns when the timer fires. The
// totals and the proposals are then those of the correction to the readings.

func (k *agent) beginErasure(t *method.Turn) {
	m := k.method
	for slot := range k.iterate.proposed {
		k.iterate.proposed[slot] = sensor.Unsent()
	}
	k.keeper = new(recovery.Keeper)
	settings := recovery.Settings{Problem: &m.Problem, Levels: 1, Rule: m.Rule, Sends: m.Sends, Tries: m.Questions}
	k.keeper.Start(t, settings, witness{k}, &k.filter.cascade, 1)
	k.beginWatch(t)
}

// witness is an agent as a recovery.Witness.
type witness struct{ *agent }

func (w witness) Suspects(slot int32, _ int) bool { return w.watch.suspects(slot) }
func (w witness) Total(slot int32, _ int) float64 { return w.iterate.totals.values[slot] }

func (w witness) LastHeard(slot int32, _ int) int32 {
	switch totals := &w.iterate.totals; {
	case !w.watch.suspects(slot):
		return recovery.Still
	case totals.has(slot):
		return totals.rounds[slot]
	}
	return recovery.Never
}

func (w witness) Subbands(slot int32, _ int) (subbands recovery.Pair, heard bool) {
	if z := w.setup.subbands(); int(slot) < len(z.rounds) && z.has(slot) {
		return recovery.Pair(z.of(slot)), true
	}
	return subbands, false
}

// readForKeeper hands on a message about the dead. The next firing acts on it.
func (k *agent) readForKeeper(t *method.Turn, letter sensor.Letter) {
	if k.keeper.Read(t, letter, 0) {
		k.lastNews = t.Round
	}
	k.unfinished = true
}

// iterateWithKeeper is a firing's part in the iteration, for the living and for the dead.
func (k *agent) iterateWithKeeper(t *method.Turn) {
	i, epsilon := &k.iterate, k.method.Tolerance
	sent := k.keeper.Restore(t, 0)
	if k.keeper.Review(1) != 0 || i.outdated {
		for g := range k.filter.sensor.Graphs(t, k.method.Problem.UpdateRadius(), 1) {
			k.keeper.Solve(t, &i.problem, g, 0)
		}
		i.outdated = false
	}
	view := append(t.Scratch.Outgoing[:0], i.totals.values...)
	k.keeper.EachTotal(1, func(slot int32, _ int, total float64) { view[slot] = total })
	t.Scratch.Outgoing = view

	proposals := k.propose(t, view)
	sent = k.keeper.Propose(t, 0, epsilon, func(place sensor.Place) float64 { return proposals[place] }) || sent
	if k.keeper.Speak(t, 0, epsilon, epsilon) || sent {
		k.lastNews, k.unfinished = t.Round, true // it has yet to take its own word into account
	}
	k.unfinished = k.unfinished || k.keeper.Unfinished(0)
	k.average(t)
}

func (k *agent) Wards() []method.Estimate {
	if k.keeper == nil {
		return nil
	}
	return k.keeper.Estimates()
}
