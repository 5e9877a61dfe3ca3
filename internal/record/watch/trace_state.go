package watch

import (
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// state is what was last written down about the agent.
type state struct {
	dead, asleep            bool
	absent, suspected, kept []int32 // vertices
	repairs                 []method.Repair
}

func (f *follower) note(what string, about int32, values ...float64) {
	turn := f.traits.Exchange(f.step.Phase).Name
	e := results.Event{
		Event: "state", Step: f.steps, Turn: turn, Phase: turn, Iteration: f.counted, State: what, Values: figure.Numbers(values, 1),
	}
	if about != f.vertex {
		e.About = f.labels.Name(about)
	}
	f.events = append(f.events, e)
}

// noteFaults notes the agent's own death or return.
func (f *follower) noteFaults(c *engine.Command) {
	for _, fault := range slices.Concat(c.Faults...) {
		switch {
		case fault.Vertex != f.vertex:
		case fault.Kind == engine.Return && f.known.dead:
			f.known.dead = false
			f.note("returned", f.vertex)
		case fault.Kind == engine.Crash && !f.known.dead:
			f.known.dead = true
			f.note("died", f.vertex)
		}
	}
}

// noteState notes what a turn has changed, and with observed the agent's value.
func (f *follower) noteState(observed bool) {
	a := f.shard.Machine(f.vertex)
	view := a.View()
	f.noteChanges(&f.known.absent, f.vertices(view.Absent), "left out", "")
	f.noteChanges(&f.known.suspected, f.vertices(view.Suspected), "presumed dead", "heard again")
	var kept []int32
	for _, estimate := range a.Wards() {
		kept = append(kept, estimate.Vertex)
	}
	f.noteChanges(&f.known.kept, kept, "took charge", "gave up charge")

	f.noteRepairs(a.Repairs())
	if view.Asleep != f.known.asleep {
		if f.known.asleep = view.Asleep; view.Asleep {
			f.note("slept", f.vertex)
		} else {
			f.note("woke", f.vertex)
		}
	}
	if value := make([]float64, 1); observed {
		a.Value(value)
		f.note("value", f.vertex, value...)
	}
}

func (f *follower) noteRepairs(repairs []method.Repair) {
	isRestored := func(r method.Repair) bool { return r.Kind == method.Restored }
	// With no synchronizer, an agent decides again when more comes.
	for _, repair := range slices.DeleteFunc(lists.Without(f.known.repairs, repairs...), isRestored) {
		f.note("took back a repair", f.vertex, repair.Value)
	}
	fresh := lists.Without(repairs, f.known.repairs...)
	for _, ward := range lists.Groups(lists.Keep(fresh, isRestored), func(r method.Repair) string { return fmt.Sprint(r.About) }) {
		f.note("restored", ward[0].About)
	}
	for _, repair := range slices.DeleteFunc(fresh, isRestored) {
		f.noteRepair(repair)
	}
	f.known.repairs = slices.Clone(repairs)
}

func (f *follower) noteRepair(repair method.Repair) {
	switch repair.Kind {
	case method.Suspected:
		f.note("suspected a shot", f.vertex)
	case method.Replaced:
		f.note("replaced its reading", f.vertex, repair.Value)
	default:
		f.note("subtracted a shot", f.vertex, repair.Value)
	}
}

func (f *follower) vertices(slots []int32) (vertices []int32) {
	for _, slot := range slots {
		vertices = append(vertices, f.ball[slot])
	}
	return vertices
}

// noteChanges notes the vertices that have joined a list, and those that have left it.
func (f *follower) noteChanges(known *[]int32, now []int32, joined, left string) {
	for _, v := range lists.Without(now, *known...) {
		f.note(joined, v)
	}
	for _, v := range lists.Without(*known, now...) {
		f.note(left, v)
	}
	*known = now
}
