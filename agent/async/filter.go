package async

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// filter takes a sensor through the same exchanges as in step, from the readings to the subbands. The
// sensor hears what the agent holds of each, and what it sends is only noted.
type filter struct {
	sensor  sensor.Sensor
	cascade cascade.Cascade
	bank    *cascade.Bank
	input   method.Input
	// These stand in for the fabric's.
	radio noting
	inbox fabric.Inbox
}

// noting is a radio that keeps a broadcast back.
type noting struct {
	method.Radio
	values []float64
}

func (n *noting) Broadcast(m fabric.Message, _ []int32) { n.values = append(n.values[:0], m.Values...) }

// Narrow does nothing. The agent lists its receivers itself, since a degree that comes late can change them.
func (*noting) Narrow([][]fabric.Lanes) {}

func (f *filter) start(bank *cascade.Bank, in method.Input) {
	f.bank, f.input = bank, in
	f.input.Reading = slices.Clone(in.Reading)
	f.restart()
}

func (f *filter) restart() {
	f.cascade.Restart(&f.sensor, f, f.bank, f.input)
	if f.bank.Links.Discover {
		f.cascade.KeepReadings()
	}
}

// enter finishes the exchange before, if there is one, and returns what the agent has to send in the next.
func (f *filter) enter(t *method.Turn, before, next *exchange) []float64 {
	step, inbox, radio := t.Step, t.Inbox, t.Radio
	defer func() { t.Step, t.Inbox, t.Radio = step, inbox, radio }()
	f.radio.Radio = radio
	t.Step, t.Radio = fabric.Step{Phase: next.phase, Radius: next.radius, Lanes: 1}, &f.radio
	if before != nil {
		t.Inbox = f.layOut(before)
	}
	f.sensor.Take(t)
	return f.radio.values
}

// Begin implements sensor.Stages.
func (f *filter) Begin(t *method.Turn) { f.sensor.Send(t, f.cascade.Outgoing(t)) }

// Finish implements sensor.Stages. It is the analysis, of a single trial.
func (f *filter) Finish(t *method.Turn) {
	heard := f.sensor.Received(t)
	f.cascade.Hear(t, heard)
	for g := range f.sensor.Graphs(t, f.bank.Bandwidth(), 1) {
		x := kernel.Resize(t.Scratch.Sum, g.Len())
		t.Scratch.Sum = x
		for place := range x {
			x[place] = heard.At(int(g.Slot(sensor.Place(place))), 1)[0]
		}
		low, high := f.bank.OwnRows(t, g.Ball)
		f.cascade.Store([]float64{floats.Dot(low, x)}, []float64{floats.Dot(high, x)})
	}
}

// layOut returns what has come in an exchange, as if it had all come in one step.
func (f *filter) layOut(e *exchange) *fabric.Inbox {
	size := max(e.parts, 1) // even a message without values has a row
	in, rows := &f.inbox, size*(1+len(e.rounds))
	in.Rows = kernel.Rows{Index: kernel.Zeros(in.Index, len(e.rounds)), Values: kernel.Zeros(in.Values, rows), Stride: 1}
	in.Headers = kernel.Zeros(in.Headers, rows)
	copy(in.Values[size:], e.values)
	for slot := range int32(len(e.rounds)) {
		if row := int32(size) * (1 + slot); e.has(slot) {
			in.Index[slot], in.Headers[row] = row, fabric.NewHeader(1, e.phase, e.parts)
		}
	}
	return in
}
