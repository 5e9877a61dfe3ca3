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
// has the slots First[v] to First[v+1], one for each vertex of its ball.
type wiring struct {
	// Ball is the radius of the balls.
	Ball   int
	First  []int32
	Peer   []int32 // the vertex of each slot
	Target []int32 // the inbox slot that a message to it lands in
	// Slots holds the row of each slot's message, in even and in odd steps.
	Slots [2][]int32
	// fanout counts each slot's children in the vertex's tree of shortest paths. The
	// few counts that a byte cannot hold are in wideFanout.
	fanout     []uint8
	wideFanout map[int32]int32
	// Each own vertex's network.Shells, from firstShell[v] on.
	firstShell, shells []int32
	// Messages for another part land in extra slots after the own ones, those
	// for part p from Outbound[p] on. Messages from part p go to the slots
	// Inbound[p]. Both ends order the pairs alike, by sender and receiver ID.
	Outbound []int32
	Inbound  [][]int32
	// byID has each own vertex's slots in the order of their IDs. It is nil until SortByID.
	byID []int32
}

// crossing is a pair whose ends are in different parts.
type crossing struct{ own, other, slot int32 }

// Build wires the region, reusing the memory of an earlier wiring.
func (w *wiring) Build(r *Region, radius int) error {
	w.Ball, w.byID = radius, nil
	// Each ball is walked twice, for its size and then for its vertices. That is
	// quicker than growing the tables, since the cores can share the work.
	w.First, w.firstShell = kernel.Zeros(w.First, r.Own+1), kernel.Zeros(w.firstShell, r.Own+1)
	walkAll := func(visit func(v int, members []int32, shells network.Shells, fanout []int32)) {
		kernel.Parallel(r.Own, func(from, to int) {
			walker := network.NewWalker(&r.Graph)
			for v := from; v < to; v++ {
				members, shells := walker.Walk(radius, int32(v))
				visit(v, members, shells, walker.Fanout())
			}
		})
	}
	walkAll(func(v int, members []int32, shells network.Shells, _ []int32) {
		w.First[v+1], w.firstShell[v+1] = int32(len(members)), int32(len(shells))
	})
	for v := range r.Own {
		w.First[v+1], w.firstShell[v+1] = w.First[v]+w.First[v+1], w.firstShell[v]+w.firstShell[v+1]
		if w.First[v+1] > math.MaxInt32/4 {
			return errors.New("the balls hold more than 2²⁹ vertices in all; use a smaller radius or more workers")
		}
	}
	slots := int(w.First[r.Own])
	w.Peer, w.Target = kernel.Resize(w.Peer, slots), kernel.Resize(w.Target, slots)
	w.shells = kernel.Resize(w.shells, int(w.firstShell[r.Own]))
	w.fanout, w.wideFanout = kernel.Zeros(w.fanout, slots), map[int32]int32{}
	var wide sync.Mutex
	walkAll(func(v int, members []int32, shells network.Shells, fanout []int32) {
		copy(w.Peer[w.First[v]:], members)
		copy(w.shells[w.firstShell[v]:], shells)
		for i, children := range fanout {
			slot := w.First[v] + int32(i)
			w.fanout[slot] = uint8(min(children, math.MaxUint8))
			if children >= math.MaxUint8 {
				wide.Lock()
				w.wideFanout[slot] = children
				wide.Unlock()
			}
		}
	})
	w.Slots[0] = kernel.Resize(w.Slots[0], slots)
	kernel.Parallel(r.Own, func(from, to int) { w.pairOwnSlots(r, int32(from), int32(to)) })
	w.pairCrossings(r)
	return nil
}

// pairOwnSlots finds the targets of the vertices from to to-1, by transposing
// the slot table. Distance is symmetric, so a vertex is listed by no more
// vertices than it lists.
func (w *wiring) pairOwnSlots(r *Region, from, to int32) {
	filled := slices.Clone(w.First[from:to])
	lister := w.Slots[0] // borrowed, since no message is under way
	for v := range int32(r.Own) {
		for i, peer := range w.Peer[w.First[v]:w.First[v+1]] {
			if peer >= from && peer < to {
				at := filled[peer-from]
				lister[at], w.Target[at], filled[peer-from] = v, w.First[v]+int32(i), at+1
			}
		}
	}
	slotAt := make([]int32, r.Len())
	for v := from; v < to; v++ {
		for i := w.First[v]; i < filled[v-from]; i++ {
			slotAt[lister[i]] = w.Target[i]
		}
		for slot := w.First[v]; slot < w.First[v+1]; slot++ {
			w.Target[slot] = slotAt[w.Peer[slot]]
		}
	}
}

func (w *wiring) pairCrossings(r *Region) {
	byPart := make([][]crossing, r.Parts)
	for v := 0; v < r.Own && r.Parts > 1; v++ {
		for slot := w.First[v]; slot < w.First[v+1]; slot++ {
			if peer := w.Peer[slot]; int(peer) >= r.Own {
				byPart[r.Owners[peer]] = append(byPart[r.Owners[peer]], crossing{r.IDs[v], r.IDs[peer], slot})
			}
		}
	}
	w.Outbound, w.Inbound = []int32{int32(len(w.Peer))}, make([][]int32, r.Parts)
	for part, pairs := range byPart {
		slices.SortFunc(pairs, func(a, b crossing) int { return cmp.Or(cmp.Compare(a.own, b.own), cmp.Compare(a.other, b.other)) })
		for i, pair := range pairs {
			w.Target[pair.slot] = w.Outbound[part] + int32(i)
		}
		w.Outbound = append(w.Outbound, w.Outbound[part]+int32(len(pairs)))
		slices.SortFunc(pairs, func(a, b crossing) int { return cmp.Or(cmp.Compare(a.other, b.other), cmp.Compare(a.own, b.own)) })
		for _, pair := range pairs {
			w.Inbound[part] = append(w.Inbound[part], pair.slot)
		}
	}
}

// Within returns how many of own vertex v's slots lie within the given hops.
func (w *wiring) Within(v int32, hops int) int32 {
	return w.shells[min(int(w.firstShell[v])+hops, int(w.firstShell[v+1])-1)]
}

// ShellsOf returns own vertex v's shells, out to the given hops.
func (w *wiring) ShellsOf(v int32, hops int) network.Shells {
	shells := w.shells[w.firstShell[v]:w.firstShell[v+1]]
	return shells[:min(hops+1, len(shells))]
}

// Peers returns the vertices of own vertex v's slots within the given hops.
func (w *wiring) Peers(v int32, hops int) []int32 { return w.Peer[w.First[v]:][:w.Within(v, hops)] }

// SortByID makes ByID ready.
func (w *wiring) SortByID(ids []int32) {
	if w.byID != nil {
		return
	}
	w.byID = make([]int32, len(w.Peer))
	kernel.Each(len(w.First)-1, func(v int) {
		peers, slots := w.Peer[w.First[v]:], w.ByID(int32(v))
		for i := range slots {
			slots[i] = int32(i)
		}
		slices.SortFunc(slots, func(a, b int32) int { return cmp.Compare(ids[peers[a]], ids[peers[b]]) })
	})
}

// ByID returns own vertex v's slots, in the order of their vertices' IDs.
func (w *wiring) ByID(v int32) []int32 { return w.byID[w.First[v]:w.First[v+1]] }

// children returns the number of a slot's children in its vertex's tree.
func (w *wiring) children(slot int32) int32 {
	if count := w.fanout[slot]; count < math.MaxUint8 {
		return int32(count)
	}
	return w.wideFanout[slot]
}

// Forwarders counts the vertices of own vertex v's tree that pass a message on, for it to cover a radius above 0.
func (w *wiring) Forwarders(v int32, radius int) (count int64) {
	for _, children := range w.fanout[w.First[v]:][:w.Within(v, radius-1)] {
		count += int64(min(children, 1))
	}
	return count
}
