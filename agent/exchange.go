package agent

import (
	"slices"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// reliable completes a one-off exchange over links that lose messages. The
// agent asks for what it lacks, and answers such requests, until the
// synchronizer moves on.
type reliable struct {
	header   fabric.Header // of the agent's own message; no Lanes if withheld
	own      []float64
	previous fabric.Phase // of the agent's last turn in this exchange
	// rows and values hold what has come, laid out like an inbox.
	rows    []int32
	values  []float64
	missing int
	askers  []int32
}

// exchange sends the same values, one or two for each trial, to the whole of
// the step's radius.
func (a *Agent) exchange(t *Turn, values []float64) {
	header := fabric.Header{Lanes: t.Lanes, Phase: t.Phase, Parts: uint8(len(values) / a.width)}
	t.Radio.Broadcast(fabric.Message{Header: header, Values: values}, a.audience(t.Radius))
	if r := a.reliable; r != nil {
		r.expect(t.Phase, a.within(t, t.Radius))
		r.header, r.own = header, append(r.own[:0], values...)
	}
}

// withhold joins an exchange without sending anything. It needs Totals.
func (a *Agent) withhold(t *Turn) {
	a.reliable.expect(t.Phase, a.within(t, t.Radius))
	a.reliable.header = fabric.Header{}
}

func (r *reliable) expect(phase fabric.Phase, size int) {
	r.previous, r.missing, r.askers = phase, size-1, r.askers[:0]
	r.rows, r.values = kernel.Zeros(r.rows, size), kernel.Zeros(r.values, fabric.MaxParts*(size+1))
}

// received returns the values of the open exchange, by place in the ball.
func (a *Agent) received(t *Turn) kernel.Rows {
	r := a.reliable
	if r == nil {
		return a.heard(t, a.open.Radius)
	}
	a.collect(t)
	return r.received()
}

func (r *reliable) received() kernel.Rows {
	return kernel.Rows{Index: r.rows, Values: r.values, Stride: 1}
}

// collect files the values and requests in the inbox, late ones included.
func (a *Agent) collect(t *Turn) {
	r := a.reliable
	heard := a.heard(t, a.open.Radius)
	for place, row := range heard.Index {
		// The agent's copy of its own request or resend says nothing new.
		if header := t.Inbox.Headers[row]; row != 0 && (place > 0 || r.previous == a.open.Phase) {
			r.file(int32(place), header.Phase, heard.At(place, int(header.Parts)))
		}
	}
	for i := range t.Inbox.Parcels {
		parcel := &t.Inbox.Parcels[i]
		if place := a.place(parcel.Slot); parcel.Exchange == a.open.Exchange && place > 0 && int(place) < len(r.rows) {
			r.file(place, parcel.Phase, parcel.Values[:])
		}
	}
}

func (r *reliable) file(place int32, phase fabric.Phase, values []float64) {
	if phase == fabric.Request {
		r.askers = append(r.askers, place)
	} else if r.rows[place] == 0 {
		r.rows[place] = fabric.MaxParts * (place + 1)
		copy(r.values[r.rows[place]:], values)
		r.missing -= int(min(place, 1))
	}
}

// repair takes a Request or a Resend turn.
func (a *Agent) repair(t *Turn) {
	r := a.reliable
	a.collect(t)
	r.previous = t.Phase
	message := fabric.Message{Header: fabric.Header{Lanes: 1, Phase: t.Phase}}
	to := append(t.addresses[:0], 0)
	if t.Phase == fabric.Request {
		for place := 1; place < len(r.rows) && r.missing > 0; place++ {
			if r.rows[place] == 0 {
				to = append(to, a.slot(int32(place)))
			}
		}
	} else if r.header.Lanes != 0 {
		message.Parts, message.Values = r.header.Parts, r.own
		slices.Sort(r.askers)
		for _, place := range slices.Compact(r.askers) {
			to = append(to, a.slot(place))
		}
		r.askers = r.askers[:0]
	}
	if t.addresses = to; len(to) > 1 {
		t.Radio.Broadcast(message, to)
	}
}
