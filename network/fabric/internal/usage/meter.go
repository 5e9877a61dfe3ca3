package usage

import (
	"sync"

	"github.com/sdnsim/sdnsim/internal/kernel"
)

// Meter counts what each radio does. A part counts for the messages that its own
// vertices send, and passes on what falls to other parts' radios.
type Meter struct {
	// Lock guards the tables; see Pending.
	Lock  sync.Mutex
	Spent Table
	// On is true if messages are charged one by one, and not as frames.
	On bool

	own      int
	repeated map[int]*repeatedCost // by radius
	current  *repeatedCost         // of this step, or nil
}

// Planned is what the cost of a message to a whole ball depends on.
type Planned struct {
	Lanes uint64
	Bytes uint16
	// OnTree is true if the receivers share copies.
	OnTree bool
}

// repeatedCost is what a routine step costs each radio. Most agents send the
// same kind of message every time, so only the changes need to be itemized.
type repeatedCost struct {
	rate Table
	last []Planned // by own vertex
}

// Reset starts a batch of trials, on so many vertices of which the first are the part's own.
func (m *Meter) Reset(vertices, own, width int, on bool) {
	m.On, m.own, m.repeated = on, own, map[int]*repeatedCost{}
	m.Spent = Table{Width: width, All: kernel.Zeros(m.Spent.All, vertices)}
}

// Forget starts the itemizing afresh, since routes have changed. Begin must follow.
func (m *Meter) Forget() { clear(m.repeated) }

// Begin starts a step whose messages cover a radius. If routine, it is much like the others that do.
func (m *Meter) Begin(radius int, routine bool) {
	m.current = nil
	if !m.On || !routine || radius == 0 {
		return
	}
	if m.repeated[radius] == nil {
		rate := Table{Width: m.Spent.Width, All: make([]Count, len(m.Spent.All))}
		m.repeated[radius] = &repeatedCost{rate: rate, last: make([]Planned, m.own)}
	}
	m.current = m.repeated[radius]
}

// Note ends the turn of own vertex v, whose planned message was sent in no trials if it had none.
// It calls charge for whatever must be added to a table, or with a sign of -1 taken away.
func (m *Meter) Note(v int32, now Planned, charge func(to *Table, message Planned, sign int64)) {
	chargeIn := func(lanes uint64, to *Table, message Planned, sign int64) {
		if message.Lanes &= lanes; message.Lanes != 0 {
			charge(to, message, sign)
		}
	}
	if m.current == nil {
		chargeIn(now.Lanes, &m.Spent, now, 1)
		return
	}
	last, changed := &m.current.last[v], ^uint64(0)
	if *last == now {
		return
	}
	if last.Bytes == now.Bytes && last.OnTree == now.OnTree {
		changed = last.Lanes ^ now.Lanes
	}
	chargeIn(changed, &m.current.rate, *last, -1)
	chargeIn(changed, &m.current.rate, now, 1)
	*last = now
}

// End ends the step, once all that is pending has been flushed.
func (m *Meter) End() {
	if m.current != nil {
		m.Spent.Add(&m.current.rate)
	}
}
