package fabric

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// wiring lists every pair of vertices that can exchange messages. Own vertex v
// has the slots first[v] to first[v+1], one for each vertex of its ball.
type wiring struct {
	reach  int
	first  []int32
	peer   []int32  // the vertex of each slot
	hops   []uint16 // its distance
	target []int32  // the inbox slot that a message to it lands in
	// Each own vertex's network.Shells, from firstShell[v] on.
	firstShell, shells []int32
	// Messages for another part land in extra slots after the own ones, those
	// for part p from outbound[p] on. Messages from part p go to the slots
	// inbound[p]. Both ends order the pairs alike, by sender and receiver ID.
	outbound []int32
	inbound  [][]int32
}

// crossing is a pair whose ends are in different parts.
type crossing struct{ own, other, slot int32 }

// build wires the region, reusing the memory of an earlier wiring.
func (w *wiring) build(r *Region, reach int) error {
	w.reach, w.first, w.peer, w.hops = reach, append(w.first[:0], 0), w.peer[:0], w.hops[:0]
	w.firstShell, w.shells = append(w.firstShell[:0], 0), w.shells[:0]
	walker := network.NewWalker(&r.Graph)
	for v := range int32(r.Own) {
		members, shells := walker.Walk(reach, v)
		if len(w.peer)+len(members) > math.MaxInt32/2 {
			return errors.New("the balls hold more than 2³⁰ vertices in all; use a smaller radius or more workers")
		}
		w.peer = append(w.peer, members...)
		for hops, end := range shells {
			for len(w.hops) < int(w.first[v]+end) {
				w.hops = append(w.hops, uint16(hops))
			}
		}
		w.first, w.shells = append(w.first, int32(len(w.peer))), append(w.shells, shells...)
		w.firstShell = append(w.firstShell, int32(len(w.shells)))
	}
	w.target = kernel.Resize(w.target, len(w.peer))
	w.pairOwnSlots(r)
	w.pairCrossings(r)
	return nil
}

// pairOwnSlots transposes the slot table. Distance is symmetric, so a vertex
// is listed by no more vertices than it lists.
func (w *wiring) pairOwnSlots(r *Region) {
	filled := slices.Clone(w.first)
	lister := make([]int32, len(w.peer))
	for v := range int32(r.Own) {
		for slot := w.first[v]; slot < w.first[v+1]; slot++ {
			if peer := w.peer[slot]; int(peer) < r.Own {
				lister[filled[peer]], w.target[filled[peer]] = v, slot
				filled[peer]++
			}
		}
	}
	slotAt := make([]int32, r.Len())
	for v := range r.Own {
		for i := w.first[v]; i < filled[v]; i++ {
			slotAt[lister[i]] = w.target[i]
		}
		for slot := w.first[v]; slot < w.first[v+1]; slot++ {
			w.target[slot] = slotAt[w.peer[slot]]
		}
	}
}

func (w *wiring) pairCrossings(r *Region) {
	byPart := make([][]crossing, r.Parts)
	for v := range r.Own {
		for slot := w.first[v]; slot < w.first[v+1]; slot++ {
			if peer := w.peer[slot]; int(peer) >= r.Own {
				byPart[r.Owners[peer]] = append(byPart[r.Owners[peer]], crossing{r.IDs[v], r.IDs[peer], slot})
			}
		}
	}
	w.outbound, w.inbound = []int32{int32(len(w.peer))}, make([][]int32, r.Parts)
	for part, pairs := range byPart {
		slices.SortFunc(pairs, func(a, b crossing) int { return cmp.Or(cmp.Compare(a.own, b.own), cmp.Compare(a.other, b.other)) })
		for i, pair := range pairs {
			w.target[pair.slot] = w.outbound[part] + int32(i)
		}
		w.outbound = append(w.outbound, w.outbound[part]+int32(len(pairs)))
		slices.SortFunc(pairs, func(a, b crossing) int { return cmp.Or(cmp.Compare(a.other, b.other), cmp.Compare(a.own, b.own)) })
		for _, pair := range pairs {
			w.inbound[part] = append(w.inbound[part], pair.slot)
		}
	}
}

// within returns how many of own vertex v's slots lie within the given hops.
func (w *wiring) within(v int32, hops int) int32 {
	return w.shells[min(int(w.firstShell[v])+hops, int(w.firstShell[v+1])-1)]
}
