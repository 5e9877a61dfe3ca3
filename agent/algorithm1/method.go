// Package algorithm1 is the paper's Algorithm 1: least-squares synthesis by local solves.
//
// Read steps.go first. It has steps 1 to 6, as agent k takes them, and schedule.go puts
// them in order. That is all that the paper has. The other files let it survive faults:
//
//	proposals.go  counts the neighbours that sleep
//	totals.go     makes up for lost messages
//	erasure.go    does without the dead, whom silence.go finds; damaged.go has its matrices
//	rejoin.go     takes back an agent that has been away
//	lanes.go      carries several trials at once
//
// The parts of erasure that do not depend on timing are in package recovery.
package algorithm1

import (
	"encoding/gob"
	"errors"

	"github.com/sdnsim/sdnsim/agent/cascade"
	"github.com/sdnsim/sdnsim/agent/internal/recovery"
	"github.com/sdnsim/sdnsim/agent/internal/sensor"
	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/localsolve"
	"github.com/sdnsim/sdnsim/network/fabric"
)

func init() { gob.Register(new(Method)) }

// Method is Algorithm 1 as a method.Method. Agents send totals if the bank's links are Reliable, and
// work round the dead if they also Discover those.
type Method struct {
	Bank    cascade.Bank
	Problem localsolve.Problem
	// Rule turns the proposals into v(k), in step 3.
	Rule method.Rule
	// Tolerances has the ε of step 6 in each trial. The last serves any further trials, and without any ε is 0.
	Tolerances []float64
	// With Fixed, agents skip step 6. With Final it stops an agent for good, as the paper writes it.
	// Otherwise the agent sleeps, and wakes when a change reaches it.
	Fixed, Final bool
	// Patience is the number of iterations for which a total is repeated, and of silent iterations after
	// which an agent is presumed dead.
	Patience int
	// Limit holds at each level.
	Limit method.Limit
	// Reuse keeps the matrices for later solves, at a cost in memory.
	Reuse bool
}

func (m *Method) updateRadius() int { return m.Problem.UpdateRadius() }
func (m *Method) totals() bool      { return m.Bank.Links.Reliable }
func (m *Method) erasure() bool     { return m.Bank.Links.Discover }

// Check implements method.Method.
func (m *Method) Check() error {
	if m.Problem.Radius < 0 || m.Problem.Radius > fabric.MaxRadius || m.Rule == nil {
		return errors.New("the radius or the rule is impossible")
	}
	return m.Bank.Check()
}

// Traits implements method.Method.
func (m *Method) Traits() *method.Traits {
	traits := m.Bank.IterationTraits(&m.Problem)
	if m.erasure() {
		traits.Beyond = recovery.LostRadius(&m.Problem)
	}
	return traits
}

// Memory counts an agent's rows of the filters, the subbands that it gathers, its
// rows of F⁻¹ and the ring matrix, u, v, its past steps and the proposals held for sleepers.
func (m *Method) Memory(within func(hops int) int) method.Memory {
	radius, sigma := m.Problem.Radius, m.Bank.Bandwidth()
	inner, unknowns, all := within(radius), within(2*radius), within(m.updateRadius())
	vectors := inner + all + m.Rule.Memory()
	if m.sleeps() {
		vectors += inner
	}

	memory := sensor.Memory(m.Bank.Links, all)
	memory.Device = 2*within(sigma) + 2*within(m.Problem.GatherRadius()) + inner*all + vectors
	memory.Held += inner * (all - unknowns)
	memory.PerTrial += 3 * inner
	if m.erasure() {
		memory.Device += m.Bank.Levels()*within(sigma) + all // the readings, and each peer's silence
		// Each trial may need matrices of its own.
		memory.PerTrial += inner*(all-unknowns) + all
	}
	memory.Kept = unknowns * (inner + 3*within(sigma))
	memory.Scratch = 3 * unknowns * (unknowns + within(2*sigma))
	return memory
}

// Solve implements method.Method.
func (m *Method) Solve(p *method.Problem) []float64 { return m.Bank.SolveByLeastSquares(p) }
