package rounds

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Method runs an Algorithm as a method.Method, for one trial. A scenario builds it, so a program
// need not. It holds functions, and so cannot be sent to workers.
type Method struct {
	Algorithm
	// Limit counts rounds. Unless Fixed, a run may end sooner; see watch.go.
	Limit     method.Limit
	Fixed     bool
	Tolerance float64
	// Trial may be nil, for nodes in step on perfect links.
	Trial *Trial

	watch watch
}

func (m *Method) radius() int { return max(m.Radius, 1) }
func (m *Method) values() int { return max(m.Values, fabric.MaxParts) }

// Check implements method.Method.
func (m *Method) Check() error {
	switch {
	case m.Name == "" || m.New == nil:
		return errors.New("an algorithm needs a Name and a function New")
	case m.Radius < 0 || m.Radius > fabric.MaxRadius || m.Values > math.MaxUint8:
		return fmt.Errorf("the algorithm %s may have a Radius up to %d, and up to %d Values", m.Name, fabric.MaxRadius, math.MaxUint8)
	}
	return nil
}

// Traits implements method.Method.
func (m *Method) Traits() *method.Traits {
	return &method.Traits{Ball: m.radius(), Exchanges: []method.Exchange{
		{Phase: method.PhaseBroadcast, Name: "broadcast", Radius: m.radius(), Values: m.values(), Iterated: true},
		{Phase: method.PhaseDirect, Name: "direct", Radius: m.radius(), Values: m.values()},
	}}
}

// Memory implements method.Method. A node's own state is unknown, so this counts a
// message from each peer.
func (m *Method) Memory(within func(hops int) int) method.Memory {
	ball := within(m.radius())
	return method.Memory{Device: ball * m.values(), Held: ball * (m.values() + 4), PerTrial: 2 * m.values()}
}

// Solve implements method.Method.
func (m *Method) Solve(p *method.Problem) []float64 {
	switch readings := slices.Clone(p.Reading); {
	case m.SurvivorSolution != nil:
		return m.SurvivorSolution(p.Graph, readings, slices.Clone(p.Alive), m.Params)
	case m.Solution != nil:
		return m.Solution(p.Graph, readings, m.Params)
	}
	return nil
}

// Start implements method.Method.
func (m *Method) Start(_ method.Machine, in method.Input) method.Machine {
	started := &machine{method: m, reading: in.Reading[0], value: math.NaN()}
	m.watch.add(started)
	return started
}

func (m *Method) trial() *Trial { return cmp.Or(m.Trial, &noTrial) }

var noTrial = Trial{Unit: 1}

// Play implements method.Method.
func (m *Method) Play(clock method.Synchronizer) error {
	clock.Arrive(method.AtStart)
	clock.Arrive(method.AtSynthesis)
	clock.BeginSolve()
	m.watch = watch{}

	step := fabric.Step{Phase: method.PhaseBroadcast, Exchange: 1, Radius: m.radius(), Lanes: clock.Trials(), Routine: true}
	for round, over := 1, false; !over; round++ {
		clock.Arrive(round)
		clock.CountIteration(round, step.Lanes)
		echo, err := m.playRound(clock, &step, round)
		if err != nil {
			return err
		}
		over = m.endsAfter(clock, round, step.Round, echo)
	}
	// The last messages arrive, unless they would take longer than a whole run.
	for range m.lastStep(m.Limit.Iterations) {
		if echo, err := clock.Step(fabric.Step{}, method.NoOptions); err != nil || !echo.Late {
			return err
		}
	}
	return nil
}

// lastStep returns the last step of a round. On their own timers, the nodes' round is a nominal period.
func (m *Method) lastStep(round int) int32 {
	if clocks := &m.trial().Clocks; clocks.Tick > 0 {
		return clocks.LastTick(round)
	}
	return int32(round)
}

func (m *Method) playRound(clock method.Synchronizer, step *fabric.Step, round int) (all method.Echo, err error) {
	m.watch.round = round
	for last := m.lastStep(round); step.Round < last; {
		options := method.NoOptions
		if step.Round++; step.Round == last {
			options = method.Observe | method.PriceSending
		}
		echo, err := clock.Step(*step, options)
		if err != nil {
			return all, err
		}
		all = method.Echo{Sent: all.Sent | echo.Sent, Late: echo.Late}
	}
	return all, nil
}
