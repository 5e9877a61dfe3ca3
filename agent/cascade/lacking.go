package cascade

import (
	"math"
	"slices"
)

// An agent that lacks some peers' subbands takes them for 0 in its parity values, and must say
// whose they are. Its message ends with that set. The set has a bit for each vertex within σ hops,
// in the order of their IDs, which is an order that sender and receiver agree on.

// setBits is the number of bits in each of the set's values. A message holds float64s, and those
// count exactly up to 2⁵³.
const setBits = 53

// lackingSet is the set's values in a message, each with a column for each trial.
type lackingSet struct {
	values []float64
	width  int
}

// add enters one of the IDs in a trial.
func (s lackingSet) add(id int32, ids []int32, lane int) {
	rank := 0
	for _, other := range ids {
		if other < id {
			rank++
		}
	}
	s.values[rank/setBits*s.width+lane] += float64(uint64(1) << (rank % setBits))
}

func (s lackingSet) empty(lane int) bool {
	for at := lane; at < len(s.values); at += s.width {
		if s.values[at] != 0 {
			return false
		}
	}
	return true
}

// among returns the places in a trial's set, given those within σ hops in the order of their IDs.
func (s lackingSet) among(places []int32, lane int) (lacked []int32) {
	for rank, place := range places {
		if at := rank/setBits*s.width + lane; at < len(s.values) && uint64(s.values[at])>>(rank%setBits)&1 == 1 {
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
