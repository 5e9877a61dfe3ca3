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
// On lossy links it sends each new value at several firings. The network falls silent by itself.
//
//	iterate.go   has those two steps
//	setup.go     times the exchanges that lead to the subbands, and filter.go works them out
//	watch.go     finds the dead, and keeper.go gives their keeper its turns
//	returns.go   takes back an agent that has been away
//	schedule.go  is the observer, which lets time pass and tells the agents nothing
package async

import (
	"encoding/gob"
	"errors"

	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network/fabric"
)

func init() { gob.Register(new(Method)) }

// Method runs the asynchronous solver, one trial at a time. It needs a bank whose links are Reliable.
type Method struct {
	Bank    cascade.Bank
	Problem localsolve.Problem
	Clocks  method.Clocks
	// Failing lists in order the agents that crash at the synthesis. Like a shot it models their hardware: their
	// subbands never leave them.
	Failing []int32

	Rule method.Rule
	// Tolerance is how far a value must move to be sent.
	Tolerance float64
	// Sends is the number of firings at which a value or a request is sent. Questions is the number
	// that must go unanswered before a peer is taken for dead.
	Sends, Questions int
	// Limit counts nominal periods. With Fixed, a run lasts until it is reached.
	Limit        method.Limit
	Fixed, Reuse bool
}

func (m *Method) erasure() bool { return m.Bank.Links.Discover }

// guarded reports whether the setup has exchanges against faults.
func (m *Method) guarded() bool { return m.erasure() || m.Bank.Parity || m.Bank.Links.SpikeLevel > 0 }

// Check implements method.Method.
func (m *Method) Check() error {
	if m.Problem.Radius < 0 || m.Problem.Radius > fabric.MaxRadius || m.Rule == nil || m.Bank.Levels() != 1 {
		return errors.New("the radius, the rule or the number of levels is impossible")
	}
	return m.Bank.Check()
}

// Traits implements method.Method.
func (m *Method) Traits() *method.Traits {
	traits := m.Bank.IterationTraits(&m.Problem)
	traits.Lanes, traits.Masks = false, false
	traits.CanWait = []fabric.Phase{method.PhaseU, method.PhaseV, method.PhaseProxyU, method.PhaseProxyV, method.PhaseAnswer}
	if !m.guarded() { // the subbands are of no use before the next firing, and nobody watches for the end of the setup
		traits.CanWait = append(traits.CanWait, method.PhaseGather)
	}
	if m.erasure() { // a notice goes to the whole ball of its subject
		traits.Beyond = traits.Ball
	}
	return traits
}

// Memory counts the rows of the filters and of the local solve, and the newest value of
// each kind from each peer.
func (m *Method) Memory(within func(hops int) int) method.Memory {
	sigma, inner, unknowns := within(m.Bank.Bandwidth()), within(m.Problem.Radius), within(2*m.Problem.Radius)
	all := within(m.Problem.UpdateRadius())
	device := 3*sigma + 2*within(m.Problem.GatherRadius()) + inner*all + 3*inner + all + m.Rule.Memory()
	if m.erasure() { // each peer's degree, its standing, its silence and its keeper's total
		device += 5 * all
	}
	// The simulator also holds the messages under way.
	held := device + 30*within(m.Bank.Ball(m.Problem.UpdateRadius()))
	kept := unknowns * (inner + 3*sigma)
	if m.erasure() { // which always keeps the matrices
		held, kept = held+kept, 0
	}
	return method.Memory{Device: device, Held: held, Kept: kept, Scratch: 3 * unknowns * (unknowns + all)}
}

// Solve implements method.Method.
func (m *Method) Solve(p *method.Problem) []float64 { return m.Bank.SolveByLeastSquares(p) }
