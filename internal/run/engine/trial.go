package engine

import (
	"cmp"
	"iter"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// State says what became of a vertex's value.
type State uint8

// The states.
const (
	Alive        State = iota
	Undetermined       // alive, but a user's own node has no value yet
	Adopted            // dead, and a keeper has a value for it
	Dead               // dead, and nobody has its value
)

// String returns the state's name in results.
func (s State) String() string { return [...]string{"alive", "undetermined", "adopted", "dead"}[s] }

// Crashed reports whether the vertex's own agent is dead.
func (s State) Crashed() bool { return s >= Adopted }

// HasValue reports whether some agent holds a value for the vertex.
func (s State) HasValue() bool { return s == Alive || s == Adopted }

// Trial is the result of one trial.
type Trial struct {
	Status method.Status
	// Iterations is summed over the levels.
	Iterations int
	// Error and Change hold ‖x − clean‖∞ and ‖x − last x‖∞ after each iteration
	// of the finest level. A vertex without a value counts as 0 in Error, and is left
	// out of HeldError.
	Error, HeldError, Change []float64
	// CoarserChanges has the Change of each level before the finest.
	CoarserChanges [][]float64
	// Approach has an entry for each Change, if the input has a Solution.
	Approach []Gap
	// Spent is what it took to reach each Change, in a job with Rates.
	Spent []Spent
	// Time is the virtual time taken. Airtime is the most of any radio in one step.
	Time, Airtime float64
	// LastFault is the time of the last crash or return after the start, or nil.
	LastFault    *float64
	iterationEnd float64
	// counted is the Iterations before the current solve.
	counted  int
	lastStep float64
	Traffic  [fabric.MaxPhases]fabric.Traffic
	Busiest  Peak
	Memory   Memory
	// Repairs is what was done about shots, and Restored about the subbands of the dead. Both are in the order of the agents.
	Repairs, Restored []method.Repair

	// These are by vertex. Output is 0 where the state has no value, and the
	// subbands are 0 where they were lost.
	Output []float64
	Bands  [][]float64
	States []State
	// Only a job's first trial has Costs and Frames.
	Costs  Costs
	Frames []Frame
	// Survey is the cost of learning the balls. Only trial 0 has it.
	Survey fabric.Traffic
}

// Gap is how far the values held are from the solution, and how many are lacking.
type Gap struct {
	Distance float64
	Lacking  int
}

// Cost is what one vertex's agent and its radio did.
type Cost struct {
	Load  fabric.Load
	Radio fabric.Usage
}

// Costs has a Cost for each vertex. They stay as the parts listed them, since a
// sorted copy would raise the peak memory of a large run.
type Costs struct {
	own    [][]int32
	byPart [][]Cost
}

// All yields each vertex with its cost, in no particular order.
func (c Costs) All() iter.Seq2[int32, Cost] {
	return func(yield func(int32, Cost) bool) {
		for part, costs := range c.byPart {
			for i, cost := range costs {
				if !yield(c.own[part][i], cost) {
					return
				}
			}
		}
	}
}

// collect puts the parts' outcomes together.
func (s *synchronizer) collect(outcomes []*Outcome) []*Trial {
	kernel.Parallel(len(s.trials), func(from, to int) {
		for lane := from; lane < to; lane++ {
			s.collectTrial(lane, outcomes)
		}
	})
	first := s.trials[0]
	first.Costs = Costs{own: s.engine.own}
	for _, o := range outcomes {
		first.Survey.Add(fabric.Traffic{Load: o.Survey})
		first.Costs.byPart = append(first.Costs.byPart, o.Costs)
	}
	return s.trials
}

func (s *synchronizer) collectTrial(lane int, outcomes []*Outcome) {
	t, n, width := s.trials[lane], s.job.Graph.Len(), len(s.trials)
	t.Output, t.States = make([]float64, n), make([]State, n)
	for range s.job.Method.Traits().Bands {
		t.Bands = append(t.Bands, make([]float64, n))
	}
	for part, o := range outcomes {
		for phase := range t.Traffic {
			t.Traffic[phase].Add(o.Traffic[lane][phase])
		}
		t.Busiest.raise(o.Busiest[lane])
		t.Memory.add(o.Memory)
		for _, repair := range o.Repairs {
			if repair.Lane == lane {
				repair.Vertex = s.engine.own[part][repair.Vertex]
				t.Repairs = append(t.Repairs, repair)
			}
		}
		for i, v := range s.engine.own[part] {
			t.Output[v] = o.Output[i*width+lane]
			for b, band := range t.Bands {
				band[v] = o.Bands[(i*len(t.Bands)+b)*width+lane]
			}
			if o.Undetermined[i].Has(lane) {
				t.States[v] = Undetermined
			}
		}
	}
	t.Busiest.Radio.Energy += s.job.Idle * t.Time
	slices.SortStableFunc(t.Repairs, func(a, b method.Repair) int { return cmp.Compare(a.Vertex, b.Vertex) })
	isRestored := func(r method.Repair) bool { return r.Kind == method.Restored }
	t.Restored = lists.Keep(t.Repairs, isRestored)
	t.Repairs = slices.DeleteFunc(t.Repairs, isRestored)
	for _, v := range s.job.Inputs[lane].Faults.GoneBy(method.AtSynthesis) {
		for _, band := range t.Bands {
			band[v] = 0
		}
	}
	for v := range s.dead[lane] {
		held, isKept := s.kept[lane][v]
		if t.Output[v], t.States[v] = held.Value, Dead; isKept {
			t.States[v] = Adopted
		}
	}
}

// TotalTraffic returns the sum over the phases.
func (t *Trial) TotalTraffic() (total fabric.Traffic) {
	for _, traffic := range t.Traffic {
		total.Add(traffic)
	}
	return total
}

// Count returns the number of vertices in any of the states.
func (t *Trial) Count(states ...State) (count int) {
	for _, state := range t.States {
		if slices.Contains(states, state) {
			count++
		}
	}
	return count
}
