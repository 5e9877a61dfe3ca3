package rounds

import (
	"errors"
	"fmt"
	"math"

	"github.com/sdnsim/sdnsim/agent/internal/phase"
	"github.com/sdnsim/sdnsim/agent/internal/progress"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Method runs an Algorithm as a method.Method. It holds functions, and so cannot
// be sent to workers.
type Method struct {
	Algorithm
	// A run ends after MaxRounds. Unless Fixed, it ends sooner once nobody sends, or
	// no value has moved by more than Tolerance for three rounds.
	MaxRounds int
	Fixed     bool
	Tolerance float64
}

func (m *Method) radius() int { return max(m.Radius, 1) }
func (m *Method) values() int { return max(m.Values, fabric.MaxParts) }

// Check implements method.Method.
func (m *Method) Check() error {
	switch {
	case m.Name == "" || m.New == nil:
		return errors.New("an algorithm needs a Name and a function New")
	case m.Radius < 0 || m.Radius > fabric.MaxHops || m.Values > math.MaxUint8:
		return fmt.Errorf("the algorithm %s may have a Radius up to %d, and up to %d Values", m.Name, fabric.MaxHops, math.MaxUint8)
	}
	return nil
}

// Traits implements method.Method.
func (m *Method) Traits() method.Traits {
	return method.Traits{
		Reach: m.radius(), Parts: m.values(),
		Phases: phase.OfNodes(),
	}
}

// Memory implements method.Method. A node's own state is unknown, so this counts a
// message from each peer.
func (m *Method) Memory(within func(hops int) int) method.Memory {
	ball := within(m.radius())
	return method.Memory{Device: ball * m.values(), Held: ball * (m.values() + 4), PerTrial: 2 * m.values()}
}

// Solve implements method.Method.
func (m *Method) Solve(p *method.Problem) method.Solution {
	if m.Solution == nil {
		return method.Solution{}
	}
	return method.Solution{Values: m.Solution(p.Graph, append([]float64(nil), p.Reading...), m.Params)}
}

// Start implements method.Method.
func (m *Method) Start(_ method.Machine, in method.Input) method.Machine {
	return &machine{method: m, reading: in.Reading[0]}
}

// Play implements method.Method.
func (m *Method) Play(clock method.Clock) error {
	clock.Arrive(method.AtStart)
	clock.Arrive(method.AtSynthesis)
	clock.BeginSolve()
	step := fabric.Step{Phase: phase.Broadcast, Exchange: 1, Radius: m.radius(), Lanes: clock.Trials()}
	for round := 1; step.Lanes != 0; round++ {
		step.Round = int32(round)
		clock.Arrive(round)
		clock.CountIteration(round, step.Lanes)
		echo, err := clock.Step(step, method.ObserveSending)
		if err != nil {
			return err
		}
		switch {
		case !m.Fixed && round >= clock.LastFault() && m.atRest(echo, clock.Changes(0)):
			clock.End(step.Lanes, method.Converged)
			step.Lanes = 0
		case round == m.MaxRounds:
			progress.EndAtLimit(clock, step.Lanes, m.Fixed)
			step.Lanes = 0
		case !m.Fixed:
			step.Lanes = progress.EndExploded(clock, step.Lanes)
		}
	}
	_, err := clock.Step(fabric.Step{}, method.Blind) // lets the last messages arrive
	return err
}

func (m *Method) atRest(echo method.Echo, changes []float64) bool {
	const quietRounds = 3
	if echo.Sent == 0 && !echo.Late {
		return true
	}
	still := 0
	for still < len(changes) && changes[len(changes)-1-still] <= m.Tolerance {
		still++
	}
	return still >= quietRounds
}
