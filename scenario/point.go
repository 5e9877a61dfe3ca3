package scenario

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"time"

	"github.com/sdnsim/sdnsim/internal/assess/judge"
	"github.com/sdnsim/sdnsim/internal/assess/measure"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/record/store"
	"github.com/sdnsim/sdnsim/internal/record/watch"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// point runs and measures the trials of one plan.
type point struct {
	runner  *runner
	index   int
	plan    *plan.Plan
	started time.Time
	engines *engine.Engines
	// width is the most trials that go together.
	width      int
	reuse      bool
	calibrated *results.Load
	gains      [][]float64 // nil unless a threshold is in sigmas
	// copies is the number of engines that may work at once.
	copies int

	reporting sync.Mutex
	progress  Progress

	summary  measure.Summary
	vertices *results.Vertices // nil if nobody wants them
	// filmed is nil unless the run is stored, with its replay.
	filmed []int32
	replay *store.Replay
}

// runAll runs every trial.
func (p *point) runAll(ctx context.Context, engines *engine.Engines) error {
	// The engine begins on one core and with little memory, which leaves room for this.
	var surveying sync.WaitGroup
	surveying.Go(func() { p.summary.Sink = measure.Sink(p.plan) })
	defer surveying.Wait()
	p.engines = engines
	for first, count := 0, p.trialsAtOnce(); first < p.plan.Trials; first += count {
		if err := p.runTrials(ctx, first, min(count, p.plan.Trials-first)); err != nil {
			return fmt.Errorf("run %d: %w", p.index+1, err)
		}
	}
	return nil
}

// trialsAtOnce is enough for each core to have batches of its own, where their outcomes are small.
func (p *point) trialsAtOnce() int {
	const batchesForACore, mostValues = 4, 1 << 18
	if !p.engines.Divisible(p.copies) {
		return p.width
	}
	affordable := mostValues / (p.width * p.plan.World.Len())
	return p.width * max(1, min(batchesForACore*runtime.GOMAXPROCS(0), affordable))
}

// runTrials runs some trials, and again without their faults if any struck.
func (p *point) runTrials(ctx context.Context, first, count int) (err error) {
	trials, runs := make([]*plan.Trial, count), make([]measure.Run, count)
	kernel.Each(count, func(i int) {
		trials[i] = p.plan.Trial(first + i)
		runs[i].Evidence = judge.Evidence{Plan: p.plan, Trial: trials[i], Gains: p.gains}
		runs[i].Foresee(ctx)
	})

	baselines := make([]*engine.Trial, count)
	// Faults strike either all trials or none.
	if len(trials[0].Struck) > 0 {
		if baselines, err = p.run(ctx, trials, plan.Baseline); err != nil {
			return err
		}
	}
	outcomes, err := p.run(ctx, trials, plan.Faulty)
	if err != nil {
		return err
	}
	measurements := make([]*measure.Measurement, count)
	kernel.Each(count, func(i int) {
		runs[i].Outcome, runs[i].Baseline = outcomes[i], baselines[i]
		measurements[i] = runs[i].Measure(ctx)
	})
	for i := range runs {
		p.keepVertices(&runs[i])
	}
	if err := p.settle(ctx, trials, measurements); err != nil {
		return err
	}
	if err := p.nudge(ctx, runs, measurements); err != nil {
		return err
	}
	for _, m := range measurements {
		p.summary.Add(m)
	}
	return nil
}

// run runs a variant of the trials, together where they can be.
func (p *point) run(ctx context.Context, trials []*plan.Trial, variant plan.Variant) ([]*engine.Trial, error) {
	outcomes, batches := make([]*engine.Trial, len(trials)), p.plan.Batches(trials, variant, p.width)
	return outcomes, p.engines.Share(ctx, len(batches), p.copies, func(ctx context.Context, e *engine.Engine, i int) error {
		got, err := p.memo(variant).Run(ctx, e, p.job(trials, batches[i], variant))
		for k := range got {
			outcomes[batches[i][k]] = got[k]
		}
		if failure, ok := errors.AsType[*engine.AgentError](err); ok {
			label := text.Excerpt(p.plan.World.Labels.Name(failure.Vertex))
			return fmt.Errorf("trial %d: vertex %s failed in phase %s: %w", trials[batches[i][0]].Index+1, label, failure.Phase, failure.Cause)
		}
		return err
	})
}

// memo is nil unless another point may have the same runs, as the baselines of a sweep over faults
// are. A user's own nodes always run, since they may have state that no job shows.
func (p *point) memo(variant plan.Variant) *engine.Memo {
	if variant != plan.Baseline || p.runner.Len() == 1 || p.plan.Recipe.Own {
		return nil
	}
	return &p.runner.baselines
}

func (p *point) job(trials []*plan.Trial, batch []int, variant plan.Variant) *engine.Job {
	var together []*plan.Trial
	for _, i := range batch {
		together = append(together, trials[i])
	}
	job := p.plan.Job(together, variant, p.reuse)
	job.Gains = p.gains
	if variant == plan.Faulty && together[0].Index == 0 {
		job.Filmed = p.filmed
	}
	if report := p.runner.Progress; report != nil {
		job.Progress = func(iteration int) {
			p.reporting.Lock()
			defer p.reporting.Unlock()
			if variant == plan.Faulty {
				p.progress.Trial = max(p.progress.Trial, together[0].Index)
			}
			p.progress.Iteration, p.progress.Retrial = iteration, variant.Retrial()
			if p.runner.watched.Load() == int64(p.index) {
				report(p.progress)
			}
		}
		job.Progress(0)
	}
	return job
}

// settle runs trials again, as often as their verdicts and their prices need.
func (p *point) settle(ctx context.Context, trials []*plan.Trial, measurements []*measure.Measurement) error {
	for _, variant := range measure.Reruns {
		var unsettled []*plan.Trial
		var waiting []*measure.Measurement
		for i, m := range measurements {
			if m.Needs(variant) {
				unsettled, waiting = append(unsettled, trials[i]), append(waiting, m)
			}
		}
		again, err := p.run(ctx, unsettled, variant)
		if err != nil {
			return err
		}
		for i, m := range waiting {
			m.Consider(p.plan, variant, again[i])
		}
	}
	return nil
}

// nudge runs trials again for Stein's estimate, if that applies.
func (p *point) nudge(ctx context.Context, runs []measure.Run, measurements []*measure.Measurement) error {
	nudges := make([]measure.Nudges, len(runs))
	for nudge := range p.plan.Nudges() {
		trials := make([]*plan.Trial, len(runs))
		kernel.Each(len(runs), func(i int) { trials[i] = p.plan.Nudged(runs[i].Trial, nudge) })
		outcomes, err := p.run(ctx, trials, plan.Nudged)
		if err != nil {
			return err
		}
		kernel.Each(len(runs), func(i int) { nudges[i].Add(&runs[i], trials[i], outcomes[i]) })
	}
	kernel.Each(len(runs), func(i int) { measurements[i].EstimateRisk(&runs[i], &nudges[i]) })
	return nil
}

func (p *point) keepVertices(run *measure.Run) {
	stored := p.runner.store != nil
	if run.Trial.Index == 0 && (stored || p.runner.Finished != nil) {
		p.vertices = run.Vertices(stored)
	}
	if run.Trial.Index == 0 && stored {
		p.replay = watch.Replay(p.plan, run.Trial, run.Outcome, run.Solution, p.filmed)
	}
	if p.vertices != nil {
		run.AddColumn(p.vertices)
		run.AddReplacements(p.vertices)
	}
}
