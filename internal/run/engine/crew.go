package engine

import (
	"context"
	"runtime"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"
	"golang.org/x/sync/errgroup"
)

// Crew is the engines of one scenario. The main one spreads each step over all cores or
// workers. But the steps of a small graph are too short for that to pay, so for several
// jobs each core gets an engine of its own.
type Crew struct {
	main *Engine
	// system is nil if the agents are on workers.
	system *actor.ActorSystem
	shards []*Shard
	narrow []*Engine
}

// NewCrew returns a crew in this process. The caller must Close it.
func NewCrew(system *actor.ActorSystem) *Crew {
	shard := NewShard(system)
	return &Crew{main: New(shard), system: system, shards: []*Shard{shard}}
}

// CrewOf returns a crew on other machines' parts.
func CrewOf(parts ...Part) *Crew { return &Crew{main: New(parts...)} }

// Main returns the main engine.
func (c *Crew) Main() *Engine { return c.main }

// Share calls do for the jobs 0…n-1, with at most so many engines at work.
func (c *Crew) Share(ctx context.Context, n, copies int, do func(ctx context.Context, e *Engine, job int) error) error {
	engines := c.engines(n, copies)
	group, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	for _, e := range engines {
		group.Go(func() error {
			for job := int(taken.Add(1)) - 1; job < n; job = int(taken.Add(1)) - 1 {
				if err := do(ctx, e, job); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

func (c *Crew) engines(jobs, copies int) []*Engine {
	cores := runtime.GOMAXPROCS(0)
	// With fewer jobs than this, cores would stand idle at the end.
	if c.system == nil || cores == 1 || jobs < 2*cores || copies <= cores {
		return []*Engine{c.main}
	}
	for len(c.narrow) < cores {
		shard := NewNarrowShard(c.system)
		c.shards, c.narrow = append(c.shards, shard), append(c.narrow, New(shard))
	}
	return c.narrow
}

// Close stops all actors.
func (c *Crew) Close() {
	for _, shard := range c.shards {
		shard.Close()
	}
}
