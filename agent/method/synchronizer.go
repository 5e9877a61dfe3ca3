package method

import "github.com/sdnsim/sdnsim/network/fabric"

// Synchronizer is the engine as a schedule sees it. It starts
// each step, and watches. It tells the agents nothing but which step it is.
type Synchronizer interface {
	// Trials returns the trials that run together.
	Trials() fabric.Lanes
	// Step gives every agent a turn.
	Step(fabric.Step, Options) (Echo, error)

	// Arrive lets the faults due at a moment strike in the next step. A moment is
	// AtStart, AtSynthesis, or an iteration of the first solve.
	Arrive(moment int)
	// LastFault returns the last iteration of this solve with a fault, or 0.
	LastFault() int

	// BeginSolve starts the curves of error and change anew.
	BeginSolve()
	// CountIteration counts iteration m in the trials that are running.
	CountIteration(m int, running fabric.Lanes)
	// Changes returns the largest change that each look at this solve has seen.
	Changes(trial int) []float64
	// End gives trials a status, unless they have a worse one.
	End(fabric.Lanes, Status)
}

// The moments that have names.
const (
	AtStart     = -1
	AtSynthesis = 0
)

// Options says what the synchronizer does in a step, besides giving turns.
type Options uint8

// The options, which combine.
const (
	// Observe reads the agents' values after their turns, and adds a point to the curves of error and change. The
	// point costs all that was sent before the step.
	Observe Options = 1 << iota
	// PriceSending adds to the point's cost what is sent in the step itself.
	PriceSending
	// SkipIdle gives no turn to an agent that has nothing to read, and has not asked for one; see Timed.
	SkipIdle
	// NoOptions only gives every agent its turn.
	NoOptions Options = 0
)

// Echo is what a schedule learns from a step.
type Echo struct {
	// Busy holds the trials in which any agent is busy, and Sent those in which
	// any sent a message.
	Busy, Sent fabric.Lanes
	// Late is true if a late message arrived, or is under way.
	Late bool
	// Longest is the longest journey, in any trial, of a message sent in the step.
	Longest float64
}

// Limit says when a schedule gives up on an iteration that has not come to rest.
type Limit struct {
	Iterations int
	// Soft lets a trial go on for as long as it is getting closer. Iterations is then how long after
	// the last fault that is first asked.
	Soft bool
}

// Reached reports whether so many iterations are all that the limit allows.
func (l Limit) Reached(iterations int) bool { return !l.Soft && iterations >= l.Iterations }

// Status says how a trial ended. Later values are worse.
type Status uint8

// The statuses.
const (
	Completed Status = iota
	Converged
	MaxIterations
	Stalled
	Diverged
)

// String returns the status's name in results.
func (s Status) String() string {
	return [...]string{"completed", "converged", "max_iterations", "stalled", "diverged"}[s]
}
