package engine

import (
	"context"
	"math"

	"golang.org/x/sync/errgroup"

	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Engine runs jobs on a fixed set of parts.
type Engine struct {
	parts []Part
	// The graph that the parts hold, how it is split, and their halos' depth.
	graph *network.Graph
	own   [][]int32
	halo  int
}

// New returns an engine on the parts.
func New(parts ...Part) *Engine { return &Engine{parts: parts} }

// Run runs a job, and returns one result for each of its inputs.
func (e *Engine) Run(ctx context.Context, job *Job) ([]*Trial, error) {
	if err := e.begin(ctx, job); err != nil {
		e.graph = nil
		return nil, err
	}
	run := newSynchronizer(ctx, e, job)
	if err := job.Method.Play(run); err != nil {
		return nil, err
	}
	outcomes := make([]*Outcome, len(e.parts))
	err := e.each(ctx, func(ctx context.Context, i int) (err error) {
		if outcomes[i], err = e.parts[i].Finish(ctx); err != nil {
			return err
		}
		return outcomes[i].check(len(e.own[i]), job.Graph.Len(), len(job.Inputs), job.Method.Traits().Bands)
	})
	if err != nil {
		return nil, err
	}
	if err := run.endTime(outcomes); err != nil {
		return nil, err
	}
	return run.collect(outcomes), run.endFilm(outcomes)
}

func (e *Engine) begin(ctx context.Context, job *Job) error {
	halo := job.setting().HopLimit
	if job.Conditions.Frame > 0 { // every part follows all frames
		halo = math.MaxInt
	}
	resend := job.Graph != e.graph || halo > e.halo
	if job.Graph != e.graph {
		e.graph, e.own = job.Graph, job.Graph.Partition(len(e.parts))
	}
	if resend {
		e.halo = halo
		if len(e.parts) == 1 {
			e.halo = math.MaxInt
		}
	}
	return e.each(ctx, func(ctx context.Context, i int) error {
		b := share(job, e.own[i])
		if resend {
			b.Region = fabric.NewRegion(job.Graph, e.own, i, e.halo)
			b.Region.Qualities = route.Carried(job.Qualities, job.Graph, &b.Region.Graph, b.Region.IDs)
		}
		return e.parts[i].Begin(ctx, b)
	})
}

// share cuts the given vertices' batch out of a job.
func share(job *Job, own []int32) *Batch {
	width := len(job.Inputs)
	b := &Batch{
		Method: job.Method, Setting: job.setting(),
		Reading: columns(job, own, func(in *Input) []float64 { return in.Reading }),
		Clean:   columns(job, own, func(in *Input) []float64 { return in.Clean }),
		Filmed:  filmedAmong(job, own), LowShots: map[int32][]float64{}, HighShots: map[int32][]float64{},
	}
	for _, v := range own {
		for _, band := range job.Gains {
			gain := 1.0
			if band != nil {
				gain = band[v]
			}
			b.Gains = append(b.Gains, gain)
		}
	}
	if job.Rates != nil {
		b.Rates = *job.Rates
	}
	if !job.solvesToClean() {
		b.Solution = columns(job, own, func(in *Input) []float64 { return in.Solution })
	}
	for lane, in := range job.Inputs {
		shoot := func(to map[int32][]float64, from map[int32]float64) {
			for i := 0; i < len(own) && len(from) > 0; i++ {
				if amplitude, hit := from[own[i]]; hit {
					if to[int32(i)] == nil {
						to[int32(i)] = make([]float64, width)
					}
					to[int32(i)][lane] = amplitude
				}
			}
		}
		shoot(b.LowShots, in.Faults.Sums(LowShot))
		shoot(b.HighShots, in.Faults.Sums(HighShot))
	}
	return b
}

// columns returns a row for each of some vertices, with a signal's value in each trial. It is
// nil if the trials lack that signal.
func columns(job *Job, own []int32, signal func(*Input) []float64) []float64 {
	if signal(job.Inputs[0]) == nil {
		return nil
	}
	width := len(job.Inputs)
	rows := make([]float64, len(own)*width)
	for lane, in := range job.Inputs {
		values := signal(in)
		for i, v := range own {
			rows[i*width+lane] = values[v]
		}
	}
	return rows
}

// each calls do for all parts at once.
func (e *Engine) each(ctx context.Context, do func(ctx context.Context, part int) error) error {
	if len(e.parts) == 1 {
		return do(ctx, 0)
	}
	group, ctx := errgroup.WithContext(ctx)
	for i := range e.parts {
		group.Go(func() error { return do(ctx, i) })
	}
	return group.Wait()
}
