package scenario

import (
	"cmp"
	"context"
	"io"

	"go.uber.org/zap"

	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/record/watch"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/internal/show/present"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// TraceOptions says which agent to follow.
type TraceOptions struct {
	// Vertex is its label.
	Vertex string
	// Run is the point of the sweep, from 1. By default it is the first.
	Run int
}

// Trace runs the first trial of one point in this process, and returns what one agent
// sent, received, lost and decided.
func (s *Scenario) Trace(ctx context.Context, options TraceOptions) (*results.Trace, error) {
	return s.follow(ctx, options, func(t *results.Trace, e results.Event) error {
		t.Events = append(t.Events, e)
		return nil
	})
}

// StreamTrace prints a trace for a terminal. It prints each turn when it is over, and keeps none.
func (s *Scenario) StreamTrace(ctx context.Context, options TraceOptions, w io.Writer) error {
	transcript := present.Transcript{To: w}
	t, err := s.follow(ctx, options, transcript.Add)
	if err != nil {
		return err
	}
	return transcript.End(t)
}

// StreamTraceJSON is like StreamTrace, but prints each event as a line of JSON.
func (s *Scenario) StreamTraceJSON(ctx context.Context, options TraceOptions, w io.Writer) error {
	_, err := s.follow(ctx, options, func(_ *results.Trace, e results.Event) error { return text.WriteJSONLine(w, &e) })
	return err
}

func (s *Scenario) follow(ctx context.Context, options TraceOptions, listen watch.Listener) (*results.Trace, error) {
	number := cmp.Or(options.Run, 1)
	if number < 1 || number > s.Len() {
		return nil, text.Place{File: "--run"}.Errorf("there is no run %d; the runs are 1 to %d", number, s.Len())
	}
	p, err := s.planner.Plan(s.document.Points[number-1])
	if err != nil {
		return nil, err
	}
	labels := p.World.Labels
	vertex, found := labels.Find(options.Vertex)
	if !found {
		return nil, text.Place{File: "--vertex"}.Errorf("the graph has no vertex %s; its labels run from %s to %s",
			text.Excerpt(options.Vertex), text.Excerpt(labels.Name(0)), text.Excerpt(labels.Name(int32(labels.Len()-1))))
	}
	if err := s.needs[number-1].Check(p.Point, float64(MachineMemory()), 1); err != nil {
		return nil, err
	}

	shard := engine.NewNarrowShard(engine.SharedSystem(zap.NewNop()))
	defer shard.Close()
	var gains [][]float64
	if p.Calibrates() {
		c, err := (&runner{engines: engine.EnginesOn(shard)}).calibrate(ctx, p, 1)
		if err != nil {
			return nil, err
		}
		gains = c.gains(p)
	}
	return watch.Follow(ctx, shard, p, gains, watch.Subject{Run: number, Vertex: vertex}, listen)
}
