// Package usage counts messages, and what each vertex's radio sends and receives, in each of the trials that run together.
package usage

import (
	"math/bits"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Count is what one radio has done in one trial; see fabric.Usage.
type Count struct{ Sent, Received, SentBytes, ReceivedBytes int64 }

// Add adds more.
func (u *Count) Add(more *Count) {
	u.Sent += more.Sent
	u.Received += more.Received
	u.SentBytes += more.SentBytes
	u.ReceivedBytes += more.ReceivedBytes
}

// Table has a Count for each vertex of the region in each trial. It is the sum of
// what all trials share and, once any differ, of what each adds or takes away.
type Table struct {
	Width     int
	All, Each []Count
}

// Of returns the count of a vertex in one trial.
func (l *Table) Of(v int32, lane int) Count {
	u := l.All[v]
	if l.Each != nil {
		u.Add(&l.Each[int(v)*l.Width+lane])
	}
	return u
}

// ByTrial returns Each, which it makes on first use.
func (l *Table) ByTrial() []Count {
	if l.Each == nil {
		l.Each = make([]Count, len(l.All)*l.Width)
	}
	return l.Each
}

// Price is what one transmission adds to a radio's count, and to its bytes. An
// acknowledgement adds only bytes, and a negative price takes a transmission away.
type Price struct{ Count, Bytes int64 }

func (l *Table) enter(items []Item, lanes uint64, each Price) {
	if others, most := complement(lanes, l.Width); most {
		enterAt(l.All, 1, items, each)
		lanes, each = others, Price{-each.Count, -each.Bytes}
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		enterAt(l.ByTrial()[bits.TrailingZeros64(lanes):], l.Width, items, each)
	}
}

func enterAt(counts []Count, stride int, items []Item, each Price) {
	for _, it := range items {
		sent, received := int64(it.Sent), int64(it.Received)
		counts[int(it.Vertex)*stride].Add(&Count{each.Count * sent, each.Count * received, each.Bytes * sent, each.Bytes * received})
	}
}

// Share calls do for ranges of n vertices, on all cores if that pays.
func (l *Table) Share(n int, do func(from, to int)) {
	if len(l.All)+len(l.Each) < 1<<14 {
		do(0, n)
	} else {
		kernel.Parallel(n, do)
	}
}

// Add adds another table.
func (l *Table) Add(more *Table) {
	if more.Each != nil {
		l.ByTrial()
	}
	l.Share(len(l.All), func(from, to int) {
		addCounts(l.All[from:to], more.All[from:to])
		if more.Each != nil {
			addCounts(l.Each[from*l.Width:to*l.Width], more.Each[from*l.Width:])
		}
	})
}

func addCounts(to, more []Count) {
	for i := range to {
		to[i].Add(&more[i])
	}
}
