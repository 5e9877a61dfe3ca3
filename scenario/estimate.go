package scenario

import (
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/sdnsim/sdnsim/agent"
	"github.com/sdnsim/sdnsim/internal/present"
	"github.com/sdnsim/sdnsim/internal/spec"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// sample holds the balls of all vertices, or of an even spread of them.
type sample struct {
	balls []network.Shells
	// hub is the ball of the vertex with the most neighbours, which a sample may miss.
	hub       network.Shells
	hubVertex int32
}

// sampleBalls measures balls of the given radius, until it has all of them or
// has visited about budget edges.
func sampleBalls(g *network.Graph, radius int, budget float64) *sample {
	s, walker, n := new(sample), network.NewWalker(g), g.Len()
	for v := range int32(n) {
		if g.Degree(v) > g.Degree(s.hubVertex) {
			s.hubVertex = v
		}
	}
	_, shells := walker.Walk(radius, s.hubVertex)
	s.hub = slices.Clone(shells)
	// A prime stride above any number of vertices visits each once, evenly.
	const stride = 2654435761
	for i := 0; i < n && (budget > 0 || i < 8); i++ {
		members, shells := walker.Walk(radius, int32(i*stride%n))
		s.balls = append(s.balls, slices.Clone(shells))
		budget -= float64(len(members)) * (1 + float64(len(g.Adjacent))/float64(n))
	}
	return s
}

func (s *sample) mean(of func(network.Shells) float64) (sum float64) {
	for _, ball := range s.balls {
		sum += of(ball)
	}
	return sum / float64(len(s.balls))
}

func (s *sample) largest(of func(network.Shells) float64) float64 {
	largest := of(s.hub)
	for _, ball := range s.balls {
		largest = max(largest, of(ball))
	}
	return largest
}

// need estimates the bytes that the simulator takes for one point.
type need struct {
	// agents and perTrial are split between workers. Each has its own scratch.
	agents, scratch float64
	perTrial        float64 // for each trial in a batch
	reuse           float64 // to keep the matrices between batches
	meanBall        float64
	hub             string
}

func (n need) least(parts int) float64 { return (n.agents+n.perTrial)/float64(parts) + n.scratch }

// The sizes of things, as measured, with room for the garbage collector.
const (
	bytesPerActor  = 6500
	bytesPerSlot   = 30
	bytesPerNumber = 10
)

func (p *plan) estimateNeed() need {
	reach := p.protocol.Reach()
	if p.world.samples[reach] == nil {
		p.world.samples[reach] = sampleBalls(p.world.Graph, reach, 3e5)
	}
	return p.needOf(&p.protocol, p.world.samples[reach])
}

func (p *plan) needOf(protocol *agent.Protocol, s *sample) need {
	w, radius, reach, sigma := p.world, protocol.Radius, protocol.Reach(), protocol.Bandwidth()
	if protocol.Method != agent.Local {
		radius, sigma = 0, 0
	}
	size := func(ball network.Shells, hops int) float64 { return float64(ball.Within(hops)) }
	total := func(of func(network.Shells) float64) float64 { return float64(w.Len()) * s.mean(of) }
	perSlot := float64(bytesPerSlot)
	if protocol.Totals {
		perSlot += 70
	}
	if !p.shareable() {
		perSlot += 20
	}
	return need{
		agents: total(func(b network.Shells) float64 {
			return bytesPerActor + perSlot*size(b, reach) + bytesPerNumber*size(b, radius)*(size(b, reach)-size(b, 2*radius))
		}),
		perTrial: total(func(b network.Shells) float64 {
			return bytesPerNumber * (2*float64(protocol.Parts())*size(b, radius) + float64(20+protocol.Levels()))
		}),
		reuse: total(func(b network.Shells) float64 {
			return bytesPerNumber * size(b, 2*radius) * (size(b, radius) + 3*size(b, sigma))
		}),
		scratch: float64(runtime.GOMAXPROCS(0)) * s.largest(func(b network.Shells) float64 {
			return 3 * bytesPerNumber * size(b, 2*radius) * (size(b, 2*radius) + size(b, 2*sigma))
		}),
		meanBall: s.mean(func(b network.Shells) float64 { return size(b, reach) }),
		hub:      fmt.Sprintf("%q with %d", w.labels.Name(s.hubVertex), w.Degree(s.hubVertex)),
	}
}

// batching returns how many trials to carry together, and whether there is
// room to keep the matrices. Neither changes any result.
func (p *plan) batching(n need, room float64, parts int) (width int, canReuse bool) {
	spare := (0.8*room - n.least(parts)) * float64(parts)
	if canReuse = n.reuse <= spare; canReuse {
		spare -= n.reuse
	}
	if !p.shareable() {
		return 1, canReuse
	}
	widest := int(max(1, min(fabric.MaxWidth, min(spare, 1<<31)/n.perTrial)))
	batches := (p.trials + widest - 1) / widest
	return (p.trials + batches - 1) / batches, canReuse
}

// MachineMemory returns the bytes of memory that this machine or container has,
// or the largest int64 if that is unknown.
func MachineMemory() int64 {
	limit := uint64(math.MaxInt64)
	for _, provider := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if bytes, err := provider(); err == nil && bytes > 0 {
			limit = min(limit, bytes)
		}
	}
	return int64(limit)
}

// EstimateMemory returns the bytes that the largest run needs in one process.
func (s *Scenario) EstimateMemory() int64 {
	largest := 0.0
	for _, n := range s.needs {
		largest = max(largest, n.least(1))
	}
	return int64(min(largest, 1<<60))
}

// CheckMemory refuses the scenario if any of its runs is estimated to need more
// than limit bytes on each of the given number of machines. Run calls it too.
func (s *Scenario) CheckMemory(limit int64, machines int) error {
	for i, n := range s.needs {
		if estimate := n.least(machines); estimate > float64(limit) {
			return tooLarge(s.document.Points[i], n, estimate, float64(limit))
		}
	}
	return nil
}

func checkSize(p *spec.Point, limit int64) error {
	vertices := max(p.Graph.Vertices, p.Graph.Rows*p.Graph.Columns)
	if least := float64(vertices) * bytesPerActor; limit > 0 && p.Graph.Kind != "file" && least > float64(limit) {
		return p.At("graph.vertices").Errorf("%d agents would need an estimated %s of memory or more, and the limit is %s. "+
			"Use a smaller graph, spread the run with --workers, or raise --max-memory", vertices, present.Bytes(least), present.Bytes(float64(limit)))
	}
	return nil
}

func tooLarge(p *spec.Point, n need, estimate, limit float64) error {
	key, advice := "graph", "Use a smaller graph"
	if n.meanBall > 100 {
		advice = "Lower solver.radius or bank.order, remove hubs, or use solver.kind: chebyshev, which needs only neighbours"
		if p.Has("solver.radius") {
			key = "solver.radius"
		}
	}
	return p.At(key).Errorf("the run would need an estimated %s of memory, and the limit is %s. An agent's ball holds %.0f vertices on average, "+
		"and the vertex with the most neighbours is %s. %s; or spread the run with --workers, or raise --max-memory",
		present.Bytes(estimate), present.Bytes(limit), n.meanBall, n.hub, advice)
}
