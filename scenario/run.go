package scenario

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"go.uber.org/zap"

	"github.com/sdnsim/sdnsim/internal/engine"
	"github.com/sdnsim/sdnsim/internal/kernel"
	"github.com/sdnsim/sdnsim/internal/report"
	"github.com/sdnsim/sdnsim/internal/store"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// RunOptions changes how a scenario is run, but never its results. The zero
// value runs in this process and writes no files.
type RunOptions struct {
	// Out is a folder for the results, the figures and the report. If it holds
	// results already, either Resume or Overwrite must be set.
	Out               string
	Resume, Overwrite bool
	// Cluster, if it has workers, hosts the agents.
	Cluster Cluster
	// MaxMemory is the bytes that each machine may use; by default all it has.
	MaxMemory int64
	// Logger, if not nil, receives details of the work.
	Logger *zap.Logger
	// Progress, if not nil, is called as the work goes on.
	Progress func(Progress)
	// Finished, if not nil, is called with each new run and its first trial.
	Finished func(*results.Run, *results.Vertices)
}

// Progress says how far a scenario has got. Runs and trials count from 0.
type Progress struct {
	Run, Runs     int
	Trial, Trials int
	Iteration     int
}

// runner holds the state of one call of Run.
type runner struct {
	*Scenario
	RunOptions
	engine *engine.Engine
	parts  int
	store  *store.Store // nil without Out
}

// Run runs every point of the sweep. If it is interrupted or fails after some
// have finished, it returns their results as well as the error.
func (s *Scenario) Run(ctx context.Context, options RunOptions) (_ *results.Results, err error) {
	r := &runner{Scenario: s, RunOptions: options, parts: max(1, len(options.Cluster.Workers))}
	r.Logger = cmp.Or(r.Logger, zap.NewNop())
	release, err := r.acquire(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	if err := s.CheckMemory(r.MaxMemory, r.parts); err != nil {
		return nil, err
	}
	runs, err := r.openStore()
	if r.store != nil {
		defer func() { err = errors.Join(err, r.store.Close()) }()
	}
	if err != nil {
		return nil, err
	}
	for err == nil && len(runs) < s.Len() {
		var run *results.Run
		if run, err = r.runPoint(ctx, len(runs)); err == nil {
			runs = append(runs, run)
		}
	}
	release()
	if len(runs) == 0 {
		return nil, err
	}
	all := s.assemble(runs)
	if r.store != nil {
		err = errors.Join(err, r.store.SaveResults(all))
	}
	if r.store != nil && err == nil {
		err = report.Write(ctx, r.store, nil)
	}
	return all, err
}

func (r *runner) runPoint(ctx context.Context, index int) (*results.Run, error) {
	started := time.Now()
	p, err := r.plan(r.document.Points[index])
	if err != nil {
		return nil, err
	}
	width, canReuse := p.batching(r.needs[index], float64(r.MaxMemory), r.parts)
	p.protocol.Reuse = canReuse && r.solvesAgain(p, index, width)
	var (
		measurements = make([]*measurement, p.trials)
		memory       engine.Memory
		vertices     *results.Vertices
	)
	for first := 0; first < p.trials; first += width {
		trials := make([]*trial, min(width, p.trials-first))
		kernel.Parallel(len(trials), func(from, to int) {
			for i := from; i < to; i++ {
				trials[i] = p.drawTrial(first + i)
			}
		})
		b := &batch{r, p, Progress{Run: index, Runs: r.Len(), Trial: first, Trials: p.trials}}
		runs, baselines, err := b.runWithBaselines(ctx, trials)
		if err != nil {
			return nil, err
		}
		kernel.Parallel(len(trials), func(from, to int) {
			for i := from; i < to; i++ {
				measurements[first+i] = p.measure(ctx, trials[i], runs[i], baselines[i])
			}
		})
		if err := b.settleDoubts(ctx, trials, measurements[first:]); err != nil {
			return nil, err
		}
		memory = runs[0].Memory
		for i, t := range trials {
			if t.index == 0 && (r.store != nil || r.Finished != nil) {
				vertices = p.vertices(t, runs[i], r.store != nil)
			}
			if vertices != nil {
				p.addColumn(vertices, t, runs[i])
			}
		}
	}
	if ctx.Err() != nil { // a measurement may have been cut short
		return nil, context.Cause(ctx)
	}
	run := p.summarize(measurements, memory)
	run.Params = r.params(p.Point)
	r.Logger.Info("run finished", zap.Int("run", index+1), zap.String("status", run.Status), zap.Int("trials_together", width),
		zap.Float64("estimated_bytes", r.needs[index].least(r.parts)), zap.Duration("took", time.Since(started)))
	if r.Finished != nil {
		r.Finished(run, vertices)
	}
	if r.store != nil {
		err = r.store.SaveRun(index+1, run, vertices)
	}
	return run, err
}

// solvesAgain reports whether the agents will need the same matrices twice.
func (r *runner) solvesAgain(p *plan, index, width int) bool {
	if p.trials > width || p.Bank.Levels > 1 || len(p.Faults.Crash)+len(p.Faults.Shot)+len(p.Network.Cut) > 0 || p.Network.CutFraction > 0 {
		return true
	}
	if index+1 == r.Len() {
		return false
	}
	next := r.document.Points[index+1]
	return next.Solver.Radius == p.Solver.Radius && keyOf(next.Graph) == keyOf(p.Graph) &&
		next.Bank.Order == p.Bank.Order && slices.Equal(next.Bank.Lowpass, p.Bank.Lowpass)
}
