package sensor

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// exchange is a way to complete a one-off exchange, in which every agent sends
// the same values to the whole of the step's radius.
type exchange interface {
	// open notes the agent's own message, which lacks the trials in which it is withheld.
	open(t *method.Turn, own fabric.Message)
	expectOnly(slots []int32)
	received(s *Sensor, t *method.Turn) kernel.Rows
	// repair takes a Request or a Resend turn.
	repair(s *Sensor, t *method.Turn)
	arrived(t *method.Turn, row int32) fabric.Lanes
	lacking() fabric.Lanes
	// supply files one trial's values that came after the exchange, and reports whether they are new.
	supply(slot int32, lane int, values []float64) bool
}

// Send opens an exchange with some rows of values, each with a column for each trial.
func (s *Sensor) Send(t *method.Turn, values []float64) { s.SendIn(t, t.Lanes, values) }

// SendIn is Send for some of the trials. On links that are not reliable, the values of
// the others must be 0.
func (s *Sensor) SendIn(t *method.Turn, lanes fabric.Lanes, values []float64) {
	message := s.message(t, lanes, values)
	if lanes != 0 {
		t.Radio.Broadcast(message, nil)
	}
	s.exchange.open(t, message)
}

// SendAmong is Send for an exchange with only some slots, of which the agent's own is
// the first. Each of the others must list the agent in turn.
func (s *Sensor) SendAmong(t *method.Turn, slots []int32, values []float64) {
	message := s.message(t, t.Lanes, values)
	t.Radio.Broadcast(message, slots)
	s.exchange.open(t, message)
	s.exchange.expectOnly(slots)
}

func (s *Sensor) message(t *method.Turn, lanes fabric.Lanes, values []float64) fabric.Message {
	return fabric.Message{Header: fabric.NewHeader(lanes, t.Phase, len(values)/s.Width), Values: values}
}

// Resume joins an exchange that took place while the agent was away. It then has only
// its own values, and on links that are not reliable not even those.
func (s *Sensor) Resume(t *method.Turn, missed fabric.Step, values []float64) {
	now := t.Step
	t.Step, s.Open = missed, missed
	s.exchange.open(t, fabric.Message{Header: fabric.NewHeader(1, missed.Phase, len(values)), Values: values})
	s.exchange.supply(0, 0, values)
	t.Step = now
}

// Supply adds one trial's values to those Received in the last exchange, and reports whether they
// were lacking.
func (s *Sensor) Supply(slot int32, lane int, values []float64) bool {
	return s.exchange.supply(slot, lane, values)
}

// Has reports whether a slot's values of the last reliable exchange have come in a trial, or were supplied.
func (s *Sensor) Has(slot int32, lane int) bool { return s.asking.came[slot].Has(lane) }

// Received returns the values of the open exchange by slot, with the agent's own
// first. Where none came, the index is 0 and the values are zeros.
func (s *Sensor) Received(t *method.Turn) kernel.Rows { return s.exchange.received(s, t) }

// Arrived returns the trials in which a row of those Received came.
func (s *Sensor) Arrived(t *method.Turn, row int32) fabric.Lanes { return s.exchange.arrived(t, row) }

// once makes do with what comes at the first try.
type once struct{}

func (once) open(*method.Turn, fabric.Message)              {}
func (once) received(_ *Sensor, t *method.Turn) kernel.Rows { return t.Inbox.Rows }
func (once) expectOnly([]int32)                             {}
func (once) repair(*Sensor, *method.Turn)                   {}
func (once) lacking() fabric.Lanes                          { return 0 }
func (once) supply(int32, int, []float64) bool              { return false }
func (once) arrived(t *method.Turn, row int32) fabric.Lanes { return t.Inbox.Headers[row].Lanes }
