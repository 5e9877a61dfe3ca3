package sensor

import (
	"errors"
	"math"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Traits returns the traits of a method with a ball of some radius and exchanges of its own. It puts before them
// the exchanges with which a Sensor guards against faults.
func Traits(links method.Links, ball, bands int, own ...method.Exchange) *method.Traits {
	t := &method.Traits{Ball: ball, Bands: bands, Lanes: true}
	if links.SpikeLevel > 0 {
		t.Ball = max(ball, spikeRadius)
	}
	if links.Discover {
		t.Exchanges = []method.Exchange{
			{Phase: method.PhaseHello, Name: "hello", Radius: 1, Recovery: true},
			{Phase: method.PhaseDegree, Name: "degree", Radius: t.Ball, Values: 2, Recovery: true},
		}
	}
	if links.SpikeLevel > 0 {
		median := method.Exchange{Phase: method.PhaseMedian, Name: "median", Radius: spikeRadius, Values: 1, Recovery: true}
		t.Exchanges = append(t.Exchanges, median)
	}
	t.Exchanges = append(t.Exchanges, own...)
	return t
}

// Analysis returns the exchange of the signal, with so many values in a message.
func Analysis(radius, values int) method.Exchange {
	return method.Exchange{Phase: method.PhaseAnalysis, Name: "analysis", Radius: radius, Values: values}
}

// Check refuses links that cannot work.
func Check(links method.Links) error {
	if links.Discover && !links.Reliable {
		return errors.New("finding the dead needs reliable exchanges")
	}
	return nil
}

// Memory returns the simulator's needs for a Sensor with a ball of the given size.
func Memory(links method.Links, ball int) method.Memory {
	if links.Reliable {
		return method.Memory{Held: 7 * ball, PerTrial: 4 * ball}
	}
	return method.Memory{}
}

// Schedule plays the exchanges of Sensors. After an error it does nothing, and
// keeps the error in Err.
type Schedule struct {
	method.Synchronizer
	Err error
	// Unanswered is true if the last exchange ended with a request that may have had no answer.
	Unanswered bool
	links      method.Links
	traits     *method.Traits
	exchange   int32
}

// Open plays the steps that come before a method's own.
func Open(clock method.Synchronizer, links method.Links, traits *method.Traits) *Schedule {
	s := &Schedule{Synchronizer: clock, links: links, traits: traits}
	s.Arrive(method.AtStart)
	if links.Discover {
		s.Exchange(method.PhaseHello, method.NoOptions)
		s.Exchange(method.PhaseDegree, method.NoOptions)
	}
	if links.SpikeLevel > 0 {
		s.Aside(method.PhaseMedian)
	}
	s.exchange = 2 // so that later messages meet the same losses either way
	return s
}

// StepOf returns a step of one of the method's exchanges, for all trials.
func (s *Schedule) StepOf(phase fabric.Phase, exchange int32) fabric.Step {
	return fabric.Step{Phase: phase, Exchange: exchange, Radius: s.traits.Exchange(phase).Radius, Lanes: s.Trials()}
}

// NextExchange numbers a new exchange.
func (s *Schedule) NextExchange() int32 {
	s.exchange++
	return s.exchange
}

// Take runs one step.
func (s *Schedule) Take(step fabric.Step, options method.Options) (echo method.Echo) {
	if s.Err == nil {
		echo, s.Err = s.Step(step, options)
	}
	return echo
}

// Exchange runs a one-off exchange, and on reliable links its repeats.
func (s *Schedule) Exchange(phase fabric.Phase, options method.Options) {
	s.complete(s.StepOf(phase, s.NextExchange()), options)
}

// Repeat runs some exchanges with the same neighbours. No fault strikes between them, so on links
// that are Certain, once nobody has lacked anything nobody will.
func (s *Schedule) Repeat(times int, phase fabric.Phase) {
	complete := false
	for range times {
		step := s.StepOf(phase, s.NextExchange())
		if step.Routine = true; complete && s.links.Certain {
			s.Take(step, method.NoOptions)
		} else {
			complete = s.complete(step, method.NoOptions)
		}
	}
}

// Aside is Exchange for a phase that occurs once and is optional. It takes no number
// from the others, so they meet the same losses with and without it.
func (s *Schedule) Aside(phase fabric.Phase) {
	s.complete(s.StepOf(phase, -int32(phase)), method.NoOptions)
}

// complete reports whether all had come at the first try.
func (s *Schedule) complete(step fabric.Step, options method.Options) (atOnce bool) {
	s.Take(step, options)
	s.Unanswered, step.Routine = false, false
	for step.Round = 1; s.links.Reliable && int(step.Round) <= s.links.Repeats; step.Round++ {
		step.Phase = method.PhaseRequest
		if s.Unanswered = s.Take(step, method.NoOptions).Busy != 0; !s.Unanswered {
			return step.Round == 1
		}
		step.Phase = method.PhaseResend
		s.Take(step, method.NoOptions)
	}
	return false
}

// Conclude lets the agents finish a synthesis of fixed length, and reads the result.
func (s *Schedule) Conclude() {
	s.Take(fabric.Step{Lanes: s.Trials()}, method.Observe)
	if s.Err != nil {
		return
	}
	for trial := range s.Trials().All() {
		changes := s.Changes(trial)
		if last := changes[len(changes)-1]; math.IsNaN(last) || math.IsInf(last, 0) {
			s.End(1<<trial, method.Diverged)
		}
	}
}
