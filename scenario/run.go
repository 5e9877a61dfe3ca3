package scenario

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"go.uber.org/zap"

	"github.com/sdnsim/sdnsim/internal/assess/inspect"
	"github.com/sdnsim/sdnsim/internal/assess/measure"
	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/record/store"
	"github.com/sdnsim/sdnsim/internal/record/watch"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/internal/show/report"
	"github.com/sdnsim/sdnsim/internal/study"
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
	// Retrial is empty unless trials are being run again to settle their verdicts or their
	// prices. Then it says how, as in "to a finer tolerance".
	Retrial string
}

// smallGraph is the most vertices for which each core may run trials of its own.
const smallGraph = 20_000

// runner holds the state of one call of Run.
type runner struct {
	*Scenario
	RunOptions
	engines *engine.Engines
	parts   int
	// widest, if not 0, limits the trials that are carried together.
	widest      int
	store       *store.Store // nil without Out
	calibration *calibration // the last one made
	spectra     map[string]*inspect.Spectrum
	baselines   engine.Memo
	// watched is the first point that is not yet published. Only its progress is reported.
	watched atomic.Int64
}

// Run runs every point of the sweep. If it is interrupted or fails after some
// have finished, it returns their results as well as the error.
func (s *Scenario) Run(ctx context.Context, options RunOptions) (*results.Results, error) {
	return (&runner{Scenario: s, RunOptions: options}).run(ctx)
}

func (r *runner) run(ctx context.Context) (_ *results.Results, err error) {
	r.parts = max(1, len(r.Cluster.Workers))
	r.Logger = cmp.Or(r.Logger, zap.NewNop())
	release, err := r.acquire(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	if err := r.CheckMemory(r.MaxMemory, r.parts); err != nil {
		return nil, err
	}
	runs, err := r.openStore()
	if r.store != nil {
		defer func() { err = errors.Join(err, r.store.Close()) }()
	}
	if err != nil {
		return nil, err
	}
	runs, err = r.runSweep(ctx, runs)
	release()
	if len(runs) == 0 {
		return nil, err
	}
	all := study.Assemble(r.document, runs)
	if r.store != nil {
		err = errors.Join(err, r.store.SaveResults(all))
	}
	if r.store != nil && err == nil {
		err = report.Write(ctx, r.store, report.Options{})
	}
	return all, err
}

// prepare plans a point, and calibrates its thresholds.
func (r *runner) prepare(ctx context.Context, index int) (*point, error) {
	started := time.Now()
	p, err := r.planner.Plan(r.document.Points[index])
	if err != nil {
		return nil, err
	}
	width, canReuse := p.Batching(r.needs[index], float64(r.MaxMemory), r.parts)
	width = min(width, cmp.Or(r.widest, width))
	work := &point{
		runner: r, index: index, plan: p, width: width, reuse: canReuse && r.solvesAgain(p, index, width), started: started,
		summary: measure.Summary{Plan: p}, progress: Progress{Run: index, Runs: r.Len(), Trials: p.Trials},
	}
	if r.store != nil {
		work.filmed = watch.ChooseFilmed(p.World.Len())
	}
	// A user's own nodes may share state that only one network at a time should touch. Agents on their own timers
	// do so little in a turn that two large networks of them would only crowd each other out of the cache.
	if n := p.World.Len(); !p.Recipe.Own && (n <= tinyGraph || n <= smallGraph && !p.Recipe.Async) {
		work.copies = r.needs[index].Copies(float64(r.MaxMemory), width)
	}
	if p.Calibrates() {
		c, err := r.calibrate(ctx, p, r.needs[index].Widest(float64(r.MaxMemory), r.parts))
		if err != nil {
			return nil, fmt.Errorf("run %d: %w", index+1, err)
		}
		work.gains, work.calibrated = c.gains(p), new(c.cost)
	}
	return work, nil
}

// publish sums up a point whose trials have run, and stores it.
func (r *runner) publish(ctx context.Context, work *point) (*results.Run, error) {
	p, number := work.plan, work.index+1
	if r.store != nil {
		if err := r.storePrediction(ctx, number, p); err != nil {
			return nil, err
		}
	}
	if ctx.Err() != nil { // a measurement may have been cut short
		return nil, context.Cause(ctx)
	}
	run := work.summary.Run()
	run.Params, run.Calibration = r.document.Params(p.Point), work.calibrated
	r.Logger.Info("run finished", zap.Int("run", number), zap.String("status", run.Status), zap.Int("trials_together", work.width),
		zap.Float64("estimated_bytes", r.needs[work.index].Least(r.parts)), zap.Duration("took", time.Since(work.started)))
	if r.Finished != nil {
		r.Finished(run, work.vertices)
	}
	if r.store == nil {
		return run, nil
	}
	return run, r.store.SaveRun(number, run, work.vertices, p.Source.Shape, work.replay)
}

// solvesAgain reports whether the agents will need the same matrices twice.
func (r *runner) solvesAgain(p *plan.Plan, index, width int) bool {
	severalJobs := p.Trials > width || p.Trials > 1 && (p.Recipe.Reliable || p.Source.Gaps || !p.Conditions.Ideal())
	hasBaseline := len(p.Faults.Crash)+len(p.Faults.Shot)+len(p.Network.Cut) > 0 || p.Network.CutFraction > 0
	if severalJobs || hasBaseline || p.Bank.Levels > 1 || p.Nudges() > 0 {
		return true
	}
	if index+1 == r.Len() {
		return false
	}
	next := r.document.Points[index+1]
	return *next.Seed == *p.Seed && *next.Solver.Radius == *p.Solver.Radius && world.KeyOf(next.Graph) == world.KeyOf(p.Graph) &&
		next.Bank.Order == p.Bank.Order && slices.Equal(next.Bank.Lowpass, p.Bank.Lowpass)
}
