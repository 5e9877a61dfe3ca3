package engine

import (
	"errors"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
)

// A job can be filmed: the values, states and radios of some vertices are read between
// steps, in its first trial. That changes nothing that any agent sees.

// Frame is the filmed vertices at one moment, in the order of Job.Filmed.
type Frame struct {
	// Look counts the looks at the agents' values, over all levels. Level counts the solves
	// from 1, and Iteration the looks within one. Both are 0 in the frame of the end.
	Look, Level, Iteration int
	VertexStates           []VertexState
	// Keepers has the keeper of each adopted vertex.
	Keepers map[int32]int32
}

// VertexState is one vertex in a Frame.
type VertexState struct {
	Value, Energy float64
	State         State
	Asleep        bool
	Watch         method.Watch
}

// vertexStates reads the filmed vertices of a shard.
func (s *Shard) vertexStates() []VertexState {
	vertexStates := make([]VertexState, len(s.batch.Filmed))
	for i, v := range s.batch.Filmed {
		g := &vertexStates[i]
		if s.batch.Setting.Metered {
			g.Energy = s.fabric.Usage(v, 0).Energy(s.batch.Rates)
		}
		view := s.agents[v].machine.View()
		switch g.Watch = view.Watch; {
		case !s.fabric.Alive(v).Has(0):
			g.State = Dead
		case s.outcome.Undetermined[v].Has(0):
			g.State = Undetermined
		default:
			g.Value = s.outcome.Output[int(v)*s.batch.Setting.Width()]
			g.Asleep = view.Asleep
		}
	}
	return vertexStates
}

// filmedAmong returns the positions, among a part's vertices, of those that are filmed.
func filmedAmong(job *Job, own []int32) (positions []int32) {
	for i := 0; i < len(own) && len(job.Filmed) > 0; i++ {
		if _, filmed := slices.BinarySearch(job.Filmed, own[i]); filmed {
			positions = append(positions, int32(i))
		}
	}
	return positions
}

// film is the synchronizer's part in filming.
type film struct {
	// due is the frame to take before the next step, when the radios' work is all counted.
	due             *Frame
	looks, nextLook int
}

// everyLook is how many looks are all filmed. Later ones are spaced ever more widely.
const everyLook = 20

// noteLook asks for a frame of the look that was just recorded, if it is one to keep.
func (s *synchronizer) noteLook() {
	f := &s.film
	if f.looks++; len(s.job.Filmed) > 0 && f.looks >= f.nextLook {
		f.due = &Frame{Look: f.looks, Level: s.solves, Iteration: len(s.trials[0].Change)}
		f.nextLook = f.looks + 1 + f.looks/everyLook
	}
}

// addFrame puts the parts' states together, with the values that keepers hold.
func (s *synchronizer) addFrame(frame Frame, statesOf func(part int) []VertexState) error {
	frame.VertexStates, frame.Keepers = make([]VertexState, len(s.job.Filmed)), map[int32]int32{}
	for part, own := range s.engine.own {
		positions, vertexStates := filmedAmong(s.job, own), statesOf(part)
		if len(vertexStates) != len(positions) || slices.ContainsFunc(vertexStates, func(g VertexState) bool { return g.State > Dead }) {
			return errors.New("a worker's frame does not fit the job")
		}
		for i, g := range vertexStates {
			v := own[positions[i]]
			if held, isKept := s.kept[0][v]; g.State == Dead && isKept {
				g.State, g.Value, frame.Keepers[v] = Adopted, held.Value, held.Keeper
			}
			at, _ := slices.BinarySearch(s.job.Filmed, v)
			frame.VertexStates[at] = g
		}
	}
	s.trials[0].Frames = append(s.trials[0].Frames, frame)
	return nil
}

// endFilm adds the frame of the end.
func (s *synchronizer) endFilm(outcomes []*Outcome) error {
	if len(s.job.Filmed) == 0 {
		return nil
	}
	end := Frame{Look: s.film.looks + 1}
	if s.film.due != nil { // no step followed the last look
		end.Look--
	}
	return s.addFrame(end, func(part int) []VertexState { return outcomes[part].VertexStates })
}
