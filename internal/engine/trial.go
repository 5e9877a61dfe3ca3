package engine

import (
	"math"

	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// State says what became of a vertex's value.
type State uint8

// The states.
const (
	Alive        State = iota
	Undetermined       // alive, but the surviving data leaves its value free
	Adopted            // dead, and a keeper has a value for it
	Dead               // dead, and nobody has its value
)

// String returns the state's name in results.
func (s State) String() string { return [...]string{"alive", "undetermined", "adopted", "dead"}[s] }

// HasValue reports whether some agent holds a value for the vertex.
func (s State) HasValue() bool { return s == Alive || s == Adopted }

// Trial is the result of one trial.
type Trial struct {
	Status Status
	// Iterations is summed over the levels.
	Iterations int
	// Error and Change hold ‖x − clean‖∞ and ‖x − last x‖∞ after each iteration
	// of the finest level. A vertex without a value counts as 0 in Error.
	Error, Change []float64
	// Time is the virtual time taken.
	Time    float64
	Traffic [fabric.Phases]fabric.Traffic
	Busiest Peak
	Memory  Memory

	// These are by vertex. Output is 0 where the state has no value, and the
	// subbands are 0 where they were lost. Only a job's first trial has Loads.
	Output, Low, High []float64
	// Bands holds every subband, from High to Low.
	Bands  [][]float64
	States []State
	Loads  []fabric.Load
}

// record enters one step in the trials' clocks and curves.
func (s *synchronizer) record(c *Command, r *Report) {
	if c.Observe {
		s.chooseClaims(r.Claims)
	}
	for lane, t := range s.trials {
		if deadline := s.job.Setting.Deadline; deadline == 0 {
			t.Time += r.Longest[lane]
		} else if c.Phase != fabric.Close && (r.Sent != 0 || r.Late > 0) {
			t.Time += deadline
		}
		if !c.Observe || !c.Lanes.Has(lane) {
			continue
		}
		t.Change = append(t.Change, r.Change[lane])
		if clean := s.job.Inputs[lane].Clean; clean != nil {
			worst := r.Error[lane]
			for _, v := range s.dead {
				worst = max(worst, math.Abs(s.claims[v].Value-clean[v]))
			}
			t.Error = append(t.Error, worst)
		}
	}
}

// chooseClaims keeps one determined estimate for each vertex. A split network
// can give a vertex a keeper on each side.
func (s *synchronizer) chooseClaims(claims []Claim) {
	s.claims = map[int32]Claim{}
	for _, c := range claims {
		if rival, taken := s.claims[c.Vertex]; c.Determined && (!taken || c.Keeper < rival.Keeper) {
			s.claims[c.Vertex] = c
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
	first.Loads = make([]fabric.Load, s.job.vertices())
	for part, o := range outcomes {
		for i, v := range s.own[part] {
			first.Loads[v] = o.Loads[i]
		}
	}
	return s.trials
}

func (s *synchronizer) collectTrial(lane int, outcomes []*Outcome) {
	t, n, width := s.trials[lane], s.job.vertices(), len(s.trials)
	t.Output, t.States = make([]float64, n), make([]State, n)
	for range s.job.Protocol.Levels() + 1 {
		t.Bands = append(t.Bands, make([]float64, n))
	}
	t.High, t.Low = t.Bands[0], t.Bands[len(t.Bands)-1]
	for part, o := range outcomes {
		for phase := range t.Traffic {
			t.Traffic[phase].Add(o.Traffic[lane][phase])
		}
		t.Busiest.raise(o.Busiest[lane])
		t.Memory.add(o.Memory)
		for i, v := range s.own[part] {
			t.Output[v] = o.Output[i*width+lane]
			for b, band := range t.Bands {
				band[v] = o.Bands[(i*len(t.Bands)+b)*width+lane]
			}
			if o.Undetermined[i] {
				t.States[v] = Undetermined
			}
		}
	}
	for _, v := range s.dead {
		t.Output[v], t.States[v] = s.claims[v].Value, Dead
		if s.claims[v].Determined {
			t.States[v] = Adopted
		}
	}
}
