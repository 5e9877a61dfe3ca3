package plan

import (
	"cmp"
	"iter"
	"math"

	"github.com/sdnsim/sdnsim/internal/base/route"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/internal/run/engine"
	"github.com/sdnsim/sdnsim/network/fabric"
)

func conditions(point *spec.Point) fabric.Conditions {
	n := &point.Network
	c := fabric.Conditions{
		Loss: n.Loss, LinkLoss: n.LinkLoss, Latency: *n.Latency, Jitter: n.Jitter, Deadline: n.Deadline, Burst: n.Burst,
		Retries: n.Retries, Bitrate: n.Bitrate, Gap: n.Gap, SharedChannel: n.Channel == "shared",
		Multicast: n.Delivery == "multicast", Broadcast: n.Delivery == "broadcast", FixedRoutes: n.Routing == "fixed",
		Frame: n.Frame, Overhead: n.Overhead, LossBytes: n.LossBytes,
		Measured: point.MeasuredLinks(), LeastTries: n.Routing == "least-tries",
	}
	if c.Frame > 0 {
		c.LossBytes = cmp.Or(c.LossBytes, int(fabric.FrameSize(1, fabric.ValueBytes)))
	}
	return c
}

// Rates returns what a radio spends on a byte, in microjoules, beyond what it would at rest for as long.
func (p *Plan) Rates() fabric.Rates {
	e := &p.Network.Energy
	atRest := 8 * e.Idle / cmp.Or(p.Network.Bitrate, math.Inf(1))
	return fabric.Rates{Send: max(0, *e.Send-atRest), Receive: max(0, *e.Receive-atRest)}
}

// Links returns the intact network as its routes see it.
func (p *Plan) Links() *route.Topology {
	if p.Conditions.LeastTries {
		return &route.Topology{Graph: p.World.Graph, Qualities: p.World.Qualities}
	}
	return &route.Topology{Graph: p.World.Graph}
}

// MaxDetour returns how many hops a route may be longer than any of the intact network.
func (p *Plan) MaxDetour() int { return *cmp.Or(p.Network.MaxDetour, new(p.World.Len())) }

// Routes yields those between the living agents that talk to each other, once the faults of a moment have struck.
// It ignores the limit on detours.
func (p *Plan) Routes(in *engine.Input, moment int) iter.Seq[*route.Tree] {
	alive, relays := in.After(moment)
	return route.Balls(p.World.Graph, p.Links().Filter(in.Works(relays)), p.talkingRadius(), func(v int32) bool { return alive[v] })
}

// LongestIntact returns the hops of the longest route that a message can take without faults.
func (p *Plan) LongestIntact() int { return max(p.talkingRadius(), p.Conditions.HopLimit) }

// talkingRadius returns how far apart two agents can be that send to each other.
func (p *Plan) talkingRadius() int {
	traits := p.Traits()
	return traits.Ball + traits.Beyond
}

// fitLinks holds the method's messages against the links, and sets the patience that the worst route needs.
func (p *Plan) fitLinks() error {
	c := &p.Conditions
	if longest := p.longestMessage(); c.Frame > 0 && int64(c.Frame) < longest {
		return p.At("network.frame").Errorf("a frame of %d bytes is too short, since a message of this method may need %d", c.Frame, longest)
	}
	if c.Measured {
		p.worst = p.worstOf(hardship{arrives: 1}, route.Balls(p.World.Graph, p.Links(), p.talkingRadius(), nil), p.World.Len())
	} else {
		hops, loss := p.Traits().Ball, c.HopLoss(1, max(p.longestMessage(), int64(c.Frame)))
		p.worst = hardship{hops, math.Pow(1-lossLeft(*c, loss), float64(hops)), loss}
	}
	if c.LeastTries {
		c.HopLimit = p.worst.hops
	}
	p.Patience = choosePatience(*c, p.worst, p.Solver.Patience)
	return nil
}

// longestMessage returns the bytes of a frame that holds just the method's longest message.
func (p *Plan) longestMessage() int64 {
	return fabric.FrameSize(1, fabric.ValueBytes*p.Traits().MostValues())
}

// allowForDetours sets a trial's patience by the worst route that its faults leave.
func (p *Plan) allowForDetours(t *Trial) {
	c, worst := p.Conditions, p.worst
	lengthMatters := c.Deadline > 0 || p.Recipe.Reliable && c.LossyHops() || p.Recipe.Own && p.Recipe.Async
	if lengthMatters && !c.FixedRoutes && t.Faulty.Faults.BreakLinks() {
		for _, moment := range t.Faulty.Faults.Moments() {
			worst = p.worstOf(worst, p.Routes(&t.Faulty, moment), p.LongestIntact()+p.MaxDetour())
		}
	}
	t.Patience, t.longestRoute = choosePatience(c, worst, p.Solver.Patience), worst.hops
	if p.Recipe.Async { // a false suspicion mends itself there, and is cheaper than the wait for a round trip by a detour
		t.Patience.Repeats = max(p.Patience.Repeats, t.Patience.Iterations)
	}
}

// hardship is the worst of any route, in each respect.
type hardship struct {
	hops int
	// arrives is the chance of getting through, and hopLoss that of losing one try.
	arrives, hopLoss float64
}

// worstOf takes into a hardship some routes, as far as a limit of hops lets them go.
func (p *Plan) worstOf(worst hardship, routes iter.Seq[*route.Tree], hopLimit int) hardship {
	w, bytes := p.World, max(p.longestMessage(), int64(p.Conditions.Frame))
	uniformLoss := p.Conditions.HopLoss(1, bytes)
	for tree := range routes {
		arrives := []float64{1}
		for node := 1; node < len(tree.Parent); node++ {
			parent, loss := tree.Parent[node], uniformLoss
			if p.Conditions.Measured {
				loss = p.Conditions.HopLoss(w.Qualities[route.Link(w.Graph, tree.Vertex[parent], tree.Vertex[node])], bytes)
			}
			arrives = append(arrives, arrives[parent]*(1-lossLeft(p.Conditions, loss)))
			if hops := int(tree.Hops[node]); hops <= hopLimit {
				worst = hardship{max(worst.hops, hops), min(worst.arrives, arrives[node]), max(worst.hopLoss, loss)}
			}
		}
	}
	return worst
}
