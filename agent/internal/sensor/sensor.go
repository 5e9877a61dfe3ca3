// Package sensor holds what the built-in methods share: a vertex's signal, its
// neighbourhood, and the one-off exchanges with that.
package sensor

import (
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Sensor is the base of a method.Machine.
type Sensor struct {
	Neighbourhood
	// Width is the number of trials.
	Width int
	// X is the signal as the method works on it, with a column for each trial.
	X []float64
	// Open is the exchange whose messages are under way.
	Open     fabric.Step
	exchange exchange
	links    *method.Links
	repairs  []method.Repair
}

// Stages is a method's own part of a turn.
type Stages interface {
	// Finish acts on the messages of the open exchange.
	Finish(*method.Turn) error
	// Begin sends the messages of a new one.
	Begin(*method.Turn)
}

// Reset starts a batch of trials.
func (s *Sensor) Reset(links *method.Links, reading []float64) {
	last, _ := s.exchange.(*reliable)
	*s = Sensor{Width: len(reading), X: append(s.X[:0], reading...), exchange: once{}, links: links}
	if links.Reliable {
		s.exchange = last.recycled(s.Width)
	}
}

// Run takes a turn, and leaves to stages the exchanges that are the method's own.
func (s *Sensor) Run(t *method.Turn, stages Stages) error {
	if t.Phase == fabric.Request || t.Phase == fabric.Resend {
		s.exchange.repair(s, t)
		return nil
	}
	if err := s.finish(t, stages); err != nil {
		return err
	}
	s.Open = t.Step
	s.begin(t, stages)
	return nil
}

func (s *Sensor) finish(t *method.Turn, stages Stages) error {
	switch s.Open.Phase {
	case fabric.Close:
	case fabric.Hello, fabric.Degree:
		return s.discover(t)
	case Median:
		s.replaceSpikes(t)
	default:
		return stages.Finish(t)
	}
	return nil
}

func (s *Sensor) begin(t *method.Turn, stages Stages) {
	switch t.Phase {
	case fabric.Close:
	case fabric.Hello:
		s.Send(t, nil)
	case fabric.Degree:
		s.Send(t, t.Scratch.Outgoing)
	case Median:
		s.Send(t, s.X)
	default:
		stages.Begin(t)
	}
}

// Busy reports whether the open exchange lacks a message that can be asked for.
func (s *Sensor) Busy() fabric.Lanes { return s.exchange.lacking() }

// Value writes X.
func (s *Sensor) Value(dst []float64) (free fabric.Lanes) {
	copy(dst, s.X)
	return 0
}

// Wards returns nothing: only Algorithm 1 keeps dead vertices.
func (s *Sensor) Wards() []method.Estimate { return nil }

// Warm starts to fetch X from memory.
func (s *Sensor) Warm(fabric.Phase) { kernel.Prefetch(s.X) }

// Recycle returns the vertex's last machine if it is a T, and otherwise a new one.
func Recycle[T any, Pointer interface {
	*T
	method.Machine
}](last method.Machine) Pointer {
	if machine, ok := last.(Pointer); ok {
		return machine
	}
	return new(T)
}
