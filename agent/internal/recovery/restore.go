package recovery

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
)

// A keeper that never had its ward's subbands restores them in three steps.
//
//  1. It asks for each reading of the ward's B(d, σ) that it has not heard itself. It asks the
//     owner, or if that is dead the owner's keeper.
//  2. Whoever is asked answers at once.
//  3. It filters the readings, applies the ward's operators, and sends what they changed to B(d, 2r+σ).
//
// The ward's own reading stands in for that of a lost vertex. The keeper does all this again whenever
// the dead change, so the result depends only on who is left, and not on the order of their deaths.

// restoring is the state of that work for one ward.
type restoring struct {
	terms []term
	// settled is true once the keeper has done what it can with the readings and the dead as they are.
	settled bool
	// If offered, the ward's subbands are to be sent left more times.
	offered  bool
	subbands Pair
	left     int
	// If restored, processed has the subbands themselves, and not their changes.
	restored  bool
	processed Pair
}

// term is one entry of a ward's rows of H₀ and H₁.
type term struct {
	slot      int32
	lost      bool
	low, high float64
	scale     float64 // between its reading and what is filtered
}

// reading is one that the keeper has to ask for.
type reading struct {
	slot, holder int32
	tries        int
	// awaited is true from a request until the next Restore.
	awaited, came bool
	value         float64
}

func (s *trial) reading(slot int32) *reading {
	if i := slices.IndexFunc(s.readings, func(r reading) bool { return r.slot == slot }); i >= 0 {
		return &s.readings[i]
	}
	return nil
}

// planRestoring lists the readings that a ward's subbands need, and who has them.
func (k *Keeper) planRestoring(t *method.Turn, w *ward, near *search, place sensor.Place) {
	w.terms, w.settled = nil, false
	if _, heard := k.witness.Subbands(w.slot, near.lane); heard {
		return
	}
	state := &k.trials[near.lane]
	t.Scratch.EachInRow(near.Ball, k.Problem, int32(place), func(column int32, low, high float64) {
		at := sensor.Place(column)
		slot := near.Slot(at)
		holder, _ := near.nearestAlive(at, k.Problem.KeeperRadius())
		w.terms = append(w.terms, term{slot, holder == nobody, low, high, k.cascade.ScaleOf(near.Ball, at)})
		if _, heard := k.cascade.Reading(slot, near.lane); heard || holder == nobody || holder == 0 {
			return
		}
		if r := state.reading(slot); r == nil {
			state.readings = append(state.readings, reading{slot: slot, holder: holder, tries: k.Tries})
		} else { // whoever failed to answer may do so now
			r.holder, r.tries = holder, k.Tries
		}
	})
}

// Restore takes a turn at restoring a trial's wards, and says which of them are lost. The answers should
// have time to come before the next. It reports whether it has sent anything.
func (k *Keeper) Restore(t *method.Turn, lane int) (sent bool) {
	state := &k.trials[lane]
	for i := range state.readings {
		r := &state.readings[i]
		if r.awaited = !r.came && r.tries > 0; r.awaited {
			r.tries, sent = r.tries-1, true
			t.Radio.Send(k.message(t, lane, method.PhaseRestore), r.holder, r.slot)
		}
	}
	for i := range state.wards {
		w := &state.wards[i]
		if !w.lost && !w.settled {
			k.settle(w, lane)
		}
		switch {
		case w.lost && w.total.Left > 0:
			w.total.Left, sent = w.total.Left-1, true
			k.announce(t, w, lane, method.PhaseProxyV)
		case w.left > 0:
			w.left, sent = w.left-1, true
			k.announce(t, w, lane, method.PhaseRestore, w.subbands[:]...)
		}
	}
	return sent
}

// Restoring reports whether Restore has more to do in a trial.
func (k *Keeper) Restoring(lane int) bool {
	state := &k.trials[lane]
	unsent := func(w ward) bool { return w.lost && w.total.Left > 0 || !w.lost && (!w.settled || w.left > 0) }
	wanted := func(r reading) bool { return !r.came && (r.awaited || r.tries > 0) }
	return slices.ContainsFunc(state.wards, unsent) || slices.ContainsFunc(state.readings, wanted)
}

func (k *Keeper) answer(t *method.Turn, request sensor.Letter, lane int) (answered bool) {
	value, heard := k.cascade.Reading(request.From, lane)
	if asker := k.slotOf(request.Sender); heard && asker != nobody && t.Lanes.Has(lane) && t.Phase != method.PhaseClose {
		t.Radio.Send(k.message(t, lane, method.PhaseRestore, value), asker, request.From)
		return true
	}
	return false
}

func (k *Keeper) noteReading(letter sensor.Letter, lane int) {
	state := &k.trials[lane]
	r := state.reading(letter.From)
	if r == nil || r.came {
		return
	}
	r.value, r.came = letter.Values[0], true
	for i := range state.wards { // one may have made do without it
		state.wards[i].settled = false
	}
}

// settle decides which subbands to send for a ward, unless it still awaits a reading.
func (k *Keeper) settle(w *ward, lane int) {
	if own, heard := k.witness.Subbands(w.slot, lane); heard {
		// They need no restoring. But a vertex that never got as far as a total may have died while sending them.
		if w.settled, w.restored = true, false; k.trials[lane].missed || k.witness.LastHeard(w.slot, lane) == Never {
			w.offer(own, k.Sends)
		}
		return
	}
	own, heard := k.cascade.Reading(w.slot, lane)
	if !heard { // links that have outlasted the agent's patience leave nothing to go on
		w.settled = true
		return
	}
	var low, high float64
	for _, term := range w.terms {
		value, has := k.cascade.Reading(term.slot, lane)
		if r := k.trials[lane].reading(term.slot); r != nil && !has {
			if r.awaited {
				return
			}
			value, has = r.value, r.came
		}
		if term.lost || !has {
			value = own / w.scale * term.scale
		}
		low, high = low+term.low*value, high+term.high*value
	}
	w.processed[0], w.processed[1] = k.cascade.ProcessFor(w.slot, lane, low, high)
	changes := Pair{w.processed[0] - low, w.processed[1] - high}
	if len(k.coarser) > 0 {
		changes[0] = k.coarser[int(w.slot)*len(k.trials)+lane]
	}
	w.settled, w.restored = true, true
	w.offer(changes, k.Sends)
}

func (r *restoring) offer(subbands Pair, times int) {
	if !r.offered || subbands != r.subbands {
		r.offered, r.subbands, r.left = true, subbands, times
	}
}

// Restored lists the subbands that the agent has restored for its wards, at all levels so far.
func (k *Keeper) Restored() []method.Repair {
	restored := slices.Clip(k.restored)
	for lane := range k.involved.All() {
		for _, w := range k.trials[lane].wards {
			if !w.restored {
				continue
			}
			repair := method.Repair{About: k.ids[w.slot], Lane: lane, Kind: method.Restored, Band: k.band, Value: w.processed[1]}
			if restored = append(restored, repair); len(k.coarser) == 0 {
				repair.Band, repair.Value = k.band+1, w.processed[0]
				restored = append(restored, repair)
			}
		}
	}
	return restored
}
