package engine

import (
	"context"
	"runtime"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"
	"golang.org/x/sync/errgroup"
)

// Engines holds the engines of one scenario. The main one spreads each step over all cores or
// workers. But the steps of a small graph are too short for that to pay, so for several
// jobs each core gets an engine of its own.
type Engines struct {
	main *Engine
	// system is nil if the agents are on workers, or on a single core.
	system *actor.ActorSystem
	shards []*Shard
	narrow []*Engine
}

// NewEngines returns engines in this process. The caller must Close them.
func NewEngines(system *actor.ActorSystem) *Engines {
	shard := NewShard(system)
	return &Engines{main: New(shard), system: system, shards: []*Shard{shard}}
}

// EnginesOn returns engines on other machines' parts.
func EnginesOn(parts ...Part) *Engines { return &Engines{main: New(parts...)} }

// Main returns the main engine.
func (all *Engines) Main() *Engine { return all.main }

// Share calls do for the jobs 0…n-1, with at most so many engines at work.
func (all *Engines) Share(ctx context.Context, n, copies int, do func(ctx context.Context, e *Engine, job int) error) error {
	engines := all.engines(n, copies)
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

func (all *Engines) engines(jobs, copies int) []*Engine {
	// With fewer jobs than this, cores would stand idle at the end.
	if !all.Divisible(copies) || jobs < 2*runtime.GOMAXPROCS(0) {
		return []*Engine{all.main}
	}
	return all.narrowOnes()
}

// Divisible reports whether each core can have an engine of its own, if there is room for so many.
func (all *Engines) Divisible(copies int) bool {
	cores := runtime.GOMAXPROCS(0)
	return all.system != nil && cores > 1 && copies > cores
}

// Divide returns the engine of each core. They must rest while Share is at work.
func (all *Engines) Divide() (each []*Engines) {
	for _, e := range all.narrowOnes() {
		each = append(each, &Engines{main: e})
	}
	return each
}

func (all *Engines) narrowOnes() []*Engine {
	for len(all.narrow) < runtime.GOMAXPROCS(0) {
		shard := NewNarrowShard(all.system)
		all.shards, all.narrow = append(all.shards, shard), append(all.narrow, New(shard))
	}
	return all.narrow
}

// Close stops all actors.
func (all *Engines) Close() {
	for _, shard := range all.shards {
		shard.Close()
	}
}
