package engine

import (
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Job is a batch of trials on a whole graph.
type Job struct {
	Graph      *network.Graph
	Method     method.Method
	Conditions fabric.Conditions
	// Qualities is nil, or by link of the Graph; see fabric.Region. Jobs on one graph must have the same.
	Qualities []float64
	Seed      int64
	// Detour is how much longer than any fault-free route a route may be.
	Detour int
	// Inputs has one entry for each trial. Those of a job must be able to share
	// messages; see SharingKey.
	Inputs []*Input
	// Gains is nil, or by band and vertex; see method.Problem.
	Gains [][]float64
	// Rates, if not nil, has the work and the energy of each radio counted.
	Rates *fabric.Rates
	// Uncounted is true if nobody will read how many messages were sent and delivered.
	Uncounted bool
	// Idle is what each radio spends besides, in a unit of time.
	Idle float64
	// Filmed lists in order the vertices whose first trial is to be filmed.
	Filmed []int32
	// Progress, if not nil, is told the number of each iteration.
	Progress func(iteration int)
}

// Input is what the agents are given, and suffer, in one trial.
type Input struct {
	// Trial numbers the random draws.
	Trial int
	// These are by vertex. Clean is what errors are measured from, and may be nil.
	Reading, Clean []float64
	// Solution, if not nil, is what distances are measured from. It has NaN where any value will do.
	Solution []float64
	// SlowestPeriod, if not 0, is the least time that an iteration takes.
	SlowestPeriod float64
	Faults        Faults
}

// solvesToClean reports whether the errors of all trials are also their distances from the
// solution, which then need no work of their own.
func (j *Job) solvesToClean() bool {
	return !slices.ContainsFunc(j.Inputs, func(in *Input) bool {
		return in.Solution == nil || in.Faults.Has(Crash) || !slices.Equal(in.Solution, in.Clean)
	})
}

// setting returns the fabric's part of the job. Its HopLimit is as far from its
// sender as a message can get.
func (j *Job) setting() fabric.Setting {
	traits, first := j.Method.Traits(), j.Inputs[0]
	s := fabric.Setting{
		Conditions: j.Conditions, Seed: j.Seed,
		Ball: traits.Ball, Parts: traits.MostValues(), ScatterRadius: traits.ScatterRadius(),
	}
	for _, in := range j.Inputs {
		s.Trials = append(s.Trials, in.Trial)
	}
	for _, phase := range traits.CanWait {
		s.CanWait |= 1 << phase
	}
	s.Metered, s.Uncounted = j.Rates != nil, j.Uncounted
	s.HopLimit = max(s.HopLimit, traits.Ball+traits.Beyond)
	if first.Faults.BreakLinks() && !s.FixedRoutes {
		s.HopLimit += j.Detour
	}
	return s
}
