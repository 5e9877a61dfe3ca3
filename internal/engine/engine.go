package engine

import (
	"context"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// The moments of a crash, besides an iteration number.
const (
	AtStart     = -1
	AtSynthesis = 0
)

// Job is a batch of trials on a whole graph.
type Job struct {
	Graph    *network.Graph
	Protocol agent.Protocol
	// Setting needs its conditions, seed, first trial and cuts.
	Setting       fabric.Setting
	MaxIterations int
	// Repeats is the number of times an agent may ask for a message.
	Repeats int
	// Detour is how much longer than any fault-free route a route may be.
	Detour int
	// Inputs has one entry for each trial. More than one needs ideal
	// conditions, no crashes or cuts, and no totals.
	Inputs []Input
	// Crashes is by moment. Iterations are those of the first solve.
	Crashes map[int][]fabric.Crash
	// Progress, if not nil, is told the number of each iteration.
	Progress func(iteration int)
}

// Input is the data of one trial, by vertex. Clean may be nil.
type Input struct {
	Reading, Clean      []float64
	LowShots, HighShots map[int32]float64
}

func (j *Job) vertices() int { return j.Graph.Len() }

// halo returns how far from its sender a message can get.
func (j *Job) halo() int {
	halo := j.Protocol.Reach()
	if j.Protocol.Erasure && j.Protocol.Method == agent.Local {
		halo += j.Protocol.KeeperRadius() // keepers speak for vertices that far off
	}
	blocked := len(j.Setting.Cuts) > 0
	for _, crashes := range j.Crashes {
		blocked = blocked || slices.ContainsFunc(crashes, func(c fabric.Crash) bool { return !c.Relays })
	}
	if blocked {
		halo += j.Detour
	}
	return halo
}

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
	s, p := &job.Setting, &job.Protocol
	s.Width, s.Reach, s.HopLimit, s.ScatterParts, s.ScatterRadius = len(job.Inputs), p.Reach(), job.halo(), p.Parts(), 0
	if p.Method == agent.Local {
		s.ScatterRadius = p.Radius
	}
	if p.Method == agent.Local && p.Erasure {
		s.ScatterRadius = p.KeeperRadius()
	}
	if err := e.begin(ctx, job); err != nil {
		e.graph = nil
		return nil, err
	}
	run := newSynchronizer(e, job)
	if err := run.play(ctx); err != nil {
		return nil, err
	}
	outcomes := make([]*Outcome, len(e.parts))
	err := e.each(ctx, func(ctx context.Context, i int) (err error) {
		if outcomes[i], err = e.parts[i].Finish(ctx); err != nil {
			return err
		}
		return outcomes[i].check(len(e.own[i]), s.Width, p.Levels()+1)
	})
	if err != nil {
		return nil, err
	}
	return run.collect(outcomes), nil
}

func (e *Engine) begin(ctx context.Context, job *Job) error {
	resend := job.Graph != e.graph || job.halo() > e.halo
	if job.Graph != e.graph {
		e.graph, e.own = job.Graph, job.Graph.Partition(len(e.parts))
	}
	if resend {
		e.halo = job.halo()
		if len(e.parts) == 1 {
			e.halo = math.MaxInt
		}
	}
	return e.each(ctx, func(ctx context.Context, i int) error {
		b := share(job, e.own[i])
		if resend {
			b.Region = fabric.NewRegion(job.Graph, e.own, i, e.halo)
		}
		return e.parts[i].Begin(ctx, b)
	})
}

// share cuts the given vertices' batch out of a job.
func share(job *Job, own []int32) *Batch {
	width := len(job.Inputs)
	b := &Batch{
		Protocol: job.Protocol, Setting: job.Setting, Reading: make([]float64, len(own)*width),
		LowShots: map[int32][]float64{}, HighShots: map[int32][]float64{},
	}
	if job.Inputs[0].Clean != nil {
		b.Clean = make([]float64, len(b.Reading))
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
		shoot(b.LowShots, in.LowShots)
		shoot(b.HighShots, in.HighShots)
		for i, v := range own {
			b.Reading[i*width+lane] = in.Reading[v]
			if in.Clean != nil {
				b.Clean[i*width+lane] = in.Clean[v]
			}
		}
	}
	return b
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
