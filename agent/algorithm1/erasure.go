package algorithm1

import (
	"math"

	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// erasure is totals with recovery from deaths, which package recovery explains. The totals are those of
// the correction. This file gives the keeper its turns: it restores and proposes in a U turn, and speaks
// in a V turn. If subbands are lacking, it also has turns of its own before the first iteration.
type erasure struct {
	totals totals
	silence
	sensor *sensor.Sensor
	keeper recovery.Keeper
	// busy holds the trials in which the keeper needs another turn, and regrouping those in which the last
	// iteration has changed the suspects.
	busy, regrouping fabric.Lanes

	// solved is true once the first step 1 has been taken.
	solved   bool
	damaged  fabric.Lanes
	problems []recovery.Problem // by trial, for the damaged
}

func (e *erasure) start(k *solver, t *method.Turn, z kernel.Rows) {
	m := k.method
	if k.levelsBegun > 0 {
		e.keeper.Descend(t, e.totals.view)
	} else {
		e.keeper.Start(t, recovery.Settings{
			Problem: &m.Problem, Levels: m.Bank.Levels(), Rule: m.Rule, Sends: m.Patience, Tries: m.Bank.Links.Repeats,
			Incessant: true, // since whoever comes back may be too far off for the keeper to hear of it
		}, e, &k.cascade, k.sensor.Width)
	}
	*e = erasure{totals: e.totals, silence: e.silence, sensor: &k.sensor, keeper: e.keeper, problems: e.problems}
	e.totals.reset(k, t, z)
	for lane := range k.sensor.X {
		k.sensor.X[lane], _ = k.cascade.Reading(0, lane)
	}
	e.regroup(k, t, e.reset(k, t, z))
	e.solveIfDue(k, t)
}

// solveIfDue takes the first step 1, unless there is more time for restoring.
func (e *erasure) solveIfDue(k *solver, t *method.Turn) {
	if !e.solved && t.Phase != method.PhaseRestore {
		e.solveFirst(k, t)
	}
}

// regroup returns the trials in which the local problem has changed.
func (e *erasure) regroup(k *solver, t *method.Turn, lanes fabric.Lanes) (changed fabric.Lanes) {
	if lanes == 0 {
		return 0
	}
	for g := range k.sensor.Graphs(t, k.method.updateRadius(), lanes) {
		changed |= e.keeper.Regroup(t, g)
	}
	return changed
}

// Total implements recovery.Witness.
func (e *erasure) Total(slot int32, lane int) float64 { return e.totals.of(slot)[lane] }

// Subbands implements recovery.Witness.
func (e *erasure) Subbands(slot int32, lane int) (subbands recovery.Pair, heard bool) {
	z, width := e.totals.z, e.totals.width
	if int(slot) >= len(z.Index) || !e.sensor.Has(slot, lane) {
		return subbands, false
	}
	row := z.At(int(slot), 2*width)
	return recovery.Pair{row[lane], row[width+lane]}, true
}

// duties returns the trials in which the keeper takes a turn. An agent that is back listens first.
func (e *erasure) duties(t *method.Turn) fabric.Lanes {
	if !e.attending() {
		return 0
	}
	return t.Lanes & e.keeper.Involved()
}

// restore takes a turn before the first iteration. Every second one is left for the answers.
func (e *erasure) restore(t *method.Turn) {
	e.busy = 0
	for lane := range e.duties(t).All() {
		if t.Round%2 == 0 {
			e.keeper.Restore(t, lane)
		}
		if e.keeper.Restoring(lane) {
			e.busy |= 1 << lane
		}
	}
}

// leastNews returns how far a dead vertex's proposal or total must move for the agent to send it. An agent that is
// awake sends all, as it does for the living. One that sleeps still serves the dead, since a proposal may come
// from an agent whose ball holds a change that its own does not.
func (k *solver) leastNews(lane int) float64 {
	switch {
	case k.awake.Has(lane):
		return -1
	case k.method.Final:
		return math.MaxFloat64
	}
	return k.method.epsilon(lane)
}

func (e *erasure) forward(k *solver, t *method.Turn) {
	e.totals.forward(k, t)
	e.busy = 0
	outbox, width := k.u(t), k.sensor.Width
	for lane := range e.duties(t).All() {
		restored := e.keeper.Restore(t, lane)
		proposed := e.keeper.Propose(t, lane, k.leastNews(lane), func(place sensor.Place) float64 {
			if !e.damaged.Has(lane) { // each place is its own slot
				return e.Total(int32(place), lane) + outbox[int(place)*width+lane]
			}
			p := &e.problems[lane]
			return e.Total(p.Slots[place], lane) + p.U[place]
		})
		if restored || proposed || e.keeper.Unfinished(lane) {
			e.busy |= 1 << lane
		}
	}
}

// Even a sleeping agent sends its total, because silence means death.
func (e *erasure) send(k *solver, t *method.Turn, v []float64) {
	if t.Lanes != 0 {
		e.totals.sendTotal(k, t, v, t.Lanes)
	}
	e.busy = 0
	for lane := range e.duties(t).All() {
		if e.keeper.Speak(t, lane, k.leastNews(lane), k.method.epsilon(lane)); e.keeper.Unfinished(lane) {
			e.busy |= 1 << lane
		}
	}
}

func (e *erasure) receive(k *solver, t *method.Turn, heard kernel.Rows) change {
	var refreshing fabric.Lanes
	e.regrouping, refreshing = e.listen(k, t, heard.Index, t.Radio.Within(recovery.Horizon(&k.method.Problem)))
	if k.anyoneIsBack(t, heard.Index) {
		refreshing = 1
	}
	// A peer that is heard again may have been cut off while the subbands were sent.
	for lane := range refreshing.All() {
		e.keeper.Refresh(lane)
		e.totals.offerTrade(k, lane)
	}

	v := e.totals.receive(k, t, heard)
	e.keeper.EachTotal(k.sensor.Open.Lanes, func(slot int32, lane int, total float64) { e.totals.follow(&v, slot, lane, total) })
	return v
}

func (e *erasure) review(k *solver, t *method.Turn, v change) {
	outdated := e.totals.takeOutdated()
	changed := outdated | e.regroup(k, t, t.Lanes&(e.regrouping|outdated))
	changed |= e.keeper.Review(t.Lanes)
	// The last proposal of a neighbour that has died could hold the agent off the solution for good.
	k.wakeForNews(t.Lanes & (changed | k.held.drop(e.suspected, e.regrouping, k.sensor.Width)))
	e.solveApart(k, t, t.Lanes&changed)
	e.totals.review(k, t, v)
}

func (e *erasure) read(k *solver, t *method.Turn, p *fabric.Parcel) {
	if recovery.Reads(p.Phase) {
		e.keeper.Read(t, sensor.LetterIn(p), int(p.Lane))
	} else {
		e.totals.read(k, t, p)
	}
}

func (e *erasure) drowsy(k *solver) fabric.Lanes    { return e.totals.drowsy(k) }
func (e *erasure) repeating(k *solver) fabric.Lanes { return e.totals.repeating(k) | e.busy }
func (e *erasure) attending() bool                  { return e.totals.attending() }
