package sensor

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// reliable completes an exchange over links that lose messages. The agent asks
// for what it lacks, and answers such requests, until the schedule moves on.
type reliable struct {
	width    int
	own      fabric.Message
	previous fabric.Phase // of the agent's last turn in this exchange
	expected []Place      // those that take part, or nil for all
	// rows and values hold what has come, laid out like an inbox.
	rows   []int32
	values []float64
	// These are by place: the trials in which its values have come, and in which it asks
	// for the agent's.
	came, asked []fabric.Lanes
	missing     fabric.Lanes
}

// recycled returns an empty exchange, in the memory of one that may be nil.
func (r *reliable) recycled(width int) *reliable {
	if r == nil {
		r = new(reliable)
	}
	r.width, r.missing = width, 0
	return r
}

// stride gives even a message without values a row other than 0.
func (r *reliable) stride() int32 { return max(1, int32(r.own.Parts)) }

func (r *reliable) open(s *Sensor, t *method.Turn, own fabric.Message) {
	size := s.Within(t, t.Radius)
	r.own.Header = own.Header
	r.own.Values = append(r.own.Values[:0], own.Values...)
	r.previous, r.expected, r.missing = t.Phase, nil, 0
	r.rows = kernel.Zeros(r.rows, size)
	r.values = kernel.Zeros(r.values, int(r.stride())*(size+1)*r.width)
	r.came = kernel.Zeros(r.came, 2*size)
	r.came, r.asked = r.came[:size], r.came[size:]
}

func (r *reliable) expectOnly(places []Place) { r.expected = places }
func (r *reliable) lacking() fabric.Lanes     { return r.missing }

func (r *reliable) received(s *Sensor, t *method.Turn) kernel.Rows {
	r.collect(s, t)
	return kernel.Rows{Index: r.rows, Values: r.values, Stride: r.width}
}

func (r *reliable) arrived(_ *method.Turn, row int32) fabric.Lanes {
	if row == 0 {
		return 0
	}
	return r.came[row/r.stride()-1]
}

// collect files the values and requests in the inbox, late ones included.
func (r *reliable) collect(s *Sensor, t *method.Turn) {
	heard := s.Heard(t, s.Open.Radius)
	for place, row := range heard.Index {
		// The agent's copy of its own request or resend says nothing new.
		if row == 0 || place == 0 && r.previous != s.Open.Phase {
			continue
		}
		header := t.Inbox.Headers[row]
		r.file(Place(place), header, heard.At(place, int(header.Parts)*r.width))
	}
	for i := range t.Inbox.Parcels {
		parcel := &t.Inbox.Parcels[i]
		place := s.Place(parcel.Slot)
		if parcel.Exchange == s.Open.Exchange && place > 0 && int(place) < len(r.rows) {
			r.file(place, fabric.Header{Lanes: 1, Phase: parcel.Phase}, parcel.All())
		}
	}
}

func (r *reliable) file(place Place, h fabric.Header, values []float64) {
	if h.Phase == fabric.Request {
		r.asked[place] |= h.Lanes
	} else {
		r.keep(place, h.Lanes&^r.came[place], values)
	}
}

func (r *reliable) supply(place Place, values []float64) bool {
	lacked := 1 &^ r.came[place]
	r.keep(place, lacked, values)
	return lacked != 0
}

func (r *reliable) keep(place Place, lanes fabric.Lanes, values []float64) {
	if lanes == 0 {
		return
	}
	r.came[place] |= lanes
	r.rows[place] = r.stride() * int32(place+1)
	kept := r.values[int(r.rows[place])*r.width:][:int(r.stride())*r.width]
	if lanes == fabric.AllLanes(r.width) {
		copy(kept, values)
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
	if t.Phase == fabric.Request {
		r.missing = r.sendTo(s, t, fabric.Message{}, r.expected, func(place Place) fabric.Lanes { return ^r.came[place] })
		return
	}
	r.sendTo(s, t, r.own, nil, func(place Place) fabric.Lanes { return r.asked[place] & r.own.Lanes })
	clear(r.asked)
}

// sendTo sends a message in the step's phase, to each of the others among some places, or
// all if that is nil, in the trials that it needs it in. It returns all those trials.
func (r *reliable) sendTo(s *Sensor, t *method.Turn, m fabric.Message, places []Place, needs func(place Place) fabric.Lanes) fabric.Lanes {
	to, lanes := append(t.Scratch.Receivers[:0], 0), append(t.Scratch.Lanes[:0], t.Lanes)
	m.Lanes, m.Phase = 0, t.Phase
	count := len(places)
	if places == nil {
		count = len(r.rows)
	}
	for i := 1; i < count; i++ {
		place := Place(i)
		if places != nil {
			place = places[i]
		}
		if needed := needs(place) & t.Lanes; needed != 0 {
			to, lanes = append(to, s.Slot(place)), append(lanes, needed)
			m.Lanes |= needed
		}
	}
	t.Scratch.Receivers, t.Scratch.Lanes = to, lanes
	switch {
	case m.Lanes == 0:
	case r.width == 1:
		t.Radio.Broadcast(m, to)
	default:
		t.Wide().BroadcastEach(m, to, lanes)
	}
	return m.Lanes
}
