package fabric

import "slices"

// item is the transmissions of one vertex's radio for one message.
type item struct{ vertex, sent, received int32 }

// pending collects a radio's items, so that the meter's lock is seldom taken.
type pending struct {
	items   []item
	entries []entry
}

// entry is for the items between the last entry's end and its own.
type entry struct {
	table *usageTable
	lanes Lanes
	price price
	end   int
}

// pendingLength keeps the list in the processor's cache.
const pendingLength = 2048

func (p *pending) add(vertex, sent, received int32) {
	p.items = append(p.items, item{vertex, sent, received})
}

// extend adds n items, for the caller to fill.
func (p *pending) extend(n int) []item {
	start := len(p.items)
	p.items = slices.Grow(p.items, n)[:start+n]
	return p.items[start:]
}

// close ends the items of one message.
func (p *pending) close(m *meter, to *usageTable, lanes Lanes, each price) {
	if !m.on {
		return
	}
	p.entries = append(p.entries, entry{to, lanes, each, len(p.items)})
	if len(p.items)+len(p.entries) >= pendingLength {
		p.flush(m)
	}
}

func (p *pending) flush(m *meter) {
	m.lock.Lock()
	defer m.lock.Unlock()
	start := 0
	for _, e := range p.entries {
		e.table.enter(p.items[start:e.end], e.lanes, e.price)
		start = e.end
	}
	p.items, p.entries = p.items[:0], p.entries[:0]
}
