package fabric

import (
	"slices"
	"sync"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// meter counts what each radio does. A part counts for the messages that its own
// vertices send, and passes on what falls to other parts' radios.
type meter struct {
	lock   sync.Mutex
	spent  ledger
	own    int
	on     bool
	orders map[int]*standingOrder // by radius
	order  *standingOrder         // of this step, or nil
}

// standingOrder is what a step of an iteration costs each radio. Most agents send the
// same kind of message every time, so only the changes need to be itemized.
type standingOrder struct {
	rate ledger
	last []regularMessage // by own vertex
}

func (m *meter) reset(r *Region, s Setting) {
	m.on, m.own, m.orders = s.Metered, r.Own, map[int]*standingOrder{}
	m.spent = ledger{width: s.Width, all: m.spent.all[:0]}
	if m.on {
		m.spent.all = kernel.Zeros(m.spent.all, r.Len())
	}
}

func (m *meter) advance(step Step) {
	m.order = nil
	if !m.on || step.Round == 0 || step.Radius == 0 || step.Phase == Close {
		return
	}
	if m.orders[step.Radius] == nil {
		m.orders[step.Radius] = &standingOrder{
			rate: ledger{width: m.spent.width, all: make([]Usage, len(m.spent.all))},
			last: make([]regularMessage, m.own),
		}
	}
	m.order = m.orders[step.Radius]
}

func (m *meter) settle(radios []*Radio) {
	for _, r := range radios {
		r.bill.pay(m)
	}
	if m.order != nil {
		m.spent.add(&m.order.rate)
	}
}

// meterRegular ends a turn by charging for its regular message, if it had one.
func (r *Radio) meterRegular() {
	m, now := &r.fabric.meter, r.regular
	charge := func(to *ledger, message regularMessage, lanes Lanes, sign int64) {
		if lanes != 0 {
			r.itemize(message.onTree)
			r.bill.close(m, to, lanes, sign*Header{Parts: message.parts}.size())
		}
	}
	if m.order == nil {
		charge(&m.spent, now, now.lanes, 1)
		return
	}
	last := &m.order.last[r.vertex]
	if *last == now {
		return
	}
	var unchanged Lanes
	if last.parts == now.parts && last.onTree == now.onTree {
		unchanged = last.lanes & now.lanes
	}
	charge(&m.order.rate, *last, last.lanes&^unchanged, -1)
	charge(&m.order.rate, now, now.lanes&^unchanged, 1)
	*last = now
}

// item is the transmissions of one vertex's radio for one message.
type item struct{ vertex, sent, received int32 }

// bill collects a radio's items, so that the meter's lock is seldom taken.
type bill struct {
	items   []item
	entries []entry
}

// entry is for the items between the last entry's end and its own.
type entry struct {
	ledger *ledger
	lanes  Lanes
	size   int64
	end    int
}

// billLength keeps a bill in the processor's cache.
const billLength = 2048

func (b *bill) add(vertex, sent, received int32) {
	b.items = append(b.items, item{vertex, sent, received})
}

// extend adds n items, for the caller to fill.
func (b *bill) extend(n int) []item {
	start := len(b.items)
	b.items = slices.Grow(b.items, n)[:start+n]
	return b.items[start:]
}

// close ends the items of one message.
func (b *bill) close(m *meter, to *ledger, lanes Lanes, size int64) {
	if !m.on {
		return
	}
	b.entries = append(b.entries, entry{to, lanes, size, len(b.items)})
	if len(b.items)+len(b.entries) >= billLength {
		b.pay(m)
	}
}

func (b *bill) pay(m *meter) {
	m.lock.Lock()
	defer m.lock.Unlock()
	start := 0
	for _, e := range b.entries {
		e.ledger.enter(b.items[start:e.end], e.lanes, e.size)
		start = e.end
	}
	b.items, b.entries = b.items[:0], b.entries[:0]
}
