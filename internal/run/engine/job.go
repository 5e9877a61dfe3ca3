package engine

import (
	"maps"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/lists"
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
	Reading, Clean      []float64
	LowShots, HighShots map[int32]float64
	// Solution, if not nil, is what distances are measured from. It has NaN where any value will do.
	Solution []float64
	// SlowestPeriod, if not 0, is the least time that an iteration takes.
	SlowestPeriod float64
	// Crashes is by moment; see method.Clock.
	Crashes map[int][]fabric.Crash
	Cuts    []network.Edge
	// Returns lists in order the dead who come back at a moment, before its crashes.
	Returns map[int][]int32
}

// DeadAt returns the vertices that crash at any of the moments and never return.
func (in *Input) DeadAt(moments ...int) (dead []int32) {
	gone := map[int32]bool{}
	for _, moment := range moments {
		for _, crash := range in.Crashes[moment] {
			gone[crash.Vertex] = true
		}
	}
	for _, returning := range in.Returns {
		for _, v := range returning {
			delete(gone, v)
		}
	}
	return slices.Sorted(maps.Keys(gone))
}

// CrashingAt lists in order the vertices that crash at a moment, whether they return or not.
func (in *Input) CrashingAt(moment int) []int32 {
	return slices.Sorted(slices.Values(lists.Map(in.Crashes[moment], func(c fabric.Crash) int32 { return c.Vertex })))
}

// Moments lists in order the start, and each moment with a crash or a return.
func (in *Input) Moments() []int {
	moments := slices.AppendSeq(slices.AppendSeq([]int{method.AtStart}, maps.Keys(in.Crashes)), maps.Keys(in.Returns))
	slices.Sort(moments)
	return slices.Compact(moments)
}

// Alive returns, by vertex, who is alive once all faults have struck.
func (in *Input) Alive() []bool {
	alive, _ := in.After(math.MaxInt)
	return alive
}

// After returns, by vertex, who is alive and who relays once the faults of a moment have struck.
func (in *Input) After(last int) (alive, relays []bool) {
	alive = slices.Repeat([]bool{true}, len(in.Reading))
	relays = slices.Clone(alive)
	for _, moment := range in.Moments() {
		if moment > last {
			break
		}
		for _, v := range in.Returns[moment] {
			alive[v], relays[v] = true, true
		}
		for _, crash := range in.Crashes[moment] {
			alive[crash.Vertex], relays[crash.Vertex] = false, relays[crash.Vertex] && crash.Relays
		}
	}
	return alive, relays
}

// Works returns a test of whether a link carries messages, given who relays.
func (in *Input) Works(relays []bool) func(v, w int32) bool {
	cut := map[network.Edge]bool{}
	for _, link := range in.Cuts {
		cut[link], cut[network.Edge{link[1], link[0]}] = true, true
	}
	return func(v, w int32) bool { return relays[v] && relays[w] && !cut[network.Edge{v, w}] }
}

// LastCrash returns the moment of the last crash, or method.AtStart if there is none.
func (in *Input) LastCrash() int {
	last := method.AtStart
	for moment := range in.Crashes {
		last = max(last, moment)
	}
	return last
}

// BreaksLinks reports whether any route may be broken.
func (in *Input) BreaksLinks() bool {
	for _, crashes := range in.Crashes {
		if slices.ContainsFunc(crashes, func(c fabric.Crash) bool { return !c.Relays }) {
			return true
		}
	}
	return len(in.Cuts) > 0
}

// solvesToClean reports whether the errors of all trials are also their distances from the
// solution, which then need no work of their own.
func (j *Job) solvesToClean() bool {
	return !slices.ContainsFunc(j.Inputs, func(in *Input) bool {
		return in.Solution == nil || len(in.Crashes) > 0 || !slices.Equal(in.Solution, in.Clean)
	})
}

// setting returns the fabric's part of the job. Its HopLimit is as far from its
// sender as a message can get.
func (j *Job) setting() fabric.Setting {
	traits, first := j.Method.Traits(), j.Inputs[0]
	s := fabric.Setting{
		Conditions: j.Conditions, Seed: j.Seed, Trial: first.Trial, Width: len(j.Inputs),
		Reach: traits.Reach, Parts: traits.Parts, ScatterRadius: traits.ScatterRadius, ScatterParts: traits.ScatterParts,
	}
	for _, in := range j.Inputs {
		s.Trials, s.CutsByTrial = append(s.Trials, in.Trial), append(s.CutsByTrial, in.Cuts)
	}
	for _, phase := range traits.CanWait {
		s.CanWait |= 1 << phase
	}
	s.Metered, s.Uncounted = j.Rates != nil, j.Uncounted
	s.HopLimit = max(s.HopLimit, traits.Reach+traits.Beyond)
	if first.BreaksLinks() && !s.FixedRoutes {
		s.HopLimit += j.Detour
	}
	return s
}
