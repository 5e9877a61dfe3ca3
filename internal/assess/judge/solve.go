package judge

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/plan"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/network"
)

// Foresee solves a trial centrally before it has an Outcome, so that the observer can follow
// the agents' way to the solution. It supposes that parity repair undoes every shot.
func (r *Evidence) Foresee(ctx context.Context) {
	if r.Plan.Recipe.Iteration == nil && r.Plan.Recipe.Steps == 0 {
		return
	}
	problem := r.problem(ctx, &r.Trial.Faulty, r.Trial.Faulty.Alive())
	repairs := r.Plan.Faults.Repair == "parity" && len(problem.LowShots)+len(problem.HighShots) > 0
	if repairs {
		problem.LowShots, problem.HighShots = nil, nil
	}
	r.foreseen = r.solve(problem)
	r.foreseen.guessed = repairs || problem.Tied
	r.Trial.Faulty.Solution = r.foreseen.solution
}

// yardstick solves the problem that the agents turned out to face, in a run with some input.
func (r *Evidence) yardstick(ctx context.Context, in *engine.Input) *yardstick {
	problem := r.problemFaced(ctx, in)
	asPlanned := len(r.Outcome.Repairs) == 0 && slices.Equal(r.alive(), problem.Alive)
	if r.foreseen != nil && !r.foreseen.guessed && asPlanned && sameParts(problem.Parts, r.foreseen.parts) {
		return r.foreseen
	}
	return r.solve(problem)
}

func sameParts(a, b []method.Part) bool {
	return slices.EqualFunc(a, b, func(a, b method.Part) bool {
		return slices.Equal(a.Survivors, b.Survivors) && slices.Equal(a.Wards, b.Wards)
	})
}

// designedAnswer is the yardstick with the error that the method has by design.
func (r *Evidence) designedAnswer(ctx context.Context) *yardstick {
	problem := r.problemFaced(ctx, &r.Trial.Faulty)
	problem.Approximate = true
	return r.solve(problem)
}

// healthyYardstick returns the yardstick of a user's own method, had nobody died.
func (r *Evidence) healthyYardstick(ctx context.Context) *yardstick {
	problem := r.problem(ctx, &r.Trial.Faulty, r.Trial.Faulty.Alive())
	problem.Alive = slices.Repeat([]bool{true}, len(problem.Alive))
	return r.solve(problem)
}

// Unharmed returns the central solution with the same noise and no fault, or nil if the method
// has none. baseline is the outcome without crashes, shots and cuts, if there were any.
func (r *Evidence) Unharmed(ctx context.Context, baseline *engine.Trial) []float64 {
	in := &r.Trial.Baseline
	if len(r.Trial.Struck)+len(r.Trial.Missing) == 0 && r.foreseen != nil && !r.foreseen.guessed {
		return r.foreseen.solution
	}
	// The agents' own problem is the same, if all that they did was to filter round the gaps.
	if len(r.Trial.Struck)+len(r.Outcome.Repairs) == 0 && r.Plan.Recipe.Erasure && !r.Plan.Recipe.Own && r.judgedBy != nil {
		return r.judgedBy.solution
	}
	problem := &method.Problem{Graph: r.Plan.World.Graph, Reading: in.Reading, Alive: in.Alive(), Gains: r.Gains, Halted: halted(ctx)}
	problem.Bands = cmp.Or(baseline, r.Outcome).Bands
	// A gap in the readings is no fault of the network, so the filters do without it if they can.
	if len(r.Trial.Missing) > 0 && !r.Plan.Recipe.Own && !r.Plan.Has("bank.matrices") {
		problem.Graph = problem.Graph.Filter(func(v, w int32) bool { return problem.Alive[v] && problem.Alive[w] })
	}
	return r.Plan.Recipe.Build(plan.Tuning{}).Solve(problem)
}

func halted(ctx context.Context) func() bool { return func() bool { return ctx.Err() != nil } }

// problem returns the trial's, if the agents repair nothing and these are left alive.
func (r *Evidence) problem(ctx context.Context, in *engine.Input, alive []bool) *method.Problem {
	p := &method.Problem{
		Graph: r.survivingGraph(), Reading: in.Reading, Gains: r.Gains, Alive: in.Alive(), Halted: halted(ctx),
		LowShots: in.Faults.Sums(engine.LowShot), HighShots: in.Faults.Sums(engine.HighShot),
	}
	if r.solvesRoundTheDead() {
		p.Parts = r.parts(in, p.Graph, alive)
	}
	return p
}

// problemFaced has the readings as the agents used them, and what they subtracted later.
func (r *Evidence) problemFaced(ctx context.Context, in *engine.Input) *method.Problem {
	p := r.problem(ctx, in, r.alive())
	p.Bands, p.Restored = r.Outcome.Bands, r.Outcome.Restored
	noteRestored(p.Parts, p.Restored, len(p.Bands)-1)
	if len(r.Outcome.Repairs) > 0 {
		p.Reading = slices.Clone(p.Reading)
	}
	for _, repair := range r.Outcome.Repairs {
		switch repair.Kind {
		case method.Replaced:
			p.Reading[repair.Vertex] = repair.Value
		case method.Subtracted:
			p.Undone = append(p.Undone, repair)
		default:
		}
	}
	return p
}

func (r *Evidence) solve(p *method.Problem) *yardstick {
	solution := r.Plan.Recipe.Build(plan.Tuning{}).Solve(p)
	y := &yardstick{solution: solution, unit: r.Trial.Unit, decides: r.Plan.Recipe.Own}
	if r.solvesRoundTheDead() {
		y.parts, y.keeps, y.solution = p.Parts, true, slices.Clone(y.solution)
		for _, v := range r.Trial.Faulty.Faults.At(method.AtStart).Vertices(engine.Crash) {
			y.solution[v] = math.NaN()
		}
	}
	return y
}

func (r *Evidence) solvesRoundTheDead() bool {
	return r.Plan.Recipe.Erasure && r.Plan.Recipe.Iteration != nil
}

// alive says whose agent lived to the end. A run that blew up may have ended before some crashes.
func (r *Evidence) alive() []bool {
	alive := make([]bool, len(r.Outcome.States))
	for v, state := range r.Outcome.States {
		alive[v] = !state.Crashed()
	}
	return alive
}

// survivingGraph returns the graph on which the agents filter.
func (r *Evidence) survivingGraph() *network.Graph {
	if !r.Plan.Recipe.Erasure || !r.Trial.Faulty.Faults.At(method.AtStart).Has(engine.Crash) {
		return r.Plan.World.Graph
	}
	alive, _ := r.Trial.Faulty.After(method.AtStart)
	return r.Plan.World.Filter(func(v, w int32) bool { return alive[v] && alive[w] })
}
