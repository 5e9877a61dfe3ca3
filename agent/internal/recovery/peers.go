package recovery

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// What keepers say about a peer is held apart from what the peer says itself. It stands only while the
// peer is taken for dead, and has said nothing newer. So a false suspicion does no lasting harm, and
// agents need not agree at every moment. They all come to suspect the dead, who are silent for good.

// Reads reports whether a phase's messages are for the Keeper. They are about a vertex that need not be
// their sender, so they are no sign of its life.
func Reads(kind fabric.Phase) bool {
	return kind == method.PhaseProxyU || kind == method.PhaseProxyV || kind == method.PhaseRestore
}

// Read takes in such a message. It answers a request for a reading at once, and reports whether it has.
func (k *Keeper) Read(t *method.Turn, letter sensor.Letter, lane int) (answered bool) {
	switch parts := len(letter.Values); {
	case letter.Phase == method.PhaseProxyU:
		k.noteProposal(letter, lane)
	case letter.Phase == method.PhaseProxyV || parts == len(Pair{}):
		k.noteWord(letter, lane)
	case parts == 1:
		k.noteReading(letter, lane)
	default:
		return k.answer(t, letter, lane)
	}
	return false
}

func (k *Keeper) noteWord(letter sensor.Letter, lane int) {
	news := word{slot: letter.From, round: letter.Round, sender: letter.Sender, lane: uint8(lane), blank: len(letter.Values) == 0}
	copy(news.values[:], letter.Values)
	words, isTotal := &k.totals, letter.Phase == method.PhaseProxyV
	if !isTotal {
		words = &k.subbands
	}
	entry, differs := words.note(news)
	if entry == nil {
		return
	}
	// Only subbands and the lost concern the local problem. Even a repeat can come to count, by being newer.
	if entry.counts && differs || !entry.counts && (!isTotal || entry.blank) {
		k.unreviewed |= 1 << lane
	}
	if comesAnyway := isTotal && k.Incessant; differs && !comesAnyway && letter.Sender != k.ids[0] {
		k.contradict(letter, lane)
	}
}

// contradict repeats the agent's word on a ward, after a former keeper has had the last one. Two keepers
// cannot go on contradicting each other, since one of them must take the other for dead.
func (k *Keeper) contradict(letter sensor.Letter, lane int) {
	wards := k.trials[lane].wards
	i := slices.IndexFunc(wards, func(w ward) bool { return w.slot == letter.From })
	if i < 0 {
		return
	}
	if rival := k.slotOf(letter.Sender); rival != nobody && k.witness.Suspects(rival, lane) {
		return
	}
	if w := &wards[i]; letter.Phase == method.PhaseProxyV {
		w.total.Left = k.Sends
	} else if w.offered {
		w.left = k.Sends
	}
}

func (k *Keeper) slotOf(id int32) int32 { return int32(slices.Index(k.ids, id)) }

// announce sends the agent's word on a ward to that vertex's ball, and takes it in as the others will.
func (k *Keeper) announce(t *method.Turn, w *ward, lane int, kind fabric.Phase, values ...float64) {
	radius := k.Problem.UpdateRadius()
	if kind == method.PhaseRestore {
		radius = k.Problem.GatherRadius()
	}
	message := k.message(t, lane, kind, values...)
	t.Radio.Announce(message, w.slot, radius)
	k.noteWord(sensor.Letter{From: w.slot, Round: t.Round, Sender: k.ids[0], Phase: kind, Values: message.Values}, lane)
}

// message returns a message to be sent, in scratch memory.
func (k *Keeper) message(t *method.Turn, lane int, kind fabric.Phase, values ...float64) fabric.Message {
	if kind == method.PhaseRestore && lane == 0 {
		k.Sent++
	}
	t.Scratch.Column = append(t.Scratch.Column[:0], values...)
	return sensor.InTrial(lane, kind, t.Scratch.Column)
}

// stands reports whether a word is about a suspect, and newer than all that the suspect has said.
func (k *Keeper) stands(w *word) bool { return w.round > k.witness.LastHeard(w.slot, int(w.lane)) }

// Total returns the correction that stands for a slot. That of a lost vertex is 0.
func (k *Keeper) Total(slot int32, lane int) float64 {
	if w := k.totals.of(slot, lane); w != nil && k.stands(w) {
		return w.values[0]
	}
	return k.witness.Total(slot, lane)
}

// EachTotal visits the slots for which that is a keeper's, in some trials.
func (k *Keeper) EachTotal(lanes fabric.Lanes, visit func(slot int32, lane int, total float64)) {
	for i := range k.totals.words {
		if w := &k.totals.words[i]; lanes.Has(int(w.lane)) && k.stands(w) {
			visit(w.slot, int(w.lane), w.values[0])
		}
	}
}

// Review works out, in some trials, which of the keepers' subbands count and who is lost. It returns the trials in which
// that has changed the local problem. Any change of the suspects or their own subbands must have been through Regroup.
func (k *Keeper) Review(lanes fabric.Lanes) (changed fabric.Lanes) {
	if lanes &= k.unreviewed; lanes == 0 {
		return 0
	}
	k.unreviewed &^= lanes
	review := func(words []word, counts func(*word) bool) {
		for i := range words {
			if w := &words[i]; lanes.Has(int(w.lane)) {
				now := counts(w)
				if now != w.counts || now && w.fresh {
					changed |= 1 << w.lane
				}
				w.counts, w.fresh = now, false
			}
		}
	}
	// Only the vertices of B(k, 2r+σ) have a row.
	review(k.totals.words, func(w *word) bool { return w.blank && int(w.slot) < k.subbands.slots && k.stands(w) })
	review(k.subbands.words, func(w *word) bool {
		own, heard := k.witness.Subbands(w.slot, int(w.lane))
		return !heard || own != w.values && k.stands(w)
	})
	return changed
}

// EachSubbands visits the keepers' subbands that counted at the last Review, in some trials.
func (k *Keeper) EachSubbands(lanes fabric.Lanes, visit func(slot int32, lane int, subbands Pair)) {
	for _, w := range k.subbands.words {
		if w.counts && lanes.Has(int(w.lane)) {
			visit(w.slot, int(w.lane), w.values)
		}
	}
}

// Damaged returns the trials whose local problem had other matrices than a healthy one, at the last Review.
func (k *Keeper) Damaged() (lanes fabric.Lanes) {
	for _, w := range k.totals.words {
		if w.counts {
			lanes |= 1 << w.lane
		}
	}
	for lane := range k.involved.All() {
		if k.trials[lane].overhang > 0 {
			lanes |= 1 << lane
		}
	}
	return lanes
}

// Solve solves a trial's local problem, as it was at the last Review.
func (k *Keeper) Solve(t *method.Turn, problem *Problem, g sensor.Graph, lane int) {
	problem.solve(t, k.Problem, g, k.trials[lane].overhang, func(slot int32) (subbands Pair, lost bool) {
		if w := k.subbands.of(slot, lane); w != nil && w.counts {
			subbands = w.values
		} else {
			subbands, _ = k.witness.Subbands(slot, lane)
		}
		total := k.totals.of(slot, lane)
		return subbands, total != nil && total.counts
	})
}
