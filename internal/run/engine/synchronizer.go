package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// synchronizer is the method.Synchronizer of one job.
type synchronizer struct {
	engine *Engine
	ctx    context.Context
	job    *Job
	trials []*Trial
	// solves counts those begun, and fresh is true until the first look at one.
	solves int
	fresh  bool
	// unpriced holds the trials whose last look is to be priced before the next step.
	unpriced fabric.Lanes
	// The faults of these moments strike in the next step.
	due  []int
	dead []map[int32]bool      // by trial
	kept []map[int32]KeptValue // likewise
	film film
	// heard has what was sent within a hop of each vertex, by trial. It is all zeros between steps.
	heard []Aired
	// solvesToClean is the job's.
	solvesToClean bool
}

func newSynchronizer(ctx context.Context, e *Engine, job *Job) *synchronizer {
	s := &synchronizer{engine: e, ctx: ctx, job: job, solvesToClean: job.solvesToClean()}
	for range job.Inputs {
		s.trials, s.dead, s.kept = append(s.trials, new(Trial)), append(s.dead, map[int32]bool{}), append(s.kept, map[int32]KeptValue{})
	}
	return s
}

func (s *synchronizer) Trials() fabric.Lanes        { return fabric.AllLanes(len(s.trials)) }
func (s *synchronizer) Changes(trial int) []float64 { return s.trials[trial].Change }

func (s *synchronizer) Arrive(moment int) {
	if s.solves <= 1 {
		s.due = append(s.due, moment)
	}
}

func (s *synchronizer) LastFault() int {
	if s.solves > 1 {
		return 0
	}
	return max(0, s.job.Inputs[0].Faults.Last())
}

func (s *synchronizer) BeginSolve() {
	s.awaitSlowest(s.Trials())
	s.solves++
	s.fresh = true
	for _, t := range s.trials {
		if len(t.Change) > 0 {
			t.CoarserChanges = append(t.CoarserChanges, t.Change)
		}
		t.Error, t.HeldError, t.Change, t.Approach, t.Spent = nil, nil, nil, nil, nil
		t.counted = t.Iterations
	}
}

func (s *synchronizer) CountIteration(m int, running fabric.Lanes) {
	s.awaitSlowest(running)
	for lane := range running.All() {
		t := s.trials[lane]
		t.Iterations++
		t.iterationEnd = t.Time + s.job.Inputs[lane].SlowestPeriod
	}
	if s.job.Progress != nil {
		s.job.Progress(m)
	}
}

func (s *synchronizer) End(lanes fabric.Lanes, status method.Status) {
	for lane := range lanes.All() {
		s.trials[lane].Status = max(s.trials[lane].Status, status)
	}
}

func (s *synchronizer) Step(step fabric.Step, options method.Options) (method.Echo, error) {
	c := &Command{Step: step, Observe: options&method.Observe != 0, Film: s.film.due != nil}
	// A frame shows who is asleep, which only an agent that has read its mail knows.
	c.SkipIdle = options&method.SkipIdle != 0 && (!c.Observe || len(s.job.Filmed) == 0)
	s.strike(c)
	pricesSending := options&method.PriceSending != 0
	if c.Observe && !pricesSending {
		s.unpriced |= step.Lanes
	}
	c.Meter = s.unpriced != 0 && s.job.Rates != nil
	if c.Observe {
		c.Fresh, s.fresh = s.fresh, false
	}
	report, err := s.command(c)
	if err != nil {
		return method.Echo{}, err
	}
	if c.Meter {
		s.price(report)
	}
	s.advanceTime(c, report)
	s.unpriced = 0
	if pricesSending {
		s.unpriced = step.Lanes
	}
	if c.Observe {
		s.record(step.Lanes, report)
	}
	if c.Observe && step.Lanes.Has(0) {
		s.noteLook()
	}
	return method.Echo{Busy: report.Busy, Sent: report.Sent, Late: report.Late > 0, Longest: slices.Max(report.Longest)}, nil
}

// strike adds the faults that are due to a command, for the trials still running.
func (s *synchronizer) strike(c *Command) {
	if len(s.due) > 0 {
		c.Faults = make([]Faults, len(s.trials))
	}
	for _, moment := range s.due {
		for lane := range c.Lanes.All() {
			t, faults := s.trials[lane], s.job.Inputs[lane].Faults.At(moment).OfNetwork()
			if moment != method.AtStart && len(faults) > 0 {
				t.LastFault = new(max(t.Time, t.iterationEnd))
			}
			c.Faults[lane], c.SkipIdle = append(c.Faults[lane], faults...), c.SkipIdle && len(faults) == 0
			for _, f := range faults {
				switch f.Kind {
				case Crash:
					s.dead[lane][f.Vertex] = true
				case Return:
					delete(s.dead[lane], f.Vertex)
				default:
				}
			}
		}
	}
	s.due = nil
}

// command runs one step on all parts.
func (s *synchronizer) command(c *Command) (*Report, error) {
	reports := make([]*Report, len(s.engine.parts))
	err := s.engine.each(s.ctx, func(ctx context.Context, i int) (err error) {
		if reports[i], err = s.engine.parts[i].Step(ctx, c); err != nil {
			return err
		}
		return reports[i].check(s.job)
	})
	if err != nil {
		return nil, err
	}
	if c.Film {
		if err := s.addFrame(*s.film.due, func(part int) []VertexState { return reports[part].VertexStates }); err != nil {
			return nil, err
		}
		s.film.due = nil
	}
	if err := s.addAirtimes(func(part int) Air { return reports[part].Air }); err != nil {
		return nil, err
	}
	for _, more := range reports[1:] {
		reports[0].merge(more)
	}
	return reports[0], nil
}

// price notes what the last look cost, in the trials that wait for that.
func (s *synchronizer) price(r *Report) {
	for lane := range s.unpriced.All() {
		t, spent := s.trials[lane], r.Spent[lane]
		spent.Time = t.Time
		// Unless the next iteration has begun, the wait for the slowest clock is yet to be counted.
		if iteration := len(t.Spent) + 1; t.counted+iteration >= t.Iterations {
			spent.Time = max(t.Time, t.iterationEnd)
		}
		spent.Energy += s.job.Idle * spent.Time
		t.Spent = append(t.Spent, spent)
	}
}

// record enters a look in the curves of some trials.
func (s *synchronizer) record(lanes fabric.Lanes, r *Report) {
	s.chooseKeptValues(lanes, r.Kept)
	for lane := range lanes.All() {
		t, in, sight := s.trials[lane], s.job.Inputs[lane], r.Sights[lane]
		s.addTheDead(&sight, lane)
		if s.solvesToClean {
			sight.Distance = sight.Error
		}
		t.Change = append(t.Change, sight.Change)
		if in.Clean != nil {
			t.Error, t.HeldError = append(t.Error, max(sight.Error, sight.Blank)), append(t.HeldError, sight.Error)
		}
		if in.Solution != nil {
			t.Approach = append(t.Approach, Gap{sight.Distance, sight.Lacking})
		}
	}
}

// addTheDead takes the dead vertices into a sight, with the values that keepers hold.
func (s *synchronizer) addTheDead(sight *Sight, lane int) {
	in := s.job.Inputs[lane]
	for v := range s.dead[lane] {
		held, isKept := s.kept[lane][v]
		switch {
		case in.Clean == nil:
		case isKept:
			sight.Error = max(sight.Error, math.Abs(held.Value-in.Clean[v]))
		default:
			sight.Blank = max(sight.Blank, math.Abs(in.Clean[v]))
		}
		switch {
		case in.Solution == nil || math.IsNaN(in.Solution[v]):
		case isKept:
			sight.Distance = max(sight.Distance, math.Abs(held.Value-in.Solution[v]))
		default:
			sight.Lacking++
		}
	}
}

// chooseKeptValues keeps one estimate for each vertex. A split network can give a vertex a keeper
// on each side, and then the nearest counts, and of several the one with the lowest ID.
func (s *synchronizer) chooseKeptValues(lanes fabric.Lanes, kept []KeptValue) {
	for lane := range lanes.All() {
		clear(s.kept[lane])
	}
	for _, c := range kept {
		rival, taken := s.kept[c.Lane][c.Vertex]
		if !taken || cmp.Or(cmp.Compare(c.Hops, rival.Hops), cmp.Compare(c.Keeper, rival.Keeper)) < 0 {
			s.kept[c.Lane][c.Vertex] = c
		}
	}
}
