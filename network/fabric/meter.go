package fabric

import (
	"sync"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric/internal/usage"
)

// meter counts what each radio does. A part counts for the messages that its own
// vertices send, and passes on what falls to other parts' radios.
type meter struct {
	lock      sync.Mutex
	spent     usage.Table
	own       int
	on        bool                  // messages are charged one by one, and not as frames
	irregular bool                  // no message of the batch is regular
	repeated  map[int]*repeatedCost // by radius
	current   *repeatedCost         // of this step, or nil
}

// repeatedCost is what a step of an iteration costs each radio. Most agents send the
// same kind of message every time, so only the changes need to be itemized.
type repeatedCost struct {
	rate usage.Table
	last []regularMessage // by own vertex
}

func (m *meter) reset(r *Region, s Setting) {
	m.irregular = s.holdsMail()
	m.on, m.own, m.repeated = s.Metered && s.Frame == 0, r.Own, map[int]*repeatedCost{}
	m.spent = usage.Table{Width: s.Width, All: m.spent.All[:0]}
	if s.Metered {
		m.spent.All = kernel.Zeros(m.spent.All, r.Len())
	}
}

// forgetRates starts the itemizing afresh, since routes have changed.
func (m *meter) forgetRates(step Step) {
	clear(m.repeated)
	m.advance(step)
}

func (m *meter) advance(step Step) {
	m.current = nil
	if !m.on || m.irregular || step.Round == 0 || step.Radius == 0 || step.Phase == Close {
		return
	}
	if m.repeated[step.Radius] == nil {
		m.repeated[step.Radius] = &repeatedCost{
			rate: usage.Table{Width: m.spent.Width, All: make([]usage.Count, len(m.spent.All))},
			last: make([]regularMessage, m.own),
		}
	}
	m.current = m.repeated[step.Radius]
}

func (m *meter) settle(radios []*Radio) {
	for _, r := range radios {
		r.pending.Flush()
	}
	if m.current != nil {
		m.spent.Add(&m.current.rate)
	}
}

// meterRegular ends a turn by charging for its regular message, if it had one.
func (r *Radio) meterRegular() {
	m, now := &r.fabric.meter, r.regular
	charge := func(to *usage.Table, message regularMessage, lanes Lanes, sign int64) {
		if lanes == 0 {
			return
		}
		each := usage.Price{Count: sign, Bytes: sign * r.fabric.setting.price(Header{Parts: message.parts}).Bytes}
		unusual := r.exceptionsTo(message.onTree).lanes
		if lanes&^unusual != 0 {
			r.itemize(message.onTree)
			r.pending.Close(to, uint64(lanes&^unusual), each)
		}
		for lane := range (lanes & unusual).All() {
			r.followToAddressees(lane, message.onTree)
			r.itemizeNodes()
			r.pending.Close(to, uint64(1<<lane), each)
		}
	}
	if m.current == nil {
		charge(&m.spent, now, now.lanes, 1)
		return
	}
	last := &m.current.last[r.vertex]
	if *last == now {
		return
	}
	var unchanged Lanes
	if last.parts == now.parts && last.onTree == now.onTree {
		unchanged = last.lanes & now.lanes
	}
	charge(&m.current.rate, *last, last.lanes&^unchanged, -1)
	charge(&m.current.rate, now, now.lanes&^unchanged, 1)
	*last = now
}
