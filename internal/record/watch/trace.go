// Package watch looks at the agents while they run. It makes the replay of a trial, and the trace of one agent.
package watch

import (
	"context"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/load/input"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// This file follows one agent through a trial, and writes down what happens to it.

// Listener is told of each event as it happens. The trace has all but its Events and its Transmissions.
// An error ends the run.
type Listener func(*results.Trace, results.Event) error

// Subject is a vertex, and the number of the plan's run.
type Subject struct {
	Run    int
	Vertex int32
}

// Follow runs a plan's first trial on a shard that has one core. gains is as for a job.
func Follow(
	ctx context.Context, shard *engine.Shard, p *plan.Plan, gains [][]float64, of Subject, listen Listener,
) (*results.Trace, error) {
	trial, vertex := p.Trial(0), of.Vertex
	job := p.Job([]*plan.Trial{trial}, plan.Faulty, false)
	job.Gains = gains
	traits := job.Method.Traits()
	ball, shells := network.NewWalker(p.World.Graph).Walk(traits.Ball, vertex)

	f := &follower{
		shard: shard, labels: p.World.Labels, vertex: vertex, ball: ball,
		traits: traits, iterations: map[[2]int32]int{},
	}
	job.Progress = func(iteration int) { f.counted = iteration }
	t := &results.Trace{
		Vertex: p.World.Labels.Name(vertex), Run: of.Run, Method: p.Recipe.Name, Radius: p.Recipe.Radius,
		Reading: results.Number(trial.Faulty.Reading[vertex]),
		Memory:  8 * job.Method.Memory(shells.Within).Device,
	}
	if slices.Contains(trial.Missing, vertex) {
		t.Reading = figure.Missing
	}
	for _, radius := range radii(p) {
		t.Balls = append(t.Balls, results.Ball{Radius: radius, Vertices: shells.Within(radius)})
	}
	f.listen = func(e results.Event) error { return listen(t, e) }
	outcomes, err := engine.New(f).Run(ctx, job)
	if err != nil {
		return nil, err
	}

	for v, cost := range outcomes[0].Costs.All() {
		if v == vertex {
			t.Transmissions = cost.Load.Transmissions
		}
	}
	return t, nil
}

// radii returns r, 2r, 2r+σ and 2r+2σ for Algorithm 1, and otherwise the reach.
func radii(p *plan.Plan) []int {
	if p.Recipe.Radius == nil {
		return p.BallRadii()
	}
	problem := p.Recipe.Problem
	return []int{problem.Radius, 2 * problem.Radius, problem.GatherRadius(), problem.UpdateRadius()}
}

// follower stands between the engine and its shard, and looks at the agent after each step.
type follower struct {
	shard  *engine.Shard
	labels *input.Labels
	vertex int32
	ball   []int32 // by slot
	traits *method.Traits

	listen func(results.Event) error
	// events lists what has happened in this step.
	events []results.Event
	// step is the present one, and steps counts them.
	step  fabric.Step
	steps int
	// counted is the last iteration that the schedule counted, and iterations has the iteration of
	// each exchange and round so far.
	counted    int
	iterations map[[2]int32]int
	known      state
}

func (f *follower) Begin(ctx context.Context, b *engine.Batch) error {
	if err := f.shard.Begin(ctx, b); err != nil {
		return err
	}
	f.shard.Fabric().Tap(f.vertex, f.noteMessage)
	return nil
}

func (f *follower) Step(ctx context.Context, c *engine.Command) (*engine.Report, error) {
	f.step = c.Step
	f.steps++
	switch c.Phase {
	case method.PhaseGather:
		f.counted = 0
	case method.PhaseU: // which comes before its iteration is counted
		f.counted = int(c.Round)
	default:
	}
	if c.Phase != method.PhaseClose {
		f.iterations[[2]int32{c.Exchange, c.Round}] = f.counted
	}

	f.noteFaults(c)
	report, err := f.shard.Step(ctx, c)
	if err == nil && !f.known.dead {
		f.noteState(c.Observe)
	}
	for i := 0; i < len(f.events) && err == nil; i++ {
		err = f.listen(f.events[i])
	}
	f.events = f.events[:0]
	return report, err
}

func (f *follower) Finish(ctx context.Context) (*engine.Outcome, error) { return f.shard.Finish(ctx) }

func (f *follower) noteMessage(p fabric.Parcel, fate fabric.Fate) {
	e := results.Event{
		Event: [...]string{fabric.Sent: "sent", fabric.Delivered: "received", fabric.Lost: "lost"}[fate],
		Step:  f.steps, Turn: f.traits.Exchange(f.step.Phase).Name, Phase: f.traits.Exchange(p.Phase).Name,
		Iteration: f.iterations[[2]int32{p.Exchange, p.Round}],
		From:      f.labels.Name(p.From), To: f.labels.Name(p.To), Values: figure.Numbers(p.All(), 1),
	}
	if p.About != p.From {
		e.About = f.labels.Name(p.About)
	}
	f.events = append(f.events, e)
}
