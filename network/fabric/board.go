package fabric

import (
	"math/bits"
	"slices"
)

// notice is a message about an own vertex, its subject, for the ball round that vertex.
type notice struct {
	Kept
	subject int32
	// Its words, from first up to end, have a bit for each slot of the subject's ball that it has reached.
	first, end int32
}

// notices is those that one radio has sent in a step.
type notices struct {
	list    []notice
	reached []uint64
}

// Add adds a notice for a ball of so many slots. As yet it has reached none of them.
func (n *notices) Add(message Parcel, subject int32, slots int) {
	first := int32(len(n.reached))
	n.reached = append(n.reached, make([]uint64, (slots+63)/64)...)
	n.list = append(n.list, notice{Kept{Message: message}, subject, first, int32(len(n.reached))})
}

// Reach says that the last notice has come to a slot.
func (n *notices) Reach(slot int32) {
	n.reached[n.list[len(n.list)-1].first+slot>>6] |= 1 << (slot & 63)
}

// board has the notices of one step, by subject. Each receiver looks there for those about its peers.
// That is far cheaper than filling a mailbox for each, which one core would do, and then sorting it.
type board struct {
	about    [][]notice
	subjects []int32 // those that have any
	reached  []uint64
}

// Empty reports whether it has no notice.
func (b *board) Empty() bool { return len(b.subjects) == 0 }

// Clear takes all notices down.
func (b *board) Clear() {
	for _, v := range b.subjects {
		b.about[v] = b.about[v][:0]
	}
	b.subjects, b.reached = b.subjects[:0], b.reached[:0]
}

// Enter takes over a radio's notices. Those of one subject are kept in the order of compareParcels.
func (b *board) Enter(n *notices) {
	for _, next := range n.list {
		if lacking := int(next.subject) + 1 - len(b.about); lacking > 0 {
			b.about = append(b.about, make([][]notice, lacking)...)
		}
		list := b.about[next.subject]
		if len(list) == 0 {
			b.subjects = append(b.subjects, next.subject)
		}
		next.first += int32(len(b.reached))
		next.end += int32(len(b.reached))
		at := len(list)
		for at > 0 && compareParcels(&list[at-1].Message, &next.Message) > 0 {
			at--
		}
		b.about[next.subject] = slices.Insert(list, at, next)
	}
	b.reached = append(b.reached, n.reached...)
	n.list, n.reached = n.list[:0], n.reached[:0]
}

// Read appends the notices that have reached own vertex v, in the order of their subjects' IDs. They are
// valid until the board is cleared.
func (b *board) Read(copies []letter, w *wiring, v int32) []letter {
	if b.Empty() {
		return copies
	}
	peers, target := w.Peer[w.First[v]:], w.Target[w.First[v]:]
	for _, slot := range w.ByID(v) {
		peer := peers[slot]
		if int(peer) >= len(b.about) || len(b.about[peer]) == 0 {
			continue
		}
		notices, ownSlot := b.about[peer], target[slot]-w.First[peer]
		for i := range notices {
			if word := notices[i].first + ownSlot>>6; word < notices[i].end && b.reached[word]>>(ownSlot&63)&1 != 0 {
				copies = append(copies, letter{Kept: &notices[i].Kept, slot: slot})
			}
		}
	}
	return copies
}

// Each visits every notice, with the number of its receivers.
func (b *board) Each(visit func(message *Parcel, receivers int)) {
	for _, v := range b.subjects {
		for _, n := range b.about[v] {
			receivers := 0
			for _, word := range b.reached[n.first:n.end] {
				receivers += bits.OnesCount64(word)
			}
			visit(&n.Message, receivers)
		}
	}
}
