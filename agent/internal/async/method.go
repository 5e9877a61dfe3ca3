// Package async is Algorithm 1 with no synchronizer.
//
// Agent k's proposal for a vertex i of B(k, r) is x(i) + u_k(i). That is a constant, less a
// matrix times k's view of x, so it needs no iteration number, and any newer value can
// replace an older one. An agent keeps the newest total and the newest proposal of each
// peer. Whenever its own timer fires:
//
//  1. It works out its proposals, and sends each one that has moved by more than ε.
//  2. It sets x(k) to the mean of the proposals that it holds, and sends x(k) if that has
//     moved by more than ε.
//
// On lossy links it sends each new value at several firings. The network falls silent by
// itself. iterate.go has those two steps, and setup.go the analysis and the gathering.
package async

import (
	"encoding/gob"
	"errors"

	"github.com/sdnsim/sdnsim/agent/internal/cascade"
	"github.com/sdnsim/sdnsim/agent/internal/phase"
	"github.com/sdnsim/sdnsim/agent/internal/progress"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/clocks"
	"github.com/sdnsim/sdnsim/internal/base/step3"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network/fabric"
)

func init() { gob.Register(new(Method)) }

// Method is a method.Method for one trial. agent.Protocol builds it.
type Method struct {
	Bank    cascade.Bank
	Problem localsolve.Problem
	Clocks  clocks.Table

	Rule      step3.Rule
	Tolerance float64
	// Sends is the number of firings at which a value or a request is sent.
	Sends int
	// A run lasts at most MaxIterations nominal periods, and with Fixed exactly that.
	MaxIterations int
	Fixed         bool
}

// Check implements method.Method.
func (m *Method) Check() error {
	if m.Problem.Radius < 0 || m.Problem.Radius > fabric.MaxHops || m.Rule == nil || m.Bank.Levels() != 1 {
		return errors.New("the radius, the rule or the number of levels is impossible")
	}
	return m.Bank.Check()
}

// Traits implements method.Method.
func (m *Method) Traits() method.Traits {
	return method.Traits{Reach: m.Problem.Reach(), Parts: 2, Bands: 2, Phases: phase.OfAsync()}
}

// Exchanges implements cascade.Synthesis.
func (m *Method) Exchanges(fabric.Phase) []int { return nil }

// Memory counts the rows of the filters and of the local solve, and the newest value of
// each kind from each peer.
func (m *Method) Memory(within func(hops int) int) method.Memory {
	sigma, inner, unknowns, all := within(m.Bank.Bandwidth()), within(m.Problem.Radius), within(2*m.Problem.Radius), within(m.Problem.Reach())
	device := 3*sigma + 2*within(m.Problem.GatherRadius()) + inner*all + 3*inner + all + m.Rule.Memory()
	// The simulator also holds the messages under way.
	return method.Memory{Device: device, Held: device + 20*all, Scratch: 3 * unknowns * (unknowns + all)}
}

// Solve implements method.Method.
func (m *Method) Solve(p *method.Problem) method.Solution { return m.Bank.SolveByLeastSquares(p) }

// Play lets time pass. It tells the agents nothing, and only watches for silence.
func (m *Method) Play(clock method.Clock) error {
	step := fabric.Step{Phase: phase.Tick, Exchange: 1, Radius: m.Problem.Reach(), Lanes: 1}
	tick := func(look method.Look) (silent bool, err error) {
		step.Round++
		echo, err := clock.Step(step, look)
		return !m.Fixed && echo == method.Echo{}, err
	}

	// The sensors read at time 0. An agent that crashes at the synthesis has sent just that.
	clock.Arrive(method.AtStart)
	clock.BeginSolve()
	_, err := tick(method.Blind)
	clock.Arrive(method.AtSynthesis)

	for iteration := 1; err == nil; iteration++ {
		clock.Arrive(iteration)
		clock.CountIteration(iteration, 1)
		silent, mayEnd := false, iteration >= clock.LastFault()
		for err == nil && step.Round < m.Clocks.LastTick(iteration) && (!silent || !mayEnd) {
			silent, err = tick(method.Blind)
		}
		if err == nil {
			silent, err = tick(method.Observe)
		}
		switch {
		case err != nil:
		case silent && mayEnd:
			clock.End(1, method.Converged)
			return nil
		case iteration >= m.MaxIterations:
			progress.EndAtLimit(clock, 1, m.Fixed)
			return closeRun(clock)
		case !m.Fixed && progress.EndExploded(clock, 1) == 0:
			return closeRun(clock)
		}
	}
	return err
}

// closeRun lets the messages of the last step arrive.
func closeRun(clock method.Clock) error {
	_, err := clock.Step(fabric.Step{}, method.Blind)
	return err
}
