package plan

import (
	"fmt"
	"math"
	"runtime"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/load/world"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Need estimates the bytes that the simulator takes for one point.
type Need struct {
	// agents and perTrial are split between workers. Each has its own scratch.
	agents, scratch float64
	perTrial        float64 // for each trial in a batch
	reuse           float64 // to keep the matrices between batches
	late            float64 // the part of perTrial that a deadline adds
	meanBall        float64
	hub             string
}

// Least returns the bytes on each of so many machines, for trials run singly.
func (n Need) Least(machines int) float64 { return (n.agents+n.perTrial)/float64(machines) + n.scratch }

// The sizes of things, as measured, with room for the garbage collector.
const (
	bytesPerActor  = 6500
	bytesPerSlot   = 30
	bytesPerRoute  = 30
	bytesPerLeg    = 200 // of a route, with frames
	bytesPerNumber = 10
	bytesPerLate   = 200 // message, while it is on its way
)

// Need estimates the plan's memory from a sample of the balls.
func (p *Plan) Need() Need {
	m := p.Recipe.Build(Tuning{})
	return p.NeedOf(m, p.World.Sample(m.Traits().Ball))
}

// NeedOf is Need for any method on the plan's graph.
func (p *Plan) NeedOf(m method.Method, sample *world.Sample) Need {
	w, traits := p.World, m.Traits()
	bytes := func(count func(method.Memory) int) func(network.Shells) float64 {
		return func(ball network.Shells) float64 { return bytesPerNumber * float64(count(m.Memory(ball.Within))) }
	}
	total := func(count func(method.Memory) int) float64 { return float64(w.Len()) * sample.Mean(bytes(count)) }
	meanBall := sample.Mean(func(ball network.Shells) float64 { return float64(ball.Within(traits.Ball)) })
	routes := 0.0
	if p.reroutes() || p.Conditions.LeastTries {
		routes = float64(w.Len()) * bytesPerRoute * meanBall
	}
	scratch := float64(runtime.GOMAXPROCS(0)) * sample.Largest(bytes(func(m method.Memory) int { return m.Scratch }))
	if p.Conditions.Frame > 0 { // which every worker follows
		scratch += float64(w.Len()) * bytesPerLeg * meanBall
	}
	late := float64(w.Len()) * bytesPerLate * sample.Mean(func(ball network.Shells) float64 { return p.lateMessages(ball, traits.Ball) })
	return Need{
		agents:   float64(w.Len())*(bytesPerActor+bytesPerSlot*meanBall) + total(func(m method.Memory) int { return m.Held }),
		perTrial: routes + late + total(func(m method.Memory) int { return m.PerTrial + 30 + 2*traits.MostValues() + 3*traits.Bands }),
		reuse:    total(func(m method.Memory) int { return m.Kept }),
		scratch:  scratch,
		meanBall: meanBall,
		late:     late,
		hub:      fmt.Sprintf("%q with %d", w.Labels.Name(sample.Hub), w.Degree(sample.Hub)),
	}
}

// lateMessages returns how many of an agent's messages a deadline keeps on their way at once, if it sends to
// its ball in every iteration. That is two phases.
func (p *Plan) lateMessages(ball network.Shells, reach int) (count float64) {
	longest := float64(p.limitIn(Finer, p.Patience).Iterations)
	for hops := 1; hops <= reach && p.Conditions.Deadline > 0; hops++ {
		iterations := math.Floor(float64(hops)*slowestHop(p.Conditions)/p.Conditions.Deadline) / 2
		count += float64(ball.Within(hops)-ball.Within(hops-1)) * min(iterations, longest)
	}
	return count
}

// Batching returns how many trials to carry together in so many bytes on each
// machine, and whether there is room to keep the matrices. Neither changes any result.
func (p *Plan) Batching(n Need, room float64, machines int) (width int, canReuse bool) {
	_, canReuse = n.spare(room, machines)
	widest := n.Widest(room, machines)
	batches := (p.Trials + widest - 1) / widest
	return (p.Trials + batches - 1) / batches, canReuse
}

// spare returns the bytes left for further trials, after any matrices that can be kept.
func (n Need) spare(room float64, machines int) (bytes float64, canReuse bool) {
	bytes = (0.8*room - n.Least(machines)) * float64(machines)
	if n.reuse > bytes {
		return bytes, false
	}
	return bytes - n.reuse, true
}

// Copies returns how many engines there is room for in one process, each with all the
// agents, their matrices and so many trials.
func (n Need) Copies(room float64, width int) int {
	return int(min(0.8*room/(n.agents+n.reuse+n.scratch+float64(width)*n.perTrial), 1<<20))
}

// Widest returns the most trials that there is room to carry together.
func (n Need) Widest(room float64, machines int) int {
	spare, _ := n.spare(room, machines)
	return int(max(1, min(fabric.MaxWidth, min(spare, 1<<31)/n.perTrial)))
}

// CheckSize refuses a generated graph, before it is built, if its agents alone
// would take more than limit bytes. A limit of 0 refuses nothing.
func CheckSize(p *spec.Point, limit int64) error {
	vertices := max(p.Graph.Vertices, p.Graph.Rows*p.Graph.Columns)
	if least := float64(vertices) * bytesPerActor; limit > 0 && p.Graph.Kind != "file" && least > float64(limit) {
		return p.At("graph.vertices").Errorf("%d agents would need an estimated %s of memory or more, and the limit is %s. "+
			"Use a smaller graph, spread the run with --workers, or raise --max-memory", vertices, text.Bytes(least), text.Bytes(float64(limit)))
	}
	return nil
}

// Check refuses a point that needs more than limit bytes on each of so many machines.
func (n Need) Check(p *spec.Point, limit float64, machines int) error {
	estimate := n.Least(machines)
	if estimate <= limit {
		return nil
	}
	key, advice := "graph", "Use a smaller graph"
	if n.late > n.Least(1)/2 {
		key, advice = "network.deadline", "Most of that is for late messages, so raise network.deadline"
	} else if n.meanBall > 100 {
		advice = "Lower solver.radius or bank.order, remove hubs, or use solver.kind: chebyshev, which needs only neighbours"
		if p.Has("solver.radius") {
			key = "solver.radius"
		}
	}
	return p.At(key).Errorf("the run would need an estimated %s of memory, and the limit is %s. "+
		"An agent's ball holds %.0f vertices on average, "+
		"and the vertex with the most neighbours is %s. %s; or spread the run with --workers, or raise --max-memory",
		text.Bytes(estimate), text.Bytes(limit), n.meanBall, n.hub, advice)
}
