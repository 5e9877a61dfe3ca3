package sensor

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// reliable completes an exchange over links that lose messages. The agent asks
// for what it lacks, and answers such requests, until the schedule moves on.
//
// A sender has one value for the whole exchange, so any copy is as good as the first, and copies
// may come in any order. Only a parcel of another exchange would be wrong, and its number shows that.
type reliable struct {
	width    int
	own      fabric.Message
	previous fabric.Phase // of the agent's last turn in this exchange
	expected []int32      // those that take part, or nil for all
	// rows and values hold what has come, laid out like an inbox.
	rows   []int32
	values []float64
	// These are by slot: the trials in which its values have come, and in which it asks
	// for the agent's.
	came, asked []fabric.Lanes
	missing     fabric.Lanes
	// inPlace is true if what was received is the inbox itself.
	inPlace bool
}

// recycled returns an empty exchange, in the memory of one that may be nil.
func (r *reliable) recycled(width int) *reliable {
	if r == nil {
		r = new(reliable)
	}
	*r = reliable{width: width, own: fabric.Message{Values: r.own.Values[:0]}, rows: r.rows[:0], values: r.values[:0], came: r.came[:0]}
	return r
}

// stride gives even a message without values a row other than 0.
func (r *reliable) stride() int32 { return max(1, int32(r.own.Parts)) }

func (r *reliable) open(t *method.Turn, own fabric.Message) {
	size := t.Radio.Within(t.Radius)
	r.own.Header = own.Header
	r.own.Values = append(r.own.Values[:0], own.Values...)
	r.previous, r.expected, r.missing, r.inPlace = t.Phase, nil, 0, false
	r.rows = kernel.Zeros(r.rows, size)
	r.values = kernel.Resize(r.values, int(r.stride())*(size+1)*r.width)
	clear(r.values[:int(r.stride())*r.width]) // the other rows are read only once they are filled
	r.came = kernel.Zeros(r.came, 2*size)
	r.came, r.asked = r.came[:size], r.came[size:]
}

func (r *reliable) expectOnly(slots []int32) { r.expected = slots }
func (r *reliable) lacking() fabric.Lanes    { return r.missing }

func (r *reliable) received(s *Sensor, t *method.Turn) kernel.Rows {
	if r.inPlace = r.inboxIsAll(s, t); r.inPlace {
		return once{}.received(s, t)
	}
	r.collect(s, t)
	return kernel.Rows{Index: r.rows, Values: r.values, Stride: r.width}
}

// inboxIsAll reports whether nothing needs a copy. Nobody keeps the values of a routine exchange
// beyond the turn. And on certain links, a peer that was left out of the graph stays silent.
func (r *reliable) inboxIsAll(s *Sensor, t *method.Turn) bool {
	return s.Open.Routine && s.links.Certain && r.previous == s.Open.Phase && len(t.Inbox.Parcels) == 0
}

func (r *reliable) arrived(t *method.Turn, row int32) fabric.Lanes {
	if r.inPlace {
		return once{}.arrived(t, row)
	}
	if row == 0 {
		return 0
	}
	return r.came[row/r.stride()-1]
}

// collect files the values and requests in the inbox, late ones included.
func (r *reliable) collect(s *Sensor, t *method.Turn) {
	heard := t.Inbox.Rows
	for slot, row := range heard.Index {
		// The agent's copy of its own request or resend says nothing new.
		if row == 0 || slot == 0 && r.previous != s.Open.Phase {
			continue
		}
		header := t.Inbox.Headers[row]
		r.file(s, int32(slot), header, heard.At(slot, int(header.Parts)*r.width))
	}
	for i := range t.Inbox.Parcels {
		parcel := &t.Inbox.Parcels[i]
		slot := parcel.Slot
		if parcel.Exchange == s.Open.Exchange && slot > 0 && int(slot) < len(r.rows) {
			r.file(s, slot, fabric.Header{Lanes: 1, Phase: parcel.Phase}, parcel.All())
		}
	}
}

func (r *reliable) file(s *Sensor, slot int32, h fabric.Header, values []float64) {
	h.Lanes &= s.Near(slot, s.Open.Radius)
	if h.Phase == method.PhaseRequest {
		r.asked[slot] |= h.Lanes
	} else {
		r.keep(slot, h.Lanes&^r.came[slot], values)
	}
}

func (r *reliable) supply(slot int32, lane int, values []float64) bool {
	lacked, rows := 1<<lane&^r.came[slot], make([]float64, len(values)*r.width)
	for part, value := range values {
		rows[part*r.width+lane] = value
	}
	r.keep(slot, lacked, rows)
	return lacked != 0
}

func (r *reliable) keep(slot int32, lanes fabric.Lanes, values []float64) {
	if lanes == 0 {
		return
	}
	r.came[slot] |= lanes
	r.rows[slot] = r.stride() * (slot + 1)
	kept := r.values[int(r.rows[slot])*r.width:][:int(r.stride())*r.width]
	if first := r.came[slot] == lanes; first { // most trials have it at the first try
		clear(kept[copy(kept, values):])
		kernel.ZeroColumns(kept, fabric.AllLanes(r.width)&^lanes, r.width)
		return
	}
	for lane := range lanes.All() {
		for i := lane; i < len(values); i += r.width {
			kept[i] = values[i]
		}
	}
}

func (r *reliable) repair(s *Sensor, t *method.Turn) {
	r.collect(s, t)
	r.previous = t.Phase
	if t.Phase == method.PhaseRequest {
		r.missing = r.sendTo(t, fabric.Message{}, r.expected, func(slot int32) fabric.Lanes { return s.Near(slot, t.Radius) &^ r.came[slot] })
		return
	}
	r.sendTo(t, r.own, nil, func(slot int32) fabric.Lanes { return r.asked[slot] & r.own.Lanes })
	clear(r.asked)
}

// sendTo sends a message in the step's phase, to each of the others among some slots, or
// all if that is nil, in the trials that it needs it in. It returns all those trials.
func (r *reliable) sendTo(t *method.Turn, m fabric.Message, slots []int32, needs func(slot int32) fabric.Lanes) fabric.Lanes {
	to, lanes := append(t.Scratch.Receivers[:0], 0), append(t.Scratch.Lanes[:0], t.Lanes)
	m.Lanes, m.Phase = 0, t.Phase
	count := len(slots)
	if slots == nil {
		count = len(r.rows)
	}
	for i := 1; i < count; i++ {
		slot := int32(i)
		if slots != nil {
			slot = slots[i]
		}
		if needed := needs(slot) & t.Lanes; needed != 0 {
			to, lanes = append(to, slot), append(lanes, needed)
			m.Lanes |= needed
		}
	}
	t.Scratch.Receivers, t.Scratch.Lanes = to, lanes
	if m.Lanes != 0 {
		t.Radio.BroadcastEach(m, to, lanes)
	}
	return m.Lanes
}
