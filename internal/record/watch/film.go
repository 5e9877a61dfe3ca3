package watch

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/draw"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/record/store"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// This file turns the frames that the engine has taken of a trial into its replay.

// ChooseFilmed returns the vertices to film: all, or an even sample of a large graph.
func ChooseFilmed(n int) []int32 {
	rows := lists.Indices(int32(n))
	if n > store.MaxVertices {
		slices.SortFunc(rows, func(a, b int32) int { return cmp.Compare(draw.Key(0).With(int(a)), draw.Key(0).With(int(b))) })
		rows = slices.Sorted(slices.Values(rows[:store.MaxVertices]))
	}
	return rows
}

// Replay packs the frames of a trial in which the rows were filmed. solution is nil if the method has none.
func Replay(p *plan.Plan, trial *plan.Trial, outcome *engine.Trial, solution []float64, rows []int32) *store.Replay {
	in := &trial.Faulty
	r := &store.Replay{Rows: rows, Radii: p.BallRadii(), Levels: len(outcome.CoarserChanges) + 1, Keepers: [][2]int32{}}
	reference := in.Clean
	switch {
	case solution != nil:
		reference = solution
		for _, v := range rows {
			r.Solution = append(r.Solution, results.Number(solution[v]))
		}
	case reference == nil:
		reference, r.FromInput = in.Reading, true
	}

	frames := append([]engine.Frame{opening(in, rows)}, outcome.Frames...)
	r.Looks = frames[len(frames)-1].Look + 1
	keepers, before := map[int32]int32{}, frames[0]
	for _, frame := range thin(frames, min(store.MaxFrames, store.MaxCells/len(rows))) {
		packed := packFrame(frame, rows, reference)
		if p.Recipe.Async && p.Recipe.Erasure {
			packed.Questions, _ = sentBetween(before, frame, func(w method.Watch) int { return w.Questions })
			packed.Answers, _ = sentBetween(before, frame, func(w method.Watch) int { return w.Answers })
			packed.Notices, _ = sentBetween(before, frame, func(w method.Watch) int { return w.Notices })
		}
		if counts, some := sentBetween(before, frame, func(w method.Watch) int { return w.Restoring }); some {
			packed.Restoring = counts
		}
		r.Frames, before = append(r.Frames, packed), frame
		maps.Copy(keepers, frame.Keepers)
	}
	for _, dead := range slices.Sorted(maps.Keys(keepers)) {
		r.Keepers = append(r.Keepers, [2]int32{dead, keepers[dead]})
	}
	return r
}

// opening is the frame of the readings.
func opening(in *engine.Input, rows []int32) engine.Frame {
	var frame engine.Frame
	dead := in.Faults.GoneBy(method.AtStart)
	for _, v := range rows {
		g := engine.VertexState{Value: in.Reading[v]}
		if _, isDead := slices.BinarySearch(dead, v); isDead {
			g.State = engine.Dead
		}
		frame.VertexStates = append(frame.VertexStates, g)
	}
	return frame
}

// thin keeps so many frames, evenly spaced, with the first and the last.
func thin(frames []engine.Frame, most int) (kept []engine.Frame) {
	if len(frames) <= most {
		return frames
	}
	for i := range most {
		kept = append(kept, frames[i*(len(frames)-1)/(most-1)])
	}
	return kept
}

func packFrame(frame engine.Frame, rows []int32, reference []float64) store.Frame {
	packed, states := store.Frame{Look: frame.Look, Level: frame.Level, Iteration: frame.Iteration}, make([]byte, len(rows))
	for i, g := range frame.VertexStates {
		states[i] = [...]byte{
			engine.Alive: store.Awake, engine.Undetermined: store.Undetermined, engine.Adopted: store.Adopted, engine.Dead: store.Dead,
		}[g.State]
		if g.Asleep {
			states[i] = store.Asleep
		}
		if !g.State.HasValue() {
			g.Value = math.NaN()
		}
		packed.Errors, packed.Energies = store.Pack(packed.Errors, g.Value-reference[rows[i]]), store.Pack(packed.Energies, g.Energy)
	}
	packed.States = string(states)
	return packed
}

// sentBetween packs how many messages of one kind each agent has sent from one frame to another.
func sentBetween(before, now engine.Frame, soFar func(method.Watch) int) (counts []byte, some bool) {
	for i, state := range now.VertexStates {
		sent := soFar(state.Watch) - soFar(before.VertexStates[i].Watch)
		counts, some = store.Pack(counts, float64(sent)), some || sent > 0
	}
	return counts, some
}
