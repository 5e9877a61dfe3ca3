package scenario

import (
	"context"

	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/measure"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// point runs and measures the trials of one plan.
type point struct {
	runner   *runner
	plan     *plan.Plan
	reuse    bool
	gains    [][]float64 // nil unless a threshold is in sigmas
	progress Progress

	measurements []*measure.Measurement
	vertices     *results.Vertices // nil if nobody wants them
}

// runBatch runs some trials together, and again without their faults if any struck.
func (p *point) runBatch(ctx context.Context, first, count int) (err error) {
	p.progress.Trial = first
	trials := make([]*plan.Trial, count)
	kernel.Each(count, func(i int) { trials[i] = p.plan.Trial(first + i) })
	baselines := make([]*engine.Trial, count)
	// Trials that run together have the same number of faults.
	if len(trials[0].Struck) > 0 {
		if baselines, err = p.run(ctx, trials, plan.Baseline); err != nil {
			return err
		}
	}
	outcomes, err := p.run(ctx, trials, plan.Faulty)
	if err != nil {
		return err
	}
	runs, measurements := make([]measure.Run, count), make([]*measure.Measurement, count)
	kernel.Each(count, func(i int) {
		runs[i] = measure.Run{Plan: p.plan, Trial: trials[i], Outcome: outcomes[i], Baseline: baselines[i], Gains: p.gains}
		measurements[i] = runs[i].Measure(ctx)
	})
	for i := range runs {
		p.keepVertices(&runs[i])
		if err := p.settle(ctx, trials[i], measurements[i]); err != nil {
			return err
		}
	}
	p.measurements = append(p.measurements, measurements...)
	return p.nudge(ctx, runs, measurements)
}

// nudge runs trials again for Stein's estimate, if that applies.
func (p *point) nudge(ctx context.Context, runs []measure.Run, measurements []*measure.Measurement) error {
	for nudge := range p.plan.Nudges() {
		var trials []*plan.Trial
		for i := range runs {
			trials = append(trials, p.plan.Nudged(runs[i].Trial, nudge))
		}
		outcomes, err := p.run(ctx, trials, plan.Nudged)
		if err != nil {
			return err
		}
		for i, m := range measurements {
			m.AddNudge(&runs[i], trials[i], outcomes[i])
		}
	}
	return nil
}

func (p *point) run(ctx context.Context, trials []*plan.Trial, variant plan.Variant) ([]*engine.Trial, error) {
	job := p.plan.Job(trials, variant, p.reuse)
	job.Gains = p.gains
	if report := p.runner.Progress; report != nil {
		job.Progress = func(iteration int) {
			p.progress.Iteration = iteration
			report(p.progress)
		}
		job.Progress(0)
	}
	return p.runner.engine.Run(ctx, job)
}

// settle runs a trial again, as often as its verdict needs.
func (p *point) settle(ctx context.Context, t *plan.Trial, m *measure.Measurement) error {
	for _, variant := range []plan.Variant{plan.Clean, plan.Longer} {
		if !m.Doubtful() {
			break
		}
		again, err := p.run(ctx, []*plan.Trial{t}, variant)
		if err != nil {
			return err
		}
		m.Reconsider(t, variant, again[0])
	}
	return nil
}

func (p *point) keepVertices(run *measure.Run) {
	stored := p.runner.store != nil
	if run.Trial.Index == 0 && (stored || p.runner.Finished != nil) {
		p.vertices = run.Vertices(stored)
	}
	if p.vertices != nil {
		run.AddColumn(p.vertices)
		run.AddReplacements(p.vertices)
	}
}
