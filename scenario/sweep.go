package scenario

import (
	"cmp"
	"context"
	"runtime"
	"sync"

	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/scenario/results"
)

const (
	// tinyGraph is the most vertices for which each core may run points of its own.
	tinyGraph = 1000
	// mostUnderWay limits the points that wait for a slow one before them, and so their memory.
	mostUnderWay = 64
)

// sweep runs a scenario's points. The steps of a tiny graph are too short to share among
// cores, so several such points run at once. All are published in their order.
type sweep struct {
	*runner
	runs     []*results.Run
	underWay []pending
	// idle has the engines of single cores that have no point.
	idle    chan *engine.Engines
	running sync.WaitGroup
}

// pending is a point that has been started, and where the end of its trials is told.
type pending struct {
	work *point
	done chan error
}

// runSweep runs the points after those given. It returns all that are finished, even with an error.
func (r *runner) runSweep(ctx context.Context, finished []*results.Run) ([]*results.Run, error) {
	s := &sweep{runner: r, runs: finished}
	r.watched.Store(int64(len(finished)))
	ctx, cancel := context.WithCancel(ctx)
	defer s.running.Wait()
	defer cancel()
	for index := len(finished); index < r.Len(); index++ {
		if err := s.start(ctx, index); err != nil {
			return s.runs, err
		}
	}
	err := s.finishAll(ctx)
	return s.runs, err
}

func (s *sweep) start(ctx context.Context, index int) error {
	work, err := s.prepare(ctx, index)
	if err != nil {
		return cmp.Or(s.finishAll(ctx), err)
	}
	// The last points take all cores, which would otherwise stand idle at the end.
	cores := runtime.GOMAXPROCS(0)
	if work.plan.World.Len() <= tinyGraph && s.engines.Divisible(work.copies) && s.Len()-index > cores {
		return s.startOnOneCore(ctx, work)
	}
	if err := s.finishAll(ctx); err != nil {
		return err
	}
	return s.finish(ctx, work, work.runAll(ctx, s.engines))
}

// startOnOneCore waits for a core, and meanwhile publishes the points that end.
func (s *sweep) startOnOneCore(ctx context.Context, work *point) error {
	if s.idle == nil {
		each := s.engines.Divide()
		s.idle = make(chan *engine.Engines, len(each))
		for _, engines := range each {
			s.idle <- engines
		}
	}
	for {
		idle, first := s.idle, pending{}
		if len(s.underWay) > 0 {
			first = s.underWay[0]
		}
		if len(s.underWay) == mostUnderWay {
			idle = nil
		}
		select {
		case engines := <-idle:
			done := make(chan error, 1)
			s.underWay = append(s.underWay, pending{work, done})
			s.running.Go(func() {
				done <- work.runAll(ctx, engines)
				s.idle <- engines
			})
			return nil
		case err := <-first.done:
			if err := s.finishFirst(ctx, err); err != nil {
				return err
			}
		}
	}
}

func (s *sweep) finishAll(ctx context.Context) (err error) {
	for err == nil && len(s.underWay) > 0 {
		err = s.finishFirst(ctx, <-s.underWay[0].done)
	}
	return err
}

func (s *sweep) finishFirst(ctx context.Context, failure error) error {
	work := s.underWay[0].work
	s.underWay[0], s.underWay = pending{}, s.underWay[1:]
	return s.finish(ctx, work, failure)
}

// finish publishes a point, unless its trials failed.
func (s *sweep) finish(ctx context.Context, work *point, failure error) error {
	if failure != nil {
		return failure
	}
	run, err := s.publish(ctx, work)
	if err == nil {
		s.runs = append(s.runs, run)
		s.watched.Add(1)
	}
	return err
}
