package algorithm1

import (
	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// silence finds the dead. With erasure even a sleeping agent sends its total, so an agent suspects a
// peer that has been silent for as long as its patience. It takes that back if it hears the peer again.
type silence struct {
	// These are by slot: the trials in which the peer has not been heard at all in this solve, in which its
	// last total did not come, and in which it is suspected.
	unheard, silent, suspected []fabric.Lanes
	// since has, by slot and trial, the last iteration in which a silent peer was heard.
	since []int32
	width int
}

// reset begins a solve, for which the subbands z were gathered. They have been asked for as often as
// patience allows, so the wait is over for those who sent none.
func (s *silence) reset(k *solver, t *method.Turn, z kernel.Rows) (suspecting fabric.Lanes) {
	slots, width := t.Radio.Within(k.method.updateRadius()), k.sensor.Width
	*s = silence{
		unheard: kernel.Zeros(s.unheard, slots), silent: kernel.Zeros(s.silent, slots), suspected: kernel.Zeros(s.suspected, slots),
		since: kernel.Resize(s.since, slots*width), width: width,
	}
	for slot := 1; slot < slots; slot++ {
		if s.unheard[slot] = t.Lanes; slot < len(z.Index) {
			s.unheard[slot] &^= k.sensor.Arrived(t, z.Index[slot])
			s.suspected[slot] = s.unheard[slot] & k.sensor.Near(int32(slot), k.method.Problem.GatherRadius())
			s.silent[slot] = s.suspected[slot]
			suspecting |= s.suspected[slot]
		}
	}
	return suspecting
}

// listen notes whose totals came in an iteration. It returns the trials in which a suspicion has begun or
// ended within a number of slots, and the trials in which any has ended.
func (s *silence) listen(k *solver, t *method.Turn, rows []int32, within int) (changed, cleared fabric.Lanes) {
	round, radius := k.sensor.Open.Round, k.method.updateRadius()
	heard := kernel.Resize(t.Scratch.Lanes, len(s.silent))
	for slot := range heard {
		heard[slot] = t.Inbox.Headers[rows[slot]].Lanes
	}
	for _, late := range k.late {
		heard[late.Slot] |= 1 << late.Lane
	}
	t.Scratch.Lanes = heard
	for slot := 1; slot < len(heard); slot++ {
		absent, before := k.sensor.Open.Lanes&k.sensor.Near(int32(slot), radius)&^heard[slot], s.suspected[slot]
		for lane := range (absent &^ before).All() {
			since := &s.since[slot*s.width+lane]
			if !s.silent[slot].Has(lane) {
				*since = round - 1
			}
			if int(round-*since) >= k.method.Patience {
				s.suspected[slot] |= 1 << lane
			}
		}
		s.unheard[slot] &^= heard[slot]
		s.silent[slot] = s.silent[slot]&^heard[slot] | absent
		s.suspected[slot] &^= heard[slot]
		if cleared |= before & heard[slot]; slot < within {
			changed |= before ^ s.suspected[slot]
		}
	}
	return changed, cleared
}

// Suspects implements recovery.Witness.
func (s *silence) Suspects(slot int32, lane int) bool { return s.suspected[slot].Has(lane) }

// LastHeard implements recovery.Witness.
func (s *silence) LastHeard(slot int32, lane int) int32 {
	switch {
	case s.unheard[slot].Has(lane):
		return recovery.Never
	case s.suspected[slot].Has(lane):
		return s.since[int(slot)*s.width+lane]
	}
	return recovery.Still
}
