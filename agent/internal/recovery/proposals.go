package recovery

import (
	"cmp"
	"slices"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
)

// A proposal for a dead vertex is its whole correction, c(d) + u(d). So any newer one replaces an
// older one, and the last proposal of an agent that sleeps still counts.

// proposal is the newest that one agent has sent for a dead vertex. It is kept whether or not the keeper
// knows of the death yet, since a sender that knew sooner will not send again.
type proposal struct {
	about, sender int32 // a slot, and an ID
	from, round   int32 // the sender's slot
	value         float64
}

func compareProposals(a, b proposal) int {
	return cmp.Or(cmp.Compare(a.about, b.about), cmp.Compare(a.sender, b.sender))
}

func (k *Keeper) noteProposal(letter sensor.Letter, lane int) {
	state, p := &k.trials[lane], proposal{about: letter.From, sender: letter.Sender, round: letter.Round, value: letter.Values[0]}
	if at, known := slices.BinarySearchFunc(state.proposals, p, compareProposals); !known {
		p.from = k.slotOf(p.sender)
		state.proposals = slices.Insert(state.proposals, at, p)
	} else if held := &state.proposals[at]; p.round >= held.round {
		held.round, held.value = p.round, p.value
	}
}

// Propose is step 2 for a trial's dead peers. It sends each keeper the agent's proposal, if that has moved
// by more than least, and reports whether it has sent any.
func (k *Keeper) Propose(t *method.Turn, lane int, least float64, proposalFor func(sensor.Place) float64) (sent bool) {
	deadPeers := k.trials[lane].deadPeers
	for i := range deadPeers {
		a := &deadPeers[i]
		if a.keeper == 0 {
			own := []float64{proposalFor(a.place)}
			k.noteProposal(sensor.Letter{From: a.slot, Round: t.Round, Sender: k.ids[0], Values: own}, lane)
			continue
		}
		if a.proposal.Offer(proposalFor(a.place), least, k.Sends); a.proposal.Left > 0 {
			a.proposal.Left, sent = a.proposal.Left-1, true
			t.Radio.Send(k.message(t, lane, method.PhaseProxyU, a.proposal.Sent), a.keeper, a.slot)
		}
	}
	return sent
}

// Speak is steps 3 and 4 for a trial's wards. It sends each one's total, if that has moved by more than
// least, and reports whether it has sent any. A move of up to epsilon needs no further turn.
func (k *Keeper) Speak(t *method.Turn, lane int, least, epsilon float64) (sent bool) {
	wards := k.trials[lane].wards
	for i := range wards {
		w := &wards[i]
		if w.lost {
			if k.Incessant {
				k.announce(t, w, lane, method.PhaseProxyV)
			}
			continue
		}
		w.moving = w.correction.Step(k.Rule, k.meanProposal(w, lane), max(least, epsilon))
		if w.total.Offer(w.correction.X, least, k.Sends); w.total.Left > 0 || k.Incessant {
			w.total.Left, sent = max(w.total.Left-1, 0), true
			k.announce(t, w, lane, method.PhaseProxyV, w.total.Sent)
		}
	}
	return sent
}

// meanProposal leaves out those of agents that have died since.
func (k *Keeper) meanProposal(w *ward, lane int) float64 {
	proposals := k.trials[lane].proposals
	first, _ := slices.BinarySearchFunc(proposals, proposal{about: w.slot}, compareProposals)
	sum, count := 0.0, 0.0
	for _, p := range proposals[first:] {
		if p.about != w.slot {
			break
		}
		if !k.witness.Suspects(p.from, lane) {
			sum, count = sum+p.value, count+1
		}
	}
	if count == 0 {
		return w.correction.X
	}
	return sum / count
}

// Estimates returns the values of the agent's wards, in the unit of the readings.
func (k *Keeper) Estimates() (estimates []method.Estimate) {
	for lane := range k.involved.All() {
		wards := k.trials[lane].wards
		for i := range wards {
			w := &wards[i]
			if reading, heard := k.cascade.Reading(w.slot, lane); heard && !w.lost {
				value := (reading + w.total.Sent) / w.scale
				estimates = append(estimates, method.Estimate{Vertex: k.ids[w.slot], Value: value, Lane: lane, Hops: w.hops})
			}
		}
	}
	return estimates
}
