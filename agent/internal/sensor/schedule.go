package sensor

import (
	"errors"
	"math"

	"github.com/sdnsim/sdnsim/agent/internal/phase"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// OneHop returns the traits of a method whose agents talk only to their neighbours.
func OneHop(links method.Links, bands int, phases ...method.Phase) method.Traits {
	return method.Traits{Reach: Reach(links, 1), Parts: 2, Bands: bands, Lanes: true, Phases: append(phase.Shared(), phases...)}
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
	exchange   int32
}

// Open plays the steps that come before a method's own.
func Open(clock method.Synchronizer, links method.Links, reach int) *Schedule {
	s := &Schedule{Synchronizer: clock, links: links}
	s.Arrive(method.AtStart)
	if links.Discover {
		s.Exchange(fabric.Hello, 1, method.Blind)
		s.Exchange(fabric.Degree, reach, method.Blind)
	}
	if links.SpikeLevel > 0 {
		s.Aside(phase.Median, SpikeRadius)
	}
	s.exchange = 2 // so that later messages meet the same losses either way
	return s
}

// NextExchange numbers a new exchange.
func (s *Schedule) NextExchange() int32 {
	s.exchange++
	return s.exchange
}

// Take runs one step.
func (s *Schedule) Take(step fabric.Step, look method.Look) (echo method.Echo) {
	if s.Err == nil {
		echo, s.Err = s.Step(step, look)
	}
	return echo
}

// Exchange runs a one-off exchange, and on reliable links its repeats.
func (s *Schedule) Exchange(kind fabric.Phase, radius int, look method.Look) {
	s.complete(fabric.Step{Phase: kind, Exchange: s.NextExchange(), Radius: radius, Lanes: s.Trials()}, look)
}

// Repeat runs some exchanges with the same neighbours. No fault strikes between them, so on links
// that are Certain, once nobody has lacked anything nobody will.
func (s *Schedule) Repeat(times int, kind fabric.Phase) {
	complete := false
	for range times {
		step := fabric.Step{Phase: kind, Exchange: s.NextExchange(), Radius: 1, Lanes: s.Trials(), Routine: true}
		if complete && s.links.Certain {
			s.Take(step, method.Blind)
		} else {
			complete = s.complete(step, method.Blind)
		}
	}
}

// Aside is Exchange for a phase that occurs once and is optional. It takes no number
// from the others, so they meet the same losses with and without it.
func (s *Schedule) Aside(kind fabric.Phase, radius int) {
	s.complete(fabric.Step{Phase: kind, Exchange: -int32(kind), Radius: radius, Lanes: s.Trials()}, method.Blind)
}

// complete reports whether all had come at the first try.
func (s *Schedule) complete(step fabric.Step, look method.Look) (atOnce bool) {
	s.Take(step, look)
	s.Unanswered = false
	for step.Round = 1; s.links.Reliable && int(step.Round) <= s.links.Repeats; step.Round++ {
		step.Phase = fabric.Request
		if s.Unanswered = s.Take(step, method.Blind).Busy != 0; !s.Unanswered {
			return step.Round == 1
		}
		step.Phase = fabric.Resend
		s.Take(step, method.Blind)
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
