package sensor

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// reliable completes an exchange over links that lose messages. The agent asks
// for what it lacks, and answers such requests, until the schedule moves on.
// Trials that it carries together must all lack the same.
type reliable struct {
	width    int
	own      fabric.Message
	previous fabric.Phase // of the agent's last turn in this exchange
	// rows and values hold what has come, laid out like an inbox.
	rows     []int32
	values   []float64
	missing  int
	expected []int32 // the places that take part
	askers   []int32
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
func (r *reliable) stride() int { return max(1, int(r.own.Parts)) }

func (r *reliable) open(s *Sensor, t *method.Turn, own fabric.Message) {
	size := s.Within(t, t.Radius)
	r.own.Header = own.Header
	r.own.Values = append(r.own.Values[:0], own.Values...)
	r.previous = t.Phase
	r.rows = kernel.Zeros(r.rows, size)
	r.values = kernel.Zeros(r.values, r.stride()*(size+1)*r.width)
	r.expectOnly(t.Scratch.Sequence(size))
	r.askers = r.askers[:0]
}

func (r *reliable) expectOnly(places []int32) { r.expected, r.missing = places, len(places)-1 }

func (r *reliable) received(s *Sensor, t *method.Turn) kernel.Rows {
	r.collect(s, t)
	return kernel.Rows{Index: r.rows, Values: r.values, Stride: r.width}
}

func (r *reliable) lacking() fabric.Lanes {
	if r.missing <= 0 {
		return 0
	}
	return fabric.AllLanes(r.width)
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
		r.file(int32(place), header.Phase, heard.At(place, int(header.Parts)*r.width))
	}
	for i := range t.Inbox.Parcels {
		parcel := &t.Inbox.Parcels[i]
		place := s.Place(parcel.Slot)
		if parcel.Exchange == s.Open.Exchange && place > 0 && int(place) < len(r.rows) {
			r.file(place, parcel.Phase, parcel.All())
		}
	}
}

func (r *reliable) file(place int32, phase fabric.Phase, values []float64) {
	if phase == fabric.Request {
		r.askers = append(r.askers, place)
	} else {
		r.supply(place, values)
	}
}

func (r *reliable) supply(place int32, values []float64) bool {
	if r.rows[place] != 0 {
		return false
	}
	r.rows[place] = int32(r.stride()) * (place + 1)
	copy(r.values[int(r.rows[place])*r.width:][:r.stride()*r.width], values)
	r.missing -= int(min(place, 1))
	return true
}

func (r *reliable) repair(s *Sensor, t *method.Turn) {
	r.collect(s, t)
	r.previous = t.Phase
	if t.Phase == fabric.Request {
		r.request(s, t)
	} else {
		r.resend(s, t)
	}
}

func (r *reliable) request(s *Sensor, t *method.Turn) {
	to := append(t.Scratch.Receivers[:0], 0)
	for i := 1; i < len(r.expected) && r.missing > 0; i++ {
		if place := r.expected[i]; r.rows[place] == 0 {
			to = append(to, s.Slot(place))
		}
	}
	sendTo(t, to, fabric.Message{})
}

func (r *reliable) resend(s *Sensor, t *method.Turn) {
	if r.own.Lanes == 0 {
		return
	}
	slices.Sort(r.askers)
	to := append(t.Scratch.Receivers[:0], 0)
	for _, place := range slices.Compact(r.askers) {
		to = append(to, s.Slot(place))
	}
	r.askers = r.askers[:0]
	sendTo(t, to, r.own)
}

// sendTo sends a message in the step's phase, if to lists anyone but the sender.
func sendTo(t *method.Turn, to []int32, m fabric.Message) {
	t.Scratch.Receivers = to
	if len(to) > 1 {
		m.Lanes, m.Phase = t.Lanes, t.Phase
		t.Radio.Broadcast(m, to)
	}
}
