package usage

import (
	"slices"
	"sync"
)

// Item is the transmissions of one vertex's radio for one message.
type Item struct{ Vertex, Sent, Received int32 }

// Pending collects one core's items, so that the tables' lock is seldom taken.
type Pending struct {
	// Lock guards all tables.
	Lock    *sync.Mutex
	items   []Item
	entries []entry
}

// entry is for the items between the last entry's end and its own.
type entry struct {
	table *Table
	lanes uint64
	price Price
	end   int
}

// pendingLength keeps the list in the processor's cache.
const pendingLength = 2048

// Add adds an item.
func (p *Pending) Add(vertex, sent, received int32) {
	p.items = append(p.items, Item{vertex, sent, received})
}

// Extend adds n items, for the caller to fill.
func (p *Pending) Extend(n int) []Item {
	start := len(p.items)
	p.items = slices.Grow(p.items, n)[:start+n]
	return p.items[start:]
}

// Close ends the items of one message, which was sent in a set of trials.
func (p *Pending) Close(to *Table, lanes uint64, each Price) {
	p.entries = append(p.entries, entry{to, lanes, each, len(p.items)})
	if len(p.items)+len(p.entries) >= pendingLength {
		p.Flush()
	}
}

// Flush enters the items in their tables.
func (p *Pending) Flush() {
	p.Lock.Lock()
	defer p.Lock.Unlock()
	start := 0
	for _, e := range p.entries {
		e.table.enter(p.items[start:e.end], e.lanes, e.price)
		start = e.end
	}
	p.items, p.entries = p.items[:0], p.entries[:0]
}
