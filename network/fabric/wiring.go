package fabric

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network"
)

// wiring lists every pair of vertices that can exchange messages. Own vertex v
// has the slots first[v] to first[v+1], one for each vertex of its ball.
type wiring struct {
	reach  int
	first  []int32
	peer   []int32 // the vertex of each slot
	target []int32 // the inbox slot that a message to it lands in
	// slots holds the row of each slot's message, in even and in odd steps.
	slots [2][]int32
	// fanout counts each slot's children in the vertex's tree of shortest paths. The
	// few counts that a byte cannot hold are in wideFanout.
	fanout     []uint8
	wideFanout map[int32]int32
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
	w.reach = reach
	// Each ball is walked twice, for its size and then for its vertices. That is
	// quicker than growing the tables, since the cores can share the work.
	w.first, w.firstShell = kernel.Zeros(w.first, r.Own+1), kernel.Zeros(w.firstShell, r.Own+1)
	walkAll := func(visit func(v int, members []int32, shells network.Shells, fanout []int32)) {
		kernel.Parallel(r.Own, func(from, to int) {
			walker := network.NewWalker(&r.Graph)
			for v := from; v < to; v++ {
				members, shells := walker.Walk(reach, int32(v))
				visit(v, members, shells, walker.Fanout())
			}
		})
	}
	walkAll(func(v int, members []int32, shells network.Shells, _ []int32) {
		w.first[v+1], w.firstShell[v+1] = int32(len(members)), int32(len(shells))
	})
	for v := range r.Own {
		w.first[v+1], w.firstShell[v+1] = w.first[v]+w.first[v+1], w.firstShell[v]+w.firstShell[v+1]
		if w.first[v+1] > math.MaxInt32/4 {
			return errors.New("the balls hold more than 2²⁹ vertices in all; use a smaller radius or more workers")
		}
	}
	slots := int(w.first[r.Own])
	w.peer, w.target, w.shells = kernel.Resize(w.peer, slots), kernel.Resize(w.target, slots), kernel.Resize(w.shells, int(w.firstShell[r.Own]))
	w.fanout, w.wideFanout = kernel.Zeros(w.fanout, slots), map[int32]int32{}
	var wide sync.Mutex
	walkAll(func(v int, members []int32, shells network.Shells, fanout []int32) {
		copy(w.peer[w.first[v]:], members)
		copy(w.shells[w.firstShell[v]:], shells)
		for i, children := range fanout {
			slot := w.first[v] + int32(i)
			w.fanout[slot] = uint8(min(children, math.MaxUint8))
			if children >= math.MaxUint8 {
				wide.Lock()
				w.wideFanout[slot] = children
				wide.Unlock()
			}
		}
	})
	w.slots[0] = kernel.Resize(w.slots[0], slots)
	kernel.Parallel(r.Own, func(from, to int) { w.pairOwnSlots(r, int32(from), int32(to)) })
	w.pairCrossings(r)
	return nil
}

// pairOwnSlots finds the targets of the vertices from to to-1, by transposing
// the slot table. Distance is symmetric, so a vertex is listed by no more
// vertices than it lists.
func (w *wiring) pairOwnSlots(r *Region, from, to int32) {
	filled := slices.Clone(w.first[from:to])
	lister := w.slots[0] // borrowed, since no message is under way
	for v := range int32(r.Own) {
		for i, peer := range w.peer[w.first[v]:w.first[v+1]] {
			if peer >= from && peer < to {
				at := filled[peer-from]
				lister[at], w.target[at], filled[peer-from] = v, w.first[v]+int32(i), at+1
			}
		}
	}
	slotAt := make([]int32, r.Len())
	for v := from; v < to; v++ {
		for i := w.first[v]; i < filled[v-from]; i++ {
			slotAt[lister[i]] = w.target[i]
		}
		for slot := w.first[v]; slot < w.first[v+1]; slot++ {
			w.target[slot] = slotAt[w.peer[slot]]
		}
	}
}

func (w *wiring) pairCrossings(r *Region) {
	byPart := make([][]crossing, r.Parts)
	for v := 0; v < r.Own && r.Parts > 1; v++ {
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

// shellsOf returns own vertex v's shells, out to the given hops.
func (w *wiring) shellsOf(v int32, hops int) network.Shells {
	shells := w.shells[w.firstShell[v]:w.firstShell[v+1]]
	return shells[:min(hops+1, len(shells))]
}

// children returns the number of a slot's children in its vertex's tree.
func (w *wiring) children(slot int32) int32 {
	if count := w.fanout[slot]; count < math.MaxUint8 {
		return int32(count)
	}
	return w.wideFanout[slot]
}
