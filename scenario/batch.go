package scenario

import (
	"context"
	"fmt"

	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// batch runs trials of one point together.
type batch struct {
	runner   *runner
	plan     *plan
	progress Progress
}

func (b *batch) job(trials []*trial, pick func(*trial) *stage) *engine.Job {
	p, first := b.plan, pick(trials[0])
	job := &engine.Job{
		Graph: p.world.Graph, Protocol: p.protocol, Crashes: first.crashes,
		Setting:       fabric.Setting{Conditions: p.conditions, Seed: p.Seed, Trial: trials[0].index, Cuts: first.cuts},
		MaxIterations: p.Solver.MaxIterations, Repeats: p.repeats, Detour: p.Network.MaxDetour,
	}
	job.Protocol.ProbeTolerance = p.probeTolerance(trials[0].index)
	for _, t := range trials {
		job.Inputs = append(job.Inputs, pick(t).Input)
		job.Protocol.Tolerances = append(job.Protocol.Tolerances, p.tolerance(t.index))
	}
	return job
}

func (b *batch) run(ctx context.Context, job *engine.Job) ([]*engine.Trial, error) {
	if report := b.runner.Progress; report != nil {
		job.Progress = func(iteration int) {
			b.progress.Iteration = iteration
			report(b.progress)
		}
		job.Progress(0)
	}
	runs, err := b.runner.engine.Run(ctx, job)
	if err != nil {
		return nil, fmt.Errorf("run %d: %w", b.progress.Run+1, err)
	}
	return runs, nil
}

func faulty(t *trial) *stage { return &t.faulty }

// runWithBaselines runs trials, and again without their faults if any struck.
func (b *batch) runWithBaselines(ctx context.Context, trials []*trial) (runs, baselines []*engine.Trial, err error) {
	baselines = make([]*engine.Trial, len(trials))
	// Trials that run together have the same number of faults.
	if len(trials[0].struck) > 0 {
		if baselines, err = b.run(ctx, b.job(trials, func(t *trial) *stage { return &t.baseline })); err != nil {
			return nil, nil, err
		}
	}
	runs, err = b.run(ctx, b.job(trials, faulty))
	return runs, baselines, err
}

// settleDoubts runs the agents again for each verdict that needs it.
func (b *batch) settleDoubts(ctx context.Context, trials []*trial, measurements []*measurement) error {
	for i, t := range trials {
		m := measurements[i]
		if m.verdict == doubtful {
			clean, err := b.run(ctx, b.cleanJob(t))
			if err != nil {
				return err
			}
			m.verdict = b.plan.compareWithClean(m, t, clean[0])
		}
		if m.verdict == doubtful {
			longer, err := b.run(ctx, b.longerJob(t))
			if err != nil {
				return err
			}
			m.verdict = b.plan.compareWithLonger(m, t, longer[0])
		}
		m.yardstick, m.cause = nil, b.plan.cause(m, t)
	}
	return nil
}

func (b *batch) cleanJob(t *trial) *engine.Job {
	job := b.job([]*trial{t}, func(t *trial) *stage { return &stage{Input: t.faulty.Input} })
	job.Setting.Conditions = fabric.Conditions{}
	job.Protocol.Totals, job.Protocol.Erasure = false, false
	return job
}

func (b *batch) longerJob(t *trial) *engine.Job {
	job := b.job([]*trial{t}, faulty)
	job.MaxIterations = max(2*job.MaxIterations, 200+job.Protocol.Patience)
	job.Protocol.Tolerances[0] = b.plan.fineTolerance(t.index)
	job.Protocol.ProbeTolerance = min(job.Protocol.ProbeTolerance, defaultTolerance)
	return job
}
