package engine

import (
	"context"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// synchronizer moves virtual time through the steps of one job.
type synchronizer struct {
	*Engine
	job      *Job
	all      fabric.Lanes
	exchange int32
	// crashes take effect in the next step; dead have done so.
	crashes []fabric.Crash
	dead    []int32
	claims  map[int32]Claim
	trials  []*Trial
}

func newSynchronizer(e *Engine, job *Job) *synchronizer {
	s := &synchronizer{Engine: e, job: job, all: fabric.AllLanes(len(job.Inputs))}
	for range job.Inputs {
		s.trials = append(s.trials, new(Trial))
	}
	return s
}

// play runs the protocol from the first step to the last.
func (s *synchronizer) play(ctx context.Context) error {
	p := &s.job.Protocol
	s.crashes = s.job.Crashes[AtStart]
	var opening []fabric.Phase
	if p.Erasure {
		opening = append(opening, fabric.Hello, fabric.Degree)
	} else {
		s.exchange = 2 // so that later messages meet the same losses either way
	}
	for range p.Levels() {
		opening = append(opening, fabric.Analysis)
	}
	for _, phase := range opening {
		if err := s.exchangeAll(ctx, phase); err != nil {
			return err
		}
	}
	s.crashes = s.job.Crashes[AtSynthesis]
	solve := map[agent.Method]func(context.Context, map[int][]fabric.Crash) error{
		agent.Local: s.iterate, agent.Chebyshev: s.expand, agent.Bezout: s.filter,
	}[p.Method]
	for level, crashes := 0, s.job.Crashes; level < p.Levels(); level, crashes = level+1, nil {
		for _, t := range s.trials {
			t.Error, t.Change = nil, nil
		}
		if err := s.exchangeAll(ctx, fabric.Gather); err != nil {
			return err
		}
		if err := solve(ctx, crashes); err != nil {
			return err
		}
	}
	return nil
}

func (s *synchronizer) exchangeAll(ctx context.Context, phase fabric.Phase) error {
	for _, radius := range s.job.Protocol.Exchanges(phase) {
		if err := s.exchangeOnce(ctx, Command{Step: fabric.Step{Phase: phase, Radius: radius}}); err != nil {
			return err
		}
	}
	return nil
}

// exchangeOnce runs a one-off exchange, and with totals its repeats.
func (s *synchronizer) exchangeOnce(ctx context.Context, c Command) error {
	s.exchange++
	c.Exchange, c.Lanes = s.exchange, s.all
	if _, err := s.step(ctx, &c); err != nil || !s.job.Protocol.Totals {
		return err
	}
	c.Observe = false
	for c.Round = 1; int(c.Round) <= s.job.Repeats; c.Round++ {
		c.Phase = fabric.Request
		if report, err := s.step(ctx, &c); err != nil || report.Busy == 0 {
			return err
		}
		c.Phase = fabric.Resend
		if _, err := s.step(ctx, &c); err != nil {
			return err
		}
	}
	return nil
}

// filter ends a Bezout synthesis, which needs only the gathered subbands.
func (s *synchronizer) filter(ctx context.Context, _ map[int][]fabric.Crash) error {
	return s.conclude(ctx, true)
}

// expand runs the Chebyshev recurrence. Each turn completes the term before.
func (s *synchronizer) expand(ctx context.Context, crashes map[int][]fabric.Crash) error {
	terms := s.job.Protocol.Exchanges(fabric.Chebyshev)
	for i, radius := range terms {
		s.crashes = crashes[i+1]
		s.beginIteration(i+1, s.all)
		c := Command{Step: fabric.Step{Phase: fabric.Chebyshev, Radius: radius}, Observe: i > 0, Fresh: i == 1}
		if err := s.exchangeOnce(ctx, c); err != nil {
			return err
		}
	}
	return s.conclude(ctx, len(terms) == 1)
}

// conclude lets the agents finish a solve of fixed length, and reads the result.
func (s *synchronizer) conclude(ctx context.Context, fresh bool) error {
	if _, err := s.step(ctx, &Command{Step: fabric.Step{Lanes: s.all}, Observe: true, Fresh: fresh}); err != nil {
		return err
	}
	for _, t := range s.trials {
		if last := t.Change[len(t.Change)-1]; math.IsNaN(last) || math.IsInf(last, 0) {
			t.Status = Diverged
		}
	}
	return nil
}

// iterate runs Algorithm 1 until every trial has ended.
func (s *synchronizer) iterate(ctx context.Context, crashes map[int][]fabric.Crash) error {
	p := &s.job.Protocol
	s.exchange++
	// Time goes on until the last crash has happened and could be noticed.
	earliestEnd := 0
	for at := range crashes {
		if at > 0 && p.Erasure {
			at += p.Patience
		}
		earliestEnd = max(earliestEnd, at)
	}
	running := s.all
	for m := 1; running != 0; m++ {
		last := m > s.job.MaxIterations
		step := fabric.Step{Phase: fabric.U, Exchange: s.exchange, Round: int32(m), Radius: p.Radius, Lanes: running}
		if s.crashes = crashes[m]; last {
			step.Phase = fabric.Close
		}
		report, err := s.step(ctx, &Command{Step: step})
		if err != nil {
			return err
		}
		// A late increment still has to be applied; a late total has been repeated.
		if !p.Fixed && (last || m > earliestEnd) && (p.Totals || report.Late == 0) {
			running = s.end(running, ^report.Busy, func(*Trial) Status { return Converged })
		}
		if last {
			running = s.end(running, running, func(t *Trial) Status { return t.statusAtLimit(p.Fixed) })
		}
		if running == 0 {
			return s.lookAgain(ctx)
		}
		s.beginIteration(m, running)
		step.Phase, step.Radius, step.Lanes = fabric.V, p.Reach(), running
		if _, err = s.step(ctx, &Command{Step: step, Observe: true, Fresh: m == 1}); err != nil {
			return err
		}
		for lane, t := range s.trials {
			if !p.Fixed && running.Has(lane) && exploded(t.Change) {
				running = s.end(running, 1<<lane, func(*Trial) Status { return Diverged })
			}
		}
	}
	_, err := s.step(ctx, &Command{})
	return err
}

// lookAgain replaces the last observation of a solve with erasure. The agents
// know which values are undetermined only once they have heard the last v.
func (s *synchronizer) lookAgain(ctx context.Context) error {
	if !s.job.Protocol.Erasure {
		return nil
	}
	_, err := s.step(ctx, &Command{Step: fabric.Step{Lanes: s.all}, Observe: true})
	if t := s.trials[0]; err == nil {
		if t.Change = t.Change[:len(t.Change)-1]; len(t.Error) > 1 {
			t.Error = slices.Delete(t.Error, len(t.Error)-2, len(t.Error)-1)
		}
	}
	return err
}

func (s *synchronizer) beginIteration(m int, running fabric.Lanes) {
	for lane, t := range s.trials {
		if running.Has(lane) {
			t.Iterations++
		}
	}
	if s.job.Progress != nil {
		s.job.Progress(m)
	}
}

// end ends the chosen trials, and returns those that go on.
func (s *synchronizer) end(running, chosen fabric.Lanes, status func(*Trial) Status) fabric.Lanes {
	for lane, t := range s.trials {
		if (running & chosen).Has(lane) {
			t.Status = max(t.Status, status(t))
		}
	}
	return running &^ chosen
}

// step runs one step on all parts, and records what it shows.
func (s *synchronizer) step(ctx context.Context, c *Command) (*Report, error) {
	c.Crashes, s.crashes = s.crashes, nil
	for _, crash := range c.Crashes {
		s.dead = append(s.dead, crash.Vertex)
	}
	reports := make([]*Report, len(s.parts))
	err := s.each(ctx, func(ctx context.Context, i int) (err error) {
		if reports[i], err = s.parts[i].Step(ctx, c); err != nil {
			return err
		}
		return reports[i].check(s.job)
	})
	if err != nil {
		return nil, err
	}
	for _, more := range reports[1:] {
		reports[0].merge(more)
	}
	s.record(c, reports[0])
	return reports[0], nil
}
