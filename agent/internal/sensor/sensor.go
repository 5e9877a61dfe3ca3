// Package sensor holds what the built-in methods share: a vertex's signal, its
// neighbourhood, and the one-off exchanges with that.
package sensor

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Sensor is a method.Machine that leaves a method's own exchanges to its Stages.
type Sensor struct {
	// Width is the number of trials.
	Width int
	// X is the signal as the method works on it, with a column for each trial.
	X []float64
	// Open is the exchange whose messages are under way.
	Open fabric.Step
	// Coefficients are the vertex's subbands.
	Coefficients Coefficients

	// scale is the factor between a reading and X in the intact ball, or 0 if there is none.
	scale     float64
	stages    Stages
	survivors *survivors // nil if nobody is missing from the ball
	exchange  exchange
	asking    *reliable // the exchange on reliable links, and otherwise only memory
	links     *method.Links
	repairs   []method.Repair
	spare     *survivors // an earlier run's, for their memory
}

// Stages is a method's own part of a turn.
type Stages interface {
	// Finish acts on the messages of the open exchange.
	Finish(*method.Turn)
	// Begin sends the messages of a new one.
	Begin(*method.Turn)
}

// Reset starts a batch of trials, with so many subbands.
func (s *Sensor) Reset(stages Stages, links *method.Links, bands int, in method.Input) {
	*s = Sensor{
		Width: len(in.Reading), X: append(s.X[:0], in.Reading...), Coefficients: s.Coefficients, stages: stages, exchange: once{}, links: links,
		spare: cmp.Or(s.survivors, s.spare), asking: s.asking,
	}
	s.Coefficients.Allot(bands, in)
	if links.Reliable {
		s.asking = s.asking.recycled(s.Width)
		s.exchange = s.asking
	}
}

// Take takes a turn.
func (s *Sensor) Take(t *method.Turn) {
	if t.Phase == method.PhaseRequest || t.Phase == method.PhaseResend {
		s.exchange.repair(s, t)
		return
	}
	s.finish(t)
	s.Open = t.Step
	s.begin(t)
}

func (s *Sensor) finish(t *method.Turn) {
	switch s.Open.Phase {
	case method.PhaseClose:
	case method.PhaseHello:
		s.countGreetings(t)
	case method.PhaseDegree:
		s.dropTheSilent(t)
	case method.PhaseMedian:
		s.replaceSpikes(t)
	default:
		s.stages.Finish(t)
	}
}

func (s *Sensor) begin(t *method.Turn) {
	switch t.Phase {
	case method.PhaseClose:
	case method.PhaseHello:
		s.Send(t, nil)
	case method.PhaseDegree:
		s.Send(t, t.Scratch.Outgoing)
	case method.PhaseMedian:
		s.Send(t, s.X)
	default:
		s.stages.Begin(t)
	}
}

// Busy reports whether the open exchange lacks a message that can be asked for.
func (s *Sensor) Busy() fabric.Lanes { return s.exchange.lacking() }

// ScaleByDegree multiplies X by the root of the vertex's degree, unless it has done so.
func (s *Sensor) ScaleByDegree(t *method.Turn) {
	if s.scale != 0 {
		return
	}
	s.scale = math.Sqrt(t.Radio.Ball(0).Mass(0))
	if s.survivors == nil {
		floats.Scale(s.scale, s.X)
		return
	}
	s.survivors.scales = slices.Repeat([]float64{s.scale}, s.Width)
	for g := range s.Graphs(t, 0, s.Altered(0)) {
		for lane := range g.Lanes.All() {
			s.survivors.scales[lane] = math.Sqrt(g.Mass(0))
		}
	}
	floats.Mul(s.X, s.survivors.scales)
}

// Value writes X in the reading's scale.
func (s *Sensor) Value(dst []float64) (blank fabric.Lanes) {
	copy(dst, s.X)
	switch {
	case s.scale == 0:
	case s.survivors != nil:
		floats.Div(dst, s.survivors.scales)
	default:
		for i := range dst {
			dst[i] /= s.scale
		}
	}
	return 0
}

// Bands returns the coefficients.
func (s *Sensor) Bands() []float64 { return s.Coefficients.values }

// Wards returns nothing: only Algorithm 1 keeps dead vertices.
func (s *Sensor) Wards() []method.Estimate { return nil }

// Recycle returns stages that are all zero but for their Sensor, which is yet to be Reset. They
// take the memory of the vertex's last machine, if its stages were a T.
func Recycle[T any, Pointer interface {
	*T
	Stages
}](last method.Machine) Pointer {
	if s, ok := last.(*Sensor); ok {
		if stages, ok := s.stages.(Pointer); ok {
			kept := *s // it lies inside the stages
			*stages = *new(T)
			*s = kept
			return stages
		}
	}
	return new(T)
}
