package cascade

import (
	"math"
	"math/bits"
	"slices"
)

// An agent that lacks some peers' subbands takes them for 0 in its parity value, and must
// say whose they are. It does so in the number that bounds its rounding error: that becomes
// negative, its exponent is the bound, and its mantissa has a bit for each vertex within σ
// hops, in the order of their IDs.

// lackingSet is those bits.
type lackingSet uint64

const mantissaBits = 52

// rankOf returns the bit of one of the IDs.
func rankOf(id int32, ids []int32) (rank int) {
	for _, other := range ids {
		if other < id {
			rank++
		}
	}
	return rank
}

// fits reports whether a message can carry the set.
func (s lackingSet) fits() bool { return bits.Len64(uint64(s)) <= mantissaBits }

func (s lackingSet) with(rank int) lackingSet { return s | 1<<min(rank, mantissaBits) }

func packRounding(rounding float64, lacking lackingSet) float64 {
	exponent := min(math.Float64bits(rounding)>>mantissaBits+1, 2046)
	return -math.Float64frombits(exponent<<mantissaBits | uint64(lacking))
}

func unpackRounding(packed float64) (rounding float64, lacking lackingSet) {
	if !(packed < 0) {
		return packed, 0
	}
	const mantissa = 1<<mantissaBits - 1
	all := math.Float64bits(-packed)
	return math.Float64frombits(all &^ mantissa), lackingSet(all & mantissa)
}

// among returns the places in the set, given those within σ hops in the order of their IDs.
func (s lackingSet) among(places []int32) (lacked []int32) {
	for rank, place := range places[:min(len(places), mantissaBits)] {
		if s>>rank&1 == 1 {
			lacked = append(lacked, place)
		}
	}
	return lacked
}

// equation is a parity value as an agent has heard it.
type equation struct {
	value, rounding float64
	// silent is true if nothing came. That stands for 0, unless the sender is dead.
	silent bool
	// terms lists the places within σ hops of the sender, and lacked those that it did without.
	terms, lacked []int32
}

func (e *equation) known() bool { return !math.IsNaN(e.value) }

// findDead returns the places whose subbands nobody had. It makes unknown each value that
// this does not account for, such as one that lacks a subband only through a lost message.
func findDead(equations []equation, places int) (dead []int32) {
	lacked, used := make([]bool, places), make([]bool, places)
	for _, e := range equations {
		for _, place := range e.lacked {
			lacked[place] = true
		}
	}
	for i := range equations {
		e := &equations[i]
		// Beside the dead, a living agent would have spoken.
		if e.silent && slices.ContainsFunc(e.terms, func(place int32) bool { return lacked[place] }) {
			e.value = math.NaN()
		}
		for _, place := range e.terms {
			used[place] = used[place] || e.known() && !slices.Contains(e.lacked, place)
		}
	}
	for i := range equations {
		if slices.ContainsFunc(equations[i].lacked, func(place int32) bool { return used[place] }) {
			equations[i].value = math.NaN()
		}
	}
	for place := range int32(places) {
		if lacked[place] && !used[place] {
			dead = append(dead, place)
		}
	}
	return dead
}
