package rounds

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
)

// outbox is a Sender. It keeps the first misuse, which ends the run.
type outbox struct {
	turn  *method.Turn
	limit int
	// sentIn has the last round with a message to each slot, and for slot 0 with a broadcast.
	sentIn []int32
	err    error
}

func (o *outbox) Broadcast(values ...float64) {
	if o.allow(0, values) {
		o.turn.Radio.Broadcast(sensor.Single(method.PhaseBroadcast, values...), nil)
	}
}

func (o *outbox) Send(peer int, values ...float64) {
	if peer < 0 || peer+1 >= len(o.sentIn) {
		o.err = cmp.Or(o.err, fmt.Errorf("it sent to peer %d, but has %d peers; Send takes an index in Vertex.Peers", peer, len(o.sentIn)-1))
	} else if o.allow(peer+1, values) {
		o.turn.Radio.Send(sensor.Single(method.PhaseDirect, values...), int32(peer+1), 0)
	}
}

func (o *outbox) allow(slot int, values []float64) bool {
	switch {
	case len(values) > o.limit:
		o.err = cmp.Or(o.err, fmt.Errorf("it sent %d values, but Algorithm.Values allows %d", len(values), o.limit))
	case o.sentIn[slot] == o.turn.Round:
		o.err = cmp.Or(o.err, errors.New("it broadcast twice, or sent to one peer twice, in a round"))
	}
	o.sentIn[slot] = o.turn.Round
	return o.err == nil
}
